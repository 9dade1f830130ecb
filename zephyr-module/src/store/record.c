/* Moves a record between the library and the places that keep it. */
#include <string.h>

#include <zephyr/logging/log.h>
#include <zephyr/sys/crc.h>

#include "store.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define LARGEST_RECORD (IS_ENABLED(CONFIG_CELLKEEPER_LEARNER) ? CK_LEARNER_STATE_SIZE : CK_GAUGE_STATE_SIZE)

#define IS_RETAINED(record) (IS_ENABLED(CONFIG_CELLKEEPER_RETAINED_MEMORY) && (record)->retained_at >= 0)

void cellkeeper_record_init(struct cellkeeper_record *record, const struct cellkeeper_record_kind *kind,
                            const struct device *dev, const char *path, struct k_mutex *lock)
{
    *record = (struct cellkeeper_record){
        .kind = kind, .dev = dev, .lock = lock, .path_crc = crc32_ieee((const uint8_t *)path, strlen(path))};
    record->retained_at = IS_ENABLED(CONFIG_CELLKEEPER_RETAINED_MEMORY) ? cellkeeper_retained_allot(record) : -1;
}

static bool restore(const struct cellkeeper_record *record, const uint8_t *bytes, int length)
{
    if (length <= 0) {
        return false;
    }
    k_mutex_lock(record->lock, K_FOREVER);
    const int32_t result = record->kind->restore(record->dev, bytes, length);

    k_mutex_unlock(record->lock);
    if (result != CK_OK) {
        LOG_WRN("%s: the saved %s is dropped: %s", record->dev->name, record->kind->name, ck_result_text(result));
    }
    return result == CK_OK;
}

bool cellkeeper_record_load(struct cellkeeper_record *record)
{
    uint8_t bytes[LARGEST_RECORD];

    if (!record->loaded && IS_RETAINED(record)) {
        record->loaded = restore(record, bytes, cellkeeper_retained_read(record, bytes));
    }
    if (!record->loaded) {
        const int length = IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE) ? cellkeeper_settings_read(record, bytes) : 0;

        (void)restore(record, bytes, length);
        record->loaded = length >= 0;
    }
    return record->loaded;
}

static int store(const struct cellkeeper_record *record, bool to_settings)
{
    uint8_t bytes[LARGEST_RECORD];
    int error = 0;

    if (!record->loaded) {
        return -EAGAIN;
    }
    k_mutex_lock(record->lock, K_FOREVER);
    const bool has_state = record->kind->save(record->dev, bytes, record->kind->size) == CK_OK;

    if (has_state && IS_RETAINED(record)) {
        error = cellkeeper_retained_write(record, bytes);
    }
    k_mutex_unlock(record->lock);
    if (IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE) && has_state && to_settings) {
        return cellkeeper_settings_write(record, bytes);
    }
    return error;
}

bool cellkeeper_record_is_retained(const struct cellkeeper_record *record)
{
    return IS_RETAINED(record);
}

void cellkeeper_record_retain(const struct cellkeeper_record *record)
{
    if (IS_RETAINED(record)) {
        (void)store(record, false);
    }
}

int cellkeeper_record_save(const struct cellkeeper_record *record)
{
    return IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE) || IS_RETAINED(record) ? store(record, true) : -ENOSPC;
}

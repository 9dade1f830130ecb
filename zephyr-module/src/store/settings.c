/* Records in the settings subsystem. */
#include <zephyr/logging/log.h>
#include <zephyr/settings/settings.h>
#include <zephyr/sys/printk.h>

#include "store.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

struct key {
    char text[sizeof "cellkeeper/01234567/learner"];
};

struct destination {
    uint8_t *bytes;
    size_t size;
    int length;
};

static struct key key_of(const struct cellkeeper_record *record)
{
    struct key key;

    snprintk(key.text, sizeof key.text, "cellkeeper/%08x%s", record->path_crc, record->kind->suffix);
    return key;
}

static int receive(const char *subkey, size_t length, settings_read_cb read, void *source, void *context)
{
    struct destination *destination = context;

    if (subkey == NULL) {
        destination->length = length == 0 ? 0 : read(source, destination->bytes, destination->size);
    }
    return 0;
}

int cellkeeper_settings_read(const struct cellkeeper_record *record, uint8_t *bytes)
{
    struct destination destination = {.bytes = bytes, .size = record->kind->size};

    if (settings_subsys_init() != 0 || settings_load_subtree_direct(key_of(record).text, receive, &destination) != 0) {
        return -EAGAIN;
    }
    /* A record that cannot be read counts as none, so that the next save replaces it. */
    return CLAMP(destination.length, 0, (int)destination.size);
}

int cellkeeper_settings_write(const struct cellkeeper_record *record, const uint8_t *bytes)
{
    if (settings_subsys_init() != 0) {
        return -EAGAIN;
    }
    const int error = settings_save_one(key_of(record).text, bytes, record->kind->size);

    if (error != 0) {
        LOG_ERR("%s: cannot save the %s (%d)", record->dev->name, record->kind->name, error);
    }
    return error;
}

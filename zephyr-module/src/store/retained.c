/*
 * Records in retained memory, one after another in the order in which their devices start. Each follows a header, whose
 * tag keeps a record from being taken for another's if that order changes.
 */
#include <string.h>

#include <zephyr/drivers/retained_mem.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/crc.h>

#include "classes.h"
#include "store.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define NODE DT_CHOSEN(cellkeeper_retained_memory)

struct header {
    /* The CRC-32 of the node's path and the record's suffix. */
    uint32_t tag;
    int32_t mark;
};

BUILD_ASSERT(CELLKEEPER_MAY_BE(NODE, RETAINED_MEM), "cellkeeper,retained-memory must be of the retained_mem class");

static const struct device *const memory = DEVICE_DT_GET(NODE);

static uint32_t tag_of(const struct cellkeeper_record *record)
{
    const char *suffix = record->kind->suffix;

    return crc32_ieee_update(record->path_crc, (const uint8_t *)suffix, strlen(suffix));
}

int32_t cellkeeper_retained_allot(const struct cellkeeper_record *record)
{
    static atomic_t used;
    const int32_t size = sizeof(struct header) + record->kind->size;
    const int32_t offset = atomic_add(&used, size);

    if (cellkeeper_check_device(record->dev, memory, CELLKEEPER_CLASS_RETAINED_MEM) != 0) {
        return -1;
    }
    if (offset + size > retained_mem_size(memory)) {
        LOG_WRN("%s: to keep the %s, %s needs %d bytes", record->dev->name, record->kind->name, memory->name,
                offset + size);
        return -1;
    }
    return offset;
}

int cellkeeper_retained_read(struct cellkeeper_record *record, uint8_t *bytes)
{
    struct header header;

    if (retained_mem_read(memory, record->retained_at, (uint8_t *)&header, sizeof header) != 0 ||
        header.tag != tag_of(record) ||
        retained_mem_read(memory, record->retained_at + sizeof header, bytes, record->kind->size) != 0) {
        return 0;
    }
    record->mark = header.mark;
    return record->kind->size;
}

int cellkeeper_retained_write(const struct cellkeeper_record *record, const uint8_t *bytes)
{
    const struct header header = {tag_of(record), record->mark};
    const int error = retained_mem_write(memory, record->retained_at + sizeof header, bytes, record->kind->size);

    return error != 0 ? error
                      : retained_mem_write(memory, record->retained_at, (const uint8_t *)&header, sizeof header);
}

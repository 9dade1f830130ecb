/* State that outlives a reset, in the settings, in retained memory or in both. */
#ifndef CELLKEEPER_STORE_H
#define CELLKEEPER_STORE_H

#include "common.h"

#define CELLKEEPER_STORES (IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE) || IS_ENABLED(CONFIG_CELLKEEPER_RETAINED_MEMORY))

/* Both functions give a CK_ result, and run under the device's lock. */
struct cellkeeper_record_kind {
    /* For the log. */
    const char *name;
    /* What follows the node's key. */
    const char *suffix;
    size_t size;
    int32_t (*save)(const struct device *dev, uint8_t *bytes, size_t size);
    /* It must check the bytes, and refuse any that it did not write. */
    int32_t (*restore)(const struct device *dev, const uint8_t *bytes, size_t length);
};

struct cellkeeper_record {
    const struct cellkeeper_record_kind *kind;
    const struct device *dev;
    struct k_mutex *lock;
    /* Of the node's path: a device's name repeats on another bus, and the path may be too long for a key. */
    uint32_t path_crc;
    /* Its place in retained memory, or a negative number for none. */
    int32_t retained_at;
    /* The owner's note of what the settings hold. Retained memory keeps it with the record. */
    int32_t mark;
    bool loaded;
};

/* record.c, which is built if CELLKEEPER_STORES. Each function takes the lock itself. */

void cellkeeper_record_init(struct cellkeeper_record *record, const struct cellkeeper_record_kind *kind,
                            const struct device *dev, const char *path, struct k_mutex *lock);

/*
 * Restores the record, from retained memory if it is there, and tells whether that is settled. A file system comes up
 * after the drivers, so it may take several calls. Nothing is written until then.
 */
bool cellkeeper_record_load(struct cellkeeper_record *record);

/* Writes the record to retained memory, if it has a place there. That wears nothing. */
void cellkeeper_record_retain(const struct cellkeeper_record *record);

bool cellkeeper_record_is_retained(const struct cellkeeper_record *record);

/* Writes it to the settings too. */
int cellkeeper_record_save(const struct cellkeeper_record *record);

/* settings.c and retained.c. A read gives the number of bytes, which is 0 if there is no record. */

/* Both give -EAGAIN while the storage is not up. */
int cellkeeper_settings_read(const struct cellkeeper_record *record, uint8_t *bytes);
int cellkeeper_settings_write(const struct cellkeeper_record *record, const uint8_t *bytes);

/* Gives the value for retained_at. */
int32_t cellkeeper_retained_allot(const struct cellkeeper_record *record);
int cellkeeper_retained_read(struct cellkeeper_record *record, uint8_t *bytes);
int cellkeeper_retained_write(const struct cellkeeper_record *record, const uint8_t *bytes);

#endif

/* One record for each device in the settings subsystem. Call these only if CONFIG_CELLKEEPER_PERSISTENCE is set. */
#ifndef CELLKEEPER_STORE_H
#define CELLKEEPER_STORE_H

#include <stddef.h>

/*
 * Reads up to size bytes of the record of the node at path, and gives their number, which is 0 if there is no record.
 * A negative errno means that the storage is not up, so the caller should try again later.
 */
int cellkeeper_store_load(const char *path, void *record, size_t size);

int cellkeeper_store_save(const char *path, const void *record, size_t size);

#endif

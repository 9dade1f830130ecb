#include "store.h"

#include <string.h>

#include <zephyr/logging/log.h>
#include <zephyr/settings/settings.h>
#include <zephyr/sys/crc.h>
#include <zephyr/sys/printk.h>

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

struct key {
    char text[sizeof "cellkeeper/01234567"];
};

struct destination {
    void *record;
    size_t size;
    int length;
};

/* A device's name repeats on another bus, and its path may be too long for a key. */
static struct key key_of(const char *path)
{
    struct key key;

    snprintk(key.text, sizeof key.text, "cellkeeper/%08x", crc32_ieee((const uint8_t *)path, strlen(path)));
    return key;
}

static int receive(const char *subkey, size_t length, settings_read_cb read, void *source, void *context)
{
    struct destination *destination = context;

    if (subkey == NULL) {
        destination->length = length == 0 ? 0 : read(source, destination->record, destination->size);
    }
    return 0;
}

int cellkeeper_store_load(const char *path, void *record, size_t size)
{
    struct destination destination = {.record = record, .size = size};
    int error = settings_subsys_init();

    if (error == 0) {
        error = settings_load_subtree_direct(key_of(path).text, receive, &destination);
    }
    /* A record that cannot be read counts as none, so that the next save replaces it. */
    return error != 0 ? -EAGAIN : CLAMP(destination.length, 0, (int)size);
}

int cellkeeper_store_save(const char *path, const void *record, size_t size)
{
    const int error = settings_save_one(key_of(path).text, record, size);

    if (error != 0) {
        LOG_ERR("%s: cannot save (%d)", path, error);
    }
    return error;
}

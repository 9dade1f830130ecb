/* Keeps a gauge's state in the settings, with few writes. */
#include <stdlib.h>

#include <zephyr/logging/log.h>

#include "gauge.h"
#include "store.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* Further from every state of charge than any step, so that the first save waits only for the interval. */
#define NOTHING_SAVED (-100000)
/* The first report after the restore will tell. */
#define AS_RESTORED INT32_MAX

/* A file system comes up after the drivers, so this may take several attempts. */
static void load(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    uint8_t record[CK_GAUGE_STATE_SIZE];
    const int length = cellkeeper_store_load(config->path, record, sizeof record);

    k_mutex_lock(data->lock, K_FOREVER);
    const int32_t result = length > 0 ? ck_gauge_restore(&data->gauge, record, length, NULL) : CK_OK;

    data->loaded = length >= 0;
    data->saved_soc_mpct = AS_RESTORED;
    data->saved_ms = k_uptime_get();
    k_mutex_unlock(data->lock);
    if (result != CK_OK) {
        LOG_WRN("%s: the saved state is dropped: %s", dev->name, ck_result_text(result));
    }
}

static bool is_due(struct cellkeeper_gauge_data *data)
{
    ck_gauge_report_t report;
    bool due = false;

    k_mutex_lock(data->lock, K_FOREVER);
    if (ck_gauge_report(&data->gauge, &report, sizeof report) == CK_OK) {
        if (data->saved_soc_mpct == AS_RESTORED) {
            data->saved_soc_mpct = report.origin == CK_ORIGIN_RESTORED ? report.soc_mpct : NOTHING_SAVED;
        }
        due = abs(report.soc_mpct - data->saved_soc_mpct) >= CONFIG_CELLKEEPER_GAUGE_SAVE_STEP_PCT * 1000 &&
              k_uptime_get() - data->saved_ms >= CONFIG_CELLKEEPER_GAUGE_SAVE_INTERVAL_S * 1000LL;
    }
    k_mutex_unlock(data->lock);
    return due;
}

int cellkeeper_gauge_save(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    uint8_t record[CK_GAUGE_STATE_SIZE];
    ck_gauge_report_t report;
    size_t length = 0;

    k_mutex_lock(data->lock, K_FOREVER);
    const bool loaded = data->loaded;

    if (loaded && ck_gauge_report(&data->gauge, &report, sizeof report) == CK_OK) {
        ck_gauge_save(&data->gauge, record, sizeof record, &length);
        /* A write that fails also waits for the interval. */
        data->saved_ms = k_uptime_get();
    }
    k_mutex_unlock(data->lock);
    if (length == 0) {
        return loaded ? 0 : -EAGAIN;
    }
    const int error = cellkeeper_store_save(config->path, record, length);

    if (error == 0) {
        data->saved_soc_mpct = report.soc_mpct;
    }
    return error;
}

void cellkeeper_gauge_keep_saved(const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;

    if (!data->loaded) {
        load(dev);
    } else if (is_due(data)) {
        (void)cellkeeper_gauge_save(dev);
    }
}

/* Keeps a gauge's state across resets, with few writes to the flash. */
#include <stdlib.h>

#include "gauge.h"

/* Further from every state of charge than any step, so that the first save waits only for the interval. */
#define NOTHING_SAVED (-100000)
/* The first report after the restore will tell. */
#define AS_RESTORED INT32_MAX

#define STEP_MPCT (CONFIG_CELLKEEPER_GAUGE_SAVE_STEP_PCT * 1000)
#define SLEEP_STEP_MPCT 500

static int32_t save(const struct device *dev, uint8_t *bytes, size_t size)
{
    struct cellkeeper_gauge_data *data = dev->data;

    return ck_gauge_save(&data->gauge, bytes, size, NULL);
}

static int32_t restore(const struct device *dev, const uint8_t *bytes, size_t length)
{
    struct cellkeeper_gauge_data *data = dev->data;
    const int32_t result = ck_gauge_restore(&data->gauge, bytes, length, NULL);

    /* Under 0.1.0, a node with neither a profile nor a table had the generic one, whatever its label. */
    if (result == CK_ERR_STATE_OTHER_PROFILE) {
        return ck_gauge_restore_from(&data->gauge, ck_profile_generic(), bytes, length, NULL);
    }
    return result;
}

static const struct cellkeeper_record_kind kind = {"state", "", CK_GAUGE_STATE_SIZE, save, restore};

void cellkeeper_gauge_init_record(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    cellkeeper_record_init(&data->record, &kind, dev, config->path, data->lock);
    data->record.mark = AS_RESTORED;
    data->saved_ms = k_uptime_get();
}

void cellkeeper_gauge_load(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (CELLKEEPER_GAUGE_LEARNS(config)) {
        (void)cellkeeper_record_load(&config->learner->record);
    }
    (void)cellkeeper_record_load(&data->record);
}

/* How far the state of charge is from what the settings hold. */
static int32_t unsaved_mpct(struct cellkeeper_gauge_data *data)
{
    ck_gauge_report_t report;
    int32_t distance_mpct = 0;

    k_mutex_lock(data->lock, K_FOREVER);
    if (data->record.loaded && ck_gauge_report(&data->gauge, &report, sizeof report) == CK_OK) {
        if (!IN_RANGE(data->record.mark, NOTHING_SAVED, -NOTHING_SAVED)) {
            data->record.mark = report.origin == CK_ORIGIN_RESTORED ? report.soc_mpct : NOTHING_SAVED;
        }
        distance_mpct = abs(report.soc_mpct - data->record.mark);
    }
    k_mutex_unlock(data->lock);
    return distance_mpct;
}

static bool has_unsaved_lesson(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    k_mutex_lock(data->lock, K_FOREVER);
    const bool is_unsaved =
        CELLKEEPER_GAUGE_LEARNS(config) && cellkeeper_learner_cycles(dev) != config->learner->saved_cycles;

    k_mutex_unlock(data->lock);
    return is_unsaved;
}

static int save_learner(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (!CELLKEEPER_GAUGE_LEARNS(config)) {
        return 0;
    }
    k_mutex_lock(data->lock, K_FOREVER);
    const uint32_t cycles = cellkeeper_learner_cycles(dev);

    k_mutex_unlock(data->lock);
    const int error = cellkeeper_record_save(&config->learner->record);

    if (error == 0) {
        config->learner->saved_cycles = cycles;
    }
    return error;
}

int cellkeeper_gauge_save(const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;
    ck_gauge_report_t report;
    const int learner_error = save_learner(dev);
    const int error = cellkeeper_record_save(&data->record);

    k_mutex_lock(data->lock, K_FOREVER);
    /* A write that fails also waits for the interval. */
    data->saved_ms = k_uptime_get();
    if (error == 0 && ck_gauge_report(&data->gauge, &report, sizeof report) == CK_OK) {
        data->has_saved = true;
        data->record.mark = report.soc_mpct;
        cellkeeper_record_retain(&data->record);
    }
    k_mutex_unlock(data->lock);
    return error != 0 ? error : learner_error;
}

static void save_or_retain(const struct device *dev, bool is_due)
{
    const struct cellkeeper_gauge_data *data = dev->data;

    if (is_due) {
        (void)cellkeeper_gauge_save(dev);
    } else {
        cellkeeper_record_retain(&data->record);
    }
}

void cellkeeper_gauge_keep_saved(const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;

    save_or_retain(dev, (unsaved_mpct(data) >= STEP_MPCT || has_unsaved_lesson(dev)) &&
                            k_uptime_get() - data->saved_ms >= CONFIG_CELLKEEPER_GAUGE_SAVE_INTERVAL_S * 1000LL);
}

void cellkeeper_gauge_save_for_sleep(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    const bool is_retained = cellkeeper_record_is_retained(&data->record);

    /* That record is too long to write after each poll. */
    if (CELLKEEPER_GAUGE_LEARNS(config)) {
        cellkeeper_record_retain(&config->learner->record);
    }
    /* With no retained memory, a device that boots at each wake has only its first save to add its short lives up. */
    save_or_retain(dev, (!is_retained && !data->has_saved) || has_unsaved_lesson(dev) ||
                            unsaved_mpct(data) >= (is_retained ? STEP_MPCT : SLEEP_STEP_MPCT));
}

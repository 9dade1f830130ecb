/* Takes the samples of a gauge that no supervisor feeds. */
#include <stdlib.h>

#include <zephyr/logging/log.h>

#include "gauge.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* A load that would take this many hours to empty the cell is idle, and needs a sample only this often. */
#define IDLE_HOURS 100
#define IDLE_SAMPLE_MS 60000

struct cellkeeper_reading cellkeeper_gauge_reading(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    const struct cellkeeper_gauge_data *data = dev->data;

    if (CELLKEEPER_GAUGE_IS_SUPERVISED(config) && data->attached) {
        return cellkeeper_supervisor_reading(config->charger);
    }
    return data->reading;
}

static enum charger_status status_of_charger(const struct cellkeeper_gauge_config *config)
{
    union charger_propval value;

    /* The API would poll the chip once more. */
    if (CELLKEEPER_GAUGE_IS_LINKED(config)) {
        return ((const struct cellkeeper_charger_data *)config->charger->data)->state.status;
    }
    if (!IS_ENABLED(CONFIG_CHARGER) || config->charger == NULL || pm_device_runtime_get(config->charger) < 0) {
        return CHARGER_STATUS_UNKNOWN;
    }
    const int error = charger_get_prop(config->charger, CHARGER_PROP_STATUS, &value);

    (void)pm_device_runtime_put(config->charger);
    return error == 0 ? value.status : CHARGER_STATUS_UNKNOWN;
}

static int32_t charger_state(enum charger_status status)
{
    switch (status) {
    case CHARGER_STATUS_CHARGING:
        return CK_CHARGER_STATE_CHARGING;
    case CHARGER_STATUS_FULL:
        return CK_CHARGER_STATE_COMPLETE;
    case CHARGER_STATUS_DISCHARGING:
    case CHARGER_STATUS_NOT_CHARGING:
        return CK_CHARGER_STATE_NOT_CHARGING;
    default:
        return CK_CHARGER_STATE_UNKNOWN;
    }
}

/* Tells whether the reading is as complete as it will be. */
static bool measure(const struct device *dev, struct cellkeeper_reading *reading)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) || !CELLKEEPER_GAUGE_IS_LINKED(config)) {
        *reading = cellkeeper_sensors_read(&config->sensors);
        return true;
    }
    if (!cellkeeper_charger_measure(config->charger, reading) && data->conversion_waits < CELLKEEPER_CONVERSION_WAITS) {
        data->conversion_waits++;
        return false;
    }
    data->conversion_waits = 0;
    cellkeeper_charger_rest(config->charger);
    return true;
}

static int32_t update(struct cellkeeper_gauge_data *data)
{
    const struct cellkeeper_reading *reading = &data->reading;
    const int64_t now_ms = k_uptime_get();
    const ck_gauge_sample_t sample = {
        .size = sizeof sample,
        .flags = (reading->current_ua != CELLKEEPER_NO_READING ? CK_SAMPLE_CURRENT : 0) |
                 (reading->temperature_mdegc != CELLKEEPER_NO_READING ? CK_SAMPLE_TEMPERATURE : 0) |
                 (data->slept ? CK_SAMPLE_SLEPT : 0),
        .elapsed_ms = data->sampled ? MIN(now_ms - data->sampled_ms, UINT32_MAX) : 0,
        .voltage_uv = reading->voltage_uv,
        .current_ua = reading->current_ua,
        .temperature_mdegc = reading->temperature_mdegc,
    };
    const int32_t result =
        reading->voltage_uv == CELLKEEPER_NO_READING ? CK_ERR_NOT_READY : ck_gauge_update(&data->gauge, &sample);

    if (result == CK_OK) {
        data->sampled_ms = now_ms;
        data->sampled = true;
        data->slept = false;
    }
    return result;
}

/* A conversion at each of the charger's polls would cost more than all else that an idle device does. */
static bool may_skip_poll(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    ck_gauge_report_t report;

    return config->idle_poll_ms == 0 && data->conversion_waits == 0 &&
           k_uptime_get() - data->sampled_ms < IDLE_SAMPLE_MS && data->charger_status == CHARGER_STATUS_DISCHARGING &&
           status_of_charger(config) == CHARGER_STATUS_DISCHARGING &&
           ck_gauge_report(&data->gauge, &report, sizeof report) == CK_OK &&
           abs(report.current_ua) < report.capacity_uah / IDLE_HOURS;
}

uint32_t cellkeeper_gauge_sample(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    struct cellkeeper_reading reading;

    if (may_skip_poll(dev)) {
        return 0;
    }
    if (!measure(dev, &reading)) {
        return CELLKEEPER_CONVERSION_WAIT_MS;
    }
    data->reading = reading;
    data->charger_status = status_of_charger(config);
    ck_gauge_set_charger_state(&data->gauge, charger_state(data->charger_status));
    const int32_t result = update(data);
    const bool failing = result != CK_OK && (data->sampled || result != CK_ERR_NOT_READY);

    if (failing && !data->failing) {
        LOG_WRN("%s: sample dropped: %s", dev->name,
                result == CK_ERR_NOT_READY ? "no voltage" : ck_result_text(result));
    }
    data->failing = failing;
    data->starting_until_ms = 0;
    return charger_state(data->charger_status) == CK_CHARGER_STATE_NOT_CHARGING ? config->idle_poll_ms
                                                                                : config->poll_ms;
}

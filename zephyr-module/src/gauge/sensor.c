/* Zephyr's sensor API on a gauge, for ZMK and the sensor shell. */
#include <zephyr/drivers/sensor.h>

#include "gauge.h"

/* What the last fetch found. The device's configuration is its gauge. */
struct fetched {
    bool is_valid;
    ck_gauge_report_t report;
    ck_gauge_config_t settings;
    struct cellkeeper_reading reading;
};

static int from_micro(struct sensor_value *value, int32_t micro)
{
    return micro == CELLKEEPER_NO_READING ? -ENODATA : sensor_value_from_micro(value, micro);
}

static int from_milli(struct sensor_value *value, int32_t milli)
{
    return milli == CELLKEEPER_NO_READING ? -ENODATA : sensor_value_from_milli(value, milli);
}

static int from_whole(struct sensor_value *value, int32_t whole)
{
    *value = (struct sensor_value){.val1 = whole};
    return 0;
}

static int convert(const struct device *dev, enum sensor_channel channel, struct sensor_value *value)
{
    const struct device *gauge = dev->config;
    const struct cellkeeper_gauge_config *config = gauge->config;
    const struct fetched *fetched = dev->data;
    const ck_gauge_report_t *report = &fetched->report;

    switch (channel) {
    case SENSOR_CHAN_VOLTAGE:
    case SENSOR_CHAN_GAUGE_VOLTAGE:
        return from_micro(value, fetched->reading.voltage_uv);
    case SENSOR_CHAN_CURRENT:
        return from_micro(value, report->current_ua);
    case SENSOR_CHAN_GAUGE_AVG_CURRENT:
        return from_micro(value, report->average_current_ua);
    case SENSOR_CHAN_GAUGE_TEMP:
        return from_milli(value, fetched->reading.temperature_mdegc);
    case SENSOR_CHAN_GAUGE_STATE_OF_CHARGE:
        /* ZMK drops a fraction, and would show less than the fuel_gauge API. */
        return from_whole(value, cellkeeper_percent(report->display_mpct));
    case SENSOR_CHAN_GAUGE_STATE_OF_HEALTH:
        return from_milli(value, report->health_mpct);
    case SENSOR_CHAN_GAUGE_REMAINING_CHARGE_CAPACITY:
        return from_milli(value, report->remaining_uah);
    case SENSOR_CHAN_GAUGE_FULL_CHARGE_CAPACITY:
        return from_milli(value, report->full_uah);
    case SENSOR_CHAN_GAUGE_FULL_AVAIL_CAPACITY:
        return from_milli(value, report->capacity_uah);
    case SENSOR_CHAN_GAUGE_NOM_AVAIL_CAPACITY:
        return from_milli(value, fetched->settings.capacity_uah);
    case SENSOR_CHAN_GAUGE_TIME_TO_EMPTY:
        return from_whole(value, cellkeeper_minutes(report->time_to_empty_s));
    case SENSOR_CHAN_GAUGE_TIME_TO_FULL:
        return from_whole(value, cellkeeper_minutes(report->time_to_full_s));
    case SENSOR_CHAN_GAUGE_CYCLE_COUNT:
        return sensor_value_from_milli(value, report->millicycles);
    case SENSOR_CHAN_GAUGE_DESIGN_VOLTAGE:
        return from_milli(value, cellkeeper_gauge_nominal_mv(gauge));
    case SENSOR_CHAN_GAUGE_DESIRED_VOLTAGE:
        return from_micro(value, fetched->settings.charge_voltage_uv);
    case SENSOR_CHAN_GAUGE_DESIRED_CHARGING_CURRENT:
        return from_milli(value, config->charge_current_ua);
    default:
        return -ENOTSUP;
    }
}

static int channel_get(const struct device *dev, enum sensor_channel channel, struct sensor_value *value)
{
    const struct fetched *fetched = dev->data;
    struct sensor_value converted;
    const int error = convert(dev, channel, &converted);

    if (error != 0 || !fetched->is_valid) {
        return error != 0 ? error : -ENODATA;
    }
    *value = converted;
    return 0;
}

/* It takes the gauge's latest sample, and uses no bus. */
static int sample_fetch(const struct device *dev, enum sensor_channel channel)
{
    const struct device *gauge = dev->config;
    struct cellkeeper_gauge_data *data = gauge->data;
    struct fetched *fetched = dev->data;
    struct sensor_value unused;

    if (channel != SENSOR_CHAN_ALL && convert(dev, channel, &unused) == -ENOTSUP) {
        return -ENOTSUP;
    }
    const int error = cellkeeper_gauge_take(gauge);

    if (error != 0) {
        return error;
    }
    const int32_t result = ck_gauge_report(&data->gauge, &fetched->report, sizeof fetched->report);

    ck_gauge_get_config(&data->gauge, &fetched->settings, sizeof fetched->settings);
    fetched->reading = cellkeeper_gauge_reading(gauge);
    fetched->is_valid = result == CK_OK;
    k_mutex_unlock(data->lock);
    return cellkeeper_errno(result);
}

static DEVICE_API(sensor, api) = {.sample_fetch = sample_fetch, .channel_get = channel_get};

static int init(const struct device *dev)
{
    return device_is_ready(dev->config) ? 0 : -ENODEV;
}

#define SENSOR(node)                                                                                                   \
    BUILD_ASSERT(DT_NODE_HAS_COMPAT(DT_PHANDLE(node, gauge), cellkeeper_gauge),                                        \
                 DT_NODE_PATH(node) ": gauge must be a \"cellkeeper,gauge\"");                                         \
    static struct fetched CELLKEEPER_NAME(fetched, node);                                                              \
    SENSOR_DEVICE_DT_DEFINE(node, init, NULL, &CELLKEEPER_NAME(fetched, node), DEVICE_DT_GET(DT_PHANDLE(node, gauge)), \
                            POST_KERNEL, CONFIG_CELLKEEPER_INIT_PRIORITY, &api)

DT_FOREACH_STATUS_OKAY(cellkeeper_battery_sensor, SENSOR)

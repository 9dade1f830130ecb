/* Zephyr's fuel_gauge API. */
#include <string.h>

#include "gauge.h"

#define PROPERTY CELLKEEPER_GAUGE_PROPERTY
#define MEMBER CELLKEEPER_GAUGE_MEMBER

/* What a smart battery reports for a time that does not apply. An error would end a fuel_gauge_get_props. */
#define NO_TIME_MINS 65535

#define HALF_CHARGE_POINT 13
#define SAMPLE_WAIT_MS 20

uint32_t cellkeeper_minutes(uint32_t time_s)
{
    return time_s == CK_TIME_UNKNOWN ? NO_TIME_MINS : time_s / 60 + (time_s % 60 >= 30);
}

uint8_t cellkeeper_percent(int32_t mpct)
{
    return (mpct + 500) / 1000;
}

int32_t cellkeeper_gauge_nominal_mv(const struct device *dev)
{
    const struct cellkeeper_gauge_data *data = dev->data;

    return data->profile->ocv_mv[HALF_CHARGE_POINT];
}

static bool awaits_first_sample(struct cellkeeper_gauge_data *data)
{
    ck_gauge_report_t report;

    return k_uptime_get() < data->starting_until_ms && ck_gauge_report(&data->gauge, &report, sizeof report) != CK_OK;
}

int cellkeeper_gauge_take(const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;

    if (!device_is_ready(dev)) {
        return -ENODEV;
    }
    const bool may_wait = !cellkeeper_blocks_polls(data->lock);
    const int error = cellkeeper_take(data->lock, K_FOREVER);

    while (error == 0 && may_wait && awaits_first_sample(data)) {
        k_mutex_unlock(data->lock);
        k_sleep(K_MSEC(SAMPLE_WAIT_MS));
        k_mutex_lock(data->lock, K_FOREVER);
    }
    return error;
}

static int get_estimate(const ck_gauge_report_t *report, int32_t design_uah, fuel_gauge_prop_t prop,
                        union fuel_gauge_prop_val *val)
{
    switch (prop) {
    case PROPERTY(RELATIVE_STATE_OF_CHARGE, PCT):
        val->MEMBER(relative_state_of_charge, pct) = cellkeeper_percent(report->display_mpct);
        return 0;
    case PROPERTY(ABSOLUTE_STATE_OF_CHARGE, PCT):
        val->MEMBER(absolute_state_of_charge, pct) =
            MIN((report->remaining_uah + design_uah / 200) / (design_uah / 100), 100);
        return 0;
    case PROPERTY(REMAINING_CAPACITY, UAH):
        val->MEMBER(remaining_capacity, uah) = report->remaining_uah;
        return 0;
    case PROPERTY(FULL_CHARGE_CAPACITY, UAH):
        val->MEMBER(full_charge_capacity, uah) = report->full_uah;
        return 0;
    case PROPERTY(RUNTIME_TO_EMPTY, MINS):
        val->MEMBER(runtime_to_empty, mins) = cellkeeper_minutes(report->time_to_empty_s);
        return 0;
    case PROPERTY(RUNTIME_TO_FULL, MINS):
        val->MEMBER(runtime_to_full, mins) = cellkeeper_minutes(report->time_to_full_s);
        return 0;
    case PROPERTY(CURRENT, UA):
        val->MEMBER(current, ua) = report->current_ua;
        return 0;
    case PROPERTY(AVG_CURRENT, UA):
        val->MEMBER(avg_current, ua) = report->average_current_ua;
        return 0;
    case FUEL_GAUGE_CYCLE_COUNT:
        val->cycle_count = report->millicycles / CELLKEEPER_MILLICYCLES_PER_COUNT;
        return 0;
    default:
        return -ENOTSUP;
    }
}

static int get_measurement(struct cellkeeper_reading reading, fuel_gauge_prop_t prop, union fuel_gauge_prop_val *val)
{
    if (prop == PROPERTY(VOLTAGE, UV) && reading.voltage_uv != CELLKEEPER_NO_READING) {
        val->MEMBER(voltage, uv) = reading.voltage_uv;
        return 0;
    }
    if (prop == PROPERTY(TEMPERATURE, DK) && reading.temperature_mdegc != CELLKEEPER_NO_READING) {
        val->MEMBER(temperature, dk) = MAX(reading.temperature_mdegc + 273150 + 50, 0) / 100;
        return 0;
    }
    return -ENODATA;
}

static int get_locked(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val *val)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    ck_gauge_config_t settings;
    ck_gauge_report_t report = {.size = 0};
    union fuel_gauge_prop_val estimate;

    if (ck_gauge_get_config(&data->gauge, &settings, sizeof settings) != CK_OK) {
        return -ENODEV;
    }
    switch (prop) {
    case PROPERTY(VOLTAGE, UV):
    case PROPERTY(TEMPERATURE, DK):
        return get_measurement(cellkeeper_gauge_reading(dev), prop, val);
    case FUEL_GAUGE_DESIGN_CAPACITY:
        if (settings.capacity_uah / 1000 > UINT16_MAX) {
            return -ERANGE;
        }
        val->design_cap = settings.capacity_uah / 1000;
        return 0;
    case PROPERTY(CHARGE_VOLTAGE, UV):
        val->MEMBER(chg_voltage, uv) = settings.charge_voltage_uv;
        return 0;
    case PROPERTY(CHARGE_CURRENT, UA):
        if (config->charge_current_ua == 0) {
            return -ENOTSUP;
        }
        val->MEMBER(chg_current, ua) = config->charge_current_ua;
        return 0;
    default:
        break;
    }
    /* A property that there will never be gives -ENOTSUP before the first sample too. */
    const int32_t result = ck_gauge_report(&data->gauge, &report, sizeof report);
    const int error = get_estimate(&report, settings.capacity_uah, prop, result == CK_OK ? val : &estimate);

    return error != 0 ? error : cellkeeper_errno(result);
}

static int get_property(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val *val)
{
    struct cellkeeper_gauge_data *data = dev->data;
    int error = cellkeeper_gauge_take(dev);

    if (error != 0) {
        return error;
    }
    error = get_locked(dev, prop, val);
    if (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE_STATUS) && error == -ENOTSUP) {
        error = cellkeeper_gauge_get_status(dev, prop, val);
    }
    k_mutex_unlock(data->lock);
    return error;
}

static int set_property(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val val)
{
    struct cellkeeper_gauge_data *data = dev->data;

    if (!IS_ENABLED(CONFIG_CELLKEEPER_GAUGE_STATUS)) {
        return -ENOTSUP;
    }
    int error = cellkeeper_gauge_take(dev);

    if (error == 0) {
        error = cellkeeper_gauge_set_alarm(dev, prop, val);
        k_mutex_unlock(data->lock);
    }
    return error;
}

static int get_buffer_property(const struct device *dev, fuel_gauge_prop_t prop, void *buffer, size_t size)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct sbs_gauge_device_chemistry *chemistry = buffer;

    if (!IS_ENABLED(CONFIG_CELLKEEPER_GAUGE_STATUS) || prop != FUEL_GAUGE_DEVICE_CHEMISTRY) {
        return -ENOTSUP;
    }
    if (size != sizeof *chemistry) {
        return -EINVAL;
    }
    *chemistry = (struct sbs_gauge_device_chemistry){.device_chemistry_length = strlen(config->chemistry_name)};
    memcpy(chemistry->device_chemistry, config->chemistry_name, chemistry->device_chemistry_length);
    return 0;
}

static int battery_cutoff(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;

    return CELLKEEPER_GAUGE_IS_LINKED(config) ? cellkeeper_charger_enter_ship_mode(config->charger) : -ENOTSUP;
}

DEVICE_API(fuel_gauge, cellkeeper_gauge_api) = {
    .get_property = get_property,
    .set_property = set_property,
    .get_buffer_property = get_buffer_property,
    .battery_cutoff = battery_cutoff,
};

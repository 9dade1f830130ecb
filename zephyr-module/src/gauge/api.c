/* Zephyr's fuel_gauge API. */
#include "charger/charger.h"
#include "gauge.h"

#define PROPERTY CELLKEEPER_GAUGE_PROPERTY
#define MEMBER CELLKEEPER_GAUGE_MEMBER

/* What a smart battery reports for a time that does not apply. An error would end a fuel_gauge_get_props. */
#define NO_TIME_MINS 65535

static uint32_t minutes(uint32_t time_s)
{
    return time_s == CK_TIME_UNKNOWN ? NO_TIME_MINS : time_s / 60 + (time_s % 60 >= 30);
}

static int get_estimate(const ck_gauge_report_t *report, int32_t design_uah, fuel_gauge_prop_t prop,
                        union fuel_gauge_prop_val *val)
{
    switch (prop) {
    case PROPERTY(RELATIVE_STATE_OF_CHARGE, PCT):
        val->MEMBER(relative_state_of_charge, pct) = (report->display_mpct + 500) / 1000;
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
        val->MEMBER(runtime_to_empty, mins) = minutes(report->time_to_empty_s);
        return 0;
    case PROPERTY(RUNTIME_TO_FULL, MINS):
        val->MEMBER(runtime_to_full, mins) = minutes(report->time_to_full_s);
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
    int error = data->lock == NULL ? -ENODEV : cellkeeper_take(data->lock, K_FOREVER);

    if (error == 0) {
        error = get_locked(dev, prop, val);
        k_mutex_unlock(data->lock);
    }
    return error;
}

static int battery_cutoff(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (!CELLKEEPER_GAUGE_IS_LINKED(config)) {
        return -ENOTSUP;
    }
    /* The power may go in this call. A failed save is no reason to drain the cell. */
    (void)cellkeeper_save(dev);
    int error = cellkeeper_charger_take(config->charger);

    if (error == 0) {
        error = cellkeeper_policy_enter_ship_mode(config->charger);
        k_mutex_unlock(data->lock);
    }
    return error;
}

DEVICE_API(fuel_gauge, cellkeeper_gauge_api) = {
    .get_property = get_property,
    .battery_cutoff = battery_cutoff,
};

/* The fuel_gauge properties that describe the battery as a smart one would: presence, status, health and alarms. */
#include "gauge.h"

#define PROPERTY CELLKEEPER_GAUGE_PROPERTY
#define MEMBER CELLKEEPER_GAUGE_MEMBER

/* The bits of BatteryStatus in the Smart Battery Data Specification. */
#define FULLY_DISCHARGED BIT(4)
#define FULLY_CHARGED BIT(5)
#define DISCHARGING BIT(6)
#define INITIALIZED BIT(7)
#define REMAINING_TIME_ALARM BIT(8)
#define REMAINING_CAPACITY_ALARM BIT(9)
#define TERMINATE_DISCHARGE_ALARM BIT(11)
#define OVER_TEMP_ALARM BIT(12)
#define TERMINATE_CHARGE_ALARM BIT(14)

/* As from the LC709203F, whose driver brought the property to Zephyr. */
#define DIRECTION_NONE 0
#define DIRECTION_CHARGE 1
#define DIRECTION_DISCHARGE 0xffff

/* What the charger knows. Without one of this module's, that is little. */
static struct cellkeeper_state state_of_charger(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    const struct cellkeeper_gauge_data *data = dev->data;

    if (CELLKEEPER_GAUGE_IS_LINKED(config)) {
        return ((const struct cellkeeper_charger_data *)config->charger->data)->state;
    }
    return (struct cellkeeper_state){.status = data->charger_status, .present = data->sampled && !data->failing};
}

static bool is_charging(enum charger_status status, const ck_gauge_report_t *report)
{
    return status == CHARGER_STATUS_UNKNOWN ? report->current_ua > 0 : status == CHARGER_STATUS_CHARGING;
}

static uint16_t alarm_bits(const struct device *dev, const ck_gauge_report_t *report)
{
    const struct cellkeeper_alarms *alarms = &((const struct cellkeeper_gauge_data *)dev->data)->alarms;
    const int32_t voltage_uv = cellkeeper_gauge_reading(dev).voltage_uv;
    const bool is_low = report->remaining_uah < alarms->capacity_mah * 1000 ||
                        cellkeeper_percent(report->display_mpct) < alarms->charge_pct ||
                        (voltage_uv != CELLKEEPER_NO_READING && voltage_uv < (int64_t)alarms->voltage_uv);

    return (is_low ? REMAINING_CAPACITY_ALARM : 0) |
           (cellkeeper_minutes(report->time_to_empty_s) < alarms->time_mins ? REMAINING_TIME_ALARM : 0);
}

static uint16_t status_bits(const struct device *dev, const ck_gauge_report_t *report)
{
    const struct cellkeeper_state state = state_of_charger(dev);
    uint16_t bits = INITIALIZED | alarm_bits(dev, report);

    if (!is_charging(state.status, report)) {
        bits |= DISCHARGING | (report->display_mpct == 0 ? FULLY_DISCHARGED | TERMINATE_DISCHARGE_ALARM : 0);
    }
    if (state.status == CHARGER_STATUS_FULL || report->time_to_full_s == 0) {
        bits |= FULLY_CHARGED;
    }
    if (state.health == CHARGER_HEALTH_HOT) {
        bits |= OVER_TEMP_ALARM | TERMINATE_CHARGE_ALARM;
    }
    return bits;
}

static __maybe_unused uint16_t direction(const struct device *dev, const ck_gauge_report_t *report)
{
    const enum charger_status status = state_of_charger(dev).status;

    if (is_charging(status, report) && report->current_ua >= 0) {
        return DIRECTION_CHARGE;
    }
    return status == CHARGER_STATUS_DISCHARGING || report->current_ua < 0 ? DIRECTION_DISCHARGE : DIRECTION_NONE;
}

static int get_estimate(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val *val)
{
    struct cellkeeper_gauge_data *data = dev->data;
    ck_gauge_report_t report = {.size = 0};
    const int32_t result = ck_gauge_report(&data->gauge, &report, sizeof report);
    union fuel_gauge_prop_val estimate;

    switch (prop) {
    case FUEL_GAUGE_STATUS:
        estimate.fg_status = status_bits(dev, &report);
        break;
    case CELLKEEPER_FUEL_GAUGE_HEALTH_PCT:
        estimate.flags = cellkeeper_percent(report.health_mpct);
        break;
#ifdef CELLKEEPER_HAS_STATE_OF_HEALTH
    case FUEL_GAUGE_STATE_OF_HEALTH:
        estimate.state_of_health = cellkeeper_percent(report.health_mpct);
        break;
#endif
#ifdef CELLKEEPER_HAS_CURRENT_DIRECTION
    case FUEL_GAUGE_CURRENT_DIRECTION:
        estimate.current_direction = direction(dev, &report);
        break;
#endif
    default:
        return -ENOTSUP;
    }
    if (result == CK_OK) {
        *val = estimate;
    }
    return cellkeeper_errno(result);
}

int cellkeeper_gauge_get_status(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val *val)
{
    const struct cellkeeper_alarms *alarms = &((const struct cellkeeper_gauge_data *)dev->data)->alarms;

    switch (prop) {
    case FUEL_GAUGE_PRESENT_STATE:
        /* Zephyr 4.0 has no present_state. This is the same bool. */
        val->cutoff = state_of_charger(dev).present;
        return 0;
    case PROPERTY(DESIGN_VOLTAGE, MV):
        val->MEMBER(design_volt, mv) = cellkeeper_gauge_nominal_mv(dev);
        return 0;
    case FUEL_GAUGE_SBS_REMAINING_CAPACITY_ALARM:
        val->sbs_remaining_capacity_alarm = alarms->capacity_mah;
        return 0;
    case PROPERTY(SBS_REMAINING_TIME_ALARM, MINS):
        val->MEMBER(sbs_remaining_time_alarm, mins) = alarms->time_mins;
        return 0;
#ifdef CELLKEEPER_HAS_STATE_OF_CHARGE_ALARM
    case PROPERTY(STATE_OF_CHARGE_ALARM, PCT):
        val->MEMBER(state_of_charge_alarm, pct) = alarms->charge_pct;
        return 0;
    case PROPERTY(LOW_VOLTAGE_ALARM, UV):
        val->MEMBER(low_voltage_alarm, uv) = alarms->voltage_uv;
        return 0;
#endif
    default:
        return get_estimate(dev, prop, val);
    }
}

int cellkeeper_gauge_set_alarm(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val val)
{
    struct cellkeeper_alarms *alarms = &((struct cellkeeper_gauge_data *)dev->data)->alarms;

    switch (prop) {
    case FUEL_GAUGE_SBS_REMAINING_CAPACITY_ALARM:
        alarms->capacity_mah = val.sbs_remaining_capacity_alarm;
        return 0;
    case PROPERTY(SBS_REMAINING_TIME_ALARM, MINS):
        alarms->time_mins = val.MEMBER(sbs_remaining_time_alarm, mins);
        return 0;
#ifdef CELLKEEPER_HAS_STATE_OF_CHARGE_ALARM
    case PROPERTY(STATE_OF_CHARGE_ALARM, PCT):
        if (val.MEMBER(state_of_charge_alarm, pct) > 100) {
            return -EINVAL;
        }
        alarms->charge_pct = val.MEMBER(state_of_charge_alarm, pct);
        return 0;
    case PROPERTY(LOW_VOLTAGE_ALARM, UV):
        alarms->voltage_uv = val.MEMBER(low_voltage_alarm, uv);
        return 0;
#endif
    default:
        return -ENOTSUP;
    }
}

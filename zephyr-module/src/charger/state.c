/* Puts the chip's status and the supervisor's report into the words of Zephyr's charger API. */
#include "charger.h"

/* The first that applies is reported. */
static const struct {
    uint16_t faults;
    uint8_t health;
} fault_healths[] = {
    {CK_FAULT_BATTERY_OVER_VOLTAGE | CK_FAULT_INPUT_OVER_VOLTAGE, CHARGER_HEALTH_OVERVOLTAGE},
    {CK_FAULT_SAFETY_TIMER, CHARGER_HEALTH_SAFETY_TIMER_EXPIRE},
    {CK_FAULT_BATTERY_HOT, CHARGER_HEALTH_HOT},
    {CK_FAULT_BATTERY_COLD, CHARGER_HEALTH_COLD},
    {CK_FAULT_DIE_HOT, CHARGER_HEALTH_OVERHEAT},
    {CK_FAULT_THERMISTOR | CK_FAULT_BATTERY | CK_FAULT_INPUT | CK_FAULT_SYSTEM | CK_FAULT_PORT | CK_FAULT_CHARGER,
     CHARGER_HEALTH_UNSPEC_FAILURE},
    {CK_FAULT_WATCHDOG, CHARGER_HEALTH_WATCHDOG_TIMER_EXPIRE},
};

static enum charger_health health_of_faults(uint32_t faults)
{
    ARRAY_FOR_EACH(fault_healths, i) {
        if (faults & fault_healths[i].faults) {
            return fault_healths[i].health;
        }
    }
    return CHARGER_HEALTH_GOOD;
}

static enum charger_health health_of_report(const ck_supervisor_report_t *report)
{
    switch (report->reason) {
    case CK_REASON_COLD:
        return CHARGER_HEALTH_COLD;
    case CK_REASON_COOL:
        return CHARGER_HEALTH_COOL;
    case CK_REASON_WARM:
        return CHARGER_HEALTH_WARM;
    case CK_REASON_HOT:
        return CHARGER_HEALTH_HOT;
    case CK_REASON_OVER_VOLTAGE:
        return CHARGER_HEALTH_OVERVOLTAGE;
    case CK_REASON_PRECHARGE_TIMEOUT:
    case CK_REASON_CHARGE_TIMEOUT:
    case CK_REASON_CHIP_TIMEOUT:
        return CHARGER_HEALTH_SAFETY_TIMER_EXPIRE;
    case CK_REASON_NO_TEMPERATURE:
    case CK_REASON_SENSOR:
        return CHARGER_HEALTH_UNSPEC_FAILURE;
    default:
        /* The supervisor has dealt with an expired watchdog by the end of the poll that found it. */
        return report->state == CK_STATE_FAULT ? CHARGER_HEALTH_UNSPEC_FAILURE
                                               : health_of_faults(report->faults & ~CK_FAULT_WATCHDOG);
    }
}

static struct cellkeeper_state state_of(bool online, bool present, bool full, enum charger_charge_type type,
                                        enum charger_health health)
{
    const enum charger_status idle = full ? CHARGER_STATUS_FULL : CHARGER_STATUS_NOT_CHARGING;
    const enum charger_status plugged = type == CHARGER_CHARGE_TYPE_NONE ? idle : CHARGER_STATUS_CHARGING;

    return (struct cellkeeper_state){
        .online = online ? CHARGER_ONLINE_FIXED : CHARGER_ONLINE_OFFLINE,
        .status = online ? plugged : CHARGER_STATUS_DISCHARGING,
        .charge_type = online ? type : CHARGER_CHARGE_TYPE_NONE,
        .health = present ? health : CHARGER_HEALTH_NO_BATTERY,
        .present = present,
    };
}

struct cellkeeper_state cellkeeper_state_of_chip(const ck_charger_status_t *status)
{
    enum charger_charge_type type;

    switch (status->phase) {
    case CK_PHASE_NOT_CHARGING:
    case CK_PHASE_FULL:
        type = CHARGER_CHARGE_TYPE_NONE;
        break;
    case CK_PHASE_TRICKLE:
    case CK_PHASE_PRECHARGE:
        type = CHARGER_CHARGE_TYPE_TRICKLE;
        break;
    case CK_PHASE_FAST:
        type = CHARGER_CHARGE_TYPE_FAST;
        break;
    default:
        type = CHARGER_CHARGE_TYPE_STANDARD;
        break;
    }
    return state_of(status->input_present, status->battery != CK_PRESENCE_ABSENT, status->phase == CK_PHASE_FULL, type,
                    health_of_faults(status->faults));
}

struct cellkeeper_state cellkeeper_state_of_supervisor(const ck_supervisor_report_t *report)
{
    enum charger_charge_type type;

    switch (report->state) {
    case CK_STATE_PRECHARGE:
        type = CHARGER_CHARGE_TYPE_TRICKLE;
        break;
    case CK_STATE_FAST:
        type = report->slow_mode ? CHARGER_CHARGE_TYPE_LONGLIFE : CHARGER_CHARGE_TYPE_FAST;
        break;
    case CK_STATE_TAPER:
        type = CHARGER_CHARGE_TYPE_STANDARD;
        break;
    default:
        type = CHARGER_CHARGE_TYPE_NONE;
        break;
    }
    return state_of(report->source != CK_SOURCE_NONE, report->battery_present, report->state == CK_STATE_FULL, type,
                    health_of_report(report));
}

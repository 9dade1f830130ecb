/* Reports the battery as ZMK does, powers off when idle, and wakes on a plug. This file needs no Cellkeeper header. */
#include <zephyr/drivers/charger.h>
#include <zephyr/drivers/sensor.h>
#include <zephyr/kernel.h>
#include <zephyr/pm/device.h>
#include <zephyr/sys/poweroff.h>

#define REPORT_PERIOD K_MINUTES(10)
#define IDLE_REPORTS 6

static const struct device *const charger = DEVICE_DT_GET(DT_NODELABEL(charger));
static const struct device *const battery = DEVICE_DT_GET(DT_NODELABEL(battery));

static enum charger_status report(void)
{
    union charger_propval state = {.status = CHARGER_STATUS_UNKNOWN};
    struct sensor_value level;
    struct sensor_value voltage;

    if (charger_get_prop(charger, CHARGER_PROP_STATUS, &state) != 0 || sensor_sample_fetch(battery) != 0 ||
        sensor_channel_get(battery, SENSOR_CHAN_GAUGE_STATE_OF_CHARGE, &level) != 0 ||
        sensor_channel_get(battery, SENSOR_CHAN_GAUGE_VOLTAGE, &voltage) != 0) {
        printk("The battery has no reading\n");
        return state.status;
    }
    printk("Battery: %d %%, %d mV, %s\n", level.val1, (int)sensor_value_to_milli(&voltage),
           state.status == CHARGER_STATUS_CHARGING ? "charging"
           : state.status == CHARGER_STATUS_FULL   ? "full"
                                                   : "not charging");
    return state.status;
}

int main(void)
{
    int idle_reports = 0;

    if (!device_is_ready(charger) || !device_is_ready(battery)) {
        printk("The charger or the battery is not ready\n");
        return 0;
    }
    while (idle_reports < IDLE_REPORTS) {
        idle_reports = report() == CHARGER_STATUS_CHARGING ? 0 : idle_reports + 1;
        k_sleep(REPORT_PERIOD);
    }
    printk("Idle: powering off\n");
    /* This saves the state, leaves the charger to itself, and arms its pin to wake the system. */
    if (pm_device_action_run(charger, PM_DEVICE_ACTION_SUSPEND) != 0) {
        printk("The charger could not be suspended\n");
    }
    sys_poweroff();
}

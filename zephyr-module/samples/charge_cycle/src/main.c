/* Runs on the cell for half an hour, then charges it to full. This file needs no Cellkeeper header. */
#include <zephyr/drivers/charger.h>
#include <zephyr/drivers/fuel_gauge.h>
#include <zephyr/kernel.h>
#include <zephyr/version.h>

#include "bench.h"

/* Up to Zephyr 4.4 these names lack their units. */
#if ZEPHYR_VERSION_CODE < ZEPHYR_VERSION(4, 4, 99)
#define FUEL_GAUGE_RELATIVE_STATE_OF_CHARGE_PCT FUEL_GAUGE_RELATIVE_STATE_OF_CHARGE
#define FUEL_GAUGE_VOLTAGE_UV FUEL_GAUGE_VOLTAGE
#define FUEL_GAUGE_CURRENT_UA FUEL_GAUGE_CURRENT
#define relative_state_of_charge_pct relative_state_of_charge
#define voltage_uv voltage
#define current_ua current
#endif

#define REPORT_PERIOD K_MINUTES(10)
#define DRAIN_REPORTS 3
#define MOST_CHARGE_REPORTS 24

static const struct device *const charger = DEVICE_DT_GET(DT_NODELABEL(charger));
static const struct device *const gauge = DEVICE_DT_GET(DT_NODELABEL(gauge));

static K_SEM_DEFINE(full, 0, 1);

static void on_status(enum charger_status status)
{
    static const char *const names[] = {
        [CHARGER_STATUS_UNKNOWN] = "unknown",
        [CHARGER_STATUS_CHARGING] = "charging",
        [CHARGER_STATUS_DISCHARGING] = "discharging",
        [CHARGER_STATUS_NOT_CHARGING] = "not charging",
        [CHARGER_STATUS_FULL] = "full",
    };

    printk("Status: %s\n", names[status]);
    if (status == CHARGER_STATUS_FULL) {
        k_sem_give(&full);
    }
}

/* Gives the percentage, or a negative errno. */
static int report(void)
{
    fuel_gauge_prop_t props[] = {FUEL_GAUGE_RELATIVE_STATE_OF_CHARGE_PCT, FUEL_GAUGE_VOLTAGE_UV, FUEL_GAUGE_CURRENT_UA};
    union fuel_gauge_prop_val values[ARRAY_SIZE(props)];
    const int error = fuel_gauge_get_props(gauge, props, values, ARRAY_SIZE(props));

    if (error != 0) {
        printk("The gauge has no reading (%d)\n", error);
        return error;
    }
    printk("%4u min %4u %% %5d mV %5d mA\n", k_uptime_seconds() / 60, values[0].relative_state_of_charge_pct,
           values[1].voltage_uv / 1000, values[2].current_ua / 1000);
    return values[0].relative_state_of_charge_pct;
}

static bool run_cycle(void)
{
    const union charger_propval notifier = {.status_notification = on_status};

    if (!device_is_ready(charger) || !device_is_ready(gauge) ||
        charger_set_prop(charger, CHARGER_PROP_STATUS_NOTIFICATION, &notifier) != 0) {
        printk("The charger or the gauge is not ready\n");
        return false;
    }
    bench_set_load_ua(800000);
    for (int i = 0; i < DRAIN_REPORTS; i++) {
        k_sleep(REPORT_PERIOD);
        report();
    }
    bench_set_load_ua(20000);
    bench_plug_in();
    for (int i = 0; i < MOST_CHARGE_REPORTS; i++) {
        if (k_sem_take(&full, REPORT_PERIOD) == 0) {
            /* The gauge hears of it at the next poll. */
            k_sleep(K_SECONDS(2));
            printk("Charged to %d %%\n", report());
            return true;
        }
        report();
    }
    printk("The charge did not finish\n");
    return false;
}

int main(void)
{
    bench_finish(run_cycle() ? 0 : 1);
    return 0;
}

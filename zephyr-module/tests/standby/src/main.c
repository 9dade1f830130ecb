/* What an unplugged, idle BQ25630 costs, on a system that has runtime power management on for every device. */
#include <string.h>

#include <zephyr/pm/device.h>

#include "helpers.h"

/* As in docs/power.md: an MCU of 3 mA that is awake for each transfer at 100 kHz, and the chip's own idle current. */
#define MCU_UA 3000
#define CLOCK_US 10
#define CHIP_IDLE_NA 2100

#define SAMPLE_MS 5

static int wake_ups;

/* A turn that follows another within a millisecond, as after a transfer, is part of the same wake-up. */
void sys_trace_thread_switched_in_user(void)
{
    static int64_t last_ms;
    const char *name = k_thread_name_get(k_sched_current_thread_query());

    if (name != NULL && strcmp(name, "cellkeeper") == 0) {
        wake_ups += k_uptime_get() - last_ms > 1;
        last_ms = k_uptime_get();
    }
}

struct cost {
    int wake_ups_an_hour;
    int current_na;
};

static struct cost measure(const struct emul *chip, const struct device *other, int seconds)
{
    int64_t chip_na = 0;
    int64_t samples = 0;

    zassert_ok(pm_device_action_run(other, PM_DEVICE_ACTION_SUSPEND));
    k_sleep(K_MINUTES(30));
    SIM(chip, ck_sim_reset_counters);
    wake_ups = 0;
    for (const int64_t end_ms = k_uptime_get() + seconds * MSEC_PER_SEC; k_uptime_get() < end_ms; samples++) {
        k_sleep(K_MSEC(SAMPLE_MS));
        chip_na += truth(chip, CK_SIM_STANDBY_CURRENT_NA) - CHIP_IDLE_NA;
    }
    const int64_t bus_us = CLOCK_US * (9LL * truth(chip, CK_SIM_BYTES) + 3 * truth(chip, CK_SIM_TRANSFERS));
    const struct cost cost = {wake_ups * 3600 / seconds, chip_na / samples + bus_us * MCU_UA / seconds / 1000};

    TC_PRINT("Standby of %s: %d wake-ups an hour, %d nA in the chip and %d nA with the bus\n", chip->dev->name,
             cost.wake_ups_an_hour, (int)(chip_na / samples), cost.current_na);
    zassert_ok(pm_device_action_run(other, PM_DEVICE_ACTION_RESUME));
    return cost;
}

ZTEST(standby, test_the_defaults_add_under_10_ua)
{
    const struct cost cost = measure(EMULATOR(usual), DEVICE(frugal), 300);

    zassert_between_inclusive(cost.wake_ups_an_hour, 1, 1500);
    zassert_true(cost.current_na <= 10000);
}

ZTEST(standby, test_a_poll_in_ten_minutes_adds_under_1500_na)
{
    const struct cost cost = measure(EMULATOR(frugal), DEVICE(usual), 600);

    zassert_between_inclusive(cost.wake_ups_an_hour, 1, 18);
    zassert_true(cost.current_na <= 1500);
}

ZTEST(runtime_pm, test_the_cell_is_charged_and_gauged_though_nobody_asks)
{
    SIM(EMULATOR(usual), ck_sim_plug, CK_SIM_SOURCE_DCP);
    k_sleep(K_MINUTES(2));
    const union fuel_gauge_prop_val value = gauge_prop(DEVICE(usual_gauge), CELLKEEPER_GAUGE_PROPERTY(CURRENT, UA));

    zassert_within(truth(EMULATOR(usual), CK_SIM_BATTERY_CURRENT_UA), 1000000, 50000);
    zassert_within(value.CELLKEEPER_GAUGE_MEMBER(current, ua), 1000000, 50000);
    zassert_equal(charger_prop(DEVICE(usual), CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
    SIM(EMULATOR(usual), ck_sim_unplug);
}

ZTEST_SUITE(runtime_pm, NULL, NULL, NULL, NULL, NULL);
ZTEST_SUITE(standby, NULL, NULL, NULL, NULL, NULL);

/* Chargers with no bus. */
#include <zephyr/pm/device.h>
#include <zephyr/shell/shell_dummy.h>

#include "helpers.h"

static enum charger_status status(const struct device *charger)
{
    return charger_prop(charger, CHARGER_PROP_STATUS).status;
}

static void before(void *fixture)
{
    const struct emul *const parts[] = {EMULATOR(switched), EMULATOR(watched)};

    SENSOR(thermometer)->temperature_mdegc = 25000;
    ARRAY_FOR_EACH(parts, i) {
        SIM(parts[i], ck_sim_unplug);
        SIM(parts[i], ck_sim_set, CK_SIM_CELL_CAPACITY_UAH, 2000000);
        SIM(parts[i], ck_sim_set, CK_SIM_SOC_MPCT, 50000);
    }
    k_sleep(K_SECONDS(30));
}

ZTEST(pins, test_a_charge_runs_to_full_and_the_gauge_shows_it)
{
    SIM(EMULATOR(switched), ck_sim_set, CK_SIM_SOC_MPCT, 90000);
    k_sleep(K_SECONDS(10));
    NATIVE(DEVICE(switched), gauge, ck_gauge_reset);
    zassert_equal(status(DEVICE(switched)), CHARGER_STATUS_DISCHARGING);
    SIM(EMULATOR(switched), ck_sim_plug, CK_SIM_SOURCE_DCP);
    k_sleep(K_SECONDS(20));
    zassert_equal(status(DEVICE(switched)), CHARGER_STATUS_CHARGING);
    for (int i = 0; i < 90 && status(DEVICE(switched)) == CHARGER_STATUS_CHARGING; i++) {
        k_sleep(K_MINUTES(1));
    }
    k_sleep(K_MINUTES(2));
    zassert_equal(status(DEVICE(switched)), CHARGER_STATUS_FULL);
    zassert_equal(percent(DEVICE(switched_gauge)), 100);
}

ZTEST(pins, test_heat_stops_the_charge_through_the_enable_pin)
{
    SIM(EMULATOR(switched), ck_sim_plug, CK_SIM_SOURCE_DCP);
    SENSOR(thermometer)->temperature_mdegc = 52000;
    k_sleep(K_SECONDS(10));
    zassert_equal(charger_prop(DEVICE(switched), CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_HOT);
    zassert_true(truth(EMULATOR(switched), CK_SIM_BATTERY_CURRENT_UA) <= 0);
    SENSOR(thermometer)->temperature_mdegc = 25000;
    k_sleep(K_MINUTES(1));
    zassert_within(truth(EMULATOR(switched), CK_SIM_BATTERY_CURRENT_UA), 800000, 50000);
}

ZTEST(pins, test_a_suspend_in_the_cold_does_not_leave_charging_off)
{
    SENSOR(thermometer)->temperature_mdegc = -10000;
    k_sleep(K_SECONDS(30));
    zassert_ok(pm_device_action_run(DEVICE(switched), PM_DEVICE_ACTION_SUSPEND));
    SENSOR(thermometer)->temperature_mdegc = 25000;
    SIM(EMULATOR(switched), ck_sim_plug, CK_SIM_SOURCE_DCP);
    k_sleep(K_MINUTES(3));
    const int32_t current_ua = truth(EMULATOR(switched), CK_SIM_BATTERY_CURRENT_UA);

    zassert_ok(pm_device_action_run(DEVICE(switched), PM_DEVICE_ACTION_RESUME));
    zassert_within(current_ua, 800000, 50000);
}

static enum charger_online online;

static void on_online(enum charger_online now)
{
    online = now;
}

ZTEST(pins, test_a_part_with_no_enable_pin_is_only_watched)
{
    const union charger_propval notifier = {.online_notification = on_online};

    zassert_ok(charger_set_prop(DEVICE(watched), CHARGER_PROP_ONLINE_NOTIFICATION, &notifier));
    SIM(EMULATOR(watched), ck_sim_plug, CK_SIM_SOURCE_DCP);
    k_sleep(K_MSEC(1500));
    zassert_equal(online, CHARGER_ONLINE_FIXED);
    k_sleep(K_SECONDS(20));
    zassert_equal(charger_charge_enable(DEVICE(watched), false), -ENOTSUP);
    zassert_equal(status(DEVICE(watched)), CHARGER_STATUS_CHARGING);
    zassert_equal(charger_prop(DEVICE(watched), CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA).const_charge_current_ua,
                  500000);
}

ZTEST(pins, test_the_shell_knows_them)
{
    const struct shell *sh = shell_backend_dummy_get_ptr();

    zassert_ok(shell_execute_cmd(sh, "cellkeeper status watched"));
    zassert_ok(shell_execute_cmd(sh, "cellkeeper get ranged charge_current_ua"));
    zassert_equal(shell_execute_cmd(sh, "cellkeeper registers watched"), -ENOTSUP);
}

ZTEST_SUITE(pins, NULL, NULL, before, NULL, NULL);

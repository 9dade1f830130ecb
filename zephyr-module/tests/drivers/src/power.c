/* Suspend and resume. */
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/gpio/gpio_emul.h>
#include <zephyr/pm/device.h>

#include "bench.h"

static void suspend(const struct board *board)
{
    zassert_ok(pm_device_action_run(board->charger, PM_DEVICE_ACTION_SUSPEND));
}

static void resume(const struct board *board)
{
    zassert_ok(pm_device_action_run(board->charger, PM_DEVICE_ACTION_RESUME));
}

CHIP_TEST(test_a_suspended_chip_is_left_alone_and_keeps_its_settings)
{
    union charger_propval value;

    plug(board->chip);
    zassert_ok(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, 530000));
    suspend(board);
    SIM(board->chip, ck_sim_reset_counters);
    zassert_equal(charger_get_prop(board->charger, CHARGER_PROP_STATUS, &value), -EBUSY);
    /* Longer than the watchdog's period. */
    k_sleep(K_SECONDS(50));
    zassert_equal(truth(board->chip, CK_SIM_TRANSFERS), 0);
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->lowered_ua);
    zassert_true(truth(board->chip, CK_SIM_CHARGE_ENABLE));
    resume(board);
    k_sleep(K_SECONDS(3));
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->lowered_ua);
    zassert_true(truth(board->chip, CK_SIM_BATTERY_CURRENT_UA) > 0);
}

CHIP_TEST(test_resume_restores_what_the_chip_lost_meanwhile)
{
    plug(board->chip);
    zassert_ok(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, 530000));
    zassert_ok(charger_charge_enable(board->charger, false));
    suspend(board);
    SIM(board->chip, ck_sim_power_on_reset);
    k_sleep(K_SECONDS(12));
    resume(board);
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->lowered_ua);
    zassert_false(truth(board->chip, CK_SIM_CHARGE_ENABLE));
}

/* The cell drains and warms while nobody looks. */
static void expect_a_later_plug_to_charge(const struct board *board)
{
    suspend(board);
    SIM(board->chip, ck_sim_reset_counters);
    SIM(board->chip, ck_sim_unplug);
    SIM(board->chip, ck_sim_set, CK_SIM_SOC_MPCT, 20000);
    SIM(board->chip, ck_sim_set, CK_SIM_TEMPERATURE_MDEGC, 25000);
    SENSOR(thermometer)->temperature_mdegc = 25000;
    k_sleep(K_MINUTES(2));
    plug(board->chip);
    zassert_true(truth(board->chip, CK_SIM_BATTERY_CURRENT_UA) > 100000);
    /* These watch their own thermistors, so the system might as well have been off. */
    if (board == &boards[BQ25630] || board == &boards[AXP2585]) {
        zassert_equal(truth(board->chip, CK_SIM_TRANSFERS), 0);
    }
}

CHIP_TEST(test_a_suspend_at_full_does_not_leave_charging_off)
{
    SIM(board->chip, ck_sim_set, CK_SIM_SOC_MPCT, 100000);
    plug(board->chip);
    SIM(board->chip, ck_sim_set, CK_SIM_LOAD_UA, 0);
    for (int i = 0; i < 30 && get_prop(board, CHARGER_PROP_STATUS).status != CHARGER_STATUS_FULL; i++) {
        k_sleep(K_MINUTES(1));
    }
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_FULL);
    SIM(board->chip, ck_sim_set, CK_SIM_LOAD_UA, BASE_LOAD_UA);
    expect_a_later_plug_to_charge(board);
}

CHIP_TEST(test_a_suspend_in_the_cold_does_not_leave_charging_off)
{
    SIM(board->chip, ck_sim_set, CK_SIM_TEMPERATURE_MDEGC, -15000);
    SENSOR(thermometer)->temperature_mdegc = -15000;
    plug(board->chip);
    expect_a_later_plug_to_charge(board);
}

CHIP_TEST(test_a_suspend_on_a_low_cell_does_not_leave_charging_off)
{
    SIM(board->chip, ck_sim_set, CK_SIM_OCV_UV, 3450000);
    k_sleep(K_SECONDS(30));
    expect_a_later_plug_to_charge(board);
}

ZTEST(bq25630, test_a_suspend_stops_the_adc_and_the_watchdog_until_the_resume)
{
    uint32_t longest_ms = 0;

    plug(EMULATOR(bq25630));
    zassert_equal(cellkeeper_longest_sleep(DEVICE(bq25630), &longest_ms), -EBUSY);
    suspend(&boards[BQ25630]);
    k_sleep(K_SECONDS(5));
    zassert_equal(field(EMULATOR(bq25630), "WATCHDOG"), 0);
    zassert_equal(field(EMULATOR(bq25630), "EN_ADC"), 0);
    zassert_ok(cellkeeper_longest_sleep(DEVICE(chip_gauge), &longest_ms));
    zassert_equal(longest_ms, UINT32_MAX);
    resume(&boards[BQ25630]);
    zassert_equal(field(EMULATOR(bq25630), "WATCHDOG"), 1);
}

ZTEST(ip6301, test_a_suspended_chip_that_cannot_guard_the_cell_is_still_looked_after)
{
    uint32_t longest_ms = 0;

    Z_TEST_SKIP_IFNDEF(CONFIG_CELLKEEPER_SUPERVISOR);
    plug(EMULATOR(ip6301));
    suspend(&boards[IP6301]);
    zassert_ok(cellkeeper_longest_sleep(DEVICE(ip6301), &longest_ms));
    zassert_between_inclusive(longest_ms, 1, 300000);
    SENSOR(thermometer)->temperature_mdegc = 55000;
    k_sleep(K_MSEC(longest_ms + 1000));
    zassert_false(truth(EMULATOR(ip6301), CK_SIM_CHARGE_ENABLE));
}

ZTEST(bq25630, test_a_charge_during_a_suspend_shows_after_the_resume)
{
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 5000);
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_SOC_MPCT, 20000);
    restart(DEVICE(chip_gauge));
    const int before = percent(DEVICE(chip_gauge));

    zassert_ok(pm_device_action_run(DEVICE(chip_gauge), PM_DEVICE_ACTION_SUSPEND));
    suspend(&boards[BQ25630]);
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_SOC_MPCT, 45000);
    k_sleep(K_HOURS(1));
    resume(&boards[BQ25630]);
    zassert_ok(pm_device_action_run(DEVICE(chip_gauge), PM_DEVICE_ACTION_RESUME));
    k_sleep(K_MINUTES(5));
    zassert_within(percent(DEVICE(chip_gauge)), before + 25, 10);
}

ZTEST(bq25630, test_a_suspended_gauge_takes_no_samples_from_its_charger)
{
    ck_gauge_report_t before;
    ck_gauge_report_t after;

    restart(DEVICE(chip_gauge));
    zassert_ok(pm_device_action_run(DEVICE(chip_gauge), PM_DEVICE_ACTION_SUSPEND));
    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_report, &before, sizeof before);
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 900000);
    k_sleep(K_MINUTES(1));
    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_report, &after, sizeof after);
    zassert_ok(pm_device_action_run(DEVICE(chip_gauge), PM_DEVICE_ACTION_RESUME));
    zassert_mem_equal(&before, &after, sizeof before);
    k_sleep(K_SECONDS(2));
    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_report, &after, sizeof after);
    zassert_within(after.current_ua, -900000, 20000);
}

ZTEST(axp2585, test_a_plug_gives_a_wakeup_source_its_level)
{
    const struct gpio_dt_spec line = GPIO_DT_SPEC_GET(DT_NODELABEL(axp2585), int_gpios);
    gpio_flags_t flags = 0;

    suspend(&boards[AXP2585]);
    k_sleep(K_MINUTES(1));
    zassert_ok(gpio_emul_flags_get(line.port, line.pin, &flags));
    zassert_equal(flags & (GPIO_INT_ENABLE | GPIO_INT_EDGE | GPIO_INT_LOW_0), GPIO_INT_ENABLE | GPIO_INT_LOW_0);
    zassert_equal(gpio_pin_get_dt(&line), 0);
    plug(EMULATOR(axp2585));
    zassert_equal(gpio_pin_get_dt(&line), 1);
}

ZTEST(bq25630, test_a_suspend_works_just_after_boot_and_after_that_of_the_bus)
{
    enum pm_device_state state;

    zassert_ok(device_init(DEVICE(gated)));
    zassert_ok(pm_device_action_run(DEVICE(gate), PM_DEVICE_ACTION_SUSPEND));
    zassert_ok(pm_device_action_run(DEVICE(gated), PM_DEVICE_ACTION_SUSPEND));
    zassert_ok(pm_device_state_get(DEVICE(gate), &state));
    zassert_equal(state, PM_DEVICE_STATE_SUSPENDED);
    k_sleep(K_MINUTES(2));
    plug(EMULATOR(behind_gate));
    zassert_within(truth(EMULATOR(behind_gate), CK_SIM_BATTERY_CURRENT_UA), 400000, 20000);
}

ZTEST(bq25630, test_a_chip_that_cannot_be_reached_is_not_suspended)
{
    plug(EMULATOR(bq25630));
    SIM(EMULATOR(bq25630), ck_sim_fail_for_ms, 1000, CK_SIM_FAIL_BEFORE);
    zassert_equal(pm_device_action_run(DEVICE(bq25630), PM_DEVICE_ACTION_SUSPEND), -EIO);
    k_sleep(K_SECONDS(5));
    zassert_equal(get_prop(&boards[BQ25630], CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
}

/* Suspend and resume. */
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
    /* Nothing could stop the supervised IP6301 if it grew hot, so that one does not go on charging. */
    const bool charges = !(IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && board == &boards[IP6301]);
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
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_ENABLE), charges);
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

ZTEST(bq25630, test_the_watchdog_runs_again_after_resume)
{
    uint16_t code;

    suspend(&boards[BQ25630]);
    SIM(EMULATOR(bq25630), ck_sim_peek_field, "WATCHDOG", &code);
    zassert_equal(code, 0);
    resume(&boards[BQ25630]);
    SIM(EMULATOR(bq25630), ck_sim_peek_field, "WATCHDOG", &code);
    zassert_equal(code, 1);
}

ZTEST(bq25630, test_a_chip_that_cannot_be_reached_is_not_suspended)
{
    plug(EMULATOR(bq25630));
    SIM(EMULATOR(bq25630), ck_sim_fail_for_ms, 1000, CK_SIM_FAIL_BEFORE);
    zassert_equal(pm_device_action_run(DEVICE(bq25630), PM_DEVICE_ACTION_SUSPEND), -EIO);
    k_sleep(K_SECONDS(5));
    zassert_equal(get_prop(&boards[BQ25630], CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
}

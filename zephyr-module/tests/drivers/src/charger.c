/* Zephyr's charger API, on every chip. */
#include "bench.h"

static struct {
    enum charger_status status;
    enum charger_online online;
    int online_calls;
    bool was_full;
    bool in_isr;
} heard;

static void on_status(enum charger_status status)
{
    heard.status = status;
    heard.was_full |= status == CHARGER_STATUS_FULL;
    heard.in_isr |= k_is_in_isr();
}

static void on_online(enum charger_online online)
{
    heard.online = online;
    heard.online_calls++;
    heard.in_isr |= k_is_in_isr();
}

static void listen_to(const struct board *board)
{
    memset(&heard, 0, sizeof heard);
    zassert_ok(charger_set_prop(board->charger, CHARGER_PROP_STATUS_NOTIFICATION,
                                &(union charger_propval){.status_notification = on_status}));
    zassert_ok(charger_set_prop(board->charger, CHARGER_PROP_ONLINE_NOTIFICATION,
                                &(union charger_propval){.online_notification = on_online}));
}

CHIP_TEST(test_the_devicetrees_limits_reach_the_chip)
{
    plug(board->chip);
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_VOLTAGE_UV), board->voltage_uv);
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->current_ua);
    zassert_true(truth(board->chip, CK_SIM_INPUT_CURRENT_LIMIT_UA) <= 1000000 || board == &boards[IP5312]);
    zassert_equal(get_prop(board, CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV).const_charge_voltage_uv,
                  (uint32_t)board->voltage_uv);
    zassert_equal(get_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA).const_charge_current_ua,
                  (uint32_t)board->current_ua);
}

CHIP_TEST(test_the_state_follows_the_plug)
{
    zassert_equal(get_prop(board, CHARGER_PROP_ONLINE).online, CHARGER_ONLINE_OFFLINE);
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_DISCHARGING);
    zassert_equal(get_prop(board, CHARGER_PROP_CHARGE_TYPE).charge_type, CHARGER_CHARGE_TYPE_NONE);
    plug(board->chip);
    zassert_equal(get_prop(board, CHARGER_PROP_ONLINE).online, CHARGER_ONLINE_FIXED);
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
    zassert_not_equal(get_prop(board, CHARGER_PROP_CHARGE_TYPE).charge_type, CHARGER_CHARGE_TYPE_NONE);
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_GOOD);
    zassert_true(get_prop(board, CHARGER_PROP_PRESENT).present);
}

CHIP_TEST(test_notifications_come_by_interrupt_or_by_poll)
{
    /* Chips with the pin are polled every 10 s while unplugged, so only the pin can be this quick. */
    const k_timeout_t latency = board->has_interrupt ? K_SECONDS(3) : K_SECONDS(7);

    listen_to(board);
    SIM(board->chip, ck_sim_plug, CK_SIM_SOURCE_DCP);
    k_sleep(latency);
    zassert_equal(heard.online, CHARGER_ONLINE_FIXED);
    k_sleep(K_SECONDS(5));
    zassert_equal(heard.status, CHARGER_STATUS_CHARGING);
    SIM(board->chip, ck_sim_unplug);
    k_sleep(K_SECONDS(2));
    zassert_equal(heard.online, CHARGER_ONLINE_OFFLINE);
    zassert_equal(heard.status, CHARGER_STATUS_DISCHARGING);
    zassert_equal(heard.online_calls, 2);
    zassert_false(heard.in_isr);
}

CHIP_TEST(test_a_charge_runs_to_full)
{
    SIM(board->chip, ck_sim_set, CK_SIM_CELL_CAPACITY_UAH, 300000);
    SIM(board->chip, ck_sim_set, CK_SIM_OCV_UV, board->voltage_uv - 160000);
    listen_to(board);
    plug(board->chip);
    for (int i = 0; i < 360 && !heard.was_full; i++) {
        k_sleep(K_SECONDS(10));
    }
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_FULL);
    zassert_true(heard.was_full);
    zassert_true(truth(board->chip, CK_SIM_CHARGED_UAH) > 0);
    zassert_between_inclusive(truth(board->chip, CK_SIM_OCV_UV), board->voltage_uv - 150000, board->voltage_uv);
}

CHIP_TEST(test_a_setting_rounds_down_and_is_in_force_on_return)
{
    plug(board->chip);
    zassert_ok(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, 530000));
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->lowered_ua);
    k_sleep(K_SECONDS(5));
    zassert_equal(get_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA).const_charge_current_ua,
                  (uint32_t)board->lowered_ua);
    zassert_true(truth(board->chip, CK_SIM_BATTERY_CURRENT_UA) > 0);
}

CHIP_TEST(test_a_setting_cannot_pass_the_devicetrees_maximum)
{
    const int beyond = board == &boards[IP5312] ? -ENOTSUP : -EINVAL;

    plug(board->chip);
    zassert_equal(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, board->max_current_ua + 1), -EINVAL);
    zassert_equal(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, UINT32_MAX), -EINVAL);
    zassert_equal(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, 0), -EINVAL);
    zassert_equal(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV, board->max_voltage_uv + 1), beyond);
    zassert_equal(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV, 3000000), beyond);
    zassert_equal(set_prop(board, CHARGER_PROP_INPUT_REGULATION_CURRENT_UA, 1000001), beyond);
    zassert_equal(set_prop(board, CHARGER_PROP_SYSTEM_VOLTAGE_NOTIFICATION_UV, 3500000), -ENOTSUP);
    k_sleep(K_SECONDS(2));
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_VOLTAGE_UV), board->voltage_uv);
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->current_ua);
}

CHIP_TEST(test_a_stop_and_the_limits_outlast_a_chip_reset)
{
    plug(board->chip);
    zassert_ok(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, 530000));
    zassert_ok(charger_charge_enable(board->charger, false));
    zassert_false(truth(board->chip, CK_SIM_CHARGE_ENABLE));
    SIM(board->chip, ck_sim_power_on_reset);
    k_sleep(K_SECONDS(14));
    zassert_false(truth(board->chip, CK_SIM_CHARGE_ENABLE));
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_NOT_CHARGING);
    zassert_ok(charger_charge_enable(board->charger, true));
    k_sleep(K_SECONDS(3));
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
    zassert_equal(truth(board->chip, CK_SIM_CHARGE_CURRENT_UA), board->lowered_ua);
}

CHIP_TEST(test_a_dead_bus_is_reported_and_outlived)
{
    union charger_propval value;

    plug(board->chip);
    listen_to(board);
    heard.status = CHARGER_STATUS_CHARGING;
    SIM(board->chip, ck_sim_fail_for_ms, 5000, CK_SIM_FAIL_BEFORE);
    k_sleep(K_SECONDS(2));
    zassert_equal(charger_get_prop(board->charger, CHARGER_PROP_STATUS, &value), -EIO);
    zassert_equal(heard.status, CHARGER_STATUS_UNKNOWN);
    zassert_true(was_logged("a transfer at register"));
    k_sleep(K_SECONDS(8));
    zassert_equal(heard.status, CHARGER_STATUS_CHARGING);
}

ZTEST(bq25630, test_the_optional_properties_reach_the_chip)
{
    const struct board *board = &boards[BQ25630];
    uint16_t value;

    plug(board->chip);
    zassert_equal(truth(board->chip, CK_SIM_PRECHARGE_CURRENT_UA), 120000);
    zassert_equal(truth(board->chip, CK_SIM_TERMINATION_CURRENT_UA), 80000);
    SIM(board->chip, ck_sim_peek_field, "VINDPM", &value);
    zassert_equal(value, 110);
    SIM(board->chip, ck_sim_peek_field, "VRECHG", &value);
    zassert_equal(value, 1);

    zassert_equal(set_prop(board, CHARGER_PROP_PRECHARGE_CURRENT_UA, 140000), -EINVAL);
    zassert_ok(set_prop(board, CHARGER_PROP_INPUT_REGULATION_VOLTAGE_UV, 4530000));
    zassert_equal(get_prop(board, CHARGER_PROP_INPUT_REGULATION_VOLTAGE_UV).input_voltage_regulation_voltage_uv,
                  4520000);
    zassert_ok(set_prop(board, CHARGER_PROP_INPUT_REGULATION_VOLTAGE_UV, 4400000));
}

ZTEST(bq25630, test_the_watchdog_is_fed)
{
    uint16_t expired;

    plug(boards[BQ25630].chip);
    for (int i = 0; i < 500; i++) {
        k_sleep(K_MSEC(200));
        SIM(boards[BQ25630].chip, ck_sim_peek_field, "WD_STAT", &expired);
        zassert_false(expired);
    }
}

ZTEST(axp2585, test_a_missing_cell_is_reported)
{
    const struct board *board = &boards[AXP2585];

    plug(board->chip);
    SIM(board->chip, ck_sim_set, CK_SIM_CELL_PRESENT, 0);
    k_sleep(K_SECONDS(20));
    zassert_false(get_prop(board, CHARGER_PROP_PRESENT).present);
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_NO_BATTERY);
}

ZTEST(tc7734, test_a_lasting_fault_does_not_flood_the_bus)
{
    const struct board *board = &boards[TC7734];

    plug(board->chip);
    SIM(board->chip, ck_sim_set, CK_SIM_TEMPERATURE_MDEGC, -15000);
    k_sleep(K_SECONDS(3));
    SIM(board->chip, ck_sim_reset_counters);
    k_sleep(K_SECONDS(2));
    /* At most 20 polls, of fewer than 30 transfers. */
    zassert_true(truth(board->chip, CK_SIM_TRANSFERS) < 600);
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_COLD);
}

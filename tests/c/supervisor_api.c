/* The rules of the supervisor's C API, on emulated chips. */
#include "check.h"
#include <string.h>

#define UNTOUCHED 0x5A5A5A5A

static ck_sim_t sim;
static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;
static ck_supervisor_config_t config;
static void (*during_transfer)(void);

static int32_t transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    if (during_transfer) {
        during_transfer();
    }
    return ck_sim_transfer(ctx, address, tx, tx_len, rx, rx_len);
}

static const ck_bus_t bus = {.ctx = &sim, .transfer = transfer, .delay_us = ck_sim_delay_us};

static void start(const ck_chip_t *chip, const char *name)
{
    OK(ck_sim_init(&sim, ck_sim_chip_by_name(name)));
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    OK(ck_sim_advance_ms(&sim, 2000));
    OK(ck_charger_init(&charger, chip, &bus, 0));
    OK(ck_supervisor_config_init(&config, sizeof config));
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 600000;
    config.input_current_limit_ua = 500000;
    if (chip == ck_ip5312()) {
        config.strap_voltage_uv = 4200000;
        config.charge_voltage_uv = 4228000;
    }
    OK(ck_supervisor_init(&supervisor, &charger, &config));
}

static ck_supervisor_report_t run(uint32_t polls)
{
    ck_supervisor_report_t report;
    for (uint32_t next_ms; polls > 0; polls--) {
        OK(ck_supervisor_set_temperature(&supervisor, 25000));
        OK(ck_supervisor_poll(&supervisor, ck_sim_now_ms(&sim), &next_ms));
        OK(ck_sim_advance_ms(&sim, next_ms));
    }
    OK(ck_supervisor_report(&supervisor, &report, sizeof report));
    return report;
}

static void one_poll_starts_a_charge(const ck_chip_t *chip, const char *name)
{
    start(chip, name);
    run(1);
    CHECK(sim_value(&sim, CK_SIM_BATTERY_CURRENT_UA) > 0 && sim_value(&sim, CK_SIM_INPUT_CURRENT_UA) <= 500000);
    ck_supervisor_report_t report = run(3);
    CHECK(report.size == sizeof report && report.state == CK_STATE_FAST && report.temperature_mdegc == 25000);
    CHECK(report.charge_voltage_uv == sim_value(&sim, CK_SIM_CHARGE_VOLTAGE_UV));
    CHECK(report.charge_current_ua == sim_value(&sim, CK_SIM_CHARGE_CURRENT_UA));
    CHECK((report.voltage_uv == CK_VALUE_UNKNOWN) == (chip == ck_tc7734()));
    CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);
}

static void a_refused_field_is_named_and_nothing_changes(void)
{
    static ck_supervisor_t fresh;
    ck_supervisor_config_t held;
    int32_t field = UNTOUCHED;
    start(ck_tc7734(), "tc7734");
    CHECK(ck_supervisor_config_check(&charger, &config, &field) == CK_OK && field == CK_CONFIG_NONE);
    config.charge_current_ua = 300000;
    CHECK(ck_supervisor_init(&fresh, &charger, &config) == CK_ERR_CONFIG);
    CHECK(ck_supervisor_poll(&fresh, 0, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_supervisor_init(&supervisor, &charger, &config) == CK_ERR_CONFIG);
    CHECK(ck_supervisor_set_config(&supervisor, &config) == CK_ERR_CONFIG);
    CHECK(ck_supervisor_config_check(&charger, &config, &field) == CK_OK && field == CK_CONFIG_CHARGE_CURRENT_UA);
    CHECK(strcmp(ck_supervisor_field_text(field), "charge_current_ua") == 0);
    OK(ck_supervisor_get_config(&supervisor, &held, sizeof held));
    config.charge_current_ua = 600000;
    CHECK(memcmp(&held, &config, sizeof held) == 0);

    config.sensor = 99;
    CHECK(ck_supervisor_config_check(&charger, &config, &field) == CK_OK && field == CK_CONFIG_SENSOR);
    config.size = 8;
    CHECK(ck_supervisor_set_config(&supervisor, &config) == CK_ERR_ARGUMENT);
    CHECK(ck_supervisor_config_init(&config, 8) == CK_ERR_ARGUMENT);
}

static void a_later_config_is_taken_only_if_its_new_members_are_zero(void)
{
    struct {
        ck_supervisor_config_t known;
        int32_t later;
    } grown;
    start(ck_bq25630(), "bq25630");
    grown.later = UNTOUCHED;
    OK(ck_supervisor_get_config(&supervisor, &grown.known, sizeof grown));
    CHECK(grown.known.size == sizeof grown && grown.later == 0);
    OK(ck_supervisor_set_config(&supervisor, &grown.known));
    grown.later = 1;
    CHECK(ck_supervisor_set_config(&supervisor, &grown.known) == CK_ERR_UNSUPPORTED);
}

static void a_failed_poll_says_when_to_try_again(void)
{
    ck_supervisor_event_t event;
    uint32_t next_ms = UNTOUCHED, time_ms;
    int32_t reason = UNTOUCHED;
    start(ck_bq25630(), "bq25630");
    run(3);
    while (ck_supervisor_take_event(&supervisor, &event, sizeof event) == CK_OK) {
    }
    CHECK(ck_supervisor_poll(NULL, 0, &next_ms) == CK_ERR_ARGUMENT && next_ms == UNTOUCHED);
    CHECK(ck_supervisor_fault_history(&supervisor, 0, &reason, NULL) == CK_ERR_RANGE && reason == UNTOUCHED);
    OK(ck_sim_fail_transfers(&sim, 0, 3, CK_SIM_FAIL_BEFORE));
    CHECK(ck_supervisor_poll(&supervisor, 7000, &next_ms) == CK_ERR_BUS && next_ms == 500);
    CHECK(sim_value(&sim, CK_SIM_CHARGE_ENABLE) == 0);
    OK(ck_supervisor_take_event(&supervisor, &event, sizeof event));
    CHECK(event.kind == CK_SUPERVISOR_EVENT_STATE_CHANGED && event.state == CK_STATE_FAULT);
    CHECK(strcmp(ck_supervisor_event_text(event.kind), "state changed") == 0);
    CHECK(strcmp(ck_supervisor_state_text(event.state), "fault") == 0);
    CHECK(strcmp(ck_supervisor_reason_text(event.reason), "bus fault") == 0);
    CHECK(strcmp(ck_supervisor_reason_text(-1), "unknown") == 0);
    CHECK(ck_supervisor_take_event(&supervisor, &event, sizeof event) == CK_ERR_NOT_READY);
    OK(ck_supervisor_fault_history(&supervisor, 0, &reason, &time_ms));
    CHECK(reason == CK_REASON_BUS && time_ms == 7000);
}

static void interrupt(void)
{
    int32_t value;
    CHECK(ck_supervisor_clear_fault(&supervisor) == CK_ERR_BUSY);
    CHECK(ck_charger_get(&charger, CK_CHARGE_ENABLE, &value) == CK_ERR_BUSY);
    OK(ck_charger_notify(&charger));
}

static void a_poll_holds_both_objects_and_clears_only_an_earlier_mark(void)
{
    uint32_t pending;
    start(ck_bq25630(), "bq25630");
    during_transfer = interrupt;
    run(1);
    during_transfer = NULL;
    CHECK(ck_charger_pending(&charger, &pending) == CK_OK && pending == 1);
    run(1);
    CHECK(ck_charger_pending(&charger, &pending) == CK_OK && pending == 0);
}

static void the_users_wishes_are_applied_and_saved(void)
{
    ck_gauge_config_t gauge_config;
    uint8_t state[CK_SUPERVISOR_STATE_SIZE + 1];
    int32_t kind, stop, resume;
    size_t length;
    start(ck_bq25630(), "bq25630");
    CHECK(ck_supervisor_set_limit(&supervisor, CK_LIMIT_GAUGE, 30000, 25000) == CK_ERR_UNSUPPORTED);
    CHECK(ck_supervisor_set_limit(&supervisor, 3, 30000, 25000) == CK_ERR_RANGE);
    CHECK(ck_supervisor_set_slow_mode(&supervisor, 2) == CK_ERR_RANGE);
    CHECK(ck_supervisor_attach_gauge(&supervisor, &gauge) == CK_ERR_ARGUMENT);
    OK(ck_gauge_config_init(&gauge_config, sizeof gauge_config));
    OK(ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config));
    OK(ck_supervisor_attach_gauge(&supervisor, &gauge));
    OK(ck_supervisor_set_limit(&supervisor, CK_LIMIT_GAUGE, 30000, 25000));
    CHECK(run(4).state == CK_STATE_HOLDING);
    OK(ck_supervisor_set_full_charge(&supervisor, 1));
    OK(ck_supervisor_set_slow_mode(&supervisor, 1));
    CHECK(run(3).reason == CK_REASON_SLOW && sim_value(&sim, CK_SIM_BATTERY_CURRENT_UA) == 300000);

    CHECK(ck_supervisor_save(&supervisor, state, CK_SUPERVISOR_STATE_SIZE - 1, NULL) == CK_ERR_RANGE);
    CHECK(ck_supervisor_save(&supervisor, state + 1, sizeof state - 1, &length) == CK_OK && length == 32);
    OK(ck_supervisor_init(&supervisor, &charger, &config));
    CHECK(ck_supervisor_restore(&supervisor, state + 1, length - 1) == CK_ERR_STATE_TRUNCATED);
    OK(ck_supervisor_restore(&supervisor, state + 1, length));
    OK(ck_supervisor_get_limit(&supervisor, &kind, &stop, &resume));
    CHECK(kind == CK_LIMIT_GAUGE && stop == 30000 && resume == 25000);
    OK(ck_supervisor_set_charge_enable(&supervisor, 0));
    ck_supervisor_report_t report = run(2);
    CHECK(report.reason == CK_REASON_DISABLED && !report.charge_enable && report.slow_mode && report.full_charge);
}

static void the_boards_readings_and_ship_mode_reach_the_supervisor(void)
{
    start(ck_bq25630(), "bq25630");
    OK(ck_supervisor_set_voltage(&supervisor, 3777000));
    OK(ck_supervisor_set_current(&supervisor, 123000));
    OK(ck_supervisor_set_source_current(&supervisor, 100000));
    ck_supervisor_report_t report = run(2);
    CHECK(report.voltage_uv == 3777000 && report.current_ua == 123000 && report.input_current_limit_ua == 100000);
    OK(ck_sim_unplug(&sim));
    OK(ck_supervisor_enter_ship_mode(&supervisor));
    CHECK(run(8).reason == CK_REASON_SHIP_MODE && sim_value(&sim, CK_SIM_BATTERY_ISOLATED) == 1);
}

static void a_sleep_is_prepared_and_its_time_is_counted(void)
{
    uint32_t longest_ms = UNTOUCHED, enough = UNTOUCHED;
    uint8_t state[CK_SUPERVISOR_STATE_SIZE];
    start(ck_bq25630(), "bq25630");
    OK(ck_supervisor_enough_to_start(&supervisor, &enough));
    CHECK(enough == 0);
    run(4);
    OK(ck_supervisor_enough_to_start(&supervisor, &enough));
    CHECK(enough == 1 && ck_supervisor_enough_to_start(&supervisor, NULL) == CK_ERR_ARGUMENT);

    /* The board gives the temperature, so the chip is not trusted with it. */
    OK(ck_supervisor_prepare_sleep(&supervisor, ck_sim_now_ms(&sim), &longest_ms));
    CHECK(longest_ms == (uint32_t)config.reading_timeout_ms);
    config.sensor = CK_SENSOR_NONE;
    OK(ck_supervisor_set_config(&supervisor, &config));
    OK(ck_supervisor_prepare_sleep(&supervisor, ck_sim_now_ms(&sim), &longest_ms));
    CHECK(longest_ms == CK_SLEEP_UNBOUNDED && sim_value(&sim, CK_SIM_CHARGE_ENABLE) == 1);

    OK(ck_supervisor_set_time_off(&supervisor, 240));
    OK(ck_supervisor_poll(&supervisor, ck_sim_now_ms(&sim), NULL));
    OK(ck_supervisor_save(&supervisor, state, sizeof state, NULL));
    CHECK(state[20] > 100 && state[20] < 250); /* the charge timer's seconds */

    OK(ck_sim_fail_for_ms(&sim, 1000, CK_SIM_FAIL_BEFORE));
    CHECK(ck_supervisor_prepare_sleep(&supervisor, ck_sim_now_ms(&sim), &longest_ms) == CK_ERR_BUS && longest_ms == 500);
}

int main(void)
{
    one_poll_starts_a_charge(ck_bq25630(), "bq25630");
    one_poll_starts_a_charge(ck_axp2585(), "axp2585");
    one_poll_starts_a_charge(ck_tc7734(), "tc7734");
    one_poll_starts_a_charge(ck_ip6301(), "ip6301");
    one_poll_starts_a_charge(ck_ip5312(), "ip5312");
    a_refused_field_is_named_and_nothing_changes();
    a_later_config_is_taken_only_if_its_new_members_are_zero();
    a_failed_poll_says_when_to_try_again();
    a_poll_holds_both_objects_and_clears_only_an_earlier_mark();
    the_users_wishes_are_applied_and_saved();
    the_boards_readings_and_ship_mode_reach_the_supervisor();
    a_sleep_is_prepared_and_its_time_is_counted();
    return 0;
}

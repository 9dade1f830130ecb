/* The rules of the charger's C API, on an emulated BQ25630. */
#include "check.h"
#include <cellkeeper/bq25630.h>
#include <string.h>

#define UNTOUCHED 0x5A5A5A5A

static ck_sim_t sim;
static ck_charger_t charger;
static void (*during_transfer)(void);
static int32_t failure;

static int32_t transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    if (during_transfer) {
        during_transfer();
    }
    if (failure) {
        for (size_t i = 0; i < rx_len; i++) {
            rx[i] = 0xEE;
        }
        return failure;
    }
    return ck_sim_transfer(ctx, address, tx, tx_len, rx, rx_len);
}

static const ck_bus_t bus = {.ctx = &sim, .transfer = transfer, .delay_us = ck_sim_delay_us};

static void limits_round_down_and_a_refusal_writes_nothing(void)
{
    int32_t value = UNTOUCHED;
    CHECK(ck_charger_set(&charger, CK_CHARGE_VOLTAGE_UV, 4800001, &value) == CK_ERR_RANGE);
    CHECK(ck_charger_set(&charger, CK_CHARGE_VOLTAGE_UV, INT32_MIN, &value) == CK_ERR_RANGE);
    CHECK(ck_charger_set(&charger, CK_CHARGE_ENABLE, 2, &value) == CK_ERR_RANGE);
    CHECK(ck_charger_set(&charger, CK_BATTERY_VOLTAGE_UV, 4000000, &value) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_get(&charger, 0, &value) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_get(&charger, UINT32_MAX, &value) == CK_ERR_UNSUPPORTED);
    CHECK(value == UNTOUCHED && sim_value(&sim, CK_SIM_WRITES) == 0);
    CHECK(ck_charger_round(&charger, CK_CHARGE_VOLTAGE_UV, 4109999, &value) == CK_OK && value == 4100000);
    OK(ck_charger_set(&charger, CK_CHARGE_VOLTAGE_UV, 4159999, NULL));
    CHECK(ck_charger_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) == CK_OK && value == 4150000);
    CHECK(sim_value(&sim, CK_SIM_CHARGE_VOLTAGE_UV) == 4150000);
}

static void the_chips_own_functions_take_both_kinds_of_property(void)
{
    int32_t value;
    ck_range_t range;
    CHECK(ck_bq25630_set(&charger, CK_BQ25630_TYPE_C_ROLE, CK_BQ25630_ROLE_DUAL, &value) == CK_OK && value == 2);
    CHECK(ck_bq25630_get(&charger, CK_CHARGE_CURRENT_UA, &value) == CK_OK && value == 2000000);
    OK(ck_bq25630_range(&charger, CK_BQ25630_LIQUID_THRESHOLD_UV, &range, sizeof range));
    CHECK(range.min == 400000 && range.max == 1900000 && range.step == 100000 && range.writable);
    OK(ck_bq25630_reset_registers(&charger));
    CHECK(ck_bq25630_get(&charger, CK_BQ25630_TYPE_C_ROLE, &value) == CK_OK && value == CK_BQ25630_ROLE_SINK);
}

static void null_and_uninitialised_objects_are_refused(void)
{
    static ck_charger_t blank;
    const ck_bus_t no_transfer = {.delay_us = ck_sim_delay_us};
    int32_t value = UNTOUCHED;
    CHECK(ck_charger_init(NULL, ck_bq25630(), &bus, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_init(&blank, NULL, &bus, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_init(&blank, ck_bq25630(), NULL, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_init(&blank, ck_bq25630(), &no_transfer, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_get(&blank, CK_CHARGE_ENABLE, &value) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_notify(&blank) == CK_ERR_ARGUMENT && ck_charger_notify(NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_init(&blank, ck_bq25630(), &bus, 0xD6) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_get(&blank, CK_CHARGE_ENABLE, &value) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_get(NULL, CK_CHARGE_ENABLE, &value) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_get(&charger, CK_CHARGE_ENABLE, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_write_registers(&charger, 0x16, NULL, 1) == CK_ERR_ARGUMENT);
    CHECK(value == UNTOUCHED);
}

static void a_bus_error_names_its_register_and_leaves_the_outputs(void)
{
    uint8_t reg, bytes[2] = {1, 2};
    int32_t code, value = UNTOUCHED;
    CHECK(ck_charger_bus_error(&charger, &reg, &code) == CK_ERR_NOT_READY);
    failure = -110;
    CHECK(ck_charger_read_registers(&charger, 0x02, bytes, 2) == CK_ERR_BUS && bytes[0] == 1 && bytes[1] == 2);
    CHECK(ck_charger_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) == CK_ERR_BUS && value == UNTOUCHED);
    CHECK(ck_charger_bus_error(&charger, &reg, &code) == CK_OK && reg == 0x04 && code == -110);
    CHECK(ck_charger_init(&charger, ck_bq25630(), &bus, 0) == CK_ERR_BUS);
    CHECK(ck_charger_bus_error(&charger, &reg, NULL) == CK_OK && reg == 0x4D);
    failure = 0;
    CHECK(ck_charger_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) == CK_ERR_ARGUMENT);
    CHECK(strcmp(ck_result_text(CK_ERR_BUS), "bus transfer failed") == 0 && ck_result_text(77) != NULL);
}

static void interrupt_handler(void)
{
    int32_t value;
    CHECK(ck_charger_get(&charger, CK_CHARGE_ENABLE, &value) == CK_ERR_BUSY);
    CHECK(ck_charger_init(&charger, ck_bq25630(), &bus, 0) == CK_ERR_BUSY);
    OK(ck_charger_notify(&charger));
}

static void only_notify_gets_in_during_a_call(void)
{
    uint32_t pending, events;
    during_transfer = interrupt_handler;
    OK(ck_charger_take_events(&charger, &events, NULL));
    during_transfer = NULL;
    CHECK(ck_charger_pending(&charger, &pending) == CK_OK && pending);
    failure = 1;
    CHECK(ck_charger_take_events(&charger, &events, NULL) == CK_ERR_BUS);
    CHECK(ck_charger_pending(&charger, &pending) == CK_OK && pending);
    failure = 0;
    OK(ck_charger_take_events(&charger, &events, NULL));
    CHECK(ck_charger_pending(&charger, &pending) == CK_OK && !pending);
}

static void a_plug_shows_in_status_events_and_flags(void)
{
    ck_charger_status_t status;
    uint32_t events, faults, features;
    uint64_t flags;
    OK(ck_charger_set_interrupt_events(&charger, CK_EVENT_INPUT_CHANGED));
    OK(ck_charger_get_interrupt_flags(&charger, &flags));
    CHECK(flags == (CK_BQ25630_FLAG_POWER_GOOD | CK_BQ25630_FLAG_VBUS));
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_SDP));
    OK(ck_sim_advance_ms(&sim, 3000));
    OK(ck_charger_status(&charger, &status, sizeof status));
    CHECK(status.input_present && status.source == CK_SOURCE_SDP && status.phase == CK_PHASE_FAST);
    CHECK(status.regulation & CK_REGULATION_INPUT_CURRENT);
    CHECK(ck_charger_take_events(&charger, &events, &faults) == CK_OK && (events & CK_EVENT_INPUT_CHANGED));
    CHECK(ck_charger_take_flags(&charger, &flags) == CK_OK && (flags & CK_BQ25630_FLAG_POWER_GOOD));
    CHECK(ck_charger_take_events(&charger, &events, &faults) == CK_OK && events == 0 && faults == 0);
    CHECK(ck_charger_features(&charger, &features) == CK_OK && (features & CK_FEATURE_WATCHDOG));
    OK(ck_charger_feed_watchdog(&charger));
}

static void structs_of_a_later_release_work_and_short_ones_do_not(void)
{
    struct {
        ck_thermistor_t known;
        uint32_t later;
    } grown = {.later = UNTOUCHED};
    CHECK(ck_charger_get_thermistor(&charger, &grown.known, sizeof grown.known - 4) == CK_ERR_ARGUMENT);
    OK(ck_charger_get_thermistor(&charger, &grown.known, sizeof grown));
    CHECK(grown.known.size == sizeof grown && grown.known.pull_up_ohm == 5230 && grown.later == 0);
    grown.known.beta_k = 3950;
    OK(ck_charger_set_thermistor(&charger, &grown.known));
    grown.later = 1;
    CHECK(ck_charger_set_thermistor(&charger, &grown.known) == CK_ERR_UNSUPPORTED);
    grown.known.size = 0;
    CHECK(ck_charger_set_thermistor(&charger, &grown.known) == CK_ERR_ARGUMENT);
}

static void two_chargers_share_nothing(void)
{
    static ck_sim_t other_sim;
    static ck_charger_t other;
    const ck_bus_t other_bus = {.ctx = &other_sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    const uint8_t word[] = {0xD0, 0x0C};
    OK(ck_sim_init(&other_sim, ck_sim_bq25630()));
    OK(ck_charger_init(&other, ck_bq25630(), &other_bus, 0x6B));
    OK(ck_charger_write_registers(&other, 0x04, word, sizeof word));
    CHECK(sim_value(&other_sim, CK_SIM_CHARGE_VOLTAGE_UV) == 4100000);
    CHECK(sim_value(&sim, CK_SIM_CHARGE_VOLTAGE_UV) == 4200000);
}

int main(void)
{
    void (*const tests[])(void) = {
        limits_round_down_and_a_refusal_writes_nothing,
        the_chips_own_functions_take_both_kinds_of_property,
        null_and_uninitialised_objects_are_refused,
        a_bus_error_names_its_register_and_leaves_the_outputs,
        only_notify_gets_in_during_a_call,
        a_plug_shows_in_status_events_and_flags,
        structs_of_a_later_release_work_and_short_ones_do_not,
        two_chargers_share_nothing,
    };
    CHECK(ck_version() == CK_VERSION);
    for (size_t i = 0; i < COUNT(tests); i++) {
        OK(ck_sim_init(&sim, ck_sim_bq25630()));
        OK(ck_charger_init(&charger, ck_bq25630(), &bus, 0));
        tests[i]();
        CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);
    }
    return 0;
}

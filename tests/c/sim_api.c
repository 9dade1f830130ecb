/* The emulators' C API, on a BQ25630 driven with literal bytes. */
#include "check.h"
#include <string.h>

#define ADDRESS 0x6B

static ck_sim_t sim;

static int32_t write_register(uint8_t reg, uint8_t value)
{
    const uint8_t tx[] = {reg, value};
    return ck_sim_transfer(&sim, ADDRESS, tx, sizeof tx, NULL, 0);
}

static uint16_t read_word(uint8_t reg)
{
    uint8_t bytes[2] = {reg, 0};
    OK(ck_sim_transfer(&sim, ADDRESS, bytes, 1, bytes, 2));
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static void callbacks_fit_the_bus_and_are_counted(void)
{
    const ck_bus_t bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    const uint8_t tx[] = {0x04, 0xD0, 0x0C};
    OK(bus.transfer(bus.ctx, ADDRESS, tx, sizeof tx, NULL, 0));
    CHECK(bus.transfer(bus.ctx, 0x6A, tx, 1, NULL, 0) == CK_ERR_BUS);
    bus.delay_us(bus.ctx, 2500);
    CHECK(read_word(0x04) == 0x0CD0 && sim_value(&sim, CK_SIM_CHARGE_VOLTAGE_UV) == 4100000);
    CHECK(sim_value(&sim, CK_SIM_TRANSFERS) == 3 && sim_value(&sim, CK_SIM_WRITES) == 1);
    CHECK(sim_value(&sim, CK_SIM_FAILURES) == 1 && sim_value(&sim, CK_SIM_BYTES) == 11);
    CHECK(sim_value(&sim, CK_SIM_LONGEST_DELAY_US) == 2500 && ck_sim_now_ms(&sim) == 2);
    OK(ck_sim_reset_counters(&sim));
    CHECK(sim_value(&sim, CK_SIM_TOTAL_DELAY_US) == 0);
}

static void charges_and_discharges_and_a_copy_runs_alone(void)
{
    static ck_sim_t snapshot;
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_SDP));
    OK(ck_sim_advance_ms(&sim, 1000));
    CHECK(sim_value(&sim, CK_SIM_PHASE) == CK_SIM_PHASE_FAST && sim_value(&sim, CK_SIM_INPUT_CURRENT_UA) == 500000);
    snapshot = sim;
    OK(ck_sim_advance_ms(&sim, 3 * 3600000));
    CHECK(sim_value(&sim, CK_SIM_PHASE) == CK_SIM_PHASE_DONE && sim_value(&sim, CK_SIM_CHARGED_UAH) > 900000);
    OK(ck_sim_unplug(&snapshot));
    OK(ck_sim_set(&snapshot, CK_SIM_LOAD_UA, 1000000));
    OK(ck_sim_advance_ms(&snapshot, 360000));
    CHECK(sim_value(&snapshot, CK_SIM_SOC_MPCT) / 100 == 450);
}

static void properties_keep_their_ends_and_refuse_what_lies_beyond(void)
{
    static const struct {
        uint32_t property;
        int32_t least, most;
    } ranges[] = {
        {CK_SIM_LOAD_UA, 0, 100000000},
        {CK_SIM_TEMPERATURE_MDEGC, -100000, 200000},
        {CK_SIM_DIE_TEMPERATURE_MDEGC, -100000, 200000},
        {CK_SIM_THERMISTOR, CK_SIM_THERMISTOR_CONNECTED, CK_SIM_THERMISTOR_SHORTED},
        {CK_SIM_CELL_PRESENT, 0, 1},
        {CK_SIM_CELL_CAPACITY_UAH, 1000, 100000000},
        {CK_SIM_CELL_RESISTANCE_MOHM, 1, 1000000},
        {CK_SIM_SOC_MPCT, -3000, 200000},
        {CK_SIM_CELL_DOES_NOT_RISE, 0, 1},
        {CK_SIM_CELL_HELD_UV, 0, 30000000},
        {CK_SIM_SUPPLY_VOLTAGE_UV, 0, 30000000},
        {CK_SIM_SUPPLY_CURRENT_UA, 0, 100000000},
        {CK_SIM_SUPPLY_RESISTANCE_MOHM, 1, 1000000},
        {CK_SIM_ACCESSORY_UA, -1, 100000000},
        {CK_SIM_BUTTON_PRESSED, 0, 1},
        {CK_SIM_PORT_WET, 0, 1},
        {CK_SIM_CABLE_FLIPPED, 0, 1},
        {CK_SIM_VSET_UV, 4200000, 4400000},
        {CK_SIM_SHORTED_OUTPUTS, 0, 0xFFFF},
        {CK_SIM_OPEN_OUTPUTS, 0, 0xFFFF},
        {CK_SIM_REVISION_D, 0, 1},
        {CK_SIM_TRIM_OFFSET, -128, 127},
        {CK_SIM_ADC_NOISE_LSB, 0, 255},
        {CK_SIM_VOLTAGE_NOISE_UV, 0, 30000000},
        {CK_SIM_CURRENT_NOISE_UA, 0, 100000000},
        {CK_SIM_TEMPERATURE_NOISE_MDEGC, 0, 100000},
        {CK_SIM_DIVIDER_ERROR_MPCT, -100000, 100000},
        {CK_SIM_SHADE_MPCT, 0, 100000},
        {CK_SIM_BUS_CLOCK_HZ, 0, 5000000},
        {CK_SIM_PINS_PART, CK_SIM_PART_TP4056, CK_SIM_PART_CN3065},
        {CK_SIM_PINS_VOLTAGE_UV, 3500000, 4500000},
        {CK_SIM_PINS_CURRENT_UA, 1000, 5000000},
        {CK_SIM_PINS_HAS_THERMISTOR, 0, 1},
        {CK_SIM_PINS_HAS_POWER_PATH, 0, 1},
        {CK_SIM_PIN_0_UV + 5, 0, 30000000},
    };
    CHECK(ck_sim_set(&sim, CK_SIM_SUPPLY_VOLTAGE_UV, 9000000) == CK_ERR_NOT_READY);
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    for (size_t i = 0; i < COUNT(ranges); i++) {
        OK(ck_sim_set(&sim, ranges[i].property, ranges[i].least));
        CHECK(ck_sim_set(&sim, ranges[i].property, ranges[i].least - 1) == CK_ERR_RANGE);
        CHECK(sim_value(&sim, ranges[i].property) == ranges[i].least);
        OK(ck_sim_set(&sim, ranges[i].property, ranges[i].most));
        CHECK(ck_sim_set(&sim, ranges[i].property, ranges[i].most + 1) == CK_ERR_RANGE);
        CHECK(sim_value(&sim, ranges[i].property) == ranges[i].most);
    }
    CHECK(ck_sim_set(&sim, CK_SIM_PHASE, 0) == CK_ERR_UNSUPPORTED);
    CHECK(ck_sim_set(&sim, CK_SIM_PIN_0_UV + 6, 0) == CK_ERR_UNSUPPORTED);
}

static void takes_a_curve_only_if_it_rises(void)
{
    int32_t ocv_uv[CK_SIM_OCV_POINTS];
    for (int32_t i = 0; i < CK_SIM_OCV_POINTS; i++) {
        ocv_uv[i] = 3000000 + 50000 * i;
    }
    CHECK(ck_sim_set_ocv_curve(&sim, ocv_uv, 20) == CK_ERR_ARGUMENT);
    OK(ck_sim_set_ocv_curve(&sim, ocv_uv, COUNT(ocv_uv)));
    ocv_uv[10] = ocv_uv[9];
    CHECK(ck_sim_set_ocv_curve(&sim, ocv_uv, COUNT(ocv_uv)) == CK_ERR_RANGE);
    CHECK(labs(sim_value(&sim, CK_SIM_OCV_UV) - 3500000L) < 10);
    OK(ck_sim_set(&sim, CK_SIM_OCV_UV, 3750000));
    CHECK(sim_value(&sim, CK_SIM_SOC_MPCT) == 75000);
}

static void a_log_row_reaches_the_adc(void)
{
    OK(ck_sim_force_measurement(&sim, 3700000, -1000000, 10000));
    CHECK(ck_sim_force_measurement(&sim, 3700000, INT32_MIN, 10000) == CK_ERR_RANGE);
    OK(write_register(0x2B, 0xB0));
    OK(ck_sim_advance_ms(&sim, 100));
    CHECK(read_word(0x3A) == 0x1720 && read_word(0x34) == 0xF9C0);
    OK(ck_sim_release_measurement(&sim));
    CHECK(sim_value(&sim, CK_SIM_BATTERY_CURRENT_UA) == 0);
}

static void faults_strike_where_planned(void)
{
    OK(ck_sim_fail_transfers(&sim, 1, 1, CK_SIM_FAIL_AFTER));
    OK(write_register(0x16, 0xA0));
    CHECK(sim_value(&sim, CK_SIM_FAULT_PENDING) == 1);
    CHECK(write_register(0x16, 0x80) == CK_ERR_BUS && sim_value(&sim, CK_SIM_CHARGE_ENABLE) == 0);
    OK(ck_sim_fail_for_ms(&sim, 100, CK_SIM_FAIL_BEFORE));
    CHECK(write_register(0x16, 0xA0) == CK_ERR_BUS && sim_value(&sim, CK_SIM_CHARGE_ENABLE) == 0);
    OK(ck_sim_heal_bus(&sim));
    OK(write_register(0x16, 0xA0));
}

static void breaches_are_described(void)
{
    char text[CK_SIM_BREACH_TEXT_SIZE] = "untouched";
    uint32_t kind = 0;
    uint8_t reg = 0;
    CHECK(ck_sim_breach(&sim, 0, &kind, &reg) == CK_ERR_RANGE);
    OK(write_register(0x0C, 0x00));
    CHECK(ck_sim_breach(&sim, 0, NULL, &reg) == CK_ERR_ARGUMENT && reg == 0);
    OK(ck_sim_breach(&sim, 0, &kind, &reg));
    CHECK(kind == CK_SIM_BREACH_SPLIT_WRITE && reg == 0x0C && sim_value(&sim, CK_SIM_BREACHES) == 1);
    CHECK(ck_sim_describe_breach(&sim, 0, text, 52) == CK_ERR_ARGUMENT && strcmp(text, "untouched") == 0);
    OK(ck_sim_describe_breach(&sim, 0, text, 53));
    CHECK(strcmp(text, "register 0x0C: half of a 16-bit register was written") == 0);
    OK(ck_sim_clear_breaches(&sim));
}

static void reaches_into_the_chip(void)
{
    uint16_t value;
    int32_t fired;
    OK(ck_sim_set_frozen(&sim, 1));
    OK(ck_sim_poke_field(&sim, "CHG_STAT", 6));
    OK(ck_sim_poke(&sim, 0x3A, 0x1720));
    OK(ck_sim_advance_ms(&sim, 1000));
    CHECK(ck_sim_peek(&sim, 0x20, &value) == CK_OK && value == 0x30);
    CHECK(ck_sim_peek_field(&sim, "VBAT_ADC", &value) == CK_OK && value == 2960);
    CHECK(ck_sim_poke_field(&sim, "CHG_STAT", 8) == CK_ERR_RANGE && ck_sim_poke(&sim, 0x20, 0x100) == CK_ERR_RANGE);
    CHECK(ck_sim_peek(&sim, 0x3B, &value) == CK_ERR_UNSUPPORTED);
    CHECK(ck_sim_raise_flag(&sim, "EN_CHG") == CK_ERR_UNSUPPORTED);
    CHECK(ck_sim_take_interrupt(&sim, &fired) == CK_OK && fired == 1);
    CHECK(ck_sim_take_interrupt(&sim, &fired) == CK_OK && fired == 0);
    OK(ck_sim_raise_flag(&sim, "TS_FLAG"));
    CHECK(ck_sim_take_interrupt(&sim, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_take_interrupt(&sim, &fired) == CK_OK && fired == 1);
}

static void resets_act_as_on_the_chip(void)
{
    CHECK(ck_sim_expire_watchdog(&sim) == CK_ERR_UNSUPPORTED && ck_sim_set_asleep(&sim, 1) == CK_ERR_UNSUPPORTED);
    OK(write_register(0x16, 0xA1));
    OK(ck_sim_expire_watchdog(&sim));
    CHECK(sim_value(&sim, CK_SIM_CHARGE_CURRENT_UA) == 1000000);
    OK(ck_sim_power_on_reset(&sim));
    CHECK(sim_value(&sim, CK_SIM_CHARGE_CURRENT_UA) == 2000000);
    OK(write_register(0x18, 0x02));
    OK(ck_sim_advance_ms(&sim, 20));
    CHECK(sim_value(&sim, CK_SIM_BATTERY_ISOLATED) == 1);
    OK(ck_sim_press_button(&sim, 600));
    CHECK(sim_value(&sim, CK_SIM_BATTERY_ISOLATED) == 0);
}

static void bad_arguments_are_refused(void)
{
    static ck_sim_t uninitialised;
    int32_t value = 7;
    CHECK(ck_sim_init(NULL, ck_sim_bq25630()) == CK_ERR_ARGUMENT && ck_sim_init(&sim, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_advance_ms(NULL, 1) == CK_ERR_ARGUMENT && ck_sim_now_ms(NULL) == 0);
    CHECK(ck_sim_get(&uninitialised, CK_SIM_PHASE, &value) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_get(&sim, 0, &value) == CK_ERR_UNSUPPORTED && value == 7);
    CHECK(ck_sim_get(&sim, CK_SIM_PHASE, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_transfer(&sim, ADDRESS, NULL, 1, NULL, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_plug(&sim, 0) == CK_ERR_ARGUMENT && ck_sim_fail_for_ms(&sim, 1, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_raise_flag(&sim, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_sim_request_voltage(&sim, 9, 9000000) == CK_ERR_ARGUMENT);
}

int main(void)
{
    static void (*const tests[])(void) = {
        callbacks_fit_the_bus_and_are_counted,
        charges_and_discharges_and_a_copy_runs_alone,
        properties_keep_their_ends_and_refuse_what_lies_beyond,
        takes_a_curve_only_if_it_rises,
        a_log_row_reaches_the_adc,
        faults_strike_where_planned,
        breaches_are_described,
        reaches_into_the_chip,
        resets_act_as_on_the_chip,
        bad_arguments_are_refused,
    };
    for (size_t i = 0; i < COUNT(tests); i++) {
        OK(ck_sim_init(&sim, ck_sim_bq25630()));
        tests[i]();
        CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);
    }
    return 0;
}

/* The AXP2585's own C functions, on its emulator. */
#include "check.h"
#include <cellkeeper/axp2585.h>

static ck_sim_t sim;
static ck_charger_t charger;

static int32_t get(uint32_t property)
{
    int32_t value;
    OK(ck_axp2585_get(&charger, property, &value));
    return value;
}

static void properties(void)
{
    int32_t value;
    ck_range_t range;
    CHECK(ck_axp2585_set(&charger, CK_CHARGE_VOLTAGE_UV, 4200000, &value) == CK_OK && value == 4192000);
    CHECK(ck_axp2585_set(&charger, CK_AXP2585_BUTTON_LONG_MS, 2400, &value) == CK_OK && value == 2000);
    CHECK(ck_axp2585_round(&charger, CK_AXP2585_ADC_RATE_HZ, 799, &value) == CK_OK && value == 400);
    OK(ck_axp2585_range(&charger, CK_AXP2585_GAUGE_LOW_MPCT, &range, sizeof range));
    CHECK(range.min == 5000 && range.max == 20000 && range.step == 1000);
}

static void gauge(void)
{
    uint8_t table[CK_AXP2585_OCV_TABLE_LEN] = {7};
    CHECK(ck_axp2585_read_ocv_table(&charger, table, COUNT(table) - 1) == CK_ERR_ARGUMENT && table[0] == 7);
    CHECK(ck_axp2585_read_ocv_table(&charger, NULL, COUNT(table)) == CK_ERR_ARGUMENT);
    CHECK(ck_axp2585_write_ocv_table(&charger, table, COUNT(table)) == CK_ERR_RANGE);
    CHECK(ck_axp2585_read_ocv_table(&charger, table, COUNT(table)) == CK_OK && table[31] == 99);
    table[31] = 100;
    CHECK(ck_axp2585_write_ocv_table(&charger, table, SIZE_MAX) == CK_ERR_ARGUMENT);
    CHECK(ck_axp2585_write_ocv_table(&charger, NULL, COUNT(table)) == CK_ERR_ARGUMENT);
    OK(ck_axp2585_write_ocv_table(&charger, table, COUNT(table)));
    CHECK(ck_charger_read_registers(&charger, 0xDF, table, 1) == CK_OK && table[0] == 100);
    OK(ck_axp2585_seed_gauge(&charger, 1456000, 117000));
    OK(ck_axp2585_restart_gauge(&charger));
    CHECK(get(CK_AXP2585_GAUGE_CAPACITY_UAH) == 1456000 && get(CK_AXP2585_GAUGE_RESISTANCE_UOHM) == 117000);
}

static void led(void)
{
    ck_axp2585_breathing_t breath = {
        .min_duty_mpct = 10000, .max_duty_mpct = 60000, .low_ms = 2000, .rise_ms = 1000, .high_ms = 50, .fall_ms = 4000};
    CHECK(ck_axp2585_start_led_breathing(&charger, &breath) == CK_ERR_ARGUMENT);
    breath.size = sizeof breath;
    OK(ck_axp2585_start_led_breathing(&charger, &breath));
    CHECK(get(CK_AXP2585_LED_MIN_DUTY_MPCT) == 10000 && get(CK_AXP2585_LED_MAX_DUTY_MPCT) == 60000);
    CHECK(get(CK_AXP2585_LED_LOW_MS) == 2000 && get(CK_AXP2585_LED_RISE_MS) == 1000);
    CHECK(get(CK_AXP2585_LED_HIGH_MS) == 50 && get(CK_AXP2585_LED_FALL_MS) == 4000);
    OK(ck_axp2585_start_led_pwm(&charger, 5000, 25000));
    CHECK(get(CK_AXP2585_LED_MODE) == CK_AXP2585_LED_MODE_PWM && get(CK_AXP2585_LED_DUTY_MPCT) == 25000);
}

static void resets(void)
{
    OK(ck_axp2585_set(&charger, CK_CHARGE_ENABLE, 0, NULL));
    OK(ck_axp2585_reset_type_c(&charger));
    OK(ck_axp2585_reset_registers(&charger));
    CHECK(get(CK_CHARGE_ENABLE) == 1);
    OK(ck_axp2585_power_off(&charger));
    ck_sim_delay_us(&sim, 11000000);
    CHECK(get(CK_AXP2585_POWERED_OFF_BY_REQUEST) == 1);
    OK(ck_axp2585_clear_power_off_reasons(&charger));
    CHECK(get(CK_AXP2585_POWERED_OFF_BY_REQUEST) == 0);
    OK(ck_axp2585_switch_to_rsb(&charger));
    CHECK(ck_axp2585_power_off(&charger) == CK_ERR_ARGUMENT);
}

int main(void)
{
    const ck_bus_t bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    OK(ck_sim_init(&sim, ck_sim_axp2585()));
    OK(ck_charger_init(&charger, ck_axp2585(), &bus, 0));
    properties();
    gauge();
    led();
    resets();
    CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);
    return 0;
}

/* The IP6301's own C functions, on its emulator. */
#include "check.h"
#include <cellkeeper/ip6301.h>

static ck_sim_t sim;
static ck_charger_t charger;

static void power_on(void)
{
    const ck_bus_t bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    OK(ck_sim_init(&sim, ck_sim_ip6301()));
    OK(ck_charger_init(&charger, ck_ip6301(), &bus, 0));
}

int main(void)
{
    int32_t value;
    uint8_t byte;
    ck_range_t range;
    power_on();

    CHECK(ck_ip6301_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) == CK_OK && value == 4228000);
    CHECK(ck_ip6301_set(&charger, CK_IP6301_LDO_VOLTAGE_UV, 2850000, &value) == CK_OK && value == 2800000);
    CHECK(ck_ip6301_round(&charger, CK_IP6301_LDO_VOLTAGE_UV, 3299999, &value) == CK_OK && value == 3200000);
    OK(ck_ip6301_range(&charger, CK_IP6301_LDO_VOLTAGE_UV, &range, sizeof range));
    CHECK(range.min == 2600000 && range.max == 3300000 && range.step == 100000);

    CHECK(ck_ip6301_detect_battery(&charger, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_ip6301_detect_battery(&charger, &value) == CK_OK && value == CK_PRESENCE_PRESENT);
    value = -1;
    CHECK(ck_ip6301_finish_battery_detection(&charger, &value) == CK_ERR_INTERLOCK && value == -1);
    OK(ck_ip6301_start_battery_detection(&charger));
    ck_sim_delay_us(&sim, 100000);
    CHECK(ck_ip6301_finish_battery_detection(&charger, &value) == CK_OK && value == CK_PRESENCE_PRESENT);

    CHECK(ck_ip6301_set_address(&charger, 0x60) == CK_ERR_RANGE);
    OK(ck_ip6301_set_address(&charger, 0x37));
    CHECK(ck_charger_read_registers(&charger, 0x99, &byte, 1) == CK_OK && byte == 0x6E);

    OK(ck_ip6301_clear_power_off_reasons(&charger));
    OK(ck_ip6301_power_off(&charger));
    ck_sim_delay_us(&sim, 100000);
    CHECK(ck_ip6301_get(&charger, CK_CHARGE_ENABLE, &value) == CK_ERR_BUS);
    CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);

    power_on();
    CHECK(ck_ip6301_force_i2c_pins(&charger, 99, CK_IP6301_PIN_GPIO) == CK_ERR_RANGE);
    OK(ck_ip6301_force_i2c_pins(&charger, CK_IP6301_PIN_LED, CK_IP6301_PIN_GPIO));
    CHECK(ck_ip6301_get(&charger, CK_CHARGE_ENABLE, &value) == CK_ERR_BUS);
    return 0;
}

/* The IP5312's own C functions, on its emulator. */
#include "check.h"
#include <cellkeeper/ip5312.h>

static ck_sim_t sim;
static ck_charger_t charger;

static int32_t output(const char *name)
{
    int32_t value;
    OK(ck_sim_output(&sim, name, &value));
    return value;
}

static int32_t property(uint32_t which)
{
    int32_t value;
    OK(ck_ip5312_get(&charger, which, &value));
    return value;
}

int main(void)
{
    const ck_bus_t bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    int32_t value = 7, before_uv;
    ck_range_t range;
    OK(ck_sim_init(&sim, ck_sim_ip5312()));
    OK(ck_charger_init(&charger, ck_ip5312(), &bus, 0));

    CHECK(ck_ip5312_set_torch(&charger, 2) == CK_ERR_RANGE);
    CHECK(ck_ip5312_enable_pass_through(&charger, 0) == CK_ERR_RANGE);
    CHECK(ck_ip5312_adjust_boost_voltage(&charger, INT32_MAX, &value) == CK_ERR_RANGE);
    CHECK(ck_ip5312_adjust_boost_voltage(NULL, 0, &value) == CK_ERR_ARGUMENT);
    CHECK(value == 7 && sim_value(&sim, CK_SIM_WRITES) == 0);

    OK(ck_ip5312_set(&charger, CK_STRAP_VOLTAGE_UV, 4200000, NULL));
    CHECK(property(CK_CHARGE_VOLTAGE_UV) == 4228000);
    CHECK(ck_ip5312_range(&charger, CK_IP5312_PASS_THROUGH, &range, sizeof range) == CK_OK && !range.writable);
    CHECK(ck_ip5312_round(&charger, CK_IP5312_LIGHT_LOAD_TIMER_S, 60, &value) == CK_OK && value == 32);

    OK(ck_ip5312_start_boost(&charger));
    before_uv = output("VOUT");
    OK(ck_ip5312_adjust_boost_voltage(&charger, 70000, NULL));
    CHECK(output("VOUT") == before_uv + 66700);
    CHECK(ck_ip5312_adjust_boost_current_limit(&charger, -60000, &value) == CK_OK && value == -100000);
    OK(ck_ip5312_set_torch(&charger, 1));
    CHECK(output("LIGHT") == 1);

    OK(ck_ip5312_enable_pass_through(&charger, CK_IP5312_GUARD_L4_PIN));
    CHECK(property(CK_IP5312_PASS_THROUGH) == 1 && property(CK_IP5312_GPIO1_MODE) == CK_IP5312_PIN_BOOST_SIGNAL);
    OK(ck_ip5312_disable_pass_through(&charger));
    CHECK(property(CK_IP5312_PASS_THROUGH) == 0);

    OK(ck_ip5312_reset_system(&charger));
    CHECK(output("LIGHT") == 0 && output("VOUT") == before_uv);
    CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);
    return 0;
}

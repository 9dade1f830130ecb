/* The TC7734's own C functions, on its emulator. */
#include "check.h"
#include <cellkeeper/tc7734.h>

static ck_sim_t sim;
static ck_charger_t charger;

static int32_t after_100_ms(const char *output)
{
    int32_t value;
    ck_sim_delay_us(&sim, 100000);
    OK(ck_sim_output(&sim, output, &value));
    return value;
}

int main(void)
{
    const ck_bus_t bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    int32_t value;
    ck_range_t range;
    OK(ck_sim_init(&sim, ck_sim_tc7734()));
    OK(ck_charger_init(&charger, ck_tc7734(), &bus, 0));

    CHECK(ck_tc7734_set(&charger, CK_TC7734_DCDC3_VOLTAGE_UV, 3050000, &value) == CK_OK && value == 3000000);
    CHECK(after_100_ms("DCDC3") == 3000000);
    OK(ck_tc7734_range(&charger, CK_TC7734_BACKLIGHT_MPCT, &range, sizeof range));
    CHECK(range.min == 0 && range.max == 100000 && range.step == 3125);
    CHECK(ck_tc7734_round(&charger, CK_TC7734_LDO2_VOLTAGE_UV, 2499999, &value) == CK_OK && value == 2300000);
    CHECK(ck_tc7734_round(&charger, CK_CHARGE_CURRENT_UA, 450000, &value) == CK_OK && value == 400000);
    CHECK(ck_tc7734_round(&charger, UINT32_MAX, 0, &value) == CK_ERR_UNSUPPORTED && after_100_ms("LDO2") == 2800000);

    OK(ck_tc7734_set(&charger, CK_CHARGE_VOLTAGE_UV, 4100000, NULL));
    OK(ck_tc7734_restart_timers(&charger));
    CHECK(ck_tc7734_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) == CK_OK && value == 4100000);
    OK(ck_tc7734_reset_charger(&charger));
    CHECK(ck_tc7734_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) == CK_OK && value == 4200000);

    OK(ck_tc7734_enter_standby(&charger));
    CHECK(after_100_ms("DCDC3") == 0);
    OK(ck_tc7734_leave_standby(&charger));
    CHECK(after_100_ms("DCDC3") == 3300000);
    CHECK(ck_tc7734_power_off(NULL) == CK_ERR_ARGUMENT);
    OK(ck_tc7734_power_off(&charger));
    CHECK(after_100_ms("DCDC3") == 0);
    CHECK(sim_value(&sim, CK_SIM_BREACHES) == 0);
    return 0;
}

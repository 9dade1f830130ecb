/* The emulators' silent bus faults, changing sources and pin charger, from C. */
#include "check.h"

static ck_sim_t sim;

static void wrong_data_are_acknowledged(void)
{
    const uint8_t tx[] = {0x04, 0xD0, 0x0C};
    uint8_t rx[2];
    OK(ck_sim_init(&sim, ck_sim_bq25630()));
    OK(ck_sim_corrupt_reads(&sim, 0, 1, 0x05, CK_SIM_CORRUPT_FLIP, 0x03));
    CHECK(ck_sim_transfer(&sim, 0x6B, tx, 1, rx, 2) == CK_OK && rx[0] == 0x20 && rx[1] == 0x0E);
    OK(ck_sim_drop_writes(&sim, 0, 1, CK_SIM_ANY_REGISTER));
    OK(ck_sim_transfer(&sim, 0x6B, tx, sizeof tx, NULL, 0));
    CHECK(sim_value(&sim, CK_SIM_CHARGE_VOLTAGE_UV) == 4200000);
    OK(ck_sim_corrupt_writes(&sim, 0, 1, 0x05, CK_SIM_CORRUPT_SET, 0x02));
    OK(ck_sim_transfer(&sim, 0x6B, tx, sizeof tx, NULL, 0));
    CHECK(sim_value(&sim, CK_SIM_CHARGE_VOLTAGE_UV) == 4740000 && sim_value(&sim, CK_SIM_CORRUPTIONS) == 3);
    CHECK(ck_sim_corrupt_reads(&sim, 0, 1, 0x100, CK_SIM_CORRUPT_CLEAR, 1) == CK_ERR_RANGE);
    CHECK(ck_sim_corrupt_writes(&sim, 0, 1, 0, 0, 1) == CK_ERR_ARGUMENT && sim_value(&sim, CK_SIM_FAULT_PENDING) == 0);
}

static void a_fast_bus_is_a_breach_on_battery(void)
{
    uint8_t reg = 0x04, byte;
    uint32_t kind;
    OK(ck_sim_init(&sim, ck_sim_bq25630()));
    OK(ck_sim_set(&sim, CK_SIM_BUS_CLOCK_HZ, 400000));
    OK(ck_sim_transfer(&sim, 0x6B, &reg, 1, &byte, 1));
    OK(ck_sim_transfer(&sim, 0x6B, NULL, 0, &byte, 1));
    CHECK(ck_sim_breach(&sim, 0, &kind, &reg) == CK_OK && kind == CK_SIM_BREACH_REPEATED_START_TOO_SOON);
    CHECK(ck_sim_breach(&sim, 1, &kind, &reg) == CK_OK && kind == CK_SIM_BREACH_START_TOO_SOON);
    CHECK(sim_value(&sim, CK_SIM_STANDBY_CURRENT_NA) == 2100);
}

static void sources_change_by_themselves(void)
{
    OK(ck_sim_init(&sim, ck_sim_tc7734()));
    CHECK(ck_sim_flicker(&sim, 1, 1) == CK_ERR_NOT_READY && ck_sim_follow_sun(&sim, 0) == CK_ERR_NOT_READY);
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_UNKNOWN));
    OK(ck_sim_flicker(&sim, 5000, 2000));
    OK(ck_sim_advance_ms(&sim, 6000));
    CHECK(sim_value(&sim, CK_SIM_INPUT_VOLTAGE_UV) == 0);
    OK(ck_sim_follow_sun(&sim, 12 * 3600000));
    OK(ck_sim_set(&sim, CK_SIM_SHADE_MPCT, 75000));
    CHECK(sim_value(&sim, CK_SIM_SUPPLY_CURRENT_UA) == 250000);
}

static void pins_show_the_charge(void)
{
    uint32_t active;
    OK(ck_sim_init(&sim, ck_sim_pins()));
    CHECK(ck_sim_chip_by_name("pins") == ck_sim_pins());
    OK(ck_sim_set(&sim, CK_SIM_PINS_CURRENT_UA, 1000000));
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    CHECK(ck_sim_read_pins(&sim, &active) == CK_OK && active == 5);
    OK(ck_sim_advance_ms(&sim, 3 * 3600000));
    CHECK(ck_sim_read_pins(&sim, &active) == CK_OK && active == 6);
    OK(ck_sim_set_enable(&sim, 0));
    CHECK(ck_sim_read_pins(&sim, &active) == CK_OK && active == 4);
    OK(ck_sim_set(&sim, CK_SIM_DIVIDER_ERROR_MPCT, -50000));
    CHECK(labs(2L * sim_value(&sim, CK_SIM_MEASURED_VOLTAGE_UV) - sim_value(&sim, CK_SIM_BATTERY_VOLTAGE_UV)) < 5);
    OK(ck_sim_fail_transfers(&sim, 0, 1, CK_SIM_FAIL_BEFORE));
    CHECK(ck_sim_read_pins(&sim, NULL) == CK_ERR_ARGUMENT && ck_sim_set_enable(&sim, 1) == CK_ERR_BUS);
}

int main(void)
{
    wrong_data_are_acknowledged();
    a_fast_bus_is_a_breach_on_battery();
    sources_change_by_themselves();
    pins_show_the_charge();
    return 0;
}

/* The supervisor on callbacks.c and an emulated chip: a cool spell, a chip that resets itself, and a charge to full. */
#include <cellkeeper.h>
#include <cellkeeper/sim.h>
#include <stdio.h>

extern const ck_driver_t vendor_driver;
ck_sim_t board;

static ck_charger_t charger;
static ck_supervisor_t supervisor;

static int32_t measure(uint32_t property)
{
    int32_t value = 0;
    ck_sim_get(&board, property, &value);
    return value;
}

static void run(uint32_t minutes, const char *scene)
{
    const uint32_t start_ms = ck_sim_now_ms(&board);
    for (uint32_t next_ms = 1000; ck_sim_now_ms(&board) - start_ms < minutes * 60000; ck_sim_advance_ms(&board, next_ms)) {
        /* This driver measures nothing, so the board does. */
        ck_supervisor_set_voltage(&supervisor, measure(CK_SIM_BATTERY_VOLTAGE_UV));
        ck_supervisor_set_temperature(&supervisor, measure(CK_SIM_TEMPERATURE_MDEGC));
        ck_supervisor_poll(&supervisor, ck_sim_now_ms(&board), &next_ms);
    }
    ck_supervisor_report_t report = {0};
    ck_supervisor_report(&supervisor, &report, sizeof report);
    printf("%s: %s, %ld mA\n", scene, ck_supervisor_state_text(report.state), (long)measure(CK_SIM_BATTERY_CURRENT_UA) / 1000);
}

int main(void)
{
    ck_supervisor_config_t config;
    ck_supervisor_config_init(&config, sizeof config);
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = config.input_current_limit_ua = 800000;
    config.cool_mdegc = 15000;
    if (ck_sim_init(&board, ck_sim_bq25630()) != CK_OK || ck_charger_init_driver(&charger, &vendor_driver) != CK_OK ||
        ck_supervisor_init(&supervisor, &charger, &config) != CK_OK) {
        return 1;
    }
    ck_sim_plug(&board, CK_SIM_SOURCE_DCP);
    ck_sim_set(&board, CK_SIM_TEMPERATURE_MDEGC, 12000);
    run(5, "cool");
    ck_sim_set(&board, CK_SIM_TEMPERATURE_MDEGC, 25000);
    run(5, "at room temperature");
    ck_sim_power_on_reset(&board);
    run(1, "after a reset of the chip");
    run(180, "three hours later");
    return measure(CK_SIM_BREACHES) != 0;
}

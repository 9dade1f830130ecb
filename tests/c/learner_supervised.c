/* A learner that the supervisor feeds, from the readings of emulated chips. */
#include "check.h"

static ck_sim_t sim;
static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;
static ck_learner_t learner;
static const ck_bus_t bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};

static void start(const ck_chip_t *chip, const char *name)
{
    ck_supervisor_config_t config;
    ck_gauge_config_t gauge_config;
    OK(ck_sim_init(&sim, ck_sim_chip_by_name(name)));
    OK(ck_sim_set(&sim, CK_SIM_CELL_CAPACITY_UAH, 1000000));
    OK(ck_sim_set(&sim, CK_SIM_SOC_MPCT, 80000));
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    OK(ck_sim_advance_ms(&sim, 2000));
    OK(ck_charger_init(&charger, chip, &bus, 0));
    OK(ck_supervisor_config_init(&config, sizeof config));
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 600000;
    config.input_current_limit_ua = 500000;
    OK(ck_supervisor_init(&supervisor, &charger, &config));
    OK(ck_gauge_config_init(&gauge_config, sizeof gauge_config));
    OK(ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config));
    OK(ck_learner_init(&learner, &gauge));
    OK(ck_supervisor_attach_gauge(&supervisor, &gauge));
}

static int32_t poll(void)
{
    uint32_t next_ms;
    ck_supervisor_report_t report;
    OK(ck_supervisor_set_temperature(&supervisor, 25000));
    OK(ck_supervisor_poll(&supervisor, ck_sim_now_ms(&sim), &next_ms));
    OK(ck_sim_advance_ms(&sim, next_ms));
    OK(ck_supervisor_report(&supervisor, &report, sizeof report));
    CHECK(ck_sim_now_ms(&sim) < 24 * 3600000);
    return report.state;
}

static void charge(void)
{
    OK(ck_sim_set(&sim, CK_SIM_LOAD_UA, 0));
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    while (poll() != CK_STATE_FULL) {
    }
    for (int polls = 0; polls < 20; polls++) {
        poll();
    }
}

static void discharge(void)
{
    OK(ck_sim_unplug(&sim));
    OK(ck_sim_set(&sim, CK_SIM_LOAD_UA, 400000));
    while (sim_value(&sim, CK_SIM_SOC_MPCT) > 10000) {
        poll();
    }
}

static void two_cycles_teach_the_emulated_curve(const ck_chip_t *chip, const char *name)
{
    ck_profile_t learned;
    ck_learner_report_t report;
    start(chip, name);
    charge();
    for (int cycle = 0; cycle < 2; cycle++) {
        discharge();
        charge();
    }
    OK(ck_learner_report(&learner, &report, sizeof report));
    OK(ck_learner_profile(&learner, &learned, sizeof learned));
    CHECK(report.cycles_learned == 2);
    /* From 25 to 85 %, where the generic curve is 30 to 70 mV off. */
    for (int point = 8; point <= 20; point++) {
        OK(ck_sim_set(&sim, CK_SIM_SOC_MPCT, (point - 3) * 5000));
        CHECK(abs(learned.ocv_mv[point] - sim_value(&sim, CK_SIM_OCV_UV) / 1000) < 22);
    }
}

int main(void)
{
    two_cycles_teach_the_emulated_curve(ck_bq25630(), "bq25630");
    two_cycles_teach_the_emulated_curve(ck_axp2585(), "axp2585");
    two_cycles_teach_the_emulated_curve(ck_ip6301(), "ip6301");
    return 0;
}

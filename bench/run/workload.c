/* What runs under QEMU. It prints a line of "key value" for each figure. */
#include <stdio.h>
#include <stdlib.h>

#include "meter.h"

#define MUST(function, ...) require(METER(function, __VA_ARGS__) == CK_OK, #function)

static const struct chip {
    const char *name;
    const ck_chip_t *(*driver)(void);
    const ck_sim_chip_t *(*emulator)(void);
} CHIPS[] = {
    {"bq25630", ck_bq25630, ck_sim_bq25630}, {"axp2585", ck_axp2585, ck_sim_axp2585},
    {"tc7734", ck_tc7734, ck_sim_tc7734},    {"ip6301", ck_ip6301, ck_sim_ip6301},
    {"ip5312", ck_ip5312, ck_sim_ip5312},
};

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static void require(int holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "the workload failed at %s\n", what);
        exit(1);
    }
}

static int32_t truth(uint32_t property)
{
    int32_t value;
    require(ck_sim_get(&meter_sim, property, &value) == CK_OK, "ck_sim_get");
    return value;
}

static void start_gauge(void)
{
    ck_gauge_config_t config;
    static const int32_t curve_uv[] = {3300000, 3700000, 3800000, 3950000, 4180000};
    static ck_profile_t from_curve;
    MUST(ck_profile_from_ocv_table, &from_curve, sizeof from_curve, 2000000, curve_uv, 5);
    MUST(ck_gauge_config_init, &config, sizeof config);
    config.capacity_uah = 2000000;
    MUST(ck_gauge_init, &gauge, ck_profile_generic(), &config);
}

/* Gives the mean instructions of an update, over an hour of a changing load and an hour of charge. */
static uint32_t gauge_cycle(uint32_t flags, uint32_t period_s)
{
    enum { SECONDS = 7200 };
    ck_gauge_sample_t sample = {.size = sizeof sample, .flags = flags, .elapsed_ms = period_s * 1000};
    ck_gauge_report_t report;
    uint8_t state[CK_GAUGE_STATE_SIZE];
    uint32_t total = 0;
    ck_sim_init(&meter_sim, ck_sim_bq25630());
    ck_sim_set(&meter_sim, CK_SIM_SOC_MPCT, 90000);
    start_gauge();
    for (int32_t second = 0; second < SECONDS; second += (int32_t)period_s) {
        if (second < SECONDS / 2) {
            ck_sim_set(&meter_sim, CK_SIM_LOAD_UA, second / 7 * 37 % 26 * 100000);
        } else if (second == SECONDS / 2) {
            ck_sim_set(&meter_sim, CK_SIM_LOAD_UA, 0);
            ck_sim_plug(&meter_sim, CK_SIM_SOURCE_DCP);
            MUST(ck_gauge_set_charger_state, &gauge, CK_CHARGER_STATE_CHARGING);
        }
        ck_sim_advance_ms(&meter_sim, sample.elapsed_ms);
        sample.voltage_uv = truth(CK_SIM_BATTERY_VOLTAGE_UV);
        sample.current_ua = truth(CK_SIM_BATTERY_CURRENT_UA);
        sample.temperature_mdegc = 20000 + second;
        MUST(ck_gauge_update, &gauge, &sample);
        total += meter_last.instructions;
        if (second % 60 == 0)
            MUST(ck_gauge_report, &gauge, &report, sizeof report);
    }
    MUST(ck_gauge_save, &gauge, state, sizeof state, NULL);
    start_gauge();
    MUST(ck_gauge_restore, &gauge, state, sizeof state, &sample);
    return total / (SECONDS / period_s);
}

/* Prints the mean and the most instructions of an update, over a discharge and a charge from which a learner learns. */
static void learner_cycle(void)
{
    static ck_learner_t learner;
    static uint8_t state[CK_LEARNER_STATE_SIZE];
    enum { FULL_MAS = 2000 * 3600, REST_S = 60, LOAD_MA = 1000, TAPER_MA = 160 };
    ck_gauge_sample_t sample = {.size = sizeof sample, .flags = CK_SAMPLE_CURRENT, .elapsed_ms = 1000};
    ck_learner_report_t report = {0};
    uint32_t total = 0, most = 0, count = 0;
    start_gauge();
    MUST(ck_learner_init, &learner, &gauge);
    /* A cell of 0.1 ohm, whose rest voltage runs from 3.7 V to 4.19 V. */
    for (int32_t charge = FULL_MAS, ma = 0; report.cycles_learned == 0; count++) {
        require(count < 30000, "learning");
        charge += ma;
        sample.current_ua = ma * 1000;
        sample.voltage_uv = 3700000 + charge / 720 * 49 + ma * 100;
        MUST(ck_gauge_update, &gauge, &sample);
        total += meter_last.instructions;
        most = meter_last.instructions > most ? meter_last.instructions : most;
        ck_learner_report(&learner, &report, sizeof report);
        if (count == REST_S) {
            ma = -LOAD_MA;
        } else if (charge < FULL_MAS / 10) {
            ma = LOAD_MA;
        } else if (ma > 0 && charge > FULL_MAS / 100 * 93) {
            ma = charge < FULL_MAS ? TAPER_MA : 0;
        }
    }
    MUST(ck_learner_save, &learner, state, sizeof state, NULL);
    start_gauge();
    MUST(ck_learner_init, &learner, &gauge);
    MUST(ck_learner_restore, &learner, state, sizeof state);
    printf("learner-update %lu\nlearner-dearest %lu\n", total / count, most);
}

static void start_charger(const struct chip *chip)
{
    ck_sim_init(&meter_sim, chip->emulator());
    ck_sim_plug(&meter_sim, CK_SIM_SOURCE_DCP);
    ck_sim_advance_ms(&meter_sim, 3000);
    MUST(ck_charger_init, &charger, chip->driver(), &meter_bus, 0);
}

/* Only the stack counts here, so a chip may refuse any of it. */
static void use_every_property(const struct chip *chip)
{
    ck_charger_status_t status;
    ck_range_t range;
    uint32_t events;
    int32_t value;
    start_charger(chip);
    for (uint32_t step = 0; step < 3 * CK_STRAP_VOLTAGE_UV; step++) {
        uint32_t property = 1 + step / 3;
        if (METER(ck_charger_range, &charger, property, &range, sizeof range) == CK_OK)
            METER(ck_charger_set, &charger, property, step % 3 ? range.max : range.min, &value);
        METER(ck_charger_get, &charger, property, &value);
        ck_sim_advance_ms(&meter_sim, 500);
    }
    METER(ck_charger_status, &charger, &status, sizeof status);
    METER(ck_charger_take_events, &charger, &events, NULL);
    METER(ck_charger_feed_watchdog, &charger);
    METER(ck_charger_enter_ship_mode, &charger);
}

/* Gives the mean instructions of these polls. The board measures what the chip cannot. */
static uint32_t poll(uint32_t count)
{
    ck_supervisor_report_t report;
    ck_range_t range;
    uint32_t total = 0, next_ms;
    for (uint32_t each = 0; each < count; each++) {
        if (ck_charger_range(&charger, CK_BATTERY_TEMPERATURE_MDEGC, &range, sizeof range) != CK_OK)
            MUST(ck_supervisor_set_temperature, &supervisor, truth(CK_SIM_TEMPERATURE_MDEGC));
        if (ck_charger_range(&charger, CK_BATTERY_VOLTAGE_UV, &range, sizeof range) != CK_OK)
            MUST(ck_supervisor_set_voltage, &supervisor, truth(CK_SIM_BATTERY_VOLTAGE_UV));
        uint32_t now_ms = ck_sim_now_ms(&meter_sim);
        METER(ck_supervisor_poll, &supervisor, now_ms, &next_ms);
        total += meter_last.instructions;
        MUST(ck_supervisor_report, &supervisor, &report, sizeof report);
        ck_sim_advance_ms(&meter_sim, next_ms);
    }
    return total / count;
}

/* Gives the instructions of a steady poll in fast charge, then takes the stack down the supervisor's other paths. */
static uint32_t supervise(const struct chip *chip)
{
    ck_supervisor_config_t config;
    start_charger(chip);
    MUST(ck_supervisor_config_init, &config, sizeof config);
    config.strap_voltage_uv = 4200000;
    config.charge_voltage_uv = chip->driver == ck_ip5312 ? 4228000 : 4200000;
    config.charge_current_ua = 1000000;
    config.input_current_limit_ua = 1500000;
    MUST(ck_supervisor_init, &supervisor, &charger, &config);
    poll(20);
    uint32_t steady = poll(120);
    require(truth(CK_SIM_PHASE) == CK_SIM_PHASE_FAST, chip->name);

    start_gauge();
    MUST(ck_supervisor_attach_gauge, &supervisor, &gauge);
    MUST(ck_supervisor_set_config, &supervisor, &config);
    poll(5);
    ck_sim_power_on_reset(&meter_sim);
    poll(10);
    for (int32_t mdegc = -5000; mdegc <= 55000; mdegc += 10000) {
        ck_sim_set(&meter_sim, CK_SIM_TEMPERATURE_MDEGC, mdegc);
        poll(5);
    }
    ck_sim_set(&meter_sim, CK_SIM_TEMPERATURE_MDEGC, 25000);
    for (uint32_t skip = 0; skip < 12; skip++) {
        ck_sim_fail_transfers(&meter_sim, skip, 1, CK_SIM_FAIL_AFTER);
        poll(4);
    }
    ck_sim_set(&meter_sim, CK_SIM_SOC_MPCT, 98000);
    poll(600);
    ck_sim_unplug(&meter_sim);
    ck_sim_set(&meter_sim, CK_SIM_LOAD_UA, 500000);
    poll(20);
    return steady;
}

static void print_stack(const char *key)
{
    printf("%s %lu %s\n", key, meter_deepest_bytes, meter_deepest_call);
    meter_deepest_bytes = 0;
}

int main(void)
{
    meter_init();
    printf("update %lu\n", gauge_cycle(CK_SAMPLE_CURRENT | CK_SAMPLE_TEMPERATURE, 1));
    printf("update-voltage %lu\n", gauge_cycle(CK_SAMPLE_TEMPERATURE, 1));
    printf("update-sparse %lu\n", gauge_cycle(CK_SAMPLE_CURRENT | CK_SAMPLE_TEMPERATURE, 10));
    print_stack("stack-gauge");
    learner_cycle();
    print_stack("stack-learner");
    for (const struct chip *chip = CHIPS; chip < CHIPS + sizeof CHIPS / sizeof *CHIPS; chip++)
        use_every_property(chip);
    print_stack("stack-charger");
    for (const struct chip *chip = CHIPS; chip < CHIPS + sizeof CHIPS / sizeof *CHIPS; chip++)
        printf("poll-%s %lu\n", chip->name, supervise(chip));
    print_stack("stack-supervisor");
    return 0;
}

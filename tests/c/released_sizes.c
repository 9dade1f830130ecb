/* A program compiled with the first release's headers has shorter structs. Each call must take them, and touch nothing
 * beyond them. */
#include <cellkeeper/axp2585.h>
#include <string.h>

#include "check.h"

enum {
    BREATHING = 28,
    CHARGER_STATUS = 32,
    GAUGE_CONFIG = 24,
    GAUGE_REPORT = 56,
    GAUGE_SAMPLE = 24,
    PROFILE = 340,
    RANGE = 20,
    SUPERVISOR_CONFIG = 120,
    SUPERVISOR_EVENT = 16,
    SUPERVISOR_REPORT = 80,
    THERMISTOR = 24,
    GAUGE_STATE = 64,
    SUPERVISOR_STATE = 32,
};

/* What follows each struct. As a later member it would be refused or out of range. */
#define FOREIGN 0xA5

static struct {
    uint64_t words[128];
    size_t size;
} structs[16];
static size_t struct_count;

/* A zeroed struct of this size, with someone else's memory after it. */
static void *released(size_t size)
{
    CHECK(struct_count < COUNT(structs));
    void *memory = structs[struct_count].words;
    structs[struct_count++].size = size;
    memset(memory, FOREIGN, sizeof structs[0].words);
    return memset(memory, 0, size);
}

static void nothing_beyond_was_written(void)
{
    for (size_t each = 0; each < struct_count; each++)
        for (size_t byte = structs[each].size; byte < sizeof structs[each].words; byte++)
            CHECK(((const uint8_t *)structs[each].words)[byte] == FOREIGN);
}

static ck_sim_t sim;
static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static void use_the_charger(void)
{
    const ck_bus_t bus = {&sim, ck_sim_transfer, ck_sim_delay_us};
    OK(ck_sim_init(&sim, ck_sim_axp2585()));
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    OK(ck_sim_advance_ms(&sim, 3000));
    OK(ck_charger_init(&charger, ck_axp2585(), &bus, 0));

    ck_charger_status_t *status = released(CHARGER_STATUS);
    OK(ck_charger_status(&charger, status, CHARGER_STATUS));
    CHECK(status->size == CHARGER_STATUS && status->input_present);

    ck_range_t *range = released(RANGE);
    OK(ck_charger_range(&charger, CK_CHARGE_ENABLE, range, RANGE));
    CHECK(range->max == 1 && range->writable);

    ck_thermistor_t *thermistor = released(THERMISTOR);
    OK(ck_charger_get_thermistor(&charger, thermistor, THERMISTOR));
    CHECK(thermistor->nominal_ohm == 10000);
    OK(ck_charger_set_thermistor(&charger, thermistor));

    const ck_axp2585_breathing_t breath = {.size = BREATHING, .min_duty_mpct = 10000, .max_duty_mpct = 60000,
                                           .low_ms = 2000,    .rise_ms = 1000,        .high_ms = 50, .fall_ms = 4000};
    OK(ck_axp2585_start_led_breathing(&charger, memcpy(released(BREATHING), &breath, BREATHING)));
}

static void use_the_gauge(void)
{
    static const int32_t curve_uv[] = {3300000, 3700000, 3800000, 3950000, 4180000};
    ck_profile_t *profile = released(PROFILE);
    OK(ck_profile_from_ocv_table(profile, PROFILE, 2000000, curve_uv, COUNT(curve_uv)));
    CHECK(profile->size == PROFILE);

    ck_gauge_config_t *config = released(GAUGE_CONFIG);
    OK(ck_gauge_config_init(config, GAUGE_CONFIG));
    OK(ck_gauge_init(&gauge, profile, config));
    OK(ck_gauge_get_config(&gauge, config, GAUGE_CONFIG));
    OK(ck_gauge_set_config(&gauge, config));

    ck_gauge_sample_t *sample = released(GAUGE_SAMPLE);
    sample->size = GAUGE_SAMPLE;
    sample->voltage_uv = 3800000;
    OK(ck_gauge_update(&gauge, sample));

    uint8_t *state = released(GAUGE_STATE);
    OK(ck_gauge_save(&gauge, state, GAUGE_STATE, NULL));
    OK(ck_gauge_restore(&gauge, state, GAUGE_STATE, sample));

    ck_gauge_report_t *report = released(GAUGE_REPORT);
    OK(ck_gauge_report(&gauge, report, GAUGE_REPORT));
    CHECK(report->size == GAUGE_REPORT && report->soc_mpct > 45000 && report->soc_mpct < 55000);
}

static void use_the_supervisor(void)
{
    ck_supervisor_config_t *config = released(SUPERVISOR_CONFIG);
    OK(ck_supervisor_config_init(config, SUPERVISOR_CONFIG));
    config->charge_voltage_uv = 4200000;
    config->charge_current_ua = 1000000;
    config->input_current_limit_ua = 1500000;
    int32_t refused;
    OK(ck_supervisor_config_check(&charger, config, &refused));
    CHECK(refused == CK_CONFIG_NONE);
    OK(ck_supervisor_init(&supervisor, &charger, config));
    OK(ck_supervisor_get_config(&supervisor, config, SUPERVISOR_CONFIG));
    OK(ck_supervisor_set_config(&supervisor, config));
    for (uint32_t poll = 0, next_ms; poll < 30; poll++) {
        OK(ck_supervisor_poll(&supervisor, ck_sim_now_ms(&sim), &next_ms));
        OK(ck_sim_advance_ms(&sim, next_ms));
    }

    ck_supervisor_report_t *report = released(SUPERVISOR_REPORT);
    OK(ck_supervisor_report(&supervisor, report, SUPERVISOR_REPORT));
    CHECK(report->size == SUPERVISOR_REPORT && sim_value(&sim, CK_SIM_PHASE) == CK_SIM_PHASE_FAST);

    ck_supervisor_event_t *event = released(SUPERVISOR_EVENT);
    OK(ck_supervisor_take_event(&supervisor, event, SUPERVISOR_EVENT));
    CHECK(event->size == SUPERVISOR_EVENT && event->kind != 0);

    uint8_t *state = released(SUPERVISOR_STATE);
    OK(ck_supervisor_save(&supervisor, state, SUPERVISOR_STATE, NULL));
    OK(ck_supervisor_restore(&supervisor, state, SUPERVISOR_STATE));
}

int main(void)
{
    use_the_charger();
    use_the_gauge();
    use_the_supervisor();
    nothing_beyond_was_written();
    return 0;
}

/* The rules of the gauge's C API. */
#include "check.h"
#include <string.h>

static const int32_t table_uv[] = {3300000, 3680000, 3740000, 3770000, 3790000, 3820000,
                                   3870000, 3920000, 3980000, 4060000, 4180000};
static ck_profile_t profile;
static ck_gauge_t gauge;
static ck_gauge_config_t config;
static ck_gauge_report_t report;
static ck_gauge_sample_t sample;

static void start(void)
{
    OK(ck_profile_from_ocv_table(&profile, sizeof profile, 500000, table_uv, COUNT(table_uv)));
    OK(ck_gauge_config_init(&config, sizeof config));
    OK(ck_gauge_init(&gauge, &profile, &config));
    sample = (ck_gauge_sample_t){.size = sizeof sample, .flags = CK_SAMPLE_CURRENT, .voltage_uv = 3920000};
}

static void update(void)
{
    OK(ck_gauge_update(&gauge, &sample));
    OK(ck_gauge_report(&gauge, &report, sizeof report));
}

static void null_and_uninitialised_arguments_are_refused(void)
{
    static ck_gauge_t blank;
    uint8_t state[CK_GAUGE_STATE_SIZE] = {0};
    ck_gauge_t *bad[] = {NULL, &blank};
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK(ck_gauge_update(bad[i], &sample) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_report(bad[i], &report, sizeof report) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_set_config(bad[i], &config) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_get_config(bad[i], &config, sizeof config) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_set_charger_state(bad[i], CK_CHARGER_STATE_CHARGING) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_reset(bad[i]) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_save(bad[i], state, sizeof state, NULL) == CK_ERR_ARGUMENT);
        CHECK(ck_gauge_restore(bad[i], state, sizeof state, NULL) == CK_ERR_ARGUMENT);
    }
    CHECK(ck_gauge_init(NULL, &profile, &config) == CK_ERR_ARGUMENT);
    CHECK(ck_gauge_init(&blank, NULL, &config) == CK_ERR_ARGUMENT);
    CHECK(ck_gauge_init(&blank, &profile, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_gauge_update(&gauge, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_gauge_report(&gauge, NULL, sizeof report) == CK_ERR_ARGUMENT);
    CHECK(ck_gauge_save(&gauge, NULL, sizeof state, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_gauge_restore(&gauge, NULL, sizeof state, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_profile_from_ocv_table(NULL, sizeof profile, 500000, table_uv, 11) == CK_ERR_ARGUMENT);
    CHECK(ck_profile_from_ocv_table(&profile, sizeof profile, 500000, NULL, 11) == CK_ERR_ARGUMENT);
    CHECK(ck_profile_from_ocv_table(&profile, sizeof profile - 4, 500000, table_uv, 11) == CK_ERR_ARGUMENT);
}

static void a_failure_changes_nothing(void)
{
    ck_profile_t other = profile;
    memset(&report, 0x5A, sizeof report);
    CHECK(ck_gauge_report(&gauge, &report, sizeof report) == CK_ERR_NOT_READY && report.soc_mpct == 0x5A5A5A5A);
    update();
    CHECK(ck_profile_from_ocv_table(&other, sizeof other, 500000, table_uv, 1) == CK_ERR_PROFILE);
    CHECK(other.ocv_mv[23] == 4180);
    other.size = 4;
    CHECK(ck_gauge_init(&gauge, &other, &config) == CK_ERR_PROFILE);
    config.sleep_current_ua = -1;
    CHECK(ck_gauge_init(&gauge, &profile, &config) == CK_ERR_CONFIG);
    CHECK(ck_gauge_set_config(&gauge, &config) == CK_ERR_CONFIG);
    CHECK(ck_gauge_set_charger_state(&gauge, 4) == CK_ERR_RANGE);
    sample.voltage_uv = 0;
    CHECK(ck_gauge_update(&gauge, &sample) == CK_ERR_SAMPLE);
    sample.flags = 8;
    CHECK(ck_gauge_update(&gauge, &sample) == CK_ERR_UNSUPPORTED);
    sample.size = 0;
    CHECK(ck_gauge_update(&gauge, &sample) == CK_ERR_ARGUMENT);
    OK(ck_gauge_report(&gauge, &report, sizeof report));
    CHECK(abs(report.soc_mpct - 70000) < 300);
}

static void the_generic_profile_scales_and_settings_read_back(void)
{
    config.capacity_uah = 80000;
    config.sleep_current_ua = 7;
    OK(ck_gauge_init(&gauge, ck_profile_generic(), &config));
    config.cutoff_voltage_uv = 3300000;
    OK(ck_gauge_set_config(&gauge, &config));
    OK(ck_gauge_get_config(&gauge, &config, sizeof config));
    CHECK(config.capacity_uah == 80000 && config.cutoff_voltage_uv == 3300000 && config.charge_voltage_uv == 4200000);
    CHECK(config.termination_current_ua == 4000 && config.sleep_current_ua == 7);
}

static void flags_say_which_readings_count(void)
{
    sample.temperature_mdegc = 999999;
    update();
    sample.flags |= CK_SAMPLE_TEMPERATURE;
    CHECK(ck_gauge_update(&gauge, &sample) == CK_ERR_SAMPLE);
    sample = (ck_gauge_sample_t){sizeof sample, CK_SAMPLE_CURRENT | CK_SAMPLE_SLEPT, 360000, 3900000, -50000, 0};
    update();
    CHECK(report.millicycles == 0 && abs(report.current_ua + 50000) < 5 && report.time_to_empty_s == CK_TIME_UNKNOWN);
    sample.flags = CK_SAMPLE_CURRENT;
    update();
    CHECK(report.millicycles == 10 && report.time_to_empty_s < 7 * 3600 && report.time_to_full_s == CK_TIME_UNKNOWN);
    sample.flags = 0;
    sample.current_ua = INT32_MAX;
    OK(ck_gauge_set_charger_state(&gauge, CK_CHARGER_STATE_COMPLETE));
    update();
    CHECK(report.display_mpct == 100000 && report.time_to_full_s == 0);
}

static void state_is_saved_and_restored_at_any_alignment(void)
{
    uint8_t bytes[CK_GAUGE_STATE_SIZE + 1], *state = bytes + 1;
    size_t length = 1;
    CHECK(ck_gauge_save(&gauge, state, CK_GAUGE_STATE_SIZE, &length) == CK_ERR_NOT_READY);
    update();
    CHECK(ck_gauge_save(&gauge, state, CK_GAUGE_STATE_SIZE - 1, &length) == CK_ERR_RANGE && length == 1);
    OK(ck_gauge_save(&gauge, state, CK_GAUGE_STATE_SIZE, &length));
    CHECK(length == 64 && memcmp(state, "CKG\1", 4) == 0);
    OK(ck_gauge_reset(&gauge));
    CHECK(ck_gauge_report(&gauge, &report, sizeof report) == CK_ERR_NOT_READY);
    OK(ck_gauge_restore(&gauge, state, length, NULL));
    update();
    CHECK(report.origin == CK_ORIGIN_RESTORED);
    CHECK(ck_gauge_restore(&gauge, state, length - 1, NULL) == CK_ERR_STATE_TRUNCATED);
    sample.voltage_uv = 3400000;
    CHECK(ck_gauge_restore(&gauge, state, length, &sample) == CK_ERR_STATE_CONTRADICTED);
    OK(ck_gauge_report(&gauge, &report, sizeof report));
    CHECK(report.origin == CK_ORIGIN_CONTRADICTED && report.soc_mpct < 5000);
}

int main(void)
{
    void (*const tests[])(void) = {
        null_and_uninitialised_arguments_are_refused,      a_failure_changes_nothing,
        the_generic_profile_scales_and_settings_read_back, flags_say_which_readings_count,
        state_is_saved_and_restored_at_any_alignment,
    };
    for (size_t i = 0; i < COUNT(tests); i++) {
        start();
        tests[i]();
    }
    return 0;
}

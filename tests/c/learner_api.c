/* A learner on a gauge, through the C ABI. */
#include <string.h>

#include "check.h"

static ck_gauge_t gauge;
static ck_learner_t learner;
/* Of a 1 Ah cell that rests at 3.7 V when empty and 4.19 V when full, and has 0.1 ohm. */
static int32_t charge_uah = 1000000;

static void start(void)
{
    ck_gauge_config_t config;
    OK(ck_gauge_config_init(&config, sizeof config));
    OK(ck_gauge_init(&gauge, ck_profile_generic(), &config));
    OK(ck_learner_init(&learner, &gauge));
}

static void flow(int32_t current_ua)
{
    charge_uah += current_ua / 100;
    ck_gauge_sample_t sample = {
        .size = sizeof sample,
        .flags = CK_SAMPLE_CURRENT,
        .elapsed_ms = 36000,
        .voltage_uv = 3700000 + charge_uah / 100 * 49 + current_ua / 10,
        .current_ua = current_ua,
    };
    OK(ck_gauge_update(&gauge, &sample));
}

static void cycle(void)
{
    /* One reading does not show a full cell: the next must confirm it. */
    for (int samples = 0; samples < 3; samples++) {
        flow(0);
    }
    while (charge_uah > 100000) {
        flow(-400000);
    }
    while (charge_uah < 1000000) {
        flow(charge_uah < 930000 ? 400000 : 80000);
    }
    flow(0);
}

static ck_learner_report_t report(void)
{
    ck_learner_report_t found;
    OK(ck_learner_report(&learner, &found, sizeof found));
    return found;
}

static int32_t first_soc_mpct_at(int32_t voltage_uv)
{
    ck_gauge_sample_t sample = {.size = sizeof sample, .flags = CK_SAMPLE_CURRENT, .voltage_uv = voltage_uv};
    ck_gauge_report_t found;
    OK(ck_gauge_update(&gauge, &sample));
    OK(ck_gauge_report(&gauge, &found, sizeof found));
    return found.soc_mpct;
}

int main(void)
{
    ck_profile_t learned, again;
    uint8_t state[CK_LEARNER_STATE_SIZE];
    size_t length = 0;
    CHECK(ck_learner_init(&learner, &gauge) == CK_ERR_ARGUMENT);
    CHECK(ck_learner_profile(&learner, &learned, sizeof learned) == CK_ERR_ARGUMENT);

    start();
    CHECK(report().cycles_learned == 0 && !report().recording && report().ocv_error_uv == 100000);
    cycle();
    cycle();
    CHECK(report().cycles_learned == 2 && report().recording && report().ocv_error_uv < 30000);
    OK(ck_learner_profile(&learner, &learned, sizeof learned));
    CHECK(abs(learned.ocv_mv[13] - 3945) < 20);
    CHECK(ck_learner_profile(&learner, &learned, sizeof learned - 1) == CK_ERR_ARGUMENT);
    CHECK(ck_learner_save(&learner, state, sizeof state - 1, &length) == CK_ERR_RANGE && length == 0);
    OK(ck_learner_save(&learner, state, sizeof state, &length));
    CHECK(length == sizeof state);

    start();
    CHECK(first_soc_mpct_at(3945000) > 70000);
    start();
    CHECK(ck_learner_restore(&learner, state, length - 1) == CK_ERR_STATE_TRUNCATED);
    OK(ck_learner_restore(&learner, state, length));
    OK(ck_learner_profile(&learner, &again, sizeof again));
    CHECK(memcmp(&again, &learned, sizeof again) == 0);
    CHECK(abs(first_soc_mpct_at(3945000) - 50000) < 4000);

    OK(ck_gauge_reset(&gauge));
    OK(ck_learner_profile(&learner, &again, sizeof again));
    CHECK(memcmp(&again, ck_profile_generic(), sizeof again) == 0);
    return 0;
}

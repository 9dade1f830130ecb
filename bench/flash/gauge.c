/* The gauge with a profile: init, update and report. */
#include "board.h"

static ck_gauge_t gauge;
static ck_gauge_config_t config;
static ck_gauge_sample_t sample;
static ck_gauge_report_t report;

int main(void)
{
    ck_gauge_config_init(&config, sizeof config);
    ck_gauge_init(&gauge, ck_profile_generic(), &config);
#ifdef LEARNER
    static ck_learner_t learner;
    ck_learner_init(&learner, &gauge);
    ck_learner_restore(&learner, (const uint8_t *)board_bus.ctx, CK_LEARNER_STATE_SIZE);
    ck_learner_save(&learner, board_bus.ctx, CK_LEARNER_STATE_SIZE, NULL);
#endif
    ck_gauge_update(&gauge, &sample);
#ifdef SAVED_STATE
    static uint8_t state[CK_GAUGE_STATE_SIZE];
    ck_gauge_save(&gauge, state, sizeof state, NULL);
    ck_gauge_restore(&gauge, state, sizeof state, NULL);
#endif
    return ck_gauge_report(&gauge, &report, sizeof report);
}

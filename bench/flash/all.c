/* One chip, the supervisor and the gauge with a profile: set up, poll and report. */
#include "board.h"

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

int main(void)
{
    ck_supervisor_config_t config;
    ck_gauge_config_t gauge_config;
    ck_supervisor_report_t status;
    ck_gauge_report_t report;
    ck_charger_init(&charger, CHIP(), &board_bus, 0);
    ck_supervisor_config_init(&config, sizeof config);
    ck_supervisor_init(&supervisor, &charger, &config);
    ck_gauge_config_init(&gauge_config, sizeof gauge_config);
    ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config);
    ck_supervisor_attach_gauge(&supervisor, &gauge);
    ck_supervisor_poll(&supervisor, board_input, NULL);
    ck_supervisor_report(&supervisor, &status, sizeof status);
    return ck_gauge_report(&gauge, &report, sizeof report);
}

/* One chip or status pins, the supervisor and the gauge with a profile: set up, poll and report. */
#include "board.h"

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

#ifndef CHIP
static int32_t read_pins(void *ctx, uint32_t *active)
{
    (void)ctx;
    *active = (uint32_t)board_input;
    return CK_OK;
}

static const ck_pins_t PINS = {.size = sizeof PINS, .wired = CK_PIN_CHARGING | CK_PIN_DONE, .read = read_pins,
                               .charge_voltage_uv = 4200000, .charge_current_ua = 1000000};
#endif

int main(void)
{
    ck_supervisor_config_t config;
    ck_gauge_config_t gauge_config;
    ck_supervisor_report_t status;
    ck_gauge_report_t report;
#ifdef CHIP
    ck_charger_init(&charger, CHIP(), &board_bus, 0);
#else
    ck_charger_init_pins(&charger, &PINS);
#endif
    ck_supervisor_config_init(&config, sizeof config);
    ck_supervisor_init(&supervisor, &charger, &config);
    ck_gauge_config_init(&gauge_config, sizeof gauge_config);
    ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config);
    ck_supervisor_attach_gauge(&supervisor, &gauge);
#ifndef CHIP
    ck_supervisor_set_voltage(&supervisor, board_input);
#endif
    ck_supervisor_poll(&supervisor, board_input, NULL);
    ck_supervisor_report(&supervisor, &status, sizeof status);
    return ck_gauge_report(&gauge, &report, sizeof report);
}

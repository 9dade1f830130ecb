/* A sensor with a 500 mAh cell and a BQ25630, which boots afresh every ten minutes. */
#include "board.h"

#define PERIOD_S 600u
#define RETRY_S 10u

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static int32_t start(uint32_t off_s)
{
    ck_supervisor_config_t limits;
    ck_supervisor_config_init(&limits, sizeof limits);
    limits.charge_voltage_uv = 4200000;
    limits.charge_current_ua = 240000;
    limits.input_current_limit_ua = 500000;

    ck_gauge_config_t cell;
    ck_gauge_config_init(&cell, sizeof cell);
    cell.capacity_uah = 500000;
    cell.sleep_current_ua = 200;

    int32_t result = ck_charger_init(&charger, ck_bq25630(), &board_bus, 0);
    if (result == CK_OK) result = ck_supervisor_init(&supervisor, &charger, &limits);
    if (result == CK_OK) result = ck_gauge_init(&gauge, ck_profile_generic(), &cell);
    if (result != CK_OK) return result;

    /* A state that is refused leaves its object fresh. */
    ck_supervisor_restore(&supervisor, retained.supervisor, sizeof retained.supervisor);
    ck_gauge_restore(&gauge, retained.gauge, sizeof retained.gauge, NULL);
    ck_supervisor_set_time_off(&supervisor, off_s);
    return ck_supervisor_attach_gauge(&supervisor, &gauge);
}

uint32_t wake(uint32_t off_s)
{
    if (start(off_s) != CK_OK) return RETRY_S;

    /* The chip's first measurement takes a moment. */
    ck_gauge_report_t report = {0};
    for (int polls = 0; polls < 10; polls++) {
        ck_supervisor_poll(&supervisor, uptime_ms(), NULL);
        if (ck_gauge_report(&gauge, &report, sizeof report) == CK_OK) break;
        delay_ms(50);
    }

    /* On a cell that is nearly flat, starting the work would only end in a brown-out. */
    uint32_t enough = 0;
    ck_supervisor_enough_to_start(&supervisor, &enough);
    if (enough) do_the_work((int)(report.display_mpct / 1000));

    uint32_t longest_ms = RETRY_S * 1000;
    ck_supervisor_prepare_sleep(&supervisor, uptime_ms(), &longest_ms);
    ck_supervisor_save(&supervisor, retained.supervisor, sizeof retained.supervisor, NULL);
    ck_gauge_save(&gauge, retained.gauge, sizeof retained.gauge, NULL);
    return longest_ms / 1000 < PERIOD_S ? longest_ms / 1000 : PERIOD_S;
}

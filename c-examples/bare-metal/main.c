/* Firmware with no OS: the supervisor and the gauge look after a cell through a charge and a discharge.
 * The chip is emulated. On a board, the bus callbacks and the clock are yours, and the ck_sim_ calls go. */
#include <cellkeeper.h>
#include <cellkeeper/sim.h>
#include <inttypes.h>
#include <stdio.h>

#define MINUTE_MS 60000u

static ck_sim_t board;
static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static int32_t start(void)
{
    const ck_bus_t bus = {.ctx = &board, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};
    ck_supervisor_config_t config;
    ck_supervisor_config_init(&config, sizeof config);
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 1500000;
    config.input_current_limit_ua = 2000000;

    ck_gauge_config_t gauge_config;
    ck_gauge_config_init(&gauge_config, sizeof gauge_config);
    gauge_config.capacity_uah = 2000000;

    int32_t result = ck_charger_init(&charger, ck_bq25630(), &bus, 0);
    if (result == CK_OK) {
        result = ck_supervisor_init(&supervisor, &charger, &config);
    }
    if (result == CK_OK) {
        result = ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config);
    }
    return result == CK_OK ? ck_supervisor_attach_gauge(&supervisor, &gauge) : result;
}

/* Prints a line when the state changes, and every quarter of an hour. */
static void show(uint32_t now_ms)
{
    static int32_t shown_state = -1;
    static uint32_t shown_ms;
    ck_supervisor_report_t status;
    ck_gauge_report_t estimate;
    if (ck_supervisor_report(&supervisor, &status, sizeof status) != CK_OK ||
        ck_gauge_report(&gauge, &estimate, sizeof estimate) != CK_OK ||
        (status.state == shown_state && now_ms - shown_ms < 15 * MINUTE_MS)) {
        return;
    }
    shown_state = status.state;
    shown_ms = now_ms;
    printf("%5" PRIu32 " s  %-11s %5" PRId32 " mV %5" PRId32 " mA %3" PRId32 ".%03" PRId32 " %%\n", now_ms / 1000,
           ck_supervisor_state_text(status.state), status.voltage_uv / 1000, status.current_ua / 1000,
           estimate.display_mpct / 1000, estimate.display_mpct % 1000);
}

static void run_for(uint32_t duration_ms)
{
    for (uint32_t start_ms = ck_sim_now_ms(&board); ck_sim_now_ms(&board) - start_ms < duration_ms;) {
        uint32_t next_ms = 1000;
        int32_t result = ck_supervisor_poll(&supervisor, ck_sim_now_ms(&board), &next_ms);
        if (result != CK_OK) {
            printf("poll: %s\n", ck_result_text(result)); /* Keep polling: the supervisor recovers by itself. */
        }
        show(ck_sim_now_ms(&board));
        ck_sim_advance_ms(&board, next_ms); /* A board would sleep here. */
    }
}

int main(void)
{
    ck_sim_init(&board, ck_sim_bq25630());
    int32_t result = start();
    if (result != CK_OK) {
        printf("start: %s\n", ck_result_text(result));
        return 1;
    }
    run_for(MINUTE_MS);
    ck_sim_plug(&board, CK_SIM_SOURCE_DCP);
    run_for(90 * MINUTE_MS);
    ck_sim_unplug(&board);
    ck_sim_set(&board, CK_SIM_LOAD_UA, 1000000);
    run_for(60 * MINUTE_MS);

    int32_t breaches = 0;
    ck_sim_get(&board, CK_SIM_BREACHES, &breaches);
    printf("%" PRId32 " breaches of the datasheet's rules\n", breaches);
    return breaches != 0;
}

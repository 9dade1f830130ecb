/* A device that lives on its charger stops at 80 %, and is filled once before a trip. The board is emulated. */
#include <cellkeeper.h>
#include <cellkeeper/sim.h>
#include <stdio.h>

static ck_sim_t board;
static const ck_bus_t bus = {.ctx = &board, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;
static ck_profile_t profile;

static int32_t battery_start(void)
{
    ck_supervisor_config_t limits;
    ck_supervisor_config_init(&limits, sizeof limits);
    limits.charge_voltage_uv = 4200000;
    limits.charge_current_ua = 1000000;
    limits.input_current_limit_ua = 1500000;
    ck_gauge_config_t cell;
    ck_gauge_config_init(&cell, sizeof cell);

    int32_t result = ck_charger_init(&charger, ck_bq25630(), &bus, 0);
    if (result == CK_OK) result = ck_supervisor_init(&supervisor, &charger, &limits);
    if (result == CK_OK) result = ck_profile_from_label(&profile, sizeof profile, ck_chemistry_nmc(), 2000000, 4200000, 0);
    if (result == CK_OK) result = ck_gauge_init(&gauge, &profile, &cell);
    if (result == CK_OK) result = ck_supervisor_attach_gauge(&supervisor, &gauge);
    /* A limit that is set before the first poll waits for the resume level, so a reboot tops nothing up. */
    if (result == CK_OK) result = ck_supervisor_set_limit(&supervisor, CK_LIMIT_GAUGE, 80000, 75000);
    return result;
}

static void run(uint32_t hours, const char *scene)
{
    const uint32_t start_ms = ck_sim_now_ms(&board);
    for (uint32_t next_ms = 0; ck_sim_now_ms(&board) - start_ms < hours * 3600000; ck_sim_advance_ms(&board, next_ms)) {
        ck_supervisor_poll(&supervisor, ck_sim_now_ms(&board), &next_ms);
    }
    ck_supervisor_report_t charge = {0};
    ck_gauge_report_t cell = {0};
    ck_supervisor_report(&supervisor, &charge, sizeof charge);
    ck_gauge_report(&gauge, &cell, sizeof cell);
    printf("%s: %s, %ld %%\n", scene, ck_supervisor_state_text(charge.state), (long)cell.display_mpct / 1000);
}

int main(void)
{
    if (ck_sim_init(&board, ck_sim_bq25630()) != CK_OK || battery_start() != CK_OK) {
        return 1;
    }
    ck_sim_plug(&board, CK_SIM_SOURCE_DCP);
    run(3, "on the desk");
    ck_supervisor_set_full_charge(&supervisor, 1);
    run(3, "before the trip");
    return 0;
}

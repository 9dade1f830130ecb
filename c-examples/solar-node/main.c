/* A sensor on a solar panel. It stops its work when the cell is critical, and starts again only once there is enough. The
 * board is emulated, and begins at midnight with a cell that is nearly flat. */
#include <cellkeeper.h>
#include <cellkeeper/sim.h>
#include <stdio.h>

#define HOUR_MS 3600000u

static ck_sim_t board;
static const ck_bus_t bus = {.ctx = &board, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};

static ck_charger_t charger;
static ck_supervisor_t supervisor;

static int32_t battery_start(void)
{
    ck_supervisor_config_t limits;
    ck_supervisor_config_init(&limits, sizeof limits);
    limits.charge_voltage_uv = 4200000;
    /* Set what the cell can take. The timers count charge, so a weak panel gets all the time that it needs. */
    limits.charge_current_ua = limits.input_current_limit_ua = 1000000;
    limits.poll_ms = 10000;
    limits.idle_poll_ms = 600000;

    int32_t result = ck_charger_init(&charger, ck_bq25630(), &bus, 0);
    return result != CK_OK ? result : ck_supervisor_init(&supervisor, &charger, &limits);
}

static void set_working(uint32_t working)
{
    ck_sim_set(&board, CK_SIM_LOAD_UA, working ? 40000 : 100);
    printf("%02lu h: %s\n", (unsigned long)(ck_sim_now_ms(&board) / HOUR_MS), working ? "at work" : "waiting for the sun");
}

int main(void)
{
    if (ck_sim_init(&board, ck_sim_bq25630()) != CK_OK || battery_start() != CK_OK) {
        return 1;
    }
    ck_sim_set(&board, CK_SIM_SOC_MPCT, 10000);
    ck_sim_plug(&board, CK_SIM_SOURCE_UNKNOWN);
    ck_sim_follow_sun(&board, 0);

    uint32_t working = 0, next_ms = 0;
    for (; ck_sim_now_ms(&board) < 48 * HOUR_MS; ck_sim_advance_ms(&board, next_ms)) {
        ck_supervisor_poll(&supervisor, ck_sim_now_ms(&board), &next_ms);
        ck_supervisor_event_t event;
        while (ck_supervisor_take_event(&supervisor, &event, sizeof event) == CK_OK) {
            if (event.kind == CK_SUPERVISOR_EVENT_BATTERY_CRITICAL) set_working(working = 0);
        }
        if (!working && ck_supervisor_enough_to_start(&supervisor, &working) == CK_OK && working) set_working(1);
    }
    return 0;
}

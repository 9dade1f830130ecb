/* A plug-in, a charge to full, an unplug and a discharge, under the supervisor and the gauge, on any charger. */
#include "board.h"

#include <stdio.h>

#define MINUTE_MS 60000u

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static void start(void)
{
    ck_supervisor_config_t config;
    ck_range_t strap;
    TRY(ck_supervisor_config_init(&config, sizeof config));
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 1000000;
    config.input_current_limit_ua = 1500000;
    if (ck_charger_range(&charger, CK_STRAP_VOLTAGE_UV, &strap, sizeof strap) == CK_OK) {
        config.strap_voltage_uv = 4200000; /* A pin sets the IP5312's voltage, and the chip adds 28 mV. */
        config.charge_voltage_uv = 4228000;
    }
    TRY(ck_supervisor_init(&supervisor, &charger, &config));

    ck_gauge_config_t cell;
    TRY(ck_gauge_config_init(&cell, sizeof cell));
    cell.capacity_uah = 2000000;
    cell.cutoff_voltage_uv = 3200000;
    TRY(ck_gauge_init(&gauge, ck_profile_generic(), &cell));
    TRY(ck_supervisor_attach_gauge(&supervisor, &gauge));
}

static int chip_measures(uint32_t property)
{
    ck_range_t range;
    return ck_charger_range(&charger, property, &range, sizeof range) == CK_OK;
}

/* One pass of the firmware's main loop. The board's own sensors stand in for those that the chip lacks. */
static ck_supervisor_report_t poll(void)
{
    if (!chip_measures(CK_BATTERY_TEMPERATURE_MDEGC)) {
        TRY(ck_supervisor_set_temperature(&supervisor, board_value(CK_SIM_TEMPERATURE_MDEGC)));
    }
    if (!chip_measures(CK_BATTERY_VOLTAGE_UV)) {
        TRY(ck_supervisor_set_voltage(&supervisor, board_value(CK_SIM_BATTERY_VOLTAGE_UV)));
    }
    if (!chip_measures(CK_BATTERY_CURRENT_UA)) {
        TRY(ck_supervisor_set_current(&supervisor, board_value(CK_SIM_BATTERY_CURRENT_UA)));
    }
    uint32_t next_ms;
    ck_supervisor_report_t report;
    TRY(ck_supervisor_poll(&supervisor, ck_sim_now_ms(&board), &next_ms));
    TRY(ck_supervisor_report(&supervisor, &report, sizeof report));
    TRY(ck_sim_advance_ms(&board, next_ms));
    return report;
}

static void print_row(const ck_supervisor_report_t *report, const char *note)
{
    const unsigned seconds = ck_sim_now_ms(&board) / 1000;
    printf("%u:%02u:%02u  %-12s", seconds / 3600, seconds / 60 % 60, seconds % 60, ck_supervisor_state_text(report->state));

    ck_gauge_report_t level;
    if (ck_gauge_report(&gauge, &level, sizeof level) == CK_OK && report->voltage_uv != CK_VALUE_UNKNOWN) {
        const uint32_t left_s = level.time_to_full_s < level.time_to_empty_s ? level.time_to_full_s : level.time_to_empty_s;
        printf("%6.3f V %6.0f mA %4.0f %%", report->voltage_uv / 1e6, level.current_ua / 1e3, level.display_mpct / 1e3);
        printf(left_s == CK_TIME_UNKNOWN ? "         " : " %4u min", (unsigned)(left_s / 60));
    } else {
        printf("%34s", "");
    }
    printf("  %s\n", note);
}

static int is_full(const ck_supervisor_report_t *report)
{
    return report->state == CK_STATE_FULL;
}

static int is_critical(const ck_supervisor_report_t *report)
{
    return report->battery_level == CK_BATTERY_LEVEL_CRITICAL;
}

/* Polls until done or out of time, and prints a row after an event or 20 minutes. Says whether it got done. */
static int run(uint32_t minutes, int (*done)(const ck_supervisor_report_t *))
{
    const uint32_t start_ms = ck_sim_now_ms(&board);
    for (uint32_t row_ms = start_ms; ck_sim_now_ms(&board) - start_ms < minutes * MINUTE_MS;) {
        const ck_supervisor_report_t report = poll();
        ck_supervisor_event_t event;
        const char *note = NULL;
        while (ck_supervisor_take_event(&supervisor, &event, sizeof event) == CK_OK) {
            const int state_changed = event.kind == CK_SUPERVISOR_EVENT_STATE_CHANGED;
            if (note == NULL && event.kind != CK_SUPERVISOR_EVENT_SAVE_NEEDED) {
                note = !state_changed ? ck_supervisor_event_text(event.kind)
                       : event.reason ? ck_supervisor_reason_text(event.reason)
                                      : "";
            }
        }
        if (note != NULL || ck_sim_now_ms(&board) - row_ms >= 20 * MINUTE_MS) {
            row_ms = ck_sim_now_ms(&board);
            print_row(&report, note != NULL ? note : "");
        }
        if (done != NULL && done(&report)) {
            return 1;
        }
    }
    return 0;
}

int main(int argc, char **argv)
{
    const char *chip_name = argc > 1 ? argv[1] : "bq25630";
    board_init(chip_name, &charger);
    TRY(ck_sim_set(&board, CK_SIM_SOC_MPCT, 20000));
    TRY(ck_sim_set(&board, CK_SIM_LOAD_UA, 200000));
    start();

    printf("A 2000 mAh cell on the emulated charger \"%s\", gauged with the generic profile\n\n", chip_name);
    printf("   time  state        voltage   current gauge     left\n");
    run(2, NULL);

    puts("-- a 5 V charger is plugged in");
    TRY(ck_sim_plug(&board, CK_SIM_SOURCE_DCP));
    TRY(ck_sim_set(&board, CK_SIM_LOAD_UA, 0));
    const int charged = run(600, is_full);
    run(5, NULL);

    puts("-- it is pulled out, and the device draws 800 mA");
    TRY(ck_sim_unplug(&board));
    TRY(ck_sim_set(&board, CK_SIM_LOAD_UA, 800000));
    const int discharged = run(600, is_critical);
    return board_verdict() || !charged || !discharged;
}

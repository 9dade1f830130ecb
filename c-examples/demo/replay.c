/*
 * Plays a log of a real cell through an emulated chip's ADC, the driver and the gauge, beside the tester's own count.
 *
 * It reads only the plain form below. `cellkeeper replay` reads logs as testers write them.
 */
#include "board.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COLUMNS "time_s,voltage_v,current_a,temperature_c,charge_ah"

/* `cellkeeper export` defines this when the demo is given a PROFILE. */
#ifdef EXPORTED_PROFILE
extern const ck_profile_t EXPORTED_PROFILE;
#define PROFILE (&EXPORTED_PROFILE)
#else
#define PROFILE ck_profile_generic()
#endif

typedef struct {
    double time_s, voltage_v, current_a, temperature_c, charge_ah;
} row_t;

static ck_charger_t charger;
static ck_gauge_t gauge;
static const char *path;
static long line_number;

static void refuse(const char *cause)
{
    fprintf(stderr, "error: %s:%ld: %s\n", path, line_number, cause);
    exit(1);
}

/* Gives the next line that is not blank, without its ending, or NULL. */
static const char *read_line(FILE *log)
{
    static char line[256];
    while (line_number++, fgets(line, sizeof line, log) != NULL) {
        if (strlen(line) == sizeof line - 1) {
            refuse("the line is too long");
        }
        line[strcspn(line, "\r\n")] = '\0';
        if (line[0] != '\0') {
            return line;
        }
    }
    return NULL;
}

static row_t parse_row(const char *line)
{
    row_t row;
    char rest;
    if (sscanf(line, "%lf ,%lf ,%lf ,%lf ,%lf %c", &row.time_s, &row.voltage_v, &row.current_a, &row.temperature_c,
               &row.charge_ah, &rest) != 5) {
        refuse("expected five numbers: " COLUMNS);
    }
    if (!(row.voltage_v >= 1 && row.voltage_v <= 5 && fabs(row.current_a) <= 100 && fabs(row.temperature_c) <= 100 &&
          isfinite(row.charge_ah))) {
        refuse("no lithium cell gives these values");
    }
    return row;
}

/* Reads a measurement, and waits for the ADC if it has only just started. */
static int32_t measure(uint32_t property, int32_t *value)
{
    int32_t result = ck_charger_get(&charger, property, value);
    for (int tries = 0; result == CK_ERR_NOT_READY && tries < 3; tries++) {
        TRY(ck_sim_advance_ms(&board, 100));
        result = ck_charger_get(&charger, property, value);
    }
    return result;
}

static ck_gauge_sample_t sample_through_chip(const row_t *row, uint32_t elapsed_ms)
{
    TRY(ck_sim_force_measurement(&board, (int32_t)(row->voltage_v * 1e6), (int32_t)(row->current_a * 1e6),
                                 (int32_t)(row->temperature_c * 1e3)));
    TRY(ck_sim_advance_ms(&board, 1000));

    ck_gauge_sample_t sample = {.size = sizeof sample, .elapsed_ms = elapsed_ms};
    const int32_t result = measure(CK_BATTERY_VOLTAGE_UV, &sample.voltage_uv);
    if (result != CK_OK) {
        refuse(result == CK_ERR_UNSUPPORTED ? "this chip has no ADC to play a log through" : ck_result_text(result));
    }
    sample.flags |= measure(CK_BATTERY_CURRENT_UA, &sample.current_ua) == CK_OK ? CK_SAMPLE_CURRENT : 0;
    sample.flags |= measure(CK_BATTERY_TEMPERATURE_MDEGC, &sample.temperature_mdegc) == CK_OK ? CK_SAMPLE_TEMPERATURE : 0;
    return sample;
}

static double start(const char *chip_name, const char *capacity_mah)
{
    board_init(chip_name, &charger);
    ck_charger_set(&charger, CK_WATCHDOG_MS, 0, NULL); /* Not every chip has one. */
    TRY(ck_sim_set(&board, CK_SIM_LOAD_UA, 500000));   /* The IP5312 sleeps without a load. */

    char *end;
    const double mah = strtod(capacity_mah, &end);
    if (*end != '\0' || !(mah >= 0 && mah <= 1e6)) {
        fprintf(stderr, "error: '%s' is no capacity in mAh\n", capacity_mah);
        exit(2);
    }
    ck_gauge_config_t cell;
    TRY(ck_gauge_config_init(&cell, sizeof cell));
    cell.capacity_uah = (int32_t)(mah * 1e3);
    TRY(ck_gauge_init(&gauge, PROFILE, &cell));
    TRY(ck_gauge_get_config(&gauge, &cell, sizeof cell));
    return cell.capacity_uah / 1e6;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fprintf(stderr, "usage: %s CHIP LOG CAPACITY_MAH\n", argv[0]);
        return 2;
    }
    const double capacity_ah = start(argv[1], argv[3]);
    FILE *log = fopen(path = argv[2], "r");
    if (log == NULL) {
        perror(path);
        return 1;
    }
    const char *line = read_line(log);
    if (line == NULL || strcmp(line + strspn(line, "\xEF\xBB\xBF"), COLUMNS) != 0) {
        refuse("expected the header " COLUMNS);
    }

    printf("%s through an emulated %s.\n", path, argv[1]);
    printf("The tester's percentage assumes a full start and %.0f mAh; set CAPACITY_MAH or PROFILE for your cell.\n\n",
           capacity_ah * 1e3);
    printf("   time   voltage   current     gauge    tester's count\n");
    row_t last = {0};
    double print_at_s = -INFINITY, squares = 0;
    long rows = 0;
    for (line = read_line(log); line != NULL; rows++) {
        const row_t row = parse_row(line);
        const double elapsed_s = rows == 0 ? 0 : row.time_s - last.time_s;
        if (!(elapsed_s >= 0 && elapsed_s < 4e6 && isfinite(row.time_s))) {
            refuse("the time goes back or leaps");
        }
        const ck_gauge_sample_t sample = sample_through_chip(&row, (uint32_t)(elapsed_s * 1e3));
        ck_gauge_report_t level;
        TRY(ck_gauge_update(&gauge, &sample));
        TRY(ck_gauge_report(&gauge, &level, sizeof level));

        const double gauge_pct = level.soc_mpct / 1e3, tester_pct = 100 + 100 * row.charge_ah / capacity_ah;
        squares += (gauge_pct - tester_pct) * (gauge_pct - tester_pct);
        line = read_line(log);
        if (row.time_s >= print_at_s || line == NULL) {
            printf("%5.0f s  %6.3f V %6.0f mA  %6.1f %%  %6.1f %% %6.0f mAh\n", row.time_s, sample.voltage_uv / 1e6,
                   sample.current_ua / 1e3, gauge_pct, tester_pct, row.charge_ah * 1e3);
            print_at_s = row.time_s + 240;
        }
        last = row;
    }
    if (rows == 0) {
        refuse("the log has no rows");
    }
    fclose(log);
    printf("\nThe gauge is %.1f points RMS from the tester, over %ld rows.\n", sqrt(squares / (double)rows), rows);
    return board_verdict();
}

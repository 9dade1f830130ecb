/* A 2000 mAh cell on a TP4056 that is set to 500 mA, with the supervisor and the gauge. */
#include "board.h"

#include <cellkeeper.h>

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static int32_t read_pins(void *ctx, uint32_t *active)
{
    (void)ctx;
    *active = (gpio_read(PIN_CHRG) ? 0 : CK_PIN_CHARGING) | (gpio_read(PIN_STDBY) ? 0 : CK_PIN_DONE);
    return CK_OK;
}

static int32_t set_enable(void *ctx, uint32_t enable)
{
    (void)ctx;
    gpio_write(PIN_CE, enable);
    return CK_OK;
}

int32_t battery_start(void)
{
    const ck_pins_t pins = {
        .size = sizeof pins,
        .wired = CK_PIN_CHARGING | CK_PIN_DONE,
        .read = read_pins,
        .set_enable = set_enable, /* NULL if CE is tied high */
        .charge_voltage_uv = 4200000,
        .charge_current_ua = 500000,
    };
    ck_supervisor_config_t limits;
    ck_supervisor_config_init(&limits, sizeof limits);
    limits.charge_voltage_uv = 4200000;
    limits.charge_current_ua = limits.input_current_limit_ua = 500000;

    ck_gauge_config_t cell;
    ck_gauge_config_init(&cell, sizeof cell);
    cell.capacity_uah = 2000000;

    int32_t result = ck_charger_init_pins(&charger, &pins);
    if (result == CK_OK) result = ck_supervisor_init(&supervisor, &charger, &limits);
    if (result == CK_OK) result = ck_gauge_init(&gauge, ck_profile_generic(), &cell);
    if (result == CK_OK) result = ck_supervisor_attach_gauge(&supervisor, &gauge);
    return result;
}

uint32_t battery_poll(uint32_t now_ms)
{
    uint32_t next_ms = 1000;
    ck_supervisor_set_voltage(&supervisor, cell_voltage_uv());
    ck_supervisor_set_temperature(&supervisor, cell_temperature_mdegc());
    ck_supervisor_poll(&supervisor, now_ms, &next_ms);
    return next_ms;
}

const char *battery_state(void)
{
    ck_supervisor_report_t report;
    return ck_supervisor_report(&supervisor, &report, sizeof report) == CK_OK ? ck_supervisor_state_text(report.state) : "";
}

int battery_percent(void)
{
    ck_gauge_report_t report;
    return ck_gauge_report(&gauge, &report, sizeof report) == CK_OK ? (int)(report.display_mpct / 1000) : -1;
}

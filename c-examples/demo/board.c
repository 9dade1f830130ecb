#include "board.h"

#include <stdio.h>
#include <stdlib.h>

ck_sim_t board;
static const ck_bus_t bus = {.ctx = &board, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};

static void init_pins(ck_charger_t *charger)
{
    const ck_pins_t pins = {
        .size = sizeof pins,
        .ctx = &board,
        .wired = CK_PIN_CHARGING | CK_PIN_DONE,
        .read = ck_sim_read_pins,
        .set_enable = ck_sim_set_enable,
        .charge_voltage_uv = 4200000,
        .charge_current_ua = 1000000,
    };
    TRY(ck_sim_init(&board, ck_sim_pins()));
    TRY(ck_sim_set(&board, CK_SIM_PINS_CURRENT_UA, pins.charge_current_ua));
    TRY(ck_charger_init_pins(charger, &pins));
}

void board_init(const char *chip_name, ck_charger_t *charger)
{
    if (ck_sim_chip_by_name(chip_name) == ck_sim_pins()) {
        init_pins(charger);
        return;
    }
    const struct {
        const ck_sim_chip_t *emulator;
        const ck_chip_t *driver;
    } chips[] = {
        {ck_sim_bq25630(), ck_bq25630()}, {ck_sim_axp2585(), ck_axp2585()}, {ck_sim_tc7734(), ck_tc7734()},
        {ck_sim_ip6301(), ck_ip6301()},   {ck_sim_ip5312(), ck_ip5312()},
    };
    for (size_t i = 0; i < sizeof chips / sizeof chips[0]; i++) {
        if (chips[i].emulator == ck_sim_chip_by_name(chip_name)) {
            TRY(ck_sim_init(&board, chips[i].emulator));
            TRY(ck_charger_init(charger, chips[i].driver, &bus, 0));
            return;
        }
    }
    fprintf(stderr, "error: no chip is called '%s'; try bq25630, axp2585, tc7734, ip6301, ip5312 or pins\n", chip_name);
    exit(2);
}

int32_t board_value(uint32_t property)
{
    int32_t value;
    TRY(ck_sim_get(&board, property, &value));
    return value;
}

int board_verdict(void)
{
    const int32_t breaches = board_value(CK_SIM_BREACHES);
    printf("\n%ld transfers, %ld breaches of the datasheet's rules.\n", (long)board_value(CK_SIM_TRANSFERS),
           (long)breaches);
    return breaches != 0;
}

void board_try(int32_t result, const char *call)
{
    if (result != CK_OK) {
        fprintf(stderr, "error: %s: %s\n", call, ck_result_text(result));
        exit(1);
    }
}

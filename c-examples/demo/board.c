#include "board.h"

#include <stdio.h>
#include <stdlib.h>

ck_sim_t board;
const ck_bus_t board_bus = {.ctx = &board, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};

const ck_chip_t *board_init(const char *chip_name)
{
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
            return chips[i].driver;
        }
    }
    fprintf(stderr, "error: no chip is called '%s'; try bq25630, axp2585, tc7734, ip6301 or ip5312\n", chip_name);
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
    printf("\n%ld I2C transfers, %ld breaches of the datasheet's rules.\n", (long)board_value(CK_SIM_TRANSFERS),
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

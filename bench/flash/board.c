#include "board.h"

volatile int32_t board_input;

static int32_t transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    (void)ctx, (void)address, (void)tx, (void)tx_len, (void)rx, (void)rx_len;
    return board_input;
}

static void delay_us(void *ctx, uint32_t us)
{
    (void)ctx, (void)us;
}

const ck_bus_t board_bus = {.transfer = transfer, .delay_us = delay_us};

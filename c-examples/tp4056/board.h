/* What battery.c needs of the board, and what it offers. emulated_board.c has one board; write your own. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { PIN_CHRG, PIN_STDBY, PIN_CE } pin_t;

bool gpio_read(pin_t pin); /* CHRG and STDBY need pull-ups */
void gpio_write(pin_t pin, bool high);
int32_t cell_voltage_uv(void);
int32_t cell_temperature_mdegc(void);

int32_t battery_start(void);
/* Returns the time within which to call it again. */
uint32_t battery_poll(uint32_t now_ms);
const char *battery_state(void);
/* -1 until it is known. */
int battery_percent(void);

#endif

/* The demo's board: an emulated chip with its cell. In firmware, this is your own I2C or pins, clock and sensors. */
#ifndef BOARD_H
#define BOARD_H

#include <cellkeeper.h>
#include <cellkeeper/sim.h>

extern ck_sim_t board;

/* Powers the board on with the chip of this name, or with "pins" a TP4056, and sets up its charger. */
void board_init(const char *chip_name, ck_charger_t *charger);

/* What is really so, as a CK_SIM_ property. */
int32_t board_value(uint32_t property);

/* Says whether the driver kept the datasheet's rules, and gives the program's exit status. */
int board_verdict(void);

/* Ends the program unless the call gives CK_OK. */
#define TRY(call) board_try(call, #call)
void board_try(int32_t result, const char *call);

#endif

/* What wake.c needs of the board, and what it offers. emulated_board.c has one board; write your own. */
#ifndef BOARD_H
#define BOARD_H

#include <cellkeeper.h>

/* Memory that outlasts a deep sleep. Whatever it holds at the first start, the checksums refuse it. */
typedef struct {
    uint8_t supervisor[CK_SUPERVISOR_STATE_SIZE];
    uint8_t gauge[CK_GAUGE_STATE_SIZE];
} retained_t;

extern retained_t retained;
extern const ck_bus_t board_bus;

uint32_t uptime_ms(void);
void delay_ms(uint32_t ms);
void do_the_work(int battery_percent);

/* One life, after off_s asleep: 0 if the board has no clock. Returns how long to sleep next, in seconds. */
uint32_t wake(uint32_t off_s);

#endif

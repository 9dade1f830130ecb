/* Stands in for what the example uses of the Pico SDK. */
#include <stdbool.h>
#include <string.h>

#include "board.h"

enum { GPIO_FUNC_I2C, PICO_ERROR_GENERIC = -1 };
#define i2c0 (&board)
#define stdio_init_all() (void)0
#define i2c_init(i2c, hz) board_init()
#define gpio_set_function(pin, function) (void)0
#define get_absolute_time() ck_sim_now_ms(&board)
#define to_ms_since_boot(time) (time)
#define sleep_ms board_sleep_ms
#define sleep_us(us) ck_sim_delay_us(&board, us)

/* A write with no stop, which the next read completes. */
static uint8_t held[8];
static size_t held_len;

static int i2c_write_timeout_us(void *i2c, uint8_t address, const uint8_t *tx, size_t len, bool no_stop, unsigned us)
{
    (void)us;
    held_len = no_stop ? len : 0;
    memcpy(held, tx, held_len);
    return no_stop || ck_sim_transfer(i2c, address, tx, len, NULL, 0) == 0 ? (int)len : PICO_ERROR_GENERIC;
}

static int i2c_read_timeout_us(void *i2c, uint8_t address, uint8_t *rx, size_t len, bool no_stop, unsigned us)
{
    (void)us;
    return !no_stop && held_len && ck_sim_transfer(i2c, address, held, held_len, rx, len) == 0 ? (int)len : PICO_ERROR_GENERIC;
}

/* A bare driver of the kind that vendors ship. This one is for the BQ25630, because that has an emulator. */
#include "vendor.h"

#include <cellkeeper/sim.h>

extern ck_sim_t board;

enum { ADDRESS = 0x6B, CURRENT = 0x02, VOLTAGE = 0x04, CONTROL = 0x16, STATUS = 0x1F };
enum { EN_CHG = 0x20, WATCHDOG = 0x03, PG_STAT = 0x80, CHG_STAT_DONE = 7 };

static int read_word(uint8_t reg, unsigned *word)
{
    uint8_t bytes[2] = {0};
    const int result = ck_sim_transfer(&board, ADDRESS, &reg, 1, bytes, 2);
    *word = bytes[0] | (unsigned)bytes[1] << 8;
    return result;
}

static int write_register(uint8_t reg, unsigned value, size_t len)
{
    const uint8_t tx[] = {reg, (uint8_t)value, (uint8_t)(value >> 8)};
    return ck_sim_transfer(&board, ADDRESS, tx, 1 + len, NULL, 0);
}

int vendor_read(vendor_state_t *state)
{
    unsigned current, voltage, control, status;
    if (read_word(CURRENT, &current) || read_word(VOLTAGE, &voltage) || read_word(CONTROL, &control) ||
        read_word(STATUS, &status)) {
        return -1;
    }
    const unsigned phase = status >> 11 & 7;
    *state = (vendor_state_t){
        .charge_enable = (control & EN_CHG) != 0,
        .voltage_mv = (int)(voltage >> 3) * 10,
        .current_ma = (int)(current >> 4) * 20,
        .power_good = (status & PG_STAT) != 0,
        .charging = phase != 0 && phase != CHG_STAT_DONE,
        .done = phase == CHG_STAT_DONE,
    };
    return 0;
}

/* It stops the watchdog too, since this driver cannot feed it. */
int vendor_set_charge_enable(int enable)
{
    unsigned control;
    return read_word(CONTROL, &control) ? -1 : write_register(CONTROL, (control & ~(EN_CHG | WATCHDOG)) | (enable ? EN_CHG : 0), 1);
}

int vendor_set_voltage_mv(int mv)
{
    return write_register(VOLTAGE, (unsigned)mv / 10 << 3, 2);
}

int vendor_set_current_ma(int ma)
{
    return write_register(CURRENT, (unsigned)ma / 20 << 4, 2);
}

/* Stands for the driver that you already have. Each function returns 0, or a negative number if the bus fails. */
#ifndef VENDOR_H
#define VENDOR_H

#include <stdint.h>

typedef struct {
    int charge_enable, voltage_mv, current_ma;
    int power_good, charging, done;
} vendor_state_t;

int vendor_read(vendor_state_t *state);
int vendor_set_charge_enable(int enable);
int vendor_set_voltage_mv(int mv);
int vendor_set_current_ma(int ma);

#endif

// Cellkeeper's bus, over Arduino's Wire. cellkeeper.h documents the rest.
#ifndef CELLKEEPER_WIRE_H
#define CELLKEEPER_WIRE_H

#include <Arduino.h>
#include <Wire.h>

#include "cellkeeper.h"

// Gives the bus for ck_charger_init. Call wire.begin() first. The code of a failed transfer is endTransmission's, or -1
// for one that was cut short.
inline ck_bus_t ck_wire_bus(TwoWire &wire)
{
    ck_bus_t bus;
    bus.ctx = &wire;
    bus.transfer = [](void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) -> int32_t {
        TwoWire &i2c = *static_cast<TwoWire *>(ctx);
        i2c.beginTransmission(address);
        size_t written = i2c.write(tx, tx_len);
        // Without a stop, the read follows a repeated start.
        if (int32_t error = i2c.endTransmission(rx_len == 0)) {
            return error;
        }
        if (written != tx_len || (rx_len > 0 && i2c.requestFrom(address, static_cast<uint8_t>(rx_len)) != rx_len)) {
            return -1;
        }
        for (size_t each = 0; each < rx_len; each++) {
            rx[each] = static_cast<uint8_t>(i2c.read());
        }
        return 0;
    };
    bus.delay_us = [](void *, uint32_t us) {
        delay(us / 1000);
        delayMicroseconds(us % 1000);
    };
    return bus;
}

#endif

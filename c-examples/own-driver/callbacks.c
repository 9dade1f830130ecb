/* All that it takes to put the supervisor on a vendor's driver. */
#include "vendor.h"

#include <cellkeeper.h>

static int32_t range(void *ctx, uint32_t property, ck_range_t *range)
{
    (void)ctx;
    switch (property) {
    case CK_CHARGE_ENABLE: *range = (ck_range_t){sizeof *range, 0, 1, 1, 1}; return CK_OK;
    case CK_CHARGE_VOLTAGE_UV: *range = (ck_range_t){sizeof *range, 3500000, 4800000, 10000, 1}; return CK_OK;
    case CK_CHARGE_CURRENT_UA: *range = (ck_range_t){sizeof *range, 80000, 5040000, 20000, 1}; return CK_OK;
    default: return CK_ERR_UNSUPPORTED;
    }
}

static int32_t get(void *ctx, uint32_t property, int32_t *value)
{
    vendor_state_t chip;
    (void)ctx;
    if (vendor_read(&chip) != 0) return CK_ERR_BUS;
    if (property == CK_CHARGE_ENABLE) *value = chip.charge_enable;
    else *value = 1000 * (property == CK_CHARGE_VOLTAGE_UV ? chip.voltage_mv : chip.current_ma);
    return CK_OK;
}

static int32_t set(void *ctx, uint32_t property, int32_t value)
{
    (void)ctx;
    if (property == CK_CHARGE_ENABLE) return vendor_set_charge_enable(value);
    return property == CK_CHARGE_VOLTAGE_UV ? vendor_set_voltage_mv(value / 1000) : vendor_set_current_ma(value / 1000);
}

static int32_t status(void *ctx, ck_charger_status_t *status)
{
    vendor_state_t chip;
    (void)ctx;
    if (vendor_read(&chip) != 0) return CK_ERR_BUS;
    status->input_present = chip.power_good != 0;
    status->phase = chip.done ? CK_PHASE_FULL : chip.charging ? CK_PHASE_CHARGING : CK_PHASE_NOT_CHARGING;
    return CK_OK;
}

const ck_driver_t vendor_driver = {.size = sizeof vendor_driver, .range = range, .get = get, .set = set, .status = status};

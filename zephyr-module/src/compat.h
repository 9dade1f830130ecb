/* Every difference between versions of Zephyr. The rest of the module uses the newest names. */
#ifndef CELLKEEPER_COMPAT_H
#define CELLKEEPER_COMPAT_H

#include <zephyr/device.h>
#include <zephyr/drivers/adc.h>
#include <zephyr/version.h>

/* The loops in 4.0's header do not pass -Wextra. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-compare"
#include <zephyr/drivers/fuel_gauge.h>
#pragma GCC diagnostic pop

#if ZEPHYR_VERSION_CODE < ZEPHYR_VERSION(4, 0, 0)
#error "Cellkeeper needs Zephyr 4.0 or later"
#endif

#ifndef __noinline
#define __noinline __attribute__((noinline))
#endif

#ifndef DEVICE_API
#define DEVICE_API(kind, name) const struct kind##_driver_api name
#define DEVICE_API_IS(kind, dev) false
#endif

/*
 * After 4.4 the gauge's properties and members carry their units, and the cycle count is in whole cycles. Their numbers
 * differ between versions too, so nothing may store one or index by it.
 */
#if ZEPHYR_VERSION_CODE >= ZEPHYR_VERSION(4, 4, 99)
#define CELLKEEPER_GAUGE_PROPERTY(name, unit) FUEL_GAUGE_##name##_##unit
#define CELLKEEPER_GAUGE_MEMBER(name, unit) name##_##unit
#define CELLKEEPER_MILLICYCLES_PER_COUNT 1000
#else
#define CELLKEEPER_GAUGE_PROPERTY(name, unit) FUEL_GAUGE_##name
#define CELLKEEPER_GAUGE_MEMBER(name, unit) name
#define CELLKEEPER_MILLICYCLES_PER_COUNT 10
#endif

/*
 * CMakeLists.txt defines CELLKEEPER_HAS_<property> for those that only some versions have: CURRENT_DIRECTION,
 * STATE_OF_CHARGE_ALARM with LOW_VOLTAGE_ALARM, and STATE_OF_HEALTH.
 */

/* Older versions convert only to millivolts, which is too coarse behind a divider. */
static inline int cellkeeper_adc_raw_to_uv(const struct adc_dt_spec *adc, int32_t *value)
{
#if ZEPHYR_VERSION_CODE >= ZEPHYR_VERSION(4, 2, 99)
    return adc_raw_to_microvolts_dt(adc, value);
#else
    /* The conversion is linear but has 32 bits, so it takes the gain from a full-scale reading. */
    int32_t full_scale_mv = BIT(adc->resolution);
    int error = adc_raw_to_millivolts_dt(adc, &full_scale_mv);

    *value = (int64_t)*value * full_scale_mv * 1000 / (int64_t)BIT(adc->resolution);
    return error;
#endif
}

#endif

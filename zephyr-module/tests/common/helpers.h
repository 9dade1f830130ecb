/* What the test applications share. */
#ifndef HELPERS_H
#define HELPERS_H

#include <zephyr/drivers/charger.h>
#include <zephyr/ztest.h>

#include <cellkeeper/zephyr.h>
#include <cellkeeper/zephyr_emul.h>

#include "compat.h"

#define DEVICE(label) DEVICE_DT_GET(DT_NODELABEL(label))
#define EMULATOR(label) EMUL_DT_GET(DT_NODELABEL(label))

/* Calls a function of <cellkeeper/sim.h> on a chip, and expects success. */
#define SIM(chip, function, ...)                                                                                       \
    do {                                                                                                               \
        const int32_t sim_result = function(cellkeeper_emul_lock(chip), ##__VA_ARGS__);                                \
        cellkeeper_emul_unlock(chip);                                                                                  \
        zassert_ok(sim_result);                                                                                        \
    } while (0)

/* Calls a function of <cellkeeper.h> on a member of struct cellkeeper_native, and expects success. */
#define NATIVE(dev, object, function, ...)                                                                             \
    do {                                                                                                               \
        struct cellkeeper_native objects;                                                                              \
        zassert_ok(cellkeeper_lock(dev, &objects, K_FOREVER));                                                         \
        const int32_t native_result = function(objects.object, ##__VA_ARGS__);                                         \
        zassert_ok(cellkeeper_unlock(dev));                                                                            \
        zassert_ok(native_result);                                                                                     \
    } while (0)

/* What is really so, whatever the driver believes. */
static inline int32_t truth(const struct emul *chip, uint32_t property)
{
    int32_t value = 0;

    SIM(chip, ck_sim_get, property, &value);
    return value;
}

static inline union charger_propval charger_prop(const struct device *charger, charger_prop_t prop)
{
    union charger_propval value = {0};

    zassert_ok(charger_get_prop(charger, prop, &value), "property %d", prop);
    return value;
}

static inline union fuel_gauge_prop_val gauge_prop(const struct device *gauge, fuel_gauge_prop_t prop)
{
    union fuel_gauge_prop_val value = {0};

    zassert_ok(fuel_gauge_get_prop(gauge, prop, &value), "property %d", prop);
    return value;
}

static inline int percent(const struct device *gauge)
{
    return gauge_prop(gauge, CELLKEEPER_GAUGE_PROPERTY(RELATIVE_STATE_OF_CHARGE, PCT))
        .CELLKEEPER_GAUGE_MEMBER(relative_state_of_charge, pct);
}

/* What a "vnd,cell-sensor" gives. */
struct cell_sensor {
    int32_t voltage_uv;
    int32_t discharge_ua;
    int32_t temperature_mdegc;
    bool broken;
};

#define SENSOR(label) ((struct cell_sensor *)DEVICE(label)->data)

#endif

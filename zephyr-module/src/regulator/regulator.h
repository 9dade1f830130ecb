/* The regulator device: one output of a charger chip. */
#ifndef CELLKEEPER_REGULATOR_H
#define CELLKEEPER_REGULATOR_H

#include <zephyr/drivers/regulator.h>

#include "charger/charger.h"

/* Functions that take a chip's own properties as well as the common ones. */
struct cellkeeper_property_functions {
    int32_t (*get)(ck_charger_t *charger, uint32_t property, int32_t *value);
    int32_t (*set)(ck_charger_t *charger, uint32_t property, int32_t value, int32_t *applied);
    int32_t (*range)(ck_charger_t *charger, uint32_t property, ck_range_t *range, size_t size);
    int32_t (*round)(ck_charger_t *charger, uint32_t property, int32_t value, int32_t *rounded);
};

/* In the order in which they are restored. */
enum cellkeeper_rail_setting {
    CELLKEEPER_RAIL_VOLTAGE,
    CELLKEEPER_RAIL_CURRENT,
    CELLKEEPER_RAIL_ENABLE,
    CELLKEEPER_RAIL_SETTINGS
};

struct cellkeeper_regulator_config {
    struct regulator_common_config common;
    const struct device *charger;
    struct cellkeeper_property_functions functions;
    /* These are 0 where the output has no such property. */
    uint32_t properties[CELLKEEPER_RAIL_SETTINGS];
    uint32_t over_current;
    /* For an output that its switch allows but does not start, or NULL. */
    int32_t (*start)(ck_charger_t *charger);
};

struct cellkeeper_regulator_data {
    struct regulator_common_data common;
    struct cellkeeper_child child;
    /* What was last set, or -1. */
    int32_t wanted[CELLKEEPER_RAIL_SETTINGS];
};

extern const struct regulator_driver_api cellkeeper_regulator_api;

int cellkeeper_regulator_init(const struct device *dev);

#endif

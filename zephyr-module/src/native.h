/* Finds the charger and the gauge that belong together. */
#ifndef CELLKEEPER_NATIVE_H
#define CELLKEEPER_NATIVE_H

#include "common.h"

/* Either device may be NULL. lock is NULL if both are. */
struct cellkeeper_battery {
    const struct device *charger;
    const struct device *gauge;
    struct k_mutex *lock;
};

/* dev may be any device. One that is not ready belongs to nothing. */
struct cellkeeper_battery cellkeeper_battery_of(const struct device *dev);

#endif

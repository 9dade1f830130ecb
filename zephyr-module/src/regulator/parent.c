/* Zephyr's regulator parent API: ship mode. */
#define DT_DRV_COMPAT cellkeeper_regulators

#include "regulator.h"

/* The device's configuration is its charger. */
static int ship_mode(const struct device *dev)
{
    return cellkeeper_charger_enter_ship_mode(dev->config);
}

static DEVICE_API(regulator_parent, api) = {.ship_mode = ship_mode};

static int init(const struct device *dev)
{
    return device_is_ready(dev->config) ? 0 : -ENODEV;
}

#define PARENT(inst)                                                                                                   \
    BUILD_ASSERT(CELLKEEPER_IS_CHARGER(DT_INST_PARENT(inst)),                                                          \
                 DT_NODE_PATH(DT_DRV_INST(inst)) ": its parent must be one of Cellkeeper's chargers");                 \
    DEVICE_DT_INST_DEFINE(inst, init, NULL, NULL, DEVICE_DT_GET(DT_INST_PARENT(inst)), POST_KERNEL,                    \
                          CONFIG_CELLKEEPER_INIT_PRIORITY, &api);

DT_INST_FOREACH_STATUS_OKAY(PARENT)

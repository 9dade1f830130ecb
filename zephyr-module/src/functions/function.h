/* What the devices for a chip's other functions share. Each has a node under its charger's. */
#ifndef CELLKEEPER_FUNCTION_H
#define CELLKEEPER_FUNCTION_H

#include "charger/charger.h"

#define CELLKEEPER_IS_ON(node, compatible) DT_NODE_HAS_COMPAT(DT_PARENT(node), compatible)

/* The node's configuration and data must have the names CELLKEEPER_NAME(config, node) and CELLKEEPER_NAME(data, node).
 */
#define CELLKEEPER_FUNCTION_DEFINE(node, init, api)                                                                    \
    DEVICE_DT_DEFINE(node, init, NULL, &CELLKEEPER_NAME(data, node), &CELLKEEPER_NAME(config, node), POST_KERNEL,      \
                     CONFIG_CELLKEEPER_INIT_PRIORITY, api);

/* The library's charger, for the holder of the lock. */
static inline ck_charger_t *cellkeeper_chip(const struct device *charger)
{
    return &((struct cellkeeper_charger_data *)charger->data)->charger;
}

/* Ends cellkeeper_charger_reach, and gives the errno for a CK_ result. */
static inline int cellkeeper_leave(const struct device *charger, int32_t result)
{
    k_mutex_unlock(&((struct cellkeeper_charger_data *)charger->data)->lock);
    return cellkeeper_errno(result);
}

/* What each init ends with. */
static inline int cellkeeper_join(const struct device *charger, struct cellkeeper_child *child,
                                  const struct device *dev,
                                  void (*hear)(const struct device *dev, enum cellkeeper_news news))
{
    if (!device_is_ready(charger)) {
        return -ENODEV;
    }
    *child = (struct cellkeeper_child){.dev = dev, .hear = hear};
    cellkeeper_charger_adopt(charger, child);
    return 0;
}

#endif

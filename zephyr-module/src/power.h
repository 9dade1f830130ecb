/* What chargers and gauges share in power management. */
#ifndef CELLKEEPER_POWER_H
#define CELLKEEPER_POWER_H

#include <zephyr/pm/device.h>
#include <zephyr/pm/device_runtime.h>

#include "common.h"

/*
 * CONFIG_PM_DEVICE_RUNTIME_DEFAULT_ENABLE suspends every device right after its init, until somebody asks for it.
 * Nobody asks for a charger, so that suspend is refused, which leaves runtime management off. A node can still opt in.
 */
#define CELLKEEPER_EXPECTS_BLANKET_SUSPEND(node)                                                                       \
    (IS_ENABLED(CONFIG_PM_DEVICE_RUNTIME_DEFAULT_ENABLE) && !DT_PROP(node, zephyr_pm_device_runtime_auto))

/* Whether to carry an action out. When the idle thread puts the system to sleep, polls go on and their timer wakes it.
 */
static inline bool cellkeeper_accepts(enum pm_device_action action, bool *expects_blanket_suspend)
{
    const bool is_blanket = *expects_blanket_suspend;

    *expects_blanket_suspend = false;
    return !is_blanket && k_can_yield() && (action == PM_DEVICE_ACTION_SUSPEND || action == PM_DEVICE_ACTION_RESUME);
}

#endif

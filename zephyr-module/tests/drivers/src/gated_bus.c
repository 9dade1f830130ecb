/* Zephyr's emulated I2C controller cannot be suspended, so this one stands in front of it. */
#include <zephyr/drivers/i2c.h>
#include <zephyr/pm/device.h>

#include "bench.h"

static bool is_suspended;

static int transfer(const struct device *dev, struct i2c_msg *messages, uint8_t count, uint16_t address)
{
    return is_suspended ? -EIO
                        : i2c_transfer(DEVICE_DT_GET(DT_BUS(DT_NODELABEL(behind_gate))), messages, count, address);
}

static int pm_action(const struct device *dev, enum pm_device_action action)
{
    is_suspended = action == PM_DEVICE_ACTION_SUSPEND;
    return 0;
}

static DEVICE_API(i2c, api) = {.transfer = transfer};

PM_DEVICE_DT_DEFINE(DT_NODELABEL(gate), pm_action);
DEVICE_DT_DEFINE(DT_NODELABEL(gate), NULL, PM_DEVICE_DT_GET(DT_NODELABEL(gate)), NULL, NULL, POST_KERNEL,
                 CONFIG_I2C_INIT_PRIORITY, &api);

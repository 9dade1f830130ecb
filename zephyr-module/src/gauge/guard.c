/* The device that takes a sensor call which was made on a gauge. See guard/zephyr/drivers/sensor.h. */
#include <zephyr/drivers/sensor.h>
#include <zephyr/logging/log.h>

#include "compat.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

static int refuse_fetch(const struct device *dev, enum sensor_channel channel)
{
    LOG_ERR("a gauge is no sensor: add a \"cellkeeper,battery-sensor\" node, and call that");
    return -ENOTSUP;
}

static int refuse_get(const struct device *dev, enum sensor_channel channel, struct sensor_value *value)
{
    return -ENOTSUP;
}

static DEVICE_API(sensor, api) = {.sample_fetch = refuse_fetch, .channel_get = refuse_get};

const struct device cellkeeper_no_sensor = {.name = "no sensor", .api = &api};

#define DT_DRV_COMPAT vnd_cell_sensor

#include <zephyr/drivers/sensor.h>

#include "helpers.h"

static int fetch(const struct device *dev, enum sensor_channel channel)
{
    return ((const struct cell_sensor *)dev->data)->broken ? -EIO : 0;
}

static int get(const struct device *dev, enum sensor_channel channel, struct sensor_value *value)
{
    const struct cell_sensor *sensor = dev->data;

    switch (channel) {
    case SENSOR_CHAN_VOLTAGE:
        return sensor_value_from_micro(value, sensor->voltage_uv);
    case SENSOR_CHAN_CURRENT:
        return sensor_value_from_micro(value, sensor->discharge_ua);
    case SENSOR_CHAN_AMBIENT_TEMP:
        return sensor_value_from_milli(value, sensor->temperature_mdegc);
    default:
        return -ENOTSUP;
    }
}

static DEVICE_API(sensor, api) = {.sample_fetch = fetch, .channel_get = get};

#define CELL_SENSOR(inst)                                                                                              \
    static struct cell_sensor data_##inst = {.temperature_mdegc = 25000};                                              \
    DEVICE_DT_INST_DEFINE(inst, NULL, NULL, &data_##inst, NULL, POST_KERNEL, CONFIG_SENSOR_INIT_PRIORITY, &api);

DT_INST_FOREACH_STATUS_OKAY(CELL_SENSOR)

/*
 * Zephyr's sensor API, made to refuse a Cellkeeper gauge. The build puts this file ahead of Zephyr's own.
 *
 * Zephyr does not check a device's class, and sample_fetch has the place in a sensor's table that battery_cutoff has in
 * a gauge's. The driver cannot tell the two calls apart, so the caller must.
 */
#include_next <zephyr/drivers/sensor.h>

#ifndef CELLKEEPER_SENSOR_GUARD_H
#define CELLKEEPER_SENSOR_GUARD_H

#ifdef __cplusplus
extern "C" {
#endif

/* Gives -ENOTSUP or -ENOSYS to every call. */
extern const struct device cellkeeper_no_sensor;

#ifdef __cplusplus
}
#endif

#define CELLKEEPER_OR_DEV_IS(node) || dev == DEVICE_DT_GET(node)

static inline const struct device *cellkeeper_as_sensor(const struct device *dev)
{
    return false DT_FOREACH_STATUS_OKAY(cellkeeper_gauge, CELLKEEPER_OR_DEV_IS) ? &cellkeeper_no_sensor : dev;
}

/* With CONFIG_TRACING_SYSCALL these are macros already. */
#undef sensor_sample_fetch
#undef sensor_sample_fetch_chan
#undef sensor_channel_get
#undef sensor_attr_get
#undef sensor_attr_set

#define sensor_sample_fetch(dev) sensor_sample_fetch(cellkeeper_as_sensor(dev))
#define sensor_sample_fetch_chan(dev, ...) sensor_sample_fetch_chan(cellkeeper_as_sensor(dev), __VA_ARGS__)
#define sensor_channel_get(dev, ...) sensor_channel_get(cellkeeper_as_sensor(dev), __VA_ARGS__)
#define sensor_attr_get(dev, ...) sensor_attr_get(cellkeeper_as_sensor(dev), __VA_ARGS__)
#define sensor_attr_set(dev, ...) sensor_attr_set(cellkeeper_as_sensor(dev), __VA_ARGS__)
#define sensor_trigger_set(dev, ...) sensor_trigger_set(cellkeeper_as_sensor(dev), __VA_ARGS__)

#endif

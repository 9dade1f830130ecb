#include "classes.h"

#include <zephyr/drivers/charger.h>
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/regulator.h>
#include <zephyr/drivers/sensor.h>
#include <zephyr/logging/log.h>

#include "compat.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* Gives 0 for a driver that does not declare its class. */
static unsigned int class_of(const struct device *dev)
{
    return (dev->api == NULL ? CELLKEEPER_CLASS_MFD : 0) | (DEVICE_API_IS(adc, dev) ? CELLKEEPER_CLASS_ADC : 0) |
           (DEVICE_API_IS(charger, dev) ? CELLKEEPER_CLASS_CHARGER : 0) |
           (DEVICE_API_IS(fuel_gauge, dev) ? CELLKEEPER_CLASS_FUEL_GAUGE : 0) |
           (DEVICE_API_IS(gpio, dev) ? CELLKEEPER_CLASS_GPIO : 0) |
           (DEVICE_API_IS(regulator, dev) ? CELLKEEPER_CLASS_REGULATOR : 0) |
           (DEVICE_API_IS(sensor, dev) ? CELLKEEPER_CLASS_SENSOR : 0);
}

bool cellkeeper_is_usable(const struct device *dev, enum cellkeeper_class wanted)
{
    return device_is_ready(dev) && (class_of(dev) & ~wanted) == 0;
}

int cellkeeper_check_device(const struct device *owner, const struct device *dev, enum cellkeeper_class wanted)
{
    if (dev == NULL || cellkeeper_is_usable(dev, wanted)) {
        return 0;
    }
    LOG_ERR("%s: %s is %s", owner->name, dev->name, device_is_ready(dev) ? "of the wrong class" : "not ready");
    return -ENODEV;
}

/*
 * Checks the class of a device that a property points to. Zephyr's APIs do not: a call on a device of another class
 * runs whatever lies at the same place in its table. Only a device that is known to be of another class is refused.
 */
#ifndef CELLKEEPER_CLASSES_H
#define CELLKEEPER_CLASSES_H

#include <zephyr/device.h>

/* cmake/classes.cmake writes this, from the folders in which the bindings lie. */
#include <cellkeeper_binding_classes.h>

enum cellkeeper_class {
    CELLKEEPER_CLASS_ADC = BIT(0),
    CELLKEEPER_CLASS_CHARGER = BIT(1),
    CELLKEEPER_CLASS_FUEL_GAUGE = BIT(2),
    CELLKEEPER_CLASS_GPIO = BIT(3),
    CELLKEEPER_CLASS_MFD = BIT(4),
    CELLKEEPER_CLASS_REGULATOR = BIT(5),
    CELLKEEPER_CLASS_RETAINED_MEM = BIT(6),
    CELLKEEPER_CLASS_SENSOR = BIT(7),
};

#define CELLKEEPER_MAY_BE(node, CLASS)                                                                                 \
    (CELLKEEPER_BINDING_CLASSES(node) == 0 || (CELLKEEPER_BINDING_CLASSES(node) & CELLKEEPER_CLASS_##CLASS) != 0)

/* Fails the build with a complaint if the node has the property, and that points to another class. */
#define CELLKEEPER_CHECK_CLASS(node, property, CLASS, complaint)                                                       \
    BUILD_ASSERT(CELLKEEPER_MAY_BE(DT_PHANDLE(node, property), CLASS), DT_NODE_PATH(node) ": " complaint)

/* Whether a device is ready, and of no other class. It catches a binding that lies in no telling folder. */
bool cellkeeper_is_usable(const struct device *dev, enum cellkeeper_class wanted);

/* Gives 0 for a device that is NULL or usable. Otherwise it logs why not, and gives -ENODEV. */
int cellkeeper_check_device(const struct device *owner, const struct device *dev, enum cellkeeper_class wanted);

#endif

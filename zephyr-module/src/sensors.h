/* The board's own measurements of the cell. */
#ifndef CELLKEEPER_SENSORS_H
#define CELLKEEPER_SENSORS_H

#include "classes.h"
#include "common.h"

#define CELLKEEPER_NO_READING INT32_MIN

/* Any member may be CELLKEEPER_NO_READING. */
struct cellkeeper_reading {
    int32_t voltage_uv;
    int32_t current_ua;
    int32_t temperature_mdegc;
};

#define CELLKEEPER_EMPTY_READING                                                                                       \
    ((struct cellkeeper_reading){CELLKEEPER_NO_READING, CELLKEEPER_NO_READING, CELLKEEPER_NO_READING})

/* Any device may be NULL. */
struct cellkeeper_sensors {
    const struct device *voltage;
    const struct device *current;
    const struct device *temperature;
    bool current_inverted;
    struct adc_dt_spec adc;
    uint32_t full_ohms;
    uint32_t output_ohms;
};

/* ADC_DT_SPEC_GET is an error on a node without the property, even in a branch that is dropped. */
#define CELLKEEPER_NO_ADC(node) {.dev = NULL}

#define CELLKEEPER_SENSORS(node)                                                                                       \
    {                                                                                                                  \
        .voltage = CELLKEEPER_DEVICE_OR_NULL(node, voltage_sensor),                                                    \
        .current = CELLKEEPER_DEVICE_OR_NULL(node, current_sensor),                                                    \
        .temperature = CELLKEEPER_DEVICE_OR_NULL(node, temperature_sensor),                                            \
        .current_inverted = DT_PROP(node, current_sensor_inverted),                                                    \
        .full_ohms = DT_PROP_OR(node, full_ohms, 1),                                                                   \
        .output_ohms = DT_PROP_OR(node, output_ohms, 1),                                                               \
        .adc = COND_CODE_1(DT_NODE_HAS_PROP(node, io_channels), (ADC_DT_SPEC_GET), (CELLKEEPER_NO_ADC))(node),         \
    }

#define CELLKEEPER_MEASURES_VOLTAGE(node)                                                                              \
    (DT_NODE_HAS_PROP(node, voltage_sensor) || DT_NODE_HAS_PROP(node, io_channels))

#define CELLKEEPER_HAS_SENSOR(node)                                                                                    \
    (DT_NODE_HAS_PROP(node, voltage_sensor) || DT_NODE_HAS_PROP(node, current_sensor) ||                               \
     DT_NODE_HAS_PROP(node, temperature_sensor))

#define CELLKEEPER_CHECK_SENSORS(node)                                                                                 \
    CELLKEEPER_CHECK_CLASS(node, voltage_sensor, SENSOR, "voltage-sensor must be of the sensor class");                \
    CELLKEEPER_CHECK_CLASS(node, current_sensor, SENSOR, "current-sensor must be of the sensor class");                \
    CELLKEEPER_CHECK_CLASS(node, temperature_sensor, SENSOR, "temperature-sensor must be of the sensor class");        \
    CELLKEEPER_CHECK_CLASS(node, io_channels, ADC, "io-channels must be of the ADC class");                            \
    BUILD_ASSERT(!DT_NODE_HAS_PROP(node, voltage_sensor) || !DT_NODE_HAS_PROP(node, io_channels),                      \
                 DT_NODE_PATH(node) ": give voltage-sensor or io-channels, not both");                                 \
    BUILD_ASSERT(DT_NODE_HAS_PROP(node, full_ohms) == DT_NODE_HAS_PROP(node, output_ohms) &&                           \
                     DT_PROP_OR(node, output_ohms, 1) > 0 &&                                                           \
                     DT_PROP_OR(node, full_ohms, 1) >= DT_PROP_OR(node, output_ohms, 1),                               \
                 DT_NODE_PATH(node) ": a divider needs output-ohms above 0, and full-ohms of at least that")

/* Checks that the devices are usable, and sets up the ADC channel. owner is for the log. */
int cellkeeper_sensors_init(const struct device *owner, const struct cellkeeper_sensors *sensors);

/* Measures what the board can. A sensor that fails gives no reading. */
struct cellkeeper_reading cellkeeper_sensors_read(const struct cellkeeper_sensors *sensors);

#endif

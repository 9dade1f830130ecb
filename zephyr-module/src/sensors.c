#include "sensors.h"

#include <zephyr/drivers/sensor.h>
#include <zephyr/logging/log.h>
#include <zephyr/pm/device_runtime.h>

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* A sensor is asked for each channel in turn, up to the end mark. The likeliest comes first, since some drivers assert.
 */
#define END SENSOR_CHAN_ALL
static const enum sensor_channel voltage_channels[] = {SENSOR_CHAN_VOLTAGE, SENSOR_CHAN_GAUGE_VOLTAGE, END};
static const enum sensor_channel current_channels[] = {SENSOR_CHAN_CURRENT, SENSOR_CHAN_GAUGE_AVG_CURRENT, END};
static const enum sensor_channel temperature_channels[] = {SENSOR_CHAN_AMBIENT_TEMP, SENSOR_CHAN_GAUGE_TEMP,
                                                           SENSOR_CHAN_DIE_TEMP, END};

static int32_t narrowed(int64_t value)
{
    return value > INT32_MIN && value <= INT32_MAX ? (int32_t)value : CELLKEEPER_NO_READING;
}

/* Gives millionths of the channel's unit. */
static int32_t read_sensor(const struct device *sensor, const enum sensor_channel *channel)
{
    struct sensor_value value;
    int32_t reading = CELLKEEPER_NO_READING;

    if (!IS_ENABLED(CONFIG_SENSOR) || !cellkeeper_is_usable(sensor, CELLKEEPER_CLASS_SENSOR) ||
        pm_device_runtime_get(sensor) < 0) {
        return reading;
    }
    if (sensor_sample_fetch(sensor) == 0) {
        while (*channel != END && sensor_channel_get(sensor, *channel, &value) != 0) {
            channel++;
        }
        if (*channel != END) {
            reading = narrowed(sensor_value_to_micro(&value));
        }
    }
    (void)pm_device_runtime_put(sensor);
    return reading;
}

static int32_t read_adc(const struct cellkeeper_sensors *sensors)
{
    const struct adc_dt_spec *adc = &sensors->adc;
    union {
        uint16_t narrow;
        int32_t wide;
    } sample = {.wide = 0};
    const bool wide = adc->resolution > 16;
    struct adc_sequence sequence = {.buffer = &sample, .buffer_size = wide ? sizeof sample.wide : sizeof sample.narrow};

    if (adc_sequence_init_dt(adc, &sequence) != 0 || pm_device_runtime_get(adc->dev) < 0) {
        return CELLKEEPER_NO_READING;
    }
    const int error = adc_read_dt(adc, &sequence);

    (void)pm_device_runtime_put(adc->dev);
    /* Below 16 bits, even a single-ended channel may give a small negative code. */
    const bool is_signed = adc->channel_cfg.differential || adc->resolution < 16;
    int32_t value = wide ? sample.wide : is_signed ? (int16_t)sample.narrow : sample.narrow;

    if (error != 0 || cellkeeper_adc_raw_to_uv(adc, &value) != 0) {
        return CELLKEEPER_NO_READING;
    }
    return narrowed((int64_t)value * sensors->full_ohms / sensors->output_ohms);
}

int cellkeeper_sensors_init(const struct device *owner, const struct cellkeeper_sensors *sensors)
{
    if (cellkeeper_check_device(owner, sensors->voltage, CELLKEEPER_CLASS_SENSOR) != 0 ||
        cellkeeper_check_device(owner, sensors->current, CELLKEEPER_CLASS_SENSOR) != 0 ||
        cellkeeper_check_device(owner, sensors->temperature, CELLKEEPER_CLASS_SENSOR) != 0 ||
        cellkeeper_check_device(owner, sensors->adc.dev, CELLKEEPER_CLASS_ADC) != 0) {
        return -ENODEV;
    }
    if (IS_ENABLED(CONFIG_ADC) && sensors->adc.dev != NULL && adc_channel_setup_dt(&sensors->adc) != 0) {
        LOG_ERR("%s: io-channels needs a channel node that %s accepts", owner->name, sensors->adc.dev->name);
        return -EINVAL;
    }
    return 0;
}

struct cellkeeper_reading cellkeeper_sensors_read(const struct cellkeeper_sensors *sensors)
{
    const bool has_adc = IS_ENABLED(CONFIG_ADC) && cellkeeper_is_usable(sensors->adc.dev, CELLKEEPER_CLASS_ADC);
    struct cellkeeper_reading reading = {
        .voltage_uv = has_adc ? read_adc(sensors) : read_sensor(sensors->voltage, voltage_channels),
        .current_ua = read_sensor(sensors->current, current_channels),
        .temperature_mdegc = read_sensor(sensors->temperature, temperature_channels),
    };

    if (reading.current_ua != CELLKEEPER_NO_READING && sensors->current_inverted) {
        reading.current_ua = -reading.current_ua;
    }
    if (reading.temperature_mdegc != CELLKEEPER_NO_READING) {
        reading.temperature_mdegc /= 1000;
    }
    return reading;
}

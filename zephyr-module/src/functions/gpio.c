/* Zephyr's GPIO API on the spare pins of the IP6301 and the IP5312. A pin has the number that its datasheet gives it.
 */
#include <zephyr/drivers/gpio.h>

#include <cellkeeper/ip5312.h>
#include <cellkeeper/ip6301.h>

#include "function.h"

/* The IP6301's 4 and 5 are its bus. The IP5312's select the charge voltage and sense the cell's temperature. */
#define IP6301_PINS (BIT(1) | BIT(10))
#define IP5312_PINS BIT_MASK(4)
#define PIN_COUNT 11

#define PULLS (GPIO_PULL_UP | GPIO_PULL_DOWN)

/* What the pins are meant to be. */
struct wanted {
    gpio_port_pins_t configured;
    gpio_port_pins_t inputs;
    gpio_port_pins_t outputs;
    gpio_port_pins_t pull_ups;
    gpio_port_pins_t pull_downs;
    gpio_port_value_t levels;
};

struct pin_functions {
    gpio_flags_t unsupported;
    int32_t (*apply)(ck_charger_t *chip, gpio_pin_t pin, const struct wanted *wanted);
    int32_t (*read)(ck_charger_t *chip, gpio_pin_t pin, int32_t *level);
};

struct port_config {
    struct gpio_driver_config common;
    const struct device *charger;
    const struct pin_functions *functions;
};

struct port_data {
    struct gpio_driver_data common;
    struct cellkeeper_child child;
    struct wanted wanted;
};

static bool has(gpio_port_pins_t pins, gpio_pin_t pin)
{
    return (pins & BIT(pin)) != 0;
}

#define IP6301_PROPERTY(pin, NAME) ((pin) == 1 ? CK_IP6301_GPIO1_##NAME : CK_IP6301_GPIO10_##NAME)

static int32_t apply_ip6301(ck_charger_t *chip, gpio_pin_t pin, const struct wanted *wanted)
{
    /* The level comes before the driver, so that the pin does not glitch. */
    const struct {
        uint32_t property;
        int32_t value;
    } steps[] = {
        {IP6301_PROPERTY(pin, LEVEL), has(wanted->levels, pin)},
        {IP6301_PROPERTY(pin, PULL_UP_ENABLE), has(wanted->pull_ups, pin)},
        {IP6301_PROPERTY(pin, PULL_DOWN_ENABLE), has(wanted->pull_downs, pin)},
        {IP6301_PROPERTY(pin, INPUT_ENABLE), has(wanted->inputs & ~wanted->outputs, pin)},
        {IP6301_PROPERTY(pin, OUTPUT_ENABLE), has(wanted->outputs, pin)},
        {IP6301_PROPERTY(pin, FUNCTION), CK_IP6301_PIN_GPIO},
    };
    int32_t result = CK_OK;

    for (size_t i = has(wanted->outputs, pin) ? 0 : 1; i < ARRAY_SIZE(steps) && result == CK_OK; i++) {
        result = ck_ip6301_set(chip, steps[i].property, steps[i].value, NULL);
    }
    return result;
}

static int32_t read_ip6301(ck_charger_t *chip, gpio_pin_t pin, int32_t *level)
{
    return ck_ip6301_get(chip, IP6301_PROPERTY(pin, LEVEL), level);
}

static int32_t apply_ip5312(ck_charger_t *chip, gpio_pin_t pin, const struct wanted *wanted)
{
    const int32_t driven = has(wanted->levels, pin) ? CK_IP5312_PIN_HIGH : CK_IP5312_PIN_LOW;
    const int32_t undriven = has(wanted->inputs, pin) ? CK_IP5312_PIN_INPUT : CK_IP5312_PIN_OFF;

    return ck_ip5312_set(chip, CK_IP5312_GPIO0_MODE + pin, has(wanted->outputs, pin) ? driven : undriven, NULL);
}

static int32_t read_ip5312(ck_charger_t *chip, gpio_pin_t pin, int32_t *level)
{
    return ck_ip5312_get(chip, CK_IP5312_GPIO0_LEVEL + pin, level);
}

static __maybe_unused const struct pin_functions ip6301 = {GPIO_SINGLE_ENDED, apply_ip6301, read_ip6301};
static __maybe_unused const struct pin_functions ip5312 = {GPIO_SINGLE_ENDED | PULLS, apply_ip5312, read_ip5312};

static int32_t apply(const struct device *dev, gpio_port_pins_t pins)
{
    const struct port_config *config = dev->config;
    const struct port_data *data = dev->data;
    int32_t result = CK_OK;

    for (gpio_pin_t pin = 0; pin < PIN_COUNT && result == CK_OK; pin++) {
        if (has(pins, pin)) {
            result = config->functions->apply(cellkeeper_chip(config->charger), pin, &data->wanted);
        }
    }
    return result;
}

static int pin_configure(const struct device *dev, gpio_pin_t pin, gpio_flags_t flags)
{
    const struct port_config *config = dev->config;
    struct wanted *wanted = &((struct port_data *)dev->data)->wanted;

    if (pin >= PIN_COUNT || !has(config->common.port_pin_mask, pin)) {
        return -EINVAL;
    }
    const int error = flags & config->functions->unsupported ? -ENOTSUP : cellkeeper_charger_reach(config->charger);

    if (error != 0) {
        return error;
    }
    wanted->configured |= BIT(pin);
    WRITE_BIT(wanted->inputs, pin, flags & GPIO_INPUT);
    WRITE_BIT(wanted->outputs, pin, flags & GPIO_OUTPUT);
    WRITE_BIT(wanted->pull_ups, pin, flags & GPIO_PULL_UP);
    WRITE_BIT(wanted->pull_downs, pin, flags & GPIO_PULL_DOWN);
    if (flags & (GPIO_OUTPUT_INIT_HIGH | GPIO_OUTPUT_INIT_LOW)) {
        WRITE_BIT(wanted->levels, pin, flags & GPIO_OUTPUT_INIT_HIGH);
    }
    return cellkeeper_leave(config->charger, apply(dev, BIT(pin)));
}

static int port_get_raw(const struct device *dev, gpio_port_value_t *value)
{
    const struct port_config *config = dev->config;
    const struct wanted *wanted = &((const struct port_data *)dev->data)->wanted;
    const int error = cellkeeper_charger_reach(config->charger);
    int32_t result = CK_OK;

    if (error != 0) {
        return error;
    }
    *value = 0;
    for (gpio_pin_t pin = 0; pin < PIN_COUNT && result == CK_OK; pin++) {
        int32_t level = 0;

        if (has(wanted->inputs | wanted->outputs, pin)) {
            result = config->functions->read(cellkeeper_chip(config->charger), pin, &level);
        }
        WRITE_BIT(*value, pin, level);
    }
    return cellkeeper_leave(config->charger, result);
}

/* Clears some levels, and then flips some. */
static int change_levels(const struct device *dev, gpio_port_pins_t cleared, gpio_port_pins_t flipped)
{
    const struct port_config *config = dev->config;
    struct wanted *wanted = &((struct port_data *)dev->data)->wanted;
    const int error = cellkeeper_charger_reach(config->charger);

    if (error != 0) {
        return error;
    }
    wanted->levels = (wanted->levels & ~cleared) ^ flipped;
    return cellkeeper_leave(config->charger, apply(dev, (cleared | flipped) & wanted->outputs));
}

static int port_set_masked_raw(const struct device *dev, gpio_port_pins_t mask, gpio_port_value_t value)
{
    return change_levels(dev, mask, value & mask);
}

static int port_set_bits_raw(const struct device *dev, gpio_port_pins_t pins)
{
    return change_levels(dev, pins, pins);
}

static int port_clear_bits_raw(const struct device *dev, gpio_port_pins_t pins)
{
    return change_levels(dev, pins, 0);
}

static int port_toggle_bits(const struct device *dev, gpio_port_pins_t pins)
{
    return change_levels(dev, 0, pins);
}

static DEVICE_API(gpio, api) = {
    .pin_configure = pin_configure,
    .port_get_raw = port_get_raw,
    .port_set_masked_raw = port_set_masked_raw,
    .port_set_bits_raw = port_set_bits_raw,
    .port_clear_bits_raw = port_clear_bits_raw,
    .port_toggle_bits = port_toggle_bits,
};

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    const struct port_data *data = dev->data;

    if (news == CELLKEEPER_SETTINGS_LOST) {
        apply(dev, data->wanted.configured);
    }
}

static int init(const struct device *dev)
{
    const struct port_config *config = dev->config;
    struct port_data *data = dev->data;

    return cellkeeper_join(config->charger, &data->child, dev, hear);
}

#define PORT(node)                                                                                                     \
    BUILD_ASSERT(CELLKEEPER_IS_ON(node, injoinic_ip6301) || CELLKEEPER_IS_ON(node, injoinic_ip5312),                   \
                 DT_NODE_PATH(node) ": its parent must be an IP6301 or an IP5312");                                    \
    static const struct port_config CELLKEEPER_NAME(config, node) = {                                                  \
        .common.port_pin_mask = CELLKEEPER_IS_ON(node, injoinic_ip6301) ? IP6301_PINS : IP5312_PINS,                   \
        .charger = DEVICE_DT_GET(DT_PARENT(node)),                                                                     \
        .functions = CELLKEEPER_IS_ON(node, injoinic_ip6301) ? &ip6301 : &ip5312,                                      \
    };                                                                                                                 \
    static struct port_data CELLKEEPER_NAME(data, node);                                                               \
    CELLKEEPER_FUNCTION_DEFINE(node, init, &api)

DT_FOREACH_STATUS_OKAY(cellkeeper_gpio, PORT)

/* Makes a device of each charger that has only status pins. */
#include "node.h"

/* In the order of a node's lines. The first that is wired wakes the system. */
static const uint8_t pin_bits[] = {CK_PIN_INPUT, CK_PIN_CHARGING, CK_PIN_DONE};

struct pins_config {
    struct cellkeeper_charger_config common;
    struct gpio_dt_spec enable;
};

static int32_t read_pins(void *ctx, uint32_t *active)
{
    const struct cellkeeper_charger_config *config = ctx;

    *active = 0;
    ARRAY_FOR_EACH(pin_bits, i) {
        const struct gpio_dt_spec *pin = &config->lines[i].pin;
        const int level = pin->port == NULL ? 0 : gpio_is_ready_dt(pin) ? gpio_pin_get_dt(pin) : -ENODEV;

        if (level < 0) {
            return level;
        }
        *active |= level ? pin_bits[i] : 0;
    }
    return CK_OK;
}

/* The pin is left to the board's resistor until the first decision, so that a reset does not restart a charge. */
static int32_t set_enable(void *ctx, uint32_t enable)
{
    const struct gpio_dt_spec *pin = &((const struct pins_config *)ctx)->enable;

    return gpio_is_ready_dt(pin) ? gpio_pin_configure_dt(pin, enable ? GPIO_OUTPUT_ACTIVE : GPIO_OUTPUT_INACTIVE)
                                 : -ENODEV;
}

static int connect_pins(const struct device *dev)
{
    const struct pins_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    ck_pins_t pins = {
        .size = sizeof pins,
        .ctx = (void *)config,
        .read = read_pins,
        .set_enable = config->enable.port != NULL ? set_enable : NULL,
        .charge_voltage_uv = config->common.limits[CELLKEEPER_CHARGE_VOLTAGE],
        .charge_current_ua = config->common.limits[CELLKEEPER_CHARGE_CURRENT],
    };

    ARRAY_FOR_EACH(pin_bits, i) {
        pins.wired |= config->common.lines[i].pin.port != NULL ? pin_bits[i] : 0;
    }
    data->identified = true;
    if (ck_charger_init_pins(&data->charger, &pins) != CK_OK) {
        return cellkeeper_refuse(dev, "the charge voltage or current");
    }
    return 0;
}

#define PIN_CHARGER(node)                                                                                              \
    BUILD_ASSERT(CELLKEEPER_MEASURES_VOLTAGE(node), DT_NODE_PATH(node) ": give voltage-sensor or io-channels");        \
    CELLKEEPER_CHARGER_PARTS(node, CELLKEEPER_LINE(node, input_gpios), CELLKEEPER_LINE(node, charging_gpios),          \
                             CELLKEEPER_LINE(node, done_gpios))                                                        \
    static const struct pins_config CELLKEEPER_NAME(config, node) = {                                                  \
        .common = {CELLKEEPER_CHARGER_CONFIG(node), .connect = connect_pins, .has_status_pins = true},                 \
        .enable = GPIO_DT_SPEC_GET_OR(node, enable_gpios, {0}),                                                        \
    };                                                                                                                 \
    CELLKEEPER_CHARGER_DEFINE(node, cellkeeper_charger_init)

DT_FOREACH_STATUS_OKAY(cellkeeper_pin_charger, PIN_CHARGER)

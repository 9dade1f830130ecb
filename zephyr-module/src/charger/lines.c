/* The pins on which a charger tells of a change. */
#include <zephyr/logging/log.h>

#include "charger.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define FIRST_RECHECK_MS 10

static void on_change(const struct device *port, struct gpio_callback *callback, gpio_port_pins_t pins)
{
    const struct cellkeeper_line *line = CONTAINER_OF(callback, struct cellkeeper_line, callback);
    const struct cellkeeper_charger_data *data = line->charger->data;

    ARG_UNUSED(port);
    ARG_UNUSED(pins);
    if (data->suspended) {
        /* The level has woken the system. Nothing serves it now, so it would fire for ever. */
        (void)gpio_pin_interrupt_configure_dt(&line->pin, GPIO_INT_DISABLE);
    } else {
        cellkeeper_charger_wake(line->charger);
    }
}

static gpio_flags_t trigger(const struct cellkeeper_charger_config *config, const struct gpio_dt_spec *pin,
                            enum cellkeeper_listening listening)
{
    switch (listening) {
    case CELLKEEPER_FOR_POLLS:
        return config->has_status_pins ? GPIO_INT_EDGE_BOTH : GPIO_INT_EDGE_TO_ACTIVE;
    case CELLKEEPER_FOR_WAKING:
        /* Most SoCs wake from off only on a level. */
        return config->has_status_pins && gpio_pin_get_dt(pin) > 0 ? GPIO_INT_LEVEL_INACTIVE : GPIO_INT_LEVEL_ACTIVE;
    default:
        return GPIO_INT_DISABLE;
    }
}

int cellkeeper_lines_listen(const struct device *dev, enum cellkeeper_listening listening)
{
    const struct cellkeeper_charger_config *config = dev->config;
    int error = 0;

    for (const struct cellkeeper_line *line = config->lines; line < config->lines + config->line_count; line++) {
        if (line->charger == NULL) {
            continue;
        }
        if (gpio_pin_interrupt_configure_dt(&line->pin, trigger(config, &line->pin, listening)) != 0) {
            error = -EIO;
        }
        /* The first line tells of a plug. A later one may blink, and would keep waking the system. */
        if (listening == CELLKEEPER_FOR_WAKING) {
            listening = CELLKEEPER_DEAF;
        }
    }
    return error;
}

void cellkeeper_lines_init(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    bool works = true;

    for (struct cellkeeper_line *line = config->lines; line < config->lines + config->line_count; line++) {
        if (line->pin.port == NULL) {
            continue;
        }
        gpio_init_callback(&line->callback, on_change, BIT(line->pin.pin));
        if (gpio_is_ready_dt(&line->pin) && gpio_pin_configure_dt(&line->pin, GPIO_INPUT) == 0 &&
            gpio_add_callback_dt(&line->pin, &line->callback) == 0) {
            line->charger = dev;
        } else {
            works = false;
        }
    }
    if (cellkeeper_lines_listen(dev, CELLKEEPER_FOR_POLLS) != 0 || !works) {
        LOG_ERR("%s: a pin cannot interrupt, so only polls will find changes", dev->name);
    }
}

/*
 * An event that comes while another is served keeps the line active, and makes no edge. The wait doubles each time, so
 * that a line that is stuck soon costs no poll.
 */
uint32_t cellkeeper_lines_recheck_ms(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    const struct cellkeeper_line *line = config->lines;

    if (config->has_status_pins || line->charger == NULL || gpio_pin_get_dt(&line->pin) <= 0) {
        data->line_wait_ms = 0;
        return UINT32_MAX;
    }
    data->line_wait_ms = data->line_wait_ms == 0 ? FIRST_RECHECK_MS : MIN(2 * data->line_wait_ms, config->idle_poll_ms);
    return data->line_wait_ms;
}

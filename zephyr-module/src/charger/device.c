/* A charger's life: start-up, polls, callbacks, suspend and resume. */
#include <zephyr/logging/log.h>

#include "charger.h"
#include "gauge/gauge.h"
#include "regulator/regulator.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define IDENTIFY_ATTEMPTS 3
#define STATE_EVENTS                                                                                                   \
    (CK_EVENT_INPUT_CHANGED | CK_EVENT_BATTERY_CHANGED | CK_EVENT_PHASE_CHANGED | CK_EVENT_CHARGE_DONE |               \
     CK_EVENT_TEMPERATURE_CHANGED | CK_EVENT_FAULT)

static int32_t transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    const struct device *bus = ctx;

    if (k_is_in_isr()) {
        return -EWOULDBLOCK;
    }
    return rx_len == 0 ? i2c_write(bus, tx, tx_len, address) : i2c_write_read(bus, address, tx, tx_len, rx, rx_len);
}

static void delay_us(void *ctx, uint32_t us)
{
    ARG_UNUSED(ctx);
    k_sleep(K_USEC(us));
}

static bool has_interrupt(const struct cellkeeper_charger_config *config)
{
    return IS_ENABLED(CONFIG_GPIO) && config->interrupt.port != NULL;
}

static void on_interrupt(const struct device *port, struct gpio_callback *callback, gpio_port_pins_t pins)
{
    struct cellkeeper_charger_data *data = CONTAINER_OF(callback, struct cellkeeper_charger_data, interrupt);

    ARG_UNUSED(port);
    ARG_UNUSED(pins);
    cellkeeper_charger_wake(data->dev);
}

static int listen(const struct device *dev, bool on)
{
    const struct cellkeeper_charger_config *config = dev->config;
    const gpio_flags_t mode = on ? GPIO_INT_EDGE_TO_ACTIVE : GPIO_INT_DISABLE;

    return has_interrupt(config) ? gpio_pin_interrupt_configure_dt(&config->interrupt, mode) : 0;
}

static int identify(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    const ck_bus_t bus = {.ctx = (void *)config->i2c.bus, .transfer = transfer, .delay_us = delay_us};
    int32_t result = CK_ERR_BUS;

    for (int attempt = 0; attempt < IDENTIFY_ATTEMPTS && result == CK_ERR_BUS; attempt++) {
        result = ck_charger_init(&data->charger, config->chip(), &bus, config->i2c.addr);
    }
    return cellkeeper_errno(result);
}

static int configure(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    ck_thermistor_t thermistor;

    ck_charger_get_thermistor(&data->charger, &thermistor, sizeof thermistor);
    config->describe_thermistor(&thermistor);
    if (ck_charger_set_thermistor(&data->charger, &thermistor) != CK_OK) {
        return cellkeeper_refuse(dev, "the thermistor- properties");
    }
    int error = cellkeeper_policy_start(dev);

    if (error == 0 && has_interrupt(config)) {
        error = cellkeeper_errno(ck_charger_set_interrupt_events(&data->charger, STATE_EVENTS));
        ck_charger_get_interrupt_flags(&data->charger, &data->interrupt_flags);
    }
    return error;
}

static int start(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    int error = identify(dev);

    if (error == 0) {
        data->identified = true;
        error = configure(dev);
    }
    if (error == -EINVAL) {
        /* The chip's defaults may be too much for the cell, and its watchdog would bring them back. */
        ck_charger_set(&data->charger, CK_CHARGE_ENABLE, 0, NULL);
        ck_charger_set(&data->charger, CK_WATCHDOG_MS, 0, NULL);
    }
    data->started = error == 0;
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && data->started && data->gauge != NULL) {
        cellkeeper_supervisor_attach_gauge(dev);
    }
    return error;
}

static bool is_worth_polling(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    const struct cellkeeper_charger_data *data = dev->data;

    const bool may_yet_start = data->error == 0 || (data->error == -EIO && (data->identified || config->may_sleep));

    return !data->suspended && (data->started || may_yet_start);
}

static void log_change(const struct device *dev, int error)
{
    struct cellkeeper_charger_data *data = dev->data;
    uint8_t reg;
    int32_t code;

    if (error == 0) {
        LOG_INF("%s: the chip answers", dev->name);
    } else if (error == -ENODEV) {
        LOG_ERR("%s: another kind of chip is at this address", dev->name);
    } else if (error == -EIO && ck_charger_bus_error(&data->charger, &reg, &code) == CK_OK) {
        LOG_ERR("%s: a transfer at register 0x%02x failed (%d)", dev->name, reg, code);
    } else {
        LOG_ERR("%s: cannot %s (%d)", dev->name, data->started ? "poll" : "start", error);
    }
}

static int poll(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    uint32_t next_ms = config->poll_ms;
    int error = data->started ? 0 : start(dev);

    if (error == 0) {
        error = cellkeeper_policy_poll(dev, &next_ms);
    }
    if (error != 0) {
        data->state.status = CHARGER_STATUS_UNKNOWN;
    }
    if (error != data->error) {
        log_change(dev, error);
    }
    data->error = error;
    data->polled_ms = k_uptime_get();
    data->due_ms = data->polled_ms + next_ms;
    return error;
}

int cellkeeper_charger_poll(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    const int error = poll(dev);

    cellkeeper_run_after(&data->work, K_NO_WAIT);
    return error;
}

void cellkeeper_charger_wake(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    ck_charger_notify(&data->charger);
    cellkeeper_run_after(&data->work, K_NO_WAIT);
}

void cellkeeper_charger_recover(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    uint64_t flags;

    /* Those that the application has switched on stay on. */
    if (data->interrupt_flags != 0 && ck_charger_get_interrupt_flags(&data->charger, &flags) == CK_OK &&
        (data->interrupt_flags & ~flags) != 0) {
        ck_charger_set_interrupt_flags(&data->charger, flags | data->interrupt_flags);
    }
    if (IS_ENABLED(CONFIG_CELLKEEPER_REGULATOR)) {
        cellkeeper_regulators_restore(dev);
    }
}

/* Gives the time of the next poll, after making one if it is due. */
static int64_t poll_if_due(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    uint32_t pending = 0;

    ck_charger_pending(&data->charger, &pending);
    if (pending) {
        data->due_ms = MIN(data->due_ms, data->polled_ms + CELLKEEPER_POLL_GAP_MS);
    }
    if (k_uptime_get() >= data->due_ms) {
        poll(dev);
    }
    return data->due_ms;
}

static void serve(struct k_work *work)
{
    struct cellkeeper_charger_data *data =
        CONTAINER_OF(k_work_delayable_from_work(work), struct cellkeeper_charger_data, work);
    const struct device *dev = data->dev;

    k_mutex_lock(&data->lock, K_FOREVER);
    if (is_worth_polling(dev)) {
        const int64_t wait_ms = poll_if_due(dev) - k_uptime_get();

        cellkeeper_run_within(&data->work, K_MSEC(MAX(wait_ms, 0)));
    }
    const struct cellkeeper_state state = data->state;
    const charger_online_notifier_t on_online = state.online != data->notified_online ? data->online_notifier : NULL;
    const charger_status_notifier_t on_status = state.status != data->notified_status ? data->status_notifier : NULL;
    const struct device *gauge = data->gauge;
    const bool started = data->started;

    data->notified_online = state.online;
    data->notified_status = state.status;
    k_mutex_unlock(&data->lock);

    if (on_online != NULL) {
        on_online(state.online);
    }
    if (on_status != NULL) {
        on_status(state.status);
    }
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && started) {
        cellkeeper_supervisor_follow_up(dev);
    }
    if (CELLKEEPER_GAUGE_PERSISTS && gauge != NULL) {
        cellkeeper_gauge_keep_saved(gauge);
    }
}

static int connect_interrupt(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    const struct gpio_dt_spec *pin = &config->interrupt;

    gpio_init_callback(&data->interrupt, on_interrupt, BIT(pin->pin));
    if (!gpio_is_ready_dt(pin) || gpio_pin_configure_dt(pin, GPIO_INPUT) != 0 ||
        gpio_add_callback_dt(pin, &data->interrupt) != 0 || listen(dev, true) != 0) {
        return -EIO;
    }
    return 0;
}

int cellkeeper_charger_init(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;

    data->dev = dev;
    k_mutex_init(&data->lock);
    k_work_init_delayable(&data->work, serve);
    if (!i2c_is_ready_dt(&config->i2c)) {
        LOG_ERR("%s: %s is not ready", dev->name, config->i2c.bus->name);
        return -ENODEV;
    }
    /* A cell is safer with a supervisor that lacks a sensor or the pin, and knows it, than with none. */
    (void)cellkeeper_sensors_init(dev, &config->sensors);
    if (has_interrupt(config) && connect_interrupt(dev) != 0) {
        LOG_ERR("%s: int-gpios cannot interrupt, so only polls will find changes", dev->name);
    }
    cellkeeper_run_and_wait(&data->work);
    return is_worth_polling(dev) ? 0 : data->error;
}

static int resume(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    data->suspended = false;
    (void)listen(dev, true);
    if (data->started) {
        if (data->resume_watchdog_ms != 0) {
            ck_charger_set(&data->charger, CK_WATCHDOG_MS, data->resume_watchdog_ms, NULL);
        }
        if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR)) {
            cellkeeper_supervisor_suspend(dev, false);
        }
    }
    /* Polls must go on even if this one fails. */
    if (cellkeeper_charger_poll(dev) == 0) {
        cellkeeper_charger_recover(dev);
    }
    return 0;
}

/* Left running with nobody to feed it, the watchdog would put the chip back to its defaults. */
static int stop_watchdog(struct cellkeeper_charger_data *data)
{
    int32_t result = ck_charger_get(&data->charger, CK_WATCHDOG_MS, &data->resume_watchdog_ms);

    if (result == CK_OK && data->resume_watchdog_ms != 0) {
        result = ck_charger_set(&data->charger, CK_WATCHDOG_MS, 0, NULL);
    }
    return result == CK_ERR_UNSUPPORTED ? 0 : cellkeeper_errno(result);
}

static int suspend(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    int error = 0;

    data->resume_watchdog_ms = 0;
    if (data->started) {
        if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR)) {
            cellkeeper_supervisor_suspend(dev, true);
        }
        error = cellkeeper_charger_poll(dev);
        error = error != 0 ? error : stop_watchdog(data);
    }
    if (error != 0 && !(config->may_sleep && data->state.online == CHARGER_ONLINE_OFFLINE)) {
        resume(dev);
        return error;
    }
    data->suspended = true;
    (void)listen(dev, false);
    return 0;
}

int cellkeeper_charger_pm_action(const struct device *dev, enum pm_device_action action)
{
    struct cellkeeper_charger_data *data = dev->data;

    /* When the idle thread puts the system to sleep, the polls go on and their timer wakes it. */
    if (!k_can_yield() || (action != PM_DEVICE_ACTION_SUSPEND && action != PM_DEVICE_ACTION_RESUME)) {
        return -ENOTSUP;
    }
    k_mutex_lock(&data->lock, K_FOREVER);
    const int error = action == PM_DEVICE_ACTION_SUSPEND ? suspend(dev) : resume(dev);

    k_mutex_unlock(&data->lock);
    return error;
}

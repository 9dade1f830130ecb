/* A charger's life: start-up, polls and callbacks. */
#include <zephyr/logging/log.h>

#include "charger.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

static int start(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    int error = config->connect(dev);

    error = error != 0 ? error : cellkeeper_policy_start(dev);
    if (error == -EINVAL) {
        /* The chip's defaults may be too much for the cell, and its watchdog would bring them back. */
        ck_charger_set(&data->charger, CK_CHARGE_ENABLE, 0, NULL);
        ck_charger_set(&data->charger, CK_WATCHDOG_MS, 0, NULL);
    }
    data->started = error == 0;
    if (CELLKEEPER_SUPERVISOR_STORES && data->started) {
        cellkeeper_supervisor_keep_saved(dev, false);
    }
    if (data->started) {
        cellkeeper_charger_tell(dev, CELLKEEPER_STARTED);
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
    const enum charger_online was_online = data->state.online;
    int error = data->started ? 0 : start(dev);

    if (error == 0) {
        error = cellkeeper_policy_poll(dev, &next_ms);
    }
    /* A plug changes the limits anyway, and so hides a reset that came with it. */
    if (error == 0 && data->state.online != was_online && !data->suspended) {
        cellkeeper_charger_recover(dev);
    }
    if (error != 0) {
        data->state.status = CHARGER_STATUS_UNKNOWN;
    }
    if (error != data->error) {
        log_change(dev, error);
    }
    data->error = error;
    data->has_news = true;
    data->polled_ms = k_uptime_get();
    data->due_ms = data->polled_ms + next_ms;
    if (IS_ENABLED(CONFIG_GPIO) && error == 0) {
        const uint32_t recheck_ms = cellkeeper_lines_recheck_ms(dev);

        data->due_ms = data->polled_ms + MIN(next_ms, recheck_ms);
    }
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

static void notify(struct cellkeeper_charger_data *data)
{
    k_mutex_lock(&data->lock, K_FOREVER);
    const struct cellkeeper_state state = data->state;
    const charger_online_notifier_t on_online = state.online != data->notified_online ? data->online_notifier : NULL;
    const charger_status_notifier_t on_status = state.status != data->notified_status ? data->status_notifier : NULL;

    data->notified_online = state.online;
    data->notified_status = state.status;
    k_mutex_unlock(&data->lock);

    if (on_online != NULL) {
        on_online(state.online);
    }
    if (on_status != NULL) {
        on_status(state.status);
    }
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
    } else if (IS_ENABLED(CONFIG_PM_DEVICE) && data->suspended) {
        cellkeeper_charger_watch_sleep(dev);
    }
    const bool started = data->started;
    const bool has_news = data->has_news;

    data->has_news = false;
    k_mutex_unlock(&data->lock);

    if (has_news) {
        cellkeeper_charger_tell(dev, CELLKEEPER_POLLED);
    }
    notify(data);
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && started) {
        const bool has_changed = cellkeeper_supervisor_deliver_events(dev);

        if (CELLKEEPER_SUPERVISOR_STORES) {
            cellkeeper_supervisor_keep_saved(dev, has_changed);
        }
    }
}

int cellkeeper_charger_init(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;

    data->dev = dev;
    data->expects_blanket_suspend = config->expects_blanket_suspend;
    k_mutex_init(&data->lock);
    k_work_init_delayable(&data->work, serve);
    if (CELLKEEPER_SUPERVISOR_STORES) {
        cellkeeper_supervisor_init_record(dev);
    }
    if (CELLKEEPER_CALIBRATES(config)) {
        cellkeeper_divider_init(dev);
    }
    /* A cell is safer with a supervisor that lacks a sensor or an interrupt, and knows it, than with none. */
    (void)cellkeeper_sensors_init(dev, &config->sensors);
    if (IS_ENABLED(CONFIG_GPIO)) {
        cellkeeper_lines_init(dev);
    }
    cellkeeper_run_and_wait(&data->work);
    return is_worth_polling(dev) ? 0 : data->error;
}

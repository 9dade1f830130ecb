/* A charger's suspend, resume and ship mode. */
#include <zephyr/logging/log.h>

#include "charger.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

static void set_listening(const struct device *dev, enum cellkeeper_listening listening)
{
    if (IS_ENABLED(CONFIG_GPIO) && cellkeeper_lines_listen(dev, listening) != 0 && listening == CELLKEEPER_FOR_WAKING) {
        LOG_ERR("%s: a pin cannot wake the system", dev->name);
    }
}

static int resume(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    /* Until this, a handler takes any interrupt for the level that wakes the system. */
    set_listening(dev, CELLKEEPER_DEAF);
    data->suspended = false;
    set_listening(dev, CELLKEEPER_FOR_POLLS);
    if (data->resume_watchdog_ms != 0) {
        ck_charger_set(&data->charger, CK_WATCHDOG_MS, data->resume_watchdog_ms, NULL);
    }
    cellkeeper_charger_tell(dev, CELLKEEPER_RESUMING);
    /* Polls must go on even if this one fails. */
    if (cellkeeper_charger_poll(dev) == 0) {
        cellkeeper_charger_recover(dev);
    }
    return 0;
}

static int prepare_sleep(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    uint32_t longest_ms = UINT32_MAX;
    const int error = data->started ? cellkeeper_policy_prepare_sleep(dev, &longest_ms) : 0;

    data->polled_ms = k_uptime_get();
    data->due_ms = longest_ms == UINT32_MAX ? INT64_MAX : data->polled_ms + longest_ms;
    return config->may_sleep && data->state.online == CHARGER_ONLINE_OFFLINE ? 0 : error;
}

static int suspend(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    data->resume_watchdog_ms = 0;
    if (data->started) {
        ck_charger_get(&data->charger, CK_WATCHDOG_MS, &data->resume_watchdog_ms);
    }
    const int error = prepare_sleep(dev);

    if (error != 0) {
        resume(dev);
        return error;
    }
    if (data->due_ms != INT64_MAX) {
        LOG_INF("%s: cannot guard the cell alone for more than %u s", dev->name,
                (uint32_t)(data->due_ms - data->polled_ms) / MSEC_PER_SEC);
    }
    data->suspended = true;
    set_listening(dev, pm_device_wakeup_is_capable(dev) ? CELLKEEPER_FOR_WAKING : CELLKEEPER_DEAF);
    /* This replaces the timer, and delivers what the last poll has found. */
    cellkeeper_run_after(&data->work, K_NO_WAIT);
    return 0;
}

/* A failed save is no reason to stay awake and drain the cell. */
static void save(const struct device *dev)
{
    const struct cellkeeper_charger_data *data = dev->data;

    if (CELLKEEPER_SUPERVISOR_STORES && data->started) {
        (void)cellkeeper_supervisor_save(dev);
    }
    cellkeeper_charger_tell(dev, CELLKEEPER_POWER_MAY_GO);
}

/* The bus may be suspended already: ZMK's soft off does that before it comes to the devices on it. */
static int on_awake_bus(const struct device *dev, int (*step)(const struct device *dev))
{
    const struct device *bus = ((const struct cellkeeper_charger_config *)dev->config)->bus;
    const bool was_suspended =
        bus != NULL && !pm_device_runtime_is_enabled(bus) && pm_device_action_run(bus, PM_DEVICE_ACTION_RESUME) == 0;
    const int error = step(dev);

    if (was_suspended) {
        (void)pm_device_action_run(bus, PM_DEVICE_ACTION_SUSPEND);
    }
    return error;
}

/* Only polls measure, and end a pause. They go on while there is a source to pay for them, or a conversion under way.
 */
static int look_after(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    const int error = cellkeeper_charger_poll(dev);
    const bool is_busy = data->state.online != CHARGER_ONLINE_OFFLINE || data->due_ms - data->polled_ms < MSEC_PER_SEC;

    return error != 0 || is_busy ? error : prepare_sleep(dev);
}

void cellkeeper_charger_watch_sleep(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;

    if (k_uptime_get() >= data->due_ms && on_awake_bus(dev, look_after) != 0) {
        data->due_ms = data->polled_ms + config->poll_ms;
    }
    if (data->due_ms != INT64_MAX) {
        cellkeeper_run_within(&data->work, K_MSEC(MAX(data->due_ms - k_uptime_get(), 0)));
    }
}

int cellkeeper_charger_pm_action(const struct device *dev, enum pm_device_action action)
{
    struct cellkeeper_charger_data *data = dev->data;

    if (!cellkeeper_accepts(action, &data->expects_blanket_suspend)) {
        return -ENOTSUP;
    }
    k_mutex_lock(&data->lock, K_FOREVER);
    const int error = on_awake_bus(dev, action == PM_DEVICE_ACTION_SUSPEND ? suspend : resume);

    k_mutex_unlock(&data->lock);
    /* sys_poweroff may follow even a failure. */
    if (action == PM_DEVICE_ACTION_SUSPEND) {
        save(dev);
    }
    return error;
}

int cellkeeper_charger_enter_ship_mode(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    if (k_is_in_isr()) {
        return -EWOULDBLOCK;
    }
    save(dev);
    int error = cellkeeper_charger_reach(dev);

    if (error == 0) {
        error = cellkeeper_policy_enter_ship_mode(dev);
        k_mutex_unlock(&data->lock);
    }
    return error;
}

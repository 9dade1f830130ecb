/* The functions of <cellkeeper/zephyr.h>. */
#include "native.h"

#include "charger/charger.h"
#include "gauge/gauge.h"

struct cellkeeper_battery cellkeeper_battery_of(const struct device *dev)
{
    if (IS_ENABLED(CONFIG_CELLKEEPER_CHARGER) && device_is_ready(dev) && dev->api == &cellkeeper_charger_api) {
        struct cellkeeper_charger_data *data = dev->data;

        return (struct cellkeeper_battery){dev, data->gauge, &data->lock};
    }
    if (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE) && device_is_ready(dev) && dev->api == &cellkeeper_gauge_api) {
        const struct cellkeeper_gauge_config *config = dev->config;
        const struct cellkeeper_gauge_data *data = dev->data;

        return (struct cellkeeper_battery){config->linked ? config->charger : NULL, dev, data->lock};
    }
    return (struct cellkeeper_battery){NULL, NULL, NULL};
}

static int check(const struct cellkeeper_battery *battery)
{
    if (battery->lock == NULL) {
        return -ENODEV;
    }
    return k_is_in_isr() ? -EWOULDBLOCK : 0;
}

int cellkeeper_lock(const struct device *dev, struct cellkeeper_native *native, k_timeout_t timeout)
{
    const struct cellkeeper_battery battery = cellkeeper_battery_of(dev);
    struct cellkeeper_charger_data *charger = battery.charger != NULL ? battery.charger->data : NULL;
    struct cellkeeper_gauge_data *gauge = battery.gauge != NULL ? battery.gauge->data : NULL;
    int error = native == NULL ? -EINVAL : check(&battery);

    error = error != 0 ? error : k_mutex_lock(battery.lock, timeout);
    if (error != 0) {
        return error;
    }
    if (charger != NULL && !charger->started) {
        k_mutex_unlock(battery.lock);
        return -EIO;
    }
    *native = (struct cellkeeper_native){
        .charger = charger != NULL ? &charger->charger : NULL,
        .gauge = gauge != NULL ? &gauge->gauge : NULL,
        IF_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR, (.supervisor = charger != NULL ? &charger->supervisor : NULL))};
    return 0;
}

int cellkeeper_unlock(const struct device *dev)
{
    const struct cellkeeper_battery battery = cellkeeper_battery_of(dev);
    int error = check(&battery);

    error = error != 0 ? error : k_mutex_unlock(battery.lock);
    if (IS_ENABLED(CONFIG_CELLKEEPER_CHARGER) && error == 0 && battery.charger != NULL) {
        cellkeeper_charger_wake(battery.charger);
    } else if (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE) && error == 0) {
        cellkeeper_gauge_wake(battery.gauge);
    }
    return error;
}

int cellkeeper_learned_profile(const struct device *dev, ck_profile_t *profile)
{
    const struct cellkeeper_battery battery = cellkeeper_battery_of(dev);
    const struct cellkeeper_gauge_config *config = battery.gauge != NULL ? battery.gauge->config : NULL;
    const int error = check(&battery);

    if (error != 0 || config == NULL || !CELLKEEPER_GAUGE_LEARNS(config)) {
        return error != 0 ? error : -ENOTSUP;
    }
    k_mutex_lock(battery.lock, K_FOREVER);
    const int32_t result = ck_learner_profile(&config->learner->learner, profile, sizeof *profile);

    k_mutex_unlock(battery.lock);
    return cellkeeper_errno(result);
}

int cellkeeper_set_event_handler(const struct device *dev, cellkeeper_event_handler_t handler, void *user_data)
{
    const struct cellkeeper_battery battery = cellkeeper_battery_of(dev);
    const int error = check(&battery);

    if (error != 0) {
        return error;
    }
    if (!IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) || battery.charger == NULL) {
        return -ENOTSUP;
    }
    struct cellkeeper_charger_data *data = battery.charger->data;

    k_mutex_lock(battery.lock, K_FOREVER);
    data->handler = handler;
    data->user_data = user_data;
    return k_mutex_unlock(battery.lock);
}

int cellkeeper_longest_sleep(const struct device *dev, uint32_t *longest_ms)
{
    const struct cellkeeper_battery battery = cellkeeper_battery_of(dev);
    int error = longest_ms == NULL ? -EINVAL : check(&battery);

    if (error != 0) {
        return error;
    }
    const struct cellkeeper_charger_data *data = battery.charger != NULL ? battery.charger->data : NULL;

    k_mutex_lock(battery.lock, K_FOREVER);
    if (data != NULL && !data->suspended) {
        error = -EBUSY;
    } else {
        *longest_ms = data == NULL ? UINT32_MAX : CLAMP(data->due_ms - k_uptime_get(), 0, UINT32_MAX);
    }
    k_mutex_unlock(battery.lock);
    return error;
}

int cellkeeper_save(const struct device *dev)
{
    const struct cellkeeper_battery battery = cellkeeper_battery_of(dev);
    int error = check(&battery);

    if (error != 0 || !CELLKEEPER_STORES) {
        return error != 0 ? error : -ENOTSUP;
    }
    if (CELLKEEPER_SUPERVISOR_STORES && battery.charger != NULL) {
        error = cellkeeper_supervisor_save(battery.charger);
    }
    if (CELLKEEPER_GAUGE_STORES && battery.gauge != NULL) {
        const int gauge_error = cellkeeper_gauge_save(battery.gauge);

        error = error != 0 ? error : gauge_error;
    }
    return error;
}

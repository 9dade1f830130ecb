/* Passes a supervisor's events to the log and the application. */
#include <zephyr/logging/log.h>

#include "charger.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

static void log_event(const struct device *dev, const ck_supervisor_event_t *event)
{
    if (event->kind == CK_SUPERVISOR_EVENT_SAVE_NEEDED) {
        return;
    }
    if (event->kind != CK_SUPERVISOR_EVENT_STATE_CHANGED) {
        LOG_INF("%s: %s", dev->name, ck_supervisor_event_text(event->kind));
    } else if (event->state == CK_STATE_FAULT) {
        LOG_ERR("%s: %s", dev->name, ck_supervisor_reason_text(event->reason));
    } else if (event->reason == CK_REASON_NONE) {
        LOG_INF("%s: %s", dev->name, ck_supervisor_state_text(event->state));
    } else {
        LOG_INF("%s: %s (%s)", dev->name, ck_supervisor_state_text(event->state),
                ck_supervisor_reason_text(event->reason));
    }
}

/* Gives the CK_SUPERVISOR_EVENT_ value of the event, or 0 if there was none. */
static int32_t deliver_event(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_event_t event = {.kind = 0};

    k_mutex_lock(&data->lock, K_FOREVER);
    const bool found = ck_supervisor_take_event(&data->supervisor, &event, sizeof event) == CK_OK;
    const cellkeeper_event_handler_t handler = data->handler;
    void *user_data = data->user_data;

    if (!data->suspended &&
        (event.kind == CK_SUPERVISOR_EVENT_OVERFLOW || event.kind == CK_SUPERVISOR_EVENT_SETTINGS_RESTORED)) {
        cellkeeper_charger_recover(dev);
    }
    k_mutex_unlock(&data->lock);

    if (found) {
        log_event(dev, &event);
    }
    if (found && handler != NULL) {
        handler(dev, &event, user_data);
    }
    return event.kind;
}

bool cellkeeper_supervisor_deliver_events(const struct device *dev)
{
    bool has_changed = false;
    int32_t kind;

    while ((kind = deliver_event(dev)) != 0) {
        has_changed |= kind == CK_SUPERVISOR_EVENT_OVERFLOW || kind == CK_SUPERVISOR_EVENT_SAVE_NEEDED;
    }
    return has_changed;
}

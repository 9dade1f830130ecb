/* Zephyr's charger API. */
#include "charger.h"

int cellkeeper_charger_take(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    int error = cellkeeper_take(&data->lock, K_FOREVER);

    if (error == 0 && (data->suspended || !data->started)) {
        error = data->suspended ? -EBUSY : -EIO;
        k_mutex_unlock(&data->lock);
    }
    return error;
}

/* The application may lower what the devicetree gives, and may raise it again no further. */
static int32_t maximum(const struct cellkeeper_charger_config *config, enum cellkeeper_limit limit)
{
    if (limit >= CELLKEEPER_CEILING_COUNT) {
        return INT32_MAX;
    }
    if (limit == CELLKEEPER_TERMINATION_CURRENT || config->limits[limit] == 0) {
        return config->limits[CELLKEEPER_CHARGE_CURRENT];
    }
    return config->limits[limit];
}

static bool can_set(struct cellkeeper_charger_data *data, uint32_t property)
{
    ck_range_t range;

    return ck_charger_range(&data->charger, property, &range, sizeof range) == CK_OK && range.writable;
}

int cellkeeper_charger_set_limit(const struct device *dev, enum cellkeeper_limit limit, int32_t value)
{
    struct cellkeeper_charger_data *data = dev->data;
    int error = cellkeeper_charger_take(dev);

    if (error != 0) {
        return error;
    }
    if (!can_set(data, cellkeeper_limit_property(limit))) {
        error = -ENOTSUP;
    } else if (value <= 0 || value > maximum(dev->config, limit)) {
        error = -EINVAL;
    } else {
        error = cellkeeper_policy_set_limit(dev, limit, value);
    }
    if (error == 0) {
        error = cellkeeper_charger_poll(dev);
    }
    k_mutex_unlock(&data->lock);
    return error;
}

int cellkeeper_charger_enable(const struct device *dev, bool enable)
{
    struct cellkeeper_charger_data *data = dev->data;
    int error = cellkeeper_charger_take(dev);

    if (error != 0) {
        return error;
    }
    error = enable || can_set(data, CK_CHARGE_ENABLE) ? cellkeeper_policy_enable(dev, enable) : -ENOTSUP;
    if (error == 0) {
        error = cellkeeper_charger_poll(dev);
    }
    k_mutex_unlock(&data->lock);
    return error;
}

/* Gives the limit that a property stands for and its member of the union, or NULL. */
static uint32_t *limit_member(charger_prop_t prop, union charger_propval *val, enum cellkeeper_limit *limit)
{
    switch (prop) {
    case CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV:
        *limit = CELLKEEPER_CHARGE_VOLTAGE;
        return &val->const_charge_voltage_uv;
    case CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA:
        *limit = CELLKEEPER_CHARGE_CURRENT;
        return &val->const_charge_current_ua;
    case CHARGER_PROP_INPUT_REGULATION_CURRENT_UA:
        *limit = CELLKEEPER_INPUT_CURRENT;
        return &val->input_current_regulation_current_ua;
    case CHARGER_PROP_PRECHARGE_CURRENT_UA:
        *limit = CELLKEEPER_PRECHARGE_CURRENT;
        return &val->precharge_current_ua;
    case CHARGER_PROP_CHARGE_TERM_CURRENT_UA:
        *limit = CELLKEEPER_TERMINATION_CURRENT;
        return &val->charge_term_current_ua;
    case CHARGER_PROP_INPUT_REGULATION_VOLTAGE_UV:
        *limit = CELLKEEPER_INPUT_VOLTAGE;
        return &val->input_voltage_regulation_voltage_uv;
    default:
        return NULL;
    }
}

static int get_state(const struct device *dev, charger_prop_t prop, union charger_propval *val)
{
    struct cellkeeper_charger_data *data = dev->data;
    const bool is_fresh = data->error == 0 && k_uptime_get() - data->polled_ms < CELLKEEPER_POLL_GAP_MS;
    const int error = is_fresh ? 0 : cellkeeper_charger_poll(dev);

    if (error != 0) {
        return error;
    }
    switch (prop) {
    case CHARGER_PROP_ONLINE:
        val->online = data->state.online;
        break;
    case CHARGER_PROP_PRESENT:
        val->present = data->state.present;
        break;
    case CHARGER_PROP_STATUS:
        val->status = data->state.status;
        break;
    case CHARGER_PROP_CHARGE_TYPE:
        val->charge_type = data->state.charge_type;
        break;
    default:
        val->health = data->state.health;
        break;
    }
    return 0;
}

static int get_locked(const struct device *dev, charger_prop_t prop, union charger_propval *val)
{
    struct cellkeeper_charger_data *data = dev->data;
    enum cellkeeper_limit limit;
    uint32_t *member = limit_member(prop, val, &limit);

    if (member != NULL) {
        return cellkeeper_errno(ck_charger_get(&data->charger, cellkeeper_limit_property(limit), (int32_t *)member));
    }
    switch (prop) {
    case CHARGER_PROP_ONLINE:
    case CHARGER_PROP_PRESENT:
    case CHARGER_PROP_STATUS:
    case CHARGER_PROP_CHARGE_TYPE:
    case CHARGER_PROP_HEALTH:
        return get_state(dev, prop, val);
    default:
        return -ENOTSUP;
    }
}

static int get_property(const struct device *dev, charger_prop_t prop, union charger_propval *val)
{
    struct cellkeeper_charger_data *data = dev->data;
    int error = cellkeeper_charger_take(dev);

    if (error == 0) {
        error = get_locked(dev, prop, val);
        k_mutex_unlock(&data->lock);
    }
    return error;
}

static int set_notifier(const struct device *dev, charger_prop_t prop, const union charger_propval *val)
{
    struct cellkeeper_charger_data *data = dev->data;
    const int error = cellkeeper_take(&data->lock, K_FOREVER);

    if (error != 0) {
        return error;
    }
    if (prop == CHARGER_PROP_STATUS_NOTIFICATION) {
        data->status_notifier = val->status_notification;
    } else {
        data->online_notifier = val->online_notification;
    }
    k_mutex_unlock(&data->lock);
    return 0;
}

static int set_property(const struct device *dev, charger_prop_t prop, const union charger_propval *val)
{
    enum cellkeeper_limit limit;
    const uint32_t *member = limit_member(prop, (union charger_propval *)val, &limit);

    if (member != NULL) {
        return cellkeeper_charger_set_limit(dev, limit, (int32_t)*member);
    }
    if (prop == CHARGER_PROP_STATUS_NOTIFICATION || prop == CHARGER_PROP_ONLINE_NOTIFICATION) {
        return set_notifier(dev, prop, val);
    }
    return -ENOTSUP;
}

DEVICE_API(charger, cellkeeper_charger_api) = {
    .get_property = get_property,
    .set_property = set_property,
    .charge_enable = cellkeeper_charger_enable,
};

/* Zephyr's regulator API. It works while the charger is suspended, since other devices switch their supplies then. */
#include <zephyr/logging/log.h>

#include "regulator.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define NOT_SET (-1)

static struct cellkeeper_charger_data *owner(const struct device *dev)
{
    return ((const struct cellkeeper_regulator_config *)dev->config)->charger->data;
}

static int read_property(const struct device *dev, uint32_t property, int32_t *value)
{
    const struct cellkeeper_regulator_config *config = dev->config;
    struct cellkeeper_charger_data *charger = owner(dev);
    int error = property == 0 ? -ENOSYS : cellkeeper_charger_reach(config->charger);

    if (error == 0) {
        error = cellkeeper_errno(config->functions.get(&charger->charger, property, value));
        k_mutex_unlock(&charger->lock);
    }
    return error;
}

static int write_setting(const struct device *dev, enum cellkeeper_rail_setting setting, int32_t value)
{
    const struct cellkeeper_regulator_config *config = dev->config;
    struct cellkeeper_regulator_data *data = dev->data;
    struct cellkeeper_charger_data *charger = owner(dev);
    const int error = cellkeeper_take(&charger->lock, K_FOREVER);

    if (error != 0) {
        return error;
    }
    int32_t result = config->functions.set(&charger->charger, config->properties[setting], value, NULL);

    if (result == CK_OK && setting == CELLKEEPER_RAIL_ENABLE && value && config->start != NULL) {
        result = config->start(&charger->charger);
    }
    if (result == CK_OK) {
        data->wanted[setting] = value;
    }
    k_mutex_unlock(&charger->lock);
    return cellkeeper_errno(result);
}

/* Calls visit on each value of a setting, from the highest down, until it gives true. Gives the number visited. */
static int walk(const struct device *dev, enum cellkeeper_rail_setting setting, bool (*visit)(int32_t, void *),
                void *context)
{
    const struct cellkeeper_regulator_config *config = dev->config;
    struct cellkeeper_charger_data *charger = owner(dev);
    const uint32_t property = config->properties[setting];
    const int error = property == 0 ? -ENOSYS : cellkeeper_take(&charger->lock, K_FOREVER);
    ck_range_t range = {.max = 0};
    int count = 0;

    if (error != 0) {
        return error;
    }
    int32_t result = config->functions.range(&charger->charger, property, &range, sizeof range);

    for (int32_t value = range.max; result == CK_OK;) {
        count++;
        if (visit != NULL && visit(value, context)) {
            break;
        }
        result = config->functions.round(&charger->charger, property, value - 1, &value);
    }
    k_mutex_unlock(&charger->lock);
    return count;
}

static unsigned int count(const struct device *dev, enum cellkeeper_rail_setting setting)
{
    const int total = walk(dev, setting, NULL, NULL);

    return MAX(total, 0);
}

struct place {
    unsigned int from_top;
    int32_t *value;
};

static bool take_at_place(int32_t value, void *context)
{
    struct place *place = context;

    *place->value = value;
    return place->from_top-- == 0;
}

static int list(const struct device *dev, enum cellkeeper_rail_setting setting, unsigned int index, int32_t *value)
{
    const unsigned int total = count(dev, setting);

    if (index >= total) {
        return -EINVAL;
    }
    walk(dev, setting, take_at_place, &(struct place){total - 1 - index, value});
    return 0;
}

struct window {
    int32_t min;
    int32_t max;
    bool highest;
    int32_t found;
};

static bool take_in_window(int32_t value, void *context)
{
    struct window *window = context;

    if (value >= window->min && value <= window->max) {
        window->found = value;
        return window->highest;
    }
    return value < window->min;
}

/* Zephyr checks only that the request overlaps the devicetree's window, so the callers narrow it to that. */
static int set_within(const struct device *dev, enum cellkeeper_rail_setting setting, struct window window)
{
    const int visited = walk(dev, setting, take_in_window, &window);

    if (visited < 0) {
        return visited;
    }
    return window.found == NOT_SET ? -EINVAL : write_setting(dev, setting, window.found);
}

static int set_voltage(const struct device *dev, int32_t min_uv, int32_t max_uv)
{
    const struct regulator_common_config *allowed = dev->config;

    return set_within(dev, CELLKEEPER_RAIL_VOLTAGE,
                      (struct window){MAX(min_uv, allowed->min_uv), MIN(max_uv, allowed->max_uv), false, NOT_SET});
}

static int set_current_limit(const struct device *dev, int32_t min_ua, int32_t max_ua)
{
    const struct regulator_common_config *allowed = dev->config;

    return set_within(dev, CELLKEEPER_RAIL_CURRENT,
                      (struct window){MAX(min_ua, allowed->min_ua), MIN(max_ua, allowed->max_ua), true, NOT_SET});
}

static int read_setting(const struct device *dev, enum cellkeeper_rail_setting setting, int32_t *value)
{
    return read_property(dev, ((const struct cellkeeper_regulator_config *)dev->config)->properties[setting], value);
}

static int get_voltage(const struct device *dev, int32_t *voltage_uv)
{
    return read_setting(dev, CELLKEEPER_RAIL_VOLTAGE, voltage_uv);
}

static int get_current_limit(const struct device *dev, int32_t *current_ua)
{
    return read_setting(dev, CELLKEEPER_RAIL_CURRENT, current_ua);
}

static unsigned int count_voltages(const struct device *dev)
{
    return count(dev, CELLKEEPER_RAIL_VOLTAGE);
}

static unsigned int count_current_limits(const struct device *dev)
{
    return count(dev, CELLKEEPER_RAIL_CURRENT);
}

static int list_voltage(const struct device *dev, unsigned int index, int32_t *voltage_uv)
{
    return list(dev, CELLKEEPER_RAIL_VOLTAGE, index, voltage_uv);
}

static int list_current_limit(const struct device *dev, unsigned int index, int32_t *current_ua)
{
    return list(dev, CELLKEEPER_RAIL_CURRENT, index, current_ua);
}

static bool has_switch(const struct device *dev)
{
    return ((const struct cellkeeper_regulator_config *)dev->config)->properties[CELLKEEPER_RAIL_ENABLE] != 0;
}

static int enable(const struct device *dev)
{
    return has_switch(dev) ? write_setting(dev, CELLKEEPER_RAIL_ENABLE, 1) : 0;
}

static int disable(const struct device *dev)
{
    return has_switch(dev) ? write_setting(dev, CELLKEEPER_RAIL_ENABLE, 0) : -ENOTSUP;
}

static int get_error_flags(const struct device *dev, regulator_error_flags_t *flags)
{
    const struct cellkeeper_regulator_config *config = dev->config;
    int32_t over_current;
    const int error = read_property(dev, config->over_current, &over_current);

    if (error == 0) {
        *flags = over_current ? REGULATOR_ERROR_OVER_CURRENT : 0;
    }
    return error;
}

DEVICE_API(regulator, cellkeeper_regulator_api) = {
    .enable = enable,
    .disable = disable,
    .count_voltages = count_voltages,
    .list_voltage = list_voltage,
    .set_voltage = set_voltage,
    .get_voltage = get_voltage,
    .count_current_limits = count_current_limits,
    .list_current_limit = list_current_limit,
    .set_current_limit = set_current_limit,
    .get_current_limit = get_current_limit,
    .get_error_flags = get_error_flags,
};

static void restore(const struct device *dev)
{
    const struct cellkeeper_regulator_config *config = dev->config;
    const struct cellkeeper_regulator_data *data = dev->data;
    const bool has_input = owner(dev)->state.online != CHARGER_ONLINE_OFFLINE;

    ARRAY_FOR_EACH(data->wanted, setting) {
        const int32_t wanted = data->wanted[setting];
        const bool drives_input = config->properties[setting] == CK_BOOST_ENABLE && wanted == 1 && has_input;
        int32_t actual;

        if (wanted == NOT_SET || drives_input || (read_setting(dev, setting, &actual) == 0 && actual == wanted)) {
            continue;
        }
        /* An output must not come on at a voltage that nobody asked for. */
        if (write_setting(dev, setting, wanted) != 0) {
            LOG_ERR("%s: cannot restore its settings", dev->name);
            return;
        }
    }
}

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    if (news == CELLKEEPER_SETTINGS_LOST) {
        restore(dev);
    }
}

/* Zephyr's common code holds a voltage to the devicetree's window at start, but not a current limit. */
static int confine_current_limit(const struct device *dev)
{
    const struct regulator_common_config *allowed = dev->config;
    int32_t current_ua;

    if (allowed->min_ua == INT32_MIN && allowed->max_ua == INT32_MAX) {
        return 0;
    }
    const int error = get_current_limit(dev, &current_ua);

    if (error != 0 || IN_RANGE(current_ua, allowed->min_ua, allowed->max_ua)) {
        return error;
    }
    return set_current_limit(dev, allowed->min_ua, allowed->max_ua);
}

int cellkeeper_regulator_init(const struct device *dev)
{
    const struct cellkeeper_regulator_config *config = dev->config;
    struct cellkeeper_regulator_data *data = dev->data;
    int32_t enabled = 1;

    *data =
        (struct cellkeeper_regulator_data){.child = {.dev = dev, .hear = hear}, .wanted = {NOT_SET, NOT_SET, NOT_SET}};
    regulator_common_data_init(dev);
    if (!device_is_ready(config->charger)) {
        return -ENODEV;
    }
    int error = has_switch(dev) ? read_setting(dev, CELLKEEPER_RAIL_ENABLE, &enabled) : 0;

    error = error != 0 ? error : confine_current_limit(dev);
    error = error != 0 ? error : regulator_common_init(dev, enabled);
    if (error != 0) {
        LOG_ERR("%s: cannot honour the regulator- properties of %s (%d)", config->charger->name, dev->name, error);
        return error;
    }
    cellkeeper_charger_adopt(config->charger, &data->child);
    return 0;
}

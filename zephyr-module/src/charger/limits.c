/* The settings that the driver holds itself: those that no supervisor does. */
#include <zephyr/logging/log.h>

#include "charger.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

static const uint8_t properties[CELLKEEPER_LIMIT_COUNT] = {
    [CELLKEEPER_CHARGE_VOLTAGE] = CK_CHARGE_VOLTAGE_UV,
    [CELLKEEPER_CHARGE_CURRENT] = CK_CHARGE_CURRENT_UA,
    [CELLKEEPER_INPUT_CURRENT] = CK_INPUT_CURRENT_LIMIT_UA,
    [CELLKEEPER_PRECHARGE_CURRENT] = CK_PRECHARGE_CURRENT_UA,
    [CELLKEEPER_TERMINATION_CURRENT] = CK_TERMINATION_CURRENT_UA,
    [CELLKEEPER_INPUT_VOLTAGE] = CK_INPUT_VOLTAGE_LIMIT_UV,
    [CELLKEEPER_RECHARGE_OFFSET] = CK_RECHARGE_OFFSET_UV,
};

static const char *const names[CELLKEEPER_LIMIT_COUNT] = {
    [CELLKEEPER_CHARGE_VOLTAGE] = "constant-charge-voltage-max-microvolt",
    [CELLKEEPER_CHARGE_CURRENT] = "constant-charge-current-max-microamp",
    [CELLKEEPER_INPUT_CURRENT] = "input-current-limit-microamp",
    [CELLKEEPER_PRECHARGE_CURRENT] = "precharge-current-microamp",
    [CELLKEEPER_TERMINATION_CURRENT] = "charge-term-current-microamp",
    [CELLKEEPER_INPUT_VOLTAGE] = "input-voltage-limit-microvolt",
    [CELLKEEPER_RECHARGE_OFFSET] = "re-charge-voltage-microvolt",
};

uint32_t cellkeeper_limit_property(enum cellkeeper_limit limit)
{
    return properties[limit];
}

const char *cellkeeper_limit_name(enum cellkeeper_limit limit)
{
    return IS_ENABLED(CONFIG_LOG) ? names[limit] : "";
}

int cellkeeper_refuse(const struct device *dev, const char *name)
{
    LOG_ERR("%s: cannot honour %s", dev->name, name);
    return -EINVAL;
}

int cellkeeper_limit_hold(const struct device *dev, enum cellkeeper_limit limit, int32_t value)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_range_t range;

    if (ck_charger_range(&data->charger, properties[limit], &range, sizeof range) != CK_OK || !range.writable) {
        return -ENOTSUP;
    }
    /* A chip honours a ceiling that it cannot reach. */
    if (limit < CELLKEEPER_CEILING_COUNT) {
        value = MIN(value, range.max);
    }
    return cellkeeper_errno(ck_charger_round(&data->charger, properties[limit], value, &data->held[limit]));
}

/* The IP5312 has neither setting, but may keep within them all the same. */
static int check_without_setting(const struct device *dev, enum cellkeeper_limit limit)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    int32_t actual = INT32_MAX;

    if (limit == CELLKEEPER_INPUT_CURRENT) {
        actual = data->held[CELLKEEPER_CHARGE_CURRENT];
    } else if (limit == CELLKEEPER_CHARGE_VOLTAGE &&
               ck_charger_get(&data->charger, CK_CHARGE_VOLTAGE_UV, &actual) == CK_ERR_BUS) {
        return -EIO;
    }
    return actual <= config->limits[limit] ? 0 : -EINVAL;
}

int cellkeeper_limits_start(const struct device *dev, enum cellkeeper_limit first)
{
    const struct cellkeeper_charger_config *config = dev->config;

    for (enum cellkeeper_limit limit = first; limit < CELLKEEPER_LIMIT_COUNT; limit++) {
        int error = config->limits[limit] == 0 ? 0 : cellkeeper_limit_hold(dev, limit, config->limits[limit]);

        if (error == -ENOTSUP) {
            error = check_without_setting(dev, limit);
        }
        if (error != 0) {
            return error == -EIO ? error : cellkeeper_refuse(dev, cellkeeper_limit_name(limit));
        }
    }
    return 0;
}

int cellkeeper_limits_apply(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    int written = 0;

    if (config->hold_thermistor != NULL && config->hold_thermistor(&data->charger) != CK_OK) {
        return -EIO;
    }
    ARRAY_FOR_EACH(data->held, limit) {
        int32_t actual = 0;

        if (data->held[limit] == 0) {
            continue;
        }
        int32_t result = ck_charger_get(&data->charger, properties[limit], &actual);

        if (result != CK_ERR_BUS && actual != data->held[limit]) {
            result = ck_charger_set(&data->charger, properties[limit], data->held[limit], NULL);
            written++;
        }
        if (result != CK_OK) {
            return cellkeeper_errno(result);
        }
    }
    return written;
}

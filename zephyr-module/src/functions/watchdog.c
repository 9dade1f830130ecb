/* Zephyr's watchdog API on the BQ25630 and the AXP2585. From wdt_setup on, the application feeds it and the polls do
 * not. */
#include <zephyr/drivers/watchdog.h>

#include <cellkeeper/axp2585.h>
#include <cellkeeper/bq25630.h>

#include "function.h"

struct watchdog_config {
    const struct device *charger;
    int32_t (*set)(ck_charger_t *chip, uint32_t property, int32_t value, int32_t *applied);
    /* The switch that makes an expiry take the system's power away. */
    uint32_t cuts_power;
};

struct watchdog_data {
    struct cellkeeper_child child;
    /* 0 until a timeout is installed. */
    int32_t period_ms;
    bool cuts_power;
    bool is_running;
};

/* Zephyr's API rounds a timeout up. Gives 0 if the chip has none that long. */
static int32_t period_of_at_least(ck_charger_t *chip, uint32_t wanted_ms)
{
    ck_range_t range = {.max = 0};
    int32_t found_ms = 0;
    int32_t result = ck_charger_range(chip, CK_WATCHDOG_MS, &range, sizeof range);

    for (int32_t period_ms = range.max; result == CK_OK && period_ms > 0 && (uint32_t)period_ms >= wanted_ms;) {
        found_ms = period_ms;
        result = ck_charger_round(chip, CK_WATCHDOG_MS, period_ms - 1, &period_ms);
    }
    return found_ms;
}

static int install_timeout(const struct device *dev, const struct wdt_timeout_cfg *timeout)
{
    const struct watchdog_config *config = dev->config;
    struct watchdog_data *data = dev->data;

    if (timeout->callback != NULL || (timeout->flags & WDT_FLAG_RESET_MASK) == WDT_FLAG_RESET_CPU_CORE) {
        return -ENOTSUP;
    }
    if (timeout->window.min != 0 || timeout->window.max == 0) {
        return -EINVAL;
    }
    if (data->period_ms != 0) {
        return data->is_running ? -EBUSY : -ENOMEM;
    }
    const int error = cellkeeper_charger_reach(config->charger);

    if (error != 0) {
        return error;
    }
    data->period_ms = period_of_at_least(cellkeeper_chip(config->charger), timeout->window.max);
    data->cuts_power = (timeout->flags & WDT_FLAG_RESET_MASK) == WDT_FLAG_RESET_SOC;
    return cellkeeper_leave(config->charger, data->period_ms != 0 ? CK_OK : CK_ERR_RANGE);
}

static int32_t start(const struct device *dev)
{
    const struct watchdog_config *config = dev->config;
    const struct watchdog_data *data = dev->data;
    ck_charger_t *chip = cellkeeper_chip(config->charger);
    const int32_t result = ck_charger_set(chip, CK_WATCHDOG_MS, data->period_ms, NULL);

    return result != CK_OK ? result : config->set(chip, config->cuts_power, data->cuts_power, NULL);
}

/* A charger's suspend stops the watchdog, but the chip knows nothing of the CPU's sleep or of a debugger. */
static int setup(const struct device *dev, uint8_t options)
{
    const struct watchdog_config *config = dev->config;
    struct watchdog_data *data = dev->data;

    if (options != 0) {
        return -ENOTSUP;
    }
    if (data->is_running || data->period_ms == 0) {
        return data->is_running ? -EBUSY : -EINVAL;
    }
    const int error = cellkeeper_charger_take(config->charger);

    if (error != 0) {
        return error;
    }
    int32_t result = ck_charger_feed_watchdog(cellkeeper_chip(config->charger));

    result = result != CK_OK ? result : start(dev);
    data->is_running = result == CK_OK;
    cellkeeper_policy_lend_watchdog(config->charger, data->is_running);
    return cellkeeper_leave(config->charger, result);
}

static int disable(const struct device *dev)
{
    const struct watchdog_config *config = dev->config;
    struct watchdog_data *data = dev->data;
    ck_charger_t *chip = cellkeeper_chip(config->charger);
    const int error = data->is_running ? cellkeeper_charger_take(config->charger) : -EFAULT;

    if (error != 0) {
        return error;
    }
    int32_t result = config->set(chip, config->cuts_power, 0, NULL);

    result = result != CK_OK ? result : ck_charger_set(chip, CK_WATCHDOG_MS, 0, NULL);
    if (result == CK_OK) {
        data->is_running = false;
        data->period_ms = 0;
        cellkeeper_policy_lend_watchdog(config->charger, false);
    }
    return cellkeeper_leave(config->charger, result);
}

static int feed(const struct device *dev, int channel)
{
    const struct watchdog_config *config = dev->config;
    const struct watchdog_data *data = dev->data;
    const int error = channel != 0 || data->period_ms == 0 ? -EINVAL : cellkeeper_charger_reach(config->charger);

    return error != 0 ? error
                      : cellkeeper_leave(config->charger, ck_charger_feed_watchdog(cellkeeper_chip(config->charger)));
}

static DEVICE_API(wdt, api) = {.setup = setup, .disable = disable, .install_timeout = install_timeout, .feed = feed};

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    const struct watchdog_data *data = dev->data;

    if (news == CELLKEEPER_SETTINGS_LOST && data->is_running) {
        start(dev);
    }
}

static int init(const struct device *dev)
{
    const struct watchdog_config *config = dev->config;
    struct watchdog_data *data = dev->data;

    return cellkeeper_join(config->charger, &data->child, dev, hear);
}

#define WATCHDOG(node)                                                                                                 \
    BUILD_ASSERT(CELLKEEPER_IS_ON(node, ti_bq25630) || CELLKEEPER_IS_ON(node, x_powers_axp2585),                       \
                 DT_NODE_PATH(node) ": its parent must be a BQ25630 or an AXP2585");                                   \
    static const struct watchdog_config CELLKEEPER_NAME(config, node) = {                                              \
        .charger = DEVICE_DT_GET(DT_PARENT(node)),                                                                     \
        .set = CELLKEEPER_IS_ON(node, ti_bq25630) ? ck_bq25630_set : ck_axp2585_set,                                   \
        .cuts_power = CELLKEEPER_IS_ON(node, ti_bq25630) ? CK_BQ25630_WATCHDOG_RESET_ENABLE                            \
                                                         : CK_AXP2585_POWER_OFF_BY_WATCHDOG_ENABLE,                    \
    };                                                                                                                 \
    static struct watchdog_data CELLKEEPER_NAME(data, node);                                                           \
    CELLKEEPER_FUNCTION_DEFINE(node, init, &api)

DT_FOREACH_STATUS_OKAY(cellkeeper_watchdog, WATCHDOG)

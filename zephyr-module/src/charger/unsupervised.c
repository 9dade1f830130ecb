/* Runs a charger with no supervisor: holds its limits and feeds its watchdog. */
#include "charger.h"

int cellkeeper_policy_start(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    int32_t period_ms;

    if (config->strap_uv != 0) {
        ck_charger_set(&data->charger, CK_STRAP_VOLTAGE_UV, config->strap_uv, NULL);
    }
    if (config->watchdog_ms >= 0 &&
        ck_charger_round(&data->charger, CK_WATCHDOG_MS, config->watchdog_ms, &period_ms) != CK_OK) {
        return cellkeeper_refuse(dev, "watchdog-timeout-ms");
    }
    return cellkeeper_limits_start(dev, CELLKEEPER_CHARGE_VOLTAGE);
}

/* Only a stop is held. Some chips clear the bit when a safety timer runs out, and setting it would restart the timer.
 */
static int32_t hold_stop(struct cellkeeper_charger_data *data)
{
    int32_t enabled = 0;
    const int32_t result = data->charge_forbidden ? ck_charger_get(&data->charger, CK_CHARGE_ENABLE, &enabled) : CK_OK;

    return enabled ? ck_charger_set(&data->charger, CK_CHARGE_ENABLE, 0, NULL) : result;
}

/* Shortens next_ms to half the period. */
static int32_t feed_watchdog(const struct device *dev, uint32_t *next_ms)
{
    const struct cellkeeper_charger_config *config = dev->config;
    ck_charger_t *charger = &((struct cellkeeper_charger_data *)dev->data)->charger;
    int32_t period_ms = 0;
    const int32_t result = config->watchdog_ms < 0
                               ? ck_charger_get(charger, CK_WATCHDOG_MS, &period_ms)
                               : ck_charger_set(charger, CK_WATCHDOG_MS, config->watchdog_ms, &period_ms);

    if (period_ms == 0) {
        return result == CK_ERR_BUS ? result : CK_OK;
    }
    *next_ms = MIN(*next_ms, (uint32_t)period_ms / 2);
    return ck_charger_feed_watchdog(charger);
}

int cellkeeper_policy_poll(const struct device *dev, uint32_t *next_ms)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    ck_charger_status_t status;
    uint32_t events;

    /* Taking the events lets go of the interrupt line. */
    int32_t result = ck_charger_take_events(&data->charger, &events, NULL);

    result = result != CK_OK ? result : hold_stop(data);
    if (result != CK_OK) {
        return cellkeeper_errno(result);
    }
    const int written = cellkeeper_limits_apply(dev);

    if (written < 0) {
        return written;
    }
    if (written > 0) {
        cellkeeper_charger_recover(dev);
    }
    uint32_t watchdog_ms = UINT32_MAX;

    result = data->watchdog_is_lent ? CK_OK : feed_watchdog(dev, &watchdog_ms);
    result = result != CK_OK ? result : ck_charger_status(&data->charger, &status, sizeof status);
    if (result == CK_OK) {
        data->state = cellkeeper_state_of_chip(&status);
        *next_ms = status.input_present || config->may_sleep ? config->poll_ms : config->idle_poll_ms;
    }
    *next_ms = MIN(*next_ms, watchdog_ms);
    return cellkeeper_errno(result);
}

int cellkeeper_policy_set_limit(const struct device *dev, enum cellkeeper_limit limit, int32_t value)
{
    return cellkeeper_limit_hold(dev, limit, value);
}

int cellkeeper_policy_enable(const struct device *dev, bool enable)
{
    struct cellkeeper_charger_data *data = dev->data;

    data->charge_forbidden = !enable;
    if (!enable) {
        return 0;
    }
    const int written = cellkeeper_limits_apply(dev);

    return written < 0 ? written : cellkeeper_errno(ck_charger_set(&data->charger, CK_CHARGE_ENABLE, 1, NULL));
}

int cellkeeper_policy_enter_ship_mode(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    return cellkeeper_errno(ck_charger_enter_ship_mode(&data->charger));
}

int cellkeeper_policy_prepare_sleep(const struct device *dev, uint32_t *longest_ms)
{
    struct cellkeeper_charger_data *data = dev->data;
    uint32_t next_ms = 0;
    const int error = cellkeeper_policy_poll(dev, &next_ms);

    if (error != 0) {
        return error;
    }
    *longest_ms = UINT32_MAX;
    ck_charger_stop_measuring(&data->charger);
    /* Left running with nobody to feed it, the watchdog would put the chip back to its defaults. */
    const int32_t result = ck_charger_set(&data->charger, CK_WATCHDOG_MS, 0, NULL);

    return result == CK_ERR_UNSUPPORTED ? 0 : cellkeeper_errno(result);
}

void cellkeeper_policy_lend_watchdog(const struct device *dev, bool lend)
{
    struct cellkeeper_charger_data *data = dev->data;

    data->watchdog_is_lent = lend;
}

/* Tells whether a later try would do no better. */
static bool measure_if_missing(ck_charger_t *charger, uint32_t property, int32_t *value)
{
    return *value != CELLKEEPER_NO_READING || ck_charger_get(charger, property, value) != CK_ERR_NOT_READY;
}

bool cellkeeper_charger_measure(const struct device *dev, struct cellkeeper_reading *reading)
{
    const struct cellkeeper_charger_config *config = dev->config;
    ck_charger_t *charger = &((struct cellkeeper_charger_data *)dev->data)->charger;

    *reading = cellkeeper_sensors_read(&config->sensors);
    const bool has_voltage = measure_if_missing(charger, CK_BATTERY_VOLTAGE_UV, &reading->voltage_uv);
    const bool has_current = measure_if_missing(charger, CK_BATTERY_CURRENT_UA, &reading->current_ua);
    const bool has_temperature = measure_if_missing(charger, CK_BATTERY_TEMPERATURE_MDEGC, &reading->temperature_mdegc);

    return has_voltage && has_current && has_temperature;
}

void cellkeeper_charger_rest(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    if (data->state.online == CHARGER_ONLINE_OFFLINE) {
        ck_charger_stop_measuring(&data->charger);
    }
}

/* Runs a charger through the library's supervisor. */
#include <zephyr/logging/log.h>

#include "charger.h"
#include "gauge/gauge.h"
#include "policy_properties.h"
#include "store.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define SAVE_RETRY_MS 60000

static const struct {
    uint8_t field;
    uint8_t offset;
} limit_fields[CELLKEEPER_SUPERVISED_COUNT] = {
#define FIELD(member, MEMBER)                                                                                          \
    {                                                                                                                  \
        CK_CONFIG_##MEMBER, offsetof(ck_supervisor_config_t, member)                                                   \
    }
    [CELLKEEPER_CHARGE_VOLTAGE] = FIELD(charge_voltage_uv, CHARGE_VOLTAGE_UV),
    [CELLKEEPER_CHARGE_CURRENT] = FIELD(charge_current_ua, CHARGE_CURRENT_UA),
    [CELLKEEPER_INPUT_CURRENT] = FIELD(input_current_limit_ua, INPUT_CURRENT_LIMIT_UA),
    [CELLKEEPER_PRECHARGE_CURRENT] = FIELD(precharge_current_ua, PRECHARGE_CURRENT_UA),
    [CELLKEEPER_TERMINATION_CURRENT] = FIELD(termination_current_ua, TERMINATION_CURRENT_UA),
    [CELLKEEPER_RECHARGE_OFFSET] = FIELD(recharge_offset_uv, RECHARGE_OFFSET_UV),
};

static void put_limit(ck_supervisor_config_t *policy, enum cellkeeper_limit limit, int32_t value)
{
    *(int32_t *)((char *)policy + limit_fields[limit].offset) = value;
}

#define NAME_CASE(node, member, MEMBER, factor, property, name)                                                        \
    case CK_CONFIG_##MEMBER:                                                                                           \
        return "cellkeeper," name;

static const char *property_name(int32_t field)
{
    ARRAY_FOR_EACH(limit_fields, limit) {
        if (limit_fields[limit].field == field) {
            return cellkeeper_limit_name(limit);
        }
    }
    switch (field) {
        CELLKEEPER_FOREACH_POLICY_PROPERTY(NAME_CASE, _)
    case CK_CONFIG_SENSOR:
        return "cellkeeper,temperature-source";
    case CK_CONFIG_WATCHDOG_MS:
        return "watchdog-timeout-ms";
    case CK_CONFIG_POLL_MS:
        return "poll-interval-ms";
    case CK_CONFIG_IDLE_POLL_MS:
        return "idle-poll-interval-ms";
    default:
        return ck_supervisor_field_text(field);
    }
}

/* A file system comes up after the drivers, so this may have to wait for a later poll. */
static void load(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    uint8_t record[CK_SUPERVISOR_STATE_SIZE];

    if (!IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE) || data->loaded) {
        return;
    }
    const int length = cellkeeper_store_load(config->path, record, sizeof record);

    k_mutex_lock(&data->lock, K_FOREVER);
    data->loaded = length >= 0;
    const int32_t result = length > 0 ? ck_supervisor_restore(&data->supervisor, record, length) : CK_OK;

    k_mutex_unlock(&data->lock);
    if (result != CK_OK) {
        LOG_WRN("%s: the saved charge limit is dropped: %s", dev->name, ck_result_text(result));
    }
}

int cellkeeper_supervisor_save(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    uint8_t record[CK_SUPERVISOR_STATE_SIZE];

    if (!IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE)) {
        return -ENOTSUP;
    }
    k_mutex_lock(&data->lock, K_FOREVER);
    const bool ready = data->loaded && ck_supervisor_save(&data->supervisor, record, sizeof record, NULL) == CK_OK;

    k_mutex_unlock(&data->lock);
    return ready ? cellkeeper_store_save(config->path, record, sizeof record) : -EAGAIN;
}

/* Apart from its caller, so that the configuration is off the stack while the flash is read. */
static __noinline int init_supervisor(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_config_t policy;
    int32_t field = CK_CONFIG_NONE;

    ck_supervisor_config_init(&policy, sizeof policy);
    ARRAY_FOR_EACH(limit_fields, limit) {
        if (config->limits[limit] != 0) {
            put_limit(&policy, limit, config->limits[limit]);
        }
    }
    policy.strap_voltage_uv = config->strap_uv;
    policy.poll_ms = config->poll_ms;
    policy.idle_poll_ms = config->idle_poll_ms;
    if (config->watchdog_ms >= 0) {
        policy.watchdog_ms = config->watchdog_ms == 0 ? CK_WATCHDOG_OFF : config->watchdog_ms;
    }
    config->describe_policy(&policy);

    if (ck_supervisor_init(&data->supervisor, &data->charger, &policy) == CK_OK) {
        return 0;
    }
    if (!IS_ENABLED(CONFIG_LOG)) {
        return -EINVAL;
    }
    ck_supervisor_config_check(&data->charger, &policy, &field);
    return cellkeeper_refuse(dev, property_name(field));
}

int cellkeeper_policy_start(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    int error = init_supervisor(dev);

    if (error == 0) {
        error = cellkeeper_limits_start(dev, CELLKEEPER_SUPERVISED_COUNT);
    }
    if (error == 0) {
        data->loaded = false;
        load(dev);
    }
    return error;
}

/* A sensor that fails gives nothing, and the supervisor finds its last reading stale. */
static __noinline void pass_on_readings(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    ck_supervisor_t *supervisor = &((struct cellkeeper_charger_data *)dev->data)->supervisor;
    const struct cellkeeper_reading reading = cellkeeper_sensors_read(&config->sensors);

    if (reading.voltage_uv != CELLKEEPER_NO_READING) {
        ck_supervisor_set_voltage(supervisor, reading.voltage_uv);
    }
    if (reading.current_ua != CELLKEEPER_NO_READING) {
        ck_supervisor_set_current(supervisor, reading.current_ua);
    }
    if (reading.temperature_mdegc != CELLKEEPER_NO_READING) {
        ck_supervisor_set_temperature(supervisor, reading.temperature_mdegc);
    }
}

/* Updates the device's state, and tells whether the chip was awake. */
static __noinline bool take_report(struct cellkeeper_charger_data *data)
{
    ck_supervisor_report_t report;

    ck_supervisor_report(&data->supervisor, &report, sizeof report);
    data->state = cellkeeper_state_of_supervisor(&report);
    return report.reason != CK_REASON_ASLEEP && report.reason != CK_REASON_SHIP_MODE;
}

int cellkeeper_policy_poll(const struct device *dev, uint32_t *next_ms)
{
    struct cellkeeper_charger_data *data = dev->data;

    pass_on_readings(dev);
    const int32_t result = ck_supervisor_poll(&data->supervisor, k_uptime_get_32(), next_ms);

    if (result != CK_OK) {
        return cellkeeper_errno(result);
    }
    const int written = take_report(data) ? cellkeeper_limits_apply(dev) : 0;

    return MIN(written, 0);
}

int cellkeeper_policy_set_limit(const struct device *dev, enum cellkeeper_limit limit, int32_t value)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_config_t policy;

    if (limit >= ARRAY_SIZE(limit_fields)) {
        return cellkeeper_limit_hold(dev, limit, value);
    }
    ck_supervisor_get_config(&data->supervisor, &policy, sizeof policy);
    put_limit(&policy, limit, value);
    return cellkeeper_errno(ck_supervisor_set_config(&data->supervisor, &policy));
}

int cellkeeper_policy_enable(const struct device *dev, bool enable)
{
    struct cellkeeper_charger_data *data = dev->data;

    return cellkeeper_errno(ck_supervisor_set_charge_enable(&data->supervisor, enable));
}

int cellkeeper_policy_enter_ship_mode(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    return cellkeeper_errno(ck_supervisor_enter_ship_mode(&data->supervisor));
}

/* Whether charging is allowed, and something that the chip knows nothing of may have to stop it. */
static bool charge_needs_polls(ck_supervisor_t *supervisor)
{
    ck_supervisor_config_t policy;
    ck_supervisor_report_t report;
    int32_t limit = CK_LIMIT_NONE;

    ck_supervisor_get_config(supervisor, &policy, sizeof policy);
    ck_supervisor_report(supervisor, &report, sizeof report);
    ck_supervisor_get_limit(supervisor, &limit, NULL, NULL);
    return report.charge_enable &&
           (policy.sensor == CK_SENSOR_BOARD || (limit != CK_LIMIT_NONE && !report.full_charge));
}

void cellkeeper_supervisor_suspend(const struct device *dev, bool suspend)
{
    struct cellkeeper_charger_data *data = dev->data;

    if (suspend ? charge_needs_polls(&data->supervisor) : data->stopped_for_suspend) {
        ck_supervisor_set_charge_enable(&data->supervisor, !suspend);
        data->stopped_for_suspend = suspend;
    }
}

void cellkeeper_supervisor_attach_gauge(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    if (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE)) {
        ck_supervisor_attach_gauge(&data->supervisor, &((struct cellkeeper_gauge_data *)data->gauge->data)->gauge);
    }
}

struct cellkeeper_reading cellkeeper_policy_reading(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_report_t report;

    BUILD_ASSERT(CK_VALUE_UNKNOWN == CELLKEEPER_NO_READING);
    if (ck_supervisor_report(&data->supervisor, &report, sizeof report) != CK_OK) {
        return CELLKEEPER_EMPTY_READING;
    }
    return (struct cellkeeper_reading){report.voltage_uv, report.current_ua, report.temperature_mdegc};
}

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

static bool deliver_event(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_event_t event = {.kind = 0};

    k_mutex_lock(&data->lock, K_FOREVER);
    const bool found = ck_supervisor_take_event(&data->supervisor, &event, sizeof event) == CK_OK;
    const bool overflow = event.kind == CK_SUPERVISOR_EVENT_OVERFLOW;
    const cellkeeper_event_handler_t handler = data->handler;
    void *user_data = data->user_data;

    if ((overflow || event.kind == CK_SUPERVISOR_EVENT_SETTINGS_RESTORED) && !data->suspended) {
        cellkeeper_charger_recover(dev);
    }
    data->unsaved |= overflow || event.kind == CK_SUPERVISOR_EVENT_SAVE_NEEDED;
    k_mutex_unlock(&data->lock);

    if (found) {
        log_event(dev, &event);
    }
    if (found && handler != NULL) {
        handler(dev, &event, user_data);
    }
    return found;
}

void cellkeeper_supervisor_follow_up(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    while (deliver_event(dev)) {
    }
    load(dev);
    if (data->loaded && data->unsaved && k_uptime_get() >= data->save_retry_ms) {
        data->unsaved = cellkeeper_supervisor_save(dev) != 0;
        data->save_retry_ms = data->unsaved ? k_uptime_get() + SAVE_RETRY_MS : 0;
    }
}

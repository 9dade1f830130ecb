/* Runs a charger through the library's supervisor. */
#include "charger.h"
#include "policy_properties.h"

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

static void put(ck_supervisor_config_t *policy, size_t offset, int32_t value)
{
    *(int32_t *)((char *)policy + offset) = value;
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

static int32_t watchdog_of_node(const struct cellkeeper_charger_config *config)
{
    return config->watchdog_ms == 0 ? CK_WATCHDOG_OFF : MAX(config->watchdog_ms, 0);
}

static int init_supervisor(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_config_t policy;
    int32_t field = CK_CONFIG_NONE;

    ck_supervisor_config_init(&policy, sizeof policy);
    ARRAY_FOR_EACH(limit_fields, limit) {
        if (config->limits[limit] != 0) {
            put(&policy, limit_fields[limit].offset, config->limits[limit]);
        }
    }
    policy.strap_voltage_uv = config->strap_uv;
    policy.poll_ms = config->poll_ms;
    policy.idle_poll_ms = config->idle_poll_ms;
    policy.watchdog_ms = watchdog_of_node(config);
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
    const int error = init_supervisor(dev);

    return error != 0 ? error : cellkeeper_limits_start(dev, CELLKEEPER_SUPERVISED_COUNT);
}

/* A sensor that fails gives nothing, and the supervisor finds its last reading stale. */
static __noinline void pass_on_readings(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    ck_supervisor_t *supervisor = &((struct cellkeeper_charger_data *)dev->data)->supervisor;
    const struct cellkeeper_reading reading = cellkeeper_sensors_read(&config->sensors);

    if (reading.voltage_uv != CELLKEEPER_NO_READING && CELLKEEPER_CALIBRATES(config)) {
        cellkeeper_divider_feed(dev, reading.voltage_uv);
    } else if (reading.voltage_uv != CELLKEEPER_NO_READING) {
        ck_supervisor_set_voltage(supervisor, reading.voltage_uv);
    }
    if (reading.current_ua != CELLKEEPER_NO_READING) {
        ck_supervisor_set_current(supervisor, reading.current_ua);
    }
    if (reading.temperature_mdegc != CELLKEEPER_NO_READING) {
        ck_supervisor_set_temperature(supervisor, reading.temperature_mdegc);
    }
}

static __noinline void take_report(struct cellkeeper_charger_data *data)
{
    ck_supervisor_report_t report;

    ck_supervisor_report(&data->supervisor, &report, sizeof report);
    data->state = cellkeeper_state_of_supervisor(&report);
    data->state.asleep = report.reason == CK_REASON_ASLEEP || report.reason == CK_REASON_SHIP_MODE;
}

/* After a suspend of more than 24 days, 32 bits of milliseconds would seem to have gone back. */
static uint32_t now_ms(struct cellkeeper_charger_data *data)
{
    const int64_t uptime_ms = k_uptime_get();

    data->skipped_ms += MAX(uptime_ms - data->polled_ms - INT32_MAX / 2, 0);
    return uptime_ms - data->skipped_ms;
}

int cellkeeper_policy_poll(const struct device *dev, uint32_t *next_ms)
{
    struct cellkeeper_charger_data *data = dev->data;

    pass_on_readings(dev);
    const int32_t result = ck_supervisor_poll(&data->supervisor, now_ms(data), next_ms);

    if (result != CK_OK) {
        return cellkeeper_errno(result);
    }
    take_report(data);
    const int written = data->state.asleep ? 0 : cellkeeper_limits_apply(dev);

    return MIN(written, 0);
}

static int configure(const struct device *dev, size_t offset, int32_t value)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_config_t policy;

    ck_supervisor_get_config(&data->supervisor, &policy, sizeof policy);
    put(&policy, offset, value);
    return cellkeeper_errno(ck_supervisor_set_config(&data->supervisor, &policy));
}

int cellkeeper_policy_set_limit(const struct device *dev, enum cellkeeper_limit limit, int32_t value)
{
    if (limit >= ARRAY_SIZE(limit_fields)) {
        return cellkeeper_limit_hold(dev, limit, value);
    }
    return configure(dev, limit_fields[limit].offset, value);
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

int cellkeeper_policy_prepare_sleep(const struct device *dev, uint32_t *longest_ms)
{
    struct cellkeeper_charger_data *data = dev->data;

    pass_on_readings(dev);
    const int32_t result = ck_supervisor_prepare_sleep(&data->supervisor, now_ms(data), longest_ms);

    take_report(data);
    return cellkeeper_errno(result);
}

void cellkeeper_policy_lend_watchdog(const struct device *dev, bool lend)
{
    (void)configure(dev, offsetof(ck_supervisor_config_t, watchdog_ms),
                    lend ? CK_WATCHDOG_CALLER : watchdog_of_node(dev->config));
}

void cellkeeper_supervisor_attach_gauge(const struct device *dev, ck_gauge_t *gauge)
{
    struct cellkeeper_charger_data *data = dev->data;

    ck_supervisor_attach_gauge(&data->supervisor, gauge);
}

bool cellkeeper_supervisor_needs_gauge(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    int32_t limit = CK_LIMIT_NONE;

    ck_supervisor_get_limit(&data->supervisor, &limit, NULL, NULL);
    return limit == CK_LIMIT_GAUGE;
}

struct cellkeeper_reading cellkeeper_supervisor_reading(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    ck_supervisor_report_t report;

    BUILD_ASSERT(CK_VALUE_UNKNOWN == CELLKEEPER_NO_READING);
    if (ck_supervisor_report(&data->supervisor, &report, sizeof report) != CK_OK) {
        return CELLKEEPER_EMPTY_READING;
    }
    return (struct cellkeeper_reading){report.voltage_uv, report.current_ua, report.temperature_mdegc};
}

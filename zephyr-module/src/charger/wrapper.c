/* Puts the supervisor over any charger that has a Zephyr driver. */
#include "node.h"

/* The limits that the other driver may offer, in the order of enum cellkeeper_limit. */
static const struct {
    uint8_t ours;
    uint8_t zephyrs;
} properties[] = {
    [CELLKEEPER_CHARGE_VOLTAGE] = {CK_CHARGE_VOLTAGE_UV, CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV},
    [CELLKEEPER_CHARGE_CURRENT] = {CK_CHARGE_CURRENT_UA, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA},
    [CELLKEEPER_INPUT_CURRENT] = {CK_INPUT_CURRENT_LIMIT_UA, CHARGER_PROP_INPUT_REGULATION_CURRENT_UA},
};

/* Zephyr's API has no ranges, so the node gives them. A max of 0 stands for a limit that is not offered. */
struct span {
    int32_t min;
    int32_t max;
    int32_t step;
};

struct wrapper_config {
    struct cellkeeper_charger_config common;
    const struct device *inner;
    ck_driver_t driver;
    struct span spans[ARRAY_SIZE(properties)];
    /* Zephyr's API cannot read the charge enable back. */
    bool *is_enabled;
    /* Zephyr's notifiers name no device, so each node has its own. */
    charger_status_notifier_t on_status;
    charger_online_notifier_t on_online;
};

/* Gives an enum cellkeeper_limit, or a negative number. */
static int limit_of(const struct wrapper_config *config, uint32_t property)
{
    ARRAY_FOR_EACH(properties, limit) {
        if (properties[limit].ours == property && config->spans[limit].max != 0) {
            return limit;
        }
    }
    return -1;
}

/* An errno must not pass for one of the library's own codes. */
static int32_t result_of(int error)
{
    return error < 0 ? -error : CK_OK;
}

static int32_t range(void *ctx, uint32_t property, ck_range_t *range)
{
    const struct wrapper_config *config = ctx;
    const int limit = limit_of(config, property);

    if (limit < 0 && property != CK_CHARGE_ENABLE) {
        return CK_ERR_UNSUPPORTED;
    }
    const struct span span = limit < 0 ? (struct span){0, 1, 1} : config->spans[limit];

    *range = (ck_range_t){.size = sizeof *range, .min = span.min, .max = span.max, .step = span.step, .writable = 1};
    return CK_OK;
}

/* The node vouches for a limit that has one value, and that the driver does not offer. */
static bool is_fixed(const struct span *span, int error)
{
    return error == -ENOTSUP && span->min == span->max;
}

/* The three limits are members of the same type in Zephyr's union. */
static int32_t get(void *ctx, uint32_t property, int32_t *value)
{
    const struct wrapper_config *config = ctx;
    const int limit = limit_of(config, property);
    union charger_propval held = {0};

    if (limit < 0) {
        *value = *config->is_enabled;
        return property == CK_CHARGE_ENABLE ? CK_OK : CK_ERR_UNSUPPORTED;
    }
    const int error = charger_get_prop(config->inner, properties[limit].zephyrs, &held);

    if (is_fixed(&config->spans[limit], error)) {
        *value = config->spans[limit].max;
        return CK_OK;
    }
    *value = held.const_charge_current_ua;
    return result_of(error);
}

static int enable(const struct wrapper_config *config, bool enable)
{
    const int error = charger_charge_enable(config->inner, enable);

    if (error == 0) {
        *config->is_enabled = enable;
    }
    return error;
}

static int32_t set(void *ctx, uint32_t property, int32_t value)
{
    const struct wrapper_config *config = ctx;
    const int limit = limit_of(config, property);
    const union charger_propval wanted = {.const_charge_current_ua = value};

    if (limit < 0) {
        return property == CK_CHARGE_ENABLE ? result_of(enable(config, value)) : CK_ERR_UNSUPPORTED;
    }
    const int error = charger_set_prop(config->inner, properties[limit].zephyrs, &wanted);

    return is_fixed(&config->spans[limit], error) ? CK_OK : result_of(error);
}

/* Leaves the value as it is if the driver lacks the property. */
static int get_if_offered(const struct device *inner, charger_prop_t prop, union charger_propval *value)
{
    const int error = charger_get_prop(inner, prop, value);

    return error == -ENOTSUP ? 0 : error;
}

static int32_t phase_of(enum charger_status status, enum charger_charge_type type)
{
    if (status != CHARGER_STATUS_CHARGING) {
        return status == CHARGER_STATUS_FULL ? CK_PHASE_FULL : CK_PHASE_NOT_CHARGING;
    }
    /* Most drivers call both constant current and constant voltage fast. */
    return type == CHARGER_CHARGE_TYPE_TRICKLE ? CK_PHASE_PRECHARGE : CK_PHASE_CHARGING;
}

static uint32_t faults_of(enum charger_health health)
{
    switch (health) {
    case CHARGER_HEALTH_OVERHEAT:
        return CK_FAULT_DIE_HOT;
    case CHARGER_HEALTH_OVERVOLTAGE:
        return CK_FAULT_BATTERY_OVER_VOLTAGE;
    case CHARGER_HEALTH_UNSPEC_FAILURE:
        return CK_FAULT_CHARGER;
    case CHARGER_HEALTH_COLD:
        return CK_FAULT_BATTERY_COLD;
    case CHARGER_HEALTH_HOT:
        return CK_FAULT_BATTERY_HOT;
    case CHARGER_HEALTH_SAFETY_TIMER_EXPIRE:
        return CK_FAULT_SAFETY_TIMER;
    default:
        return 0;
    }
}

static int32_t status(void *ctx, ck_charger_status_t *status)
{
    const struct wrapper_config *config = ctx;
    union charger_propval online;
    union charger_propval state;
    union charger_propval type = {.charge_type = CHARGER_CHARGE_TYPE_UNKNOWN};
    union charger_propval health = {.health = CHARGER_HEALTH_UNKNOWN};
    int error = charger_get_prop(config->inner, CHARGER_PROP_ONLINE, &online);

    error = error != 0 ? error : charger_get_prop(config->inner, CHARGER_PROP_STATUS, &state);
    error = error != 0 ? error : get_if_offered(config->inner, CHARGER_PROP_CHARGE_TYPE, &type);
    error = error != 0 ? error : get_if_offered(config->inner, CHARGER_PROP_HEALTH, &health);
    /* Only this shows that a chip has lost a stop. */
    if (error == 0 && state.status == CHARGER_STATUS_CHARGING && !*config->is_enabled) {
        error = enable(config, false);
    }
    if (error != 0) {
        return result_of(error);
    }
    status->input_present = online.online != CHARGER_ONLINE_OFFLINE;
    status->phase = status->input_present ? phase_of(state.status, type.charge_type) : CK_PHASE_NOT_CHARGING;
    status->battery = health.health == CHARGER_HEALTH_NO_BATTERY ? CK_PRESENCE_ABSENT : CK_PRESENCE_UNKNOWN;
    status->faults = faults_of(health.health);
    return CK_OK;
}

static int connect_driver(const struct device *dev)
{
    const struct wrapper_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;

    data->identified = true;
    if (ck_charger_init_driver(&data->charger, &config->driver) != CK_OK) {
        return cellkeeper_refuse(dev, "the ranges");
    }
    /* From here on the copy of the charge enable is true. */
    return enable(config, false) == 0 ? 0 : -EIO;
}

static int init(const struct device *dev)
{
    const struct wrapper_config *config = dev->config;
    int error = cellkeeper_check_device(dev, config->inner, CELLKEEPER_CLASS_CHARGER);

    if (error == 0 && ((const struct charger_driver_api *)config->inner->api)->charge_enable == NULL) {
        error = cellkeeper_refuse(dev, "a charger that cannot be stopped");
    }
    error = error != 0 ? error : pm_device_runtime_get(config->inner);
    error = error != 0 ? error : cellkeeper_charger_init(dev);
    if (error == 0) {
        /* A driver that has no notifications leaves changes to the polls. */
        (void)charger_set_prop(config->inner, CHARGER_PROP_STATUS_NOTIFICATION,
                               &(union charger_propval){.status_notification = config->on_status});
        (void)charger_set_prop(config->inner, CHARGER_PROP_ONLINE_NOTIFICATION,
                               &(union charger_propval){.online_notification = config->on_online});
    }
    return error;
}

#define INNER(node) DT_PHANDLE(node, charger)

#define SPAN(node, range, only_value)                                                                                  \
    COND_CODE_1(DT_NODE_HAS_PROP(node, range), (DT_PROP(node, range)), ({only_value, only_value, 1}))

#define CHECK_SPAN(node, range, name)                                                                                  \
    BUILD_ASSERT(DT_PROP_LEN_OR(node, range, 3) == 3, DT_NODE_PATH(node) ": " name " must be <lowest highest step>")

#define WAKER(node, name, type)                                                                                        \
    static void CELLKEEPER_NAME(name, node)(__unused type value)                                                       \
    {                                                                                                                  \
        cellkeeper_charger_wake(DEVICE_DT_GET(node));                                                                  \
    }

#define WRAPPER(node)                                                                                                  \
    CELLKEEPER_CHECK_CLASS(node, charger, CHARGER, "charger must be of the charger class");                            \
    BUILD_ASSERT(!CELLKEEPER_IS_CHARGER(INNER(node)), DT_NODE_PATH(node) ": its charger has a supervisor already");    \
    CHECK_SPAN(node, charge_voltage_range_microvolt, "charge-voltage-range-microvolt");                                \
    CHECK_SPAN(node, charge_current_range_microamp, "charge-current-range-microamp");                                  \
    CHECK_SPAN(node, input_current_range_microamp, "input-current-range-microamp");                                    \
    CELLKEEPER_CHARGER_PARTS(node, {.charger = NULL})                                                                  \
    WAKER(node, on_status, enum charger_status)                                                                        \
    WAKER(node, on_online, enum charger_online)                                                                        \
    static bool CELLKEEPER_NAME(is_enabled, node);                                                                     \
    static const struct wrapper_config CELLKEEPER_NAME(config, node) = {                                               \
        .common = {CELLKEEPER_CHARGER_CONFIG(node), .connect = connect_driver,                                         \
                   IF_ENABLED(DT_ON_BUS(INNER(node), i2c), (.bus = DEVICE_DT_GET(DT_BUS(INNER(node)))))},              \
        .inner = DEVICE_DT_GET(INNER(node)),                                                                           \
        .driver = {.size = sizeof(ck_driver_t), .ctx = (void *)&CELLKEEPER_NAME(config, node),                         \
                   .range = range, .get = get, .set = set, .status = status},                                          \
        .spans = {SPAN(node, charge_voltage_range_microvolt, DT_PROP(node, constant_charge_voltage_max_microvolt)),    \
                  SPAN(node, charge_current_range_microamp, DT_PROP(node, constant_charge_current_max_microamp)),      \
                  SPAN(node, input_current_range_microamp, 0)},                                                        \
        .is_enabled = &CELLKEEPER_NAME(is_enabled, node),                                                              \
        .on_status = CELLKEEPER_NAME(on_status, node),                                                                 \
        .on_online = CELLKEEPER_NAME(on_online, node),                                                                 \
    };                                                                                                                 \
    CELLKEEPER_CHARGER_DEFINE(node, init)

DT_FOREACH_STATUS_OKAY(cellkeeper_supervisor, WRAPPER)

/* Turns what all kinds of charger node have in common into a device. */
#ifndef CELLKEEPER_CHARGER_NODE_H
#define CELLKEEPER_CHARGER_NODE_H

#include "charger.h"
#include "policy_properties.h"

#define CELLKEEPER_OVERWRITE(node, target, factor, property)                                                           \
    IF_ENABLED(DT_NODE_HAS_PROP(node, property), (target = (int32_t)DT_PROP(node, property) * factor;))

#define OVERWRITE_POLICY(node, member, MEMBER, factor, property, name)                                                 \
    CELLKEEPER_OVERWRITE(node, config->member, factor, cellkeeper_##property)

#define CHECK_POLICY(node, member, MEMBER, factor, property, name)                                                     \
    BUILD_ASSERT(IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) || !DT_NODE_HAS_PROP(node, cellkeeper_##property),           \
                 DT_NODE_PATH(node) ": cellkeeper," name " needs CONFIG_CELLKEEPER_SUPERVISOR");

/* The driver takes 0 for a limit that is not given. */
#define CHECK_POSITIVE(node, property, name)                                                                           \
    BUILD_ASSERT((int32_t)DT_PROP_OR(node, property, 1) > 0, DT_NODE_PATH(node) ": " name " must be above 0")

#define RECHARGE_OFFSET_UV(node)                                                                                       \
    (DT_PROP(node, constant_charge_voltage_max_microvolt) -                                                            \
     DT_PROP_OR(node, re_charge_voltage_microvolt, DT_PROP(node, constant_charge_voltage_max_microvolt)))

#define CHECK(node)                                                                                                    \
    CELLKEEPER_FOREACH_POLICY_PROPERTY(CHECK_POLICY, node)                                                             \
    CELLKEEPER_CHECK_SENSORS(node);                                                                                    \
    CHECK_POSITIVE(node, constant_charge_voltage_max_microvolt, "constant-charge-voltage-max-microvolt");              \
    CHECK_POSITIVE(node, constant_charge_current_max_microamp, "constant-charge-current-max-microamp");                \
    CHECK_POSITIVE(node, input_current_limit_microamp, "input-current-limit-microamp");                                \
    CHECK_POSITIVE(node, precharge_current_microamp, "precharge-current-microamp");                                    \
    CHECK_POSITIVE(node, charge_term_current_microamp, "charge-term-current-microamp");                                \
    CHECK_POSITIVE(node, input_voltage_limit_microvolt, "input-voltage-limit-microvolt");                              \
    CHECK_POSITIVE(node, poll_interval_ms, "poll-interval-ms");                                                        \
    CHECK_POSITIVE(node, idle_poll_interval_ms, "idle-poll-interval-ms");                                              \
    BUILD_ASSERT(!DT_NODE_HAS_PROP(node, re_charge_voltage_microvolt) || (int32_t)RECHARGE_OFFSET_UV(node) > 0,        \
                 DT_NODE_PATH(node) ": re-charge-voltage-microvolt must be below the charge voltage")

#define HAS_DIVIDER(node) COND_CODE_1(CONFIG_CELLKEEPER_DIVIDER, (DT_PROP_OR(node, calibrate_divider, 0)), (0))

#define CELLKEEPER_LINE(node, property) {.pin = GPIO_DT_SPEC_GET_OR(node, property, {0})}

/* Checks the node, and defines what CELLKEEPER_CHARGER_CONFIG refers to. The arguments after it are its lines. */
#define CELLKEEPER_CHARGER_PARTS(node, ...)                                                                            \
    CHECK(node);                                                                                                       \
    IF_ENABLED(HAS_DIVIDER(node), (static struct cellkeeper_divider CELLKEEPER_NAME(divider, node);))                  \
    static struct cellkeeper_line CELLKEEPER_NAME(lines, node)[] = {__VA_ARGS__};                                      \
    static void CELLKEEPER_NAME(describe_policy, node)(ck_supervisor_config_t * config)                                \
    {                                                                                                                  \
        config->sensor = UTIL_CAT(CK_SENSOR_, DT_STRING_UPPER_TOKEN(node, cellkeeper_temperature_source));             \
        CELLKEEPER_FOREACH_POLICY_PROPERTY(OVERWRITE_POLICY, node)                                                     \
    }

/* The members of a struct cellkeeper_charger_config that do not depend on the kind. */
#define CELLKEEPER_CHARGER_CONFIG(node)                                                                                \
    .expects_blanket_suspend = CELLKEEPER_EXPECTS_BLANKET_SUSPEND(node),                                               \
    .lines = CELLKEEPER_NAME(lines, node),                                                                             \
    .line_count = ARRAY_SIZE(CELLKEEPER_NAME(lines, node)),                                                            \
    .sensors = CELLKEEPER_SENSORS(node),                                                                               \
    .divider = COND_CODE_1(HAS_DIVIDER(node), (&CELLKEEPER_NAME(divider, node)), (NULL)),                              \
    .path = DT_NODE_PATH(node),                                                                                        \
    .limits[CELLKEEPER_CHARGE_VOLTAGE] = DT_PROP(node, constant_charge_voltage_max_microvolt),                         \
    .limits[CELLKEEPER_CHARGE_CURRENT] = DT_PROP(node, constant_charge_current_max_microamp),                          \
    .limits[CELLKEEPER_INPUT_CURRENT] =                                                                                \
        DT_PROP_OR(node, input_current_limit_microamp, DT_PROP(node, constant_charge_current_max_microamp)),           \
    .limits[CELLKEEPER_PRECHARGE_CURRENT] = DT_PROP_OR(node, precharge_current_microamp, 0),                           \
    .limits[CELLKEEPER_TERMINATION_CURRENT] = DT_PROP_OR(node, charge_term_current_microamp, 0),                       \
    .limits[CELLKEEPER_INPUT_VOLTAGE] = DT_PROP_OR(node, input_voltage_limit_microvolt, 0),                            \
    .limits[CELLKEEPER_RECHARGE_OFFSET] = RECHARGE_OFFSET_UV(node),                                                    \
    .watchdog_ms = DT_PROP_OR(node, watchdog_timeout_ms, -1),                                                          \
    .poll_ms = DT_PROP(node, poll_interval_ms),                                                                        \
    .idle_poll_ms = DT_PROP(node, idle_poll_interval_ms),                                                              \
    .describe_policy = CELLKEEPER_NAME(describe_policy, node)

/* The node's configuration must have the name CELLKEEPER_NAME(config, node). */
#define CELLKEEPER_CHARGER_DEFINE(node, init)                                                                          \
    static struct cellkeeper_charger_data CELLKEEPER_NAME(data, node);                                                 \
    PM_DEVICE_DT_DEFINE(node, cellkeeper_charger_pm_action);                                                           \
    DEVICE_DT_DEFINE(node, init, PM_DEVICE_DT_GET(node), &CELLKEEPER_NAME(data, node), &CELLKEEPER_NAME(config, node), \
                     POST_KERNEL, CONFIG_CELLKEEPER_INIT_PRIORITY, &cellkeeper_charger_api);

#endif

/* Makes a device of each charger node. */
#include <cellkeeper/tc7734.h>

#include "charger.h"
#include "policy_properties.h"

#define TC7734_OTHER_THERMISTOR_OHM 100000

/* The chip goes back to its 10 kohm circuit at each standby. */
static __maybe_unused int32_t hold_tc7734_thermistor(ck_charger_t *charger)
{
    int32_t ohm = TC7734_OTHER_THERMISTOR_OHM;
    const int32_t result = ck_tc7734_get(charger, CK_TC7734_THERMISTOR_OHM, &ohm);

    if (ohm == TC7734_OTHER_THERMISTOR_OHM) {
        return result;
    }
    return ck_tc7734_set(charger, CK_TC7734_THERMISTOR_OHM, TC7734_OTHER_THERMISTOR_OHM, NULL);
}

#define HAS_OTHER_THERMISTOR(node)                                                                                     \
    (DT_NODE_HAS_COMPAT(node, toshiba_tc7734) && DT_PROP_OR(node, thermistor_ohms, 0) == TC7734_OTHER_THERMISTOR_OHM)

#define OVERWRITE(node, target, factor, property)                                                                      \
    IF_ENABLED(DT_NODE_HAS_PROP(node, property), (target = (int32_t)DT_PROP(node, property) * factor;))

#define OVERWRITE_POLICY(node, member, MEMBER, factor, property, name)                                                 \
    OVERWRITE(node, config->member, factor, cellkeeper_##property)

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

#define DESCRIBERS(node)                                                                                               \
    static void CELLKEEPER_NAME(describe_thermistor, node)(__maybe_unused ck_thermistor_t * thermistor)                \
    {                                                                                                                  \
        OVERWRITE(node, thermistor->nominal_ohm, 1, thermistor_ohms)                                                   \
        /* The default's cold constant belongs to the default's part. */                                               \
        OVERWRITE(node, thermistor->cold_beta_k, 0, thermistor_beta_kelvin)                                            \
        OVERWRITE(node, thermistor->beta_k, 1, thermistor_beta_kelvin)                                                 \
        OVERWRITE(node, thermistor->cold_beta_k, 1, thermistor_cold_beta_kelvin)                                       \
        OVERWRITE(node, thermistor->pull_up_ohm, 1, thermistor_pull_up_ohms)                                           \
        OVERWRITE(node, thermistor->parallel_ohm, 1, thermistor_parallel_ohms)                                         \
    }                                                                                                                  \
    static void CELLKEEPER_NAME(describe_policy, node)(ck_supervisor_config_t * config)                                \
    {                                                                                                                  \
        config->sensor = UTIL_CAT(CK_SENSOR_, DT_STRING_UPPER_TOKEN(node, cellkeeper_temperature_source));             \
        CELLKEEPER_FOREACH_POLICY_PROPERTY(OVERWRITE_POLICY, node)                                                     \
    }

#define CHARGER(node, part, PART)                                                                                      \
    CHECK(node);                                                                                                       \
    DESCRIBERS(node)                                                                                                   \
    static const struct cellkeeper_charger_config CELLKEEPER_NAME(config, node) = {                                    \
        .chip = ck_##part,                                                                                             \
        .may_sleep = DT_NODE_HAS_COMPAT(node, injoinic_ip5312),                                                        \
        .i2c = I2C_DT_SPEC_GET(node),                                                                                  \
        .interrupt = GPIO_DT_SPEC_GET_OR(node, int_gpios, {0}),                                                        \
        .sensors = CELLKEEPER_SENSORS(node),                                                                           \
        .path = DT_NODE_PATH(node),                                                                                    \
        .limits =                                                                                                      \
            {                                                                                                          \
                [CELLKEEPER_CHARGE_VOLTAGE] = DT_PROP(node, constant_charge_voltage_max_microvolt),                    \
                [CELLKEEPER_CHARGE_CURRENT] = DT_PROP(node, constant_charge_current_max_microamp),                     \
                [CELLKEEPER_INPUT_CURRENT] = DT_PROP(node, input_current_limit_microamp),                              \
                [CELLKEEPER_PRECHARGE_CURRENT] = DT_PROP_OR(node, precharge_current_microamp, 0),                      \
                [CELLKEEPER_TERMINATION_CURRENT] = DT_PROP_OR(node, charge_term_current_microamp, 0),                  \
                [CELLKEEPER_INPUT_VOLTAGE] = DT_PROP_OR(node, input_voltage_limit_microvolt, 0),                       \
                [CELLKEEPER_RECHARGE_OFFSET] = RECHARGE_OFFSET_UV(node),                                               \
            },                                                                                                         \
        .strap_uv = DT_PROP_OR(node, injoinic_vset_microvolt, 0),                                                      \
        .watchdog_ms = DT_PROP_OR(node, watchdog_timeout_ms, -1),                                                      \
        .poll_ms = DT_PROP(node, poll_interval_ms),                                                                    \
        .idle_poll_ms = DT_PROP(node, idle_poll_interval_ms),                                                          \
        .describe_thermistor = CELLKEEPER_NAME(describe_thermistor, node),                                             \
        .describe_policy = CELLKEEPER_NAME(describe_policy, node),                                                     \
        .hold_thermistor = HAS_OTHER_THERMISTOR(node) ? hold_tc7734_thermistor : NULL,                                 \
    };                                                                                                                 \
    static struct cellkeeper_charger_data CELLKEEPER_NAME(data, node);                                                 \
    PM_DEVICE_DT_DEFINE(node, cellkeeper_charger_pm_action);                                                           \
    DEVICE_DT_DEFINE(node, cellkeeper_charger_init, PM_DEVICE_DT_GET(node), &CELLKEEPER_NAME(data, node),              \
                     &CELLKEEPER_NAME(config, node), POST_KERNEL, CONFIG_CELLKEEPER_INIT_PRIORITY,                     \
                     &cellkeeper_charger_api);

CELLKEEPER_FOREACH_CHARGER(CHARGER)

/* The devicetree properties that only a supervisor can honour. */
#ifndef CELLKEEPER_POLICY_PROPERTIES_H
#define CELLKEEPER_POLICY_PROPERTIES_H

/* Calls fn(node, member, MEMBER, factor, property, name) for each: member of ck_supervisor_config_t is property * factor. */
#define CELLKEEPER_FOREACH_POLICY_PROPERTY(fn, node)                                                                   \
    fn(node, slow_current_ua, SLOW_CURRENT_UA, 1, slow_current_microamp, "slow-current-microamp")                      \
    fn(node, cool_current_ua, COOL_CURRENT_UA, 1, cool_current_microamp, "cool-current-microamp")                      \
    fn(node, warm_current_ua, WARM_CURRENT_UA, 1, warm_current_microamp, "warm-current-microamp")                      \
    fn(node, warm_voltage_uv, WARM_VOLTAGE_UV, 1, warm_voltage_microvolt, "warm-voltage-microvolt")                    \
    fn(node, over_voltage_uv, OVER_VOLTAGE_UV, 1, over_voltage_microvolt, "over-voltage-microvolt")                    \
    fn(node, cold_mdegc, COLD_MDEGC, 1, cold_millicelsius, "cold-millicelsius")                                        \
    fn(node, cool_mdegc, COOL_MDEGC, 1, cool_millicelsius, "cool-millicelsius")                                        \
    fn(node, warm_mdegc, WARM_MDEGC, 1, warm_millicelsius, "warm-millicelsius")                                        \
    fn(node, hot_mdegc, HOT_MDEGC, 1, hot_millicelsius, "hot-millicelsius")                                            \
    fn(node, hysteresis_mdegc, HYSTERESIS_MDEGC, 1, hysteresis_millicelsius, "hysteresis-millicelsius")                \
    fn(node, precharge_timeout_s, PRECHARGE_TIMEOUT_S, 1, precharge_timeout_sec, "precharge-timeout-sec")              \
    fn(node, charge_timeout_s, CHARGE_TIMEOUT_S, 1, charge_timeout_sec, "charge-timeout-sec")                          \
    fn(node, rise_timeout_s, RISE_TIMEOUT_S, 1, rise_timeout_sec, "rise-timeout-sec")                                  \
    fn(node, low_mpct, LOW_MPCT, 1000, low_percent, "low-percent")                                                     \
    fn(node, critical_mpct, CRITICAL_MPCT, 1000, critical_percent, "critical-percent")                                 \
    fn(node, low_voltage_uv, LOW_VOLTAGE_UV, 1, low_voltage_microvolt, "low-voltage-microvolt")                        \
    fn(node, critical_voltage_uv, CRITICAL_VOLTAGE_UV, 1, critical_voltage_microvolt, "critical-voltage-microvolt")    \
    fn(node, reading_timeout_ms, READING_TIMEOUT_MS, 1, reading_timeout_ms, "reading-timeout-ms")

#endif

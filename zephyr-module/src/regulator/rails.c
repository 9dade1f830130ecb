/* Makes a device of each output that has a node under its charger, or under that one's child "regulators". */
#include <cellkeeper/ip5312.h>
#include <cellkeeper/ip6301.h>
#include <cellkeeper/tc7734.h>

#include "regulator.h"

/* Each list calls fn(node, child, prefix of the functions, enable, voltage, current limit, over-current, start). */
#define TC7734_RAIL(fn, node, child, NAME, voltage)                                                                    \
    fn(node, child, ck_tc7734, CK_TC7734_##NAME##_ENABLE, voltage, 0, CK_TC7734_##NAME##_OVER_CURRENT, NULL)

#define RAILS_OF_TC7734(fn, node)                                                                                      \
    TC7734_RAIL(fn, node, dcdc1, DCDC1, CK_TC7734_DCDC1_VOLTAGE_UV)                                                    \
    TC7734_RAIL(fn, node, dcdc2, DCDC2, CK_TC7734_DCDC2_VOLTAGE_UV)                                                    \
    TC7734_RAIL(fn, node, dcdc3, DCDC3, CK_TC7734_DCDC3_VOLTAGE_UV)                                                    \
    TC7734_RAIL(fn, node, dcdc4, DCDC4, 0)                                                                             \
    TC7734_RAIL(fn, node, ldo1, LDO1, CK_TC7734_LDO1_VOLTAGE_UV)                                                       \
    TC7734_RAIL(fn, node, ldo2, LDO2, CK_TC7734_LDO2_VOLTAGE_UV)

#define RAILS_OF_BQ25630(fn, node)                                                                                     \
    fn(node, boost, ck_charger, CK_BOOST_ENABLE, CK_BOOST_VOLTAGE_UV, CK_BOOST_CURRENT_LIMIT_UA, 0, NULL)

#define RAILS_OF_AXP2585 RAILS_OF_BQ25630
#define RAILS_OF_IP6301(fn, node) fn(node, ldo, ck_ip6301, 0, CK_IP6301_LDO_VOLTAGE_UV, 0, 0, NULL)
#define RAILS_OF_IP5312(fn, node) fn(node, boost, ck_charger, CK_BOOST_ENABLE, 0, 0, 0, ck_ip5312_start_boost)

#define CHIP_OF(node)                                                                                                  \
    COND_CODE_1(DT_NODE_HAS_COMPAT(DT_PARENT(node), cellkeeper_regulators), (DT_GPARENT(node)), (DT_PARENT(node)))

#define REGULATOR(node, prefix, enable, voltage, current, over_current_property, start_function)                       \
    static const struct cellkeeper_regulator_config CELLKEEPER_NAME(config, node) = {                                  \
        .common = REGULATOR_DT_COMMON_CONFIG_INIT(node),                                                               \
        .charger = DEVICE_DT_GET(CHIP_OF(node)),                                                                       \
        .functions = {prefix##_get, prefix##_set, prefix##_range, prefix##_round},                                     \
        .properties = {[CELLKEEPER_RAIL_VOLTAGE] = voltage,                                                            \
                       [CELLKEEPER_RAIL_CURRENT] = current,                                                            \
                       [CELLKEEPER_RAIL_ENABLE] = enable},                                                             \
        .over_current = over_current_property,                                                                         \
        .start = start_function,                                                                                       \
    };                                                                                                                 \
    static struct cellkeeper_regulator_data CELLKEEPER_NAME(data, node);                                               \
    DEVICE_DT_DEFINE(node, cellkeeper_regulator_init, NULL, &CELLKEEPER_NAME(data, node),                              \
                     &CELLKEEPER_NAME(config, node), POST_KERNEL, CONFIG_CELLKEEPER_INIT_PRIORITY,                     \
                     &cellkeeper_regulator_api);

#define REGULATOR_IF_OKAY(node, child, ...)                                                                            \
    IF_ENABLED(DT_NODE_HAS_STATUS(DT_CHILD(node, child), okay), (REGULATOR(DT_CHILD(node, child), __VA_ARGS__)))

#define COUNT_IF_OKAY(node, child, ...) +DT_NODE_HAS_STATUS(DT_CHILD(node, child), okay)
#define NAME_OF(node, child, ...) " " #child

/* A child with a compatible is another of the chip's functions. */
#define COUNT_IF_RAIL(child) +!DT_NODE_HAS_PROP(child, compatible)

#define RAILS(node, PART)                                                                                              \
    BUILD_ASSERT(0 DT_FOREACH_CHILD_STATUS_OKAY(node, COUNT_IF_RAIL) == 0 RAILS_OF_##PART(COUNT_IF_OKAY, node),        \
                 DT_NODE_PATH(node) ": a child must be one of:" RAILS_OF_##PART(NAME_OF, node));                       \
    RAILS_OF_##PART(REGULATOR_IF_OKAY, node)

#define RAILS_IF_PARENT(child, PART) IF_ENABLED(DT_NODE_HAS_COMPAT(child, cellkeeper_regulators), (RAILS(child, PART)))

#define REGULATORS(node, part, PART) RAILS(node, PART) DT_FOREACH_CHILD_STATUS_OKAY_VARGS(node, RAILS_IF_PARENT, PART)

CELLKEEPER_FOREACH_CHIP(REGULATORS)

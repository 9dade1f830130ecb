/* Makes a device of each gauge node. */
#include "gauge.h"

#define DEFAULT_POLL_MS 1000
#define DEFAULT_IDLE_POLL_MS 5000

#define USUAL_LFP_UV 3600000
#define HIGHEST_LFP_UV 3800000
#define HIGH_VOLTAGE_CELL_UV 4250000
#define HIGHEST_LABEL_UV 4450000

#define CHARGER_OF(node) DT_PHANDLE(node, charger)
#define IS_LINKED(node) CELLKEEPER_IS_CHARGER(CHARGER_OF(node))

/* The node's own property, or else its charger's. */
#define INHERITED(node, property) DT_PROP_OR(node, property, DT_PROP_OR(CHARGER_OF(node), property, 0))

#define IS_MADE_OF(node, chemistry) DT_ENUM_HAS_VALUE(node, device_chemistry, chemistry)

#define HAS_NO_ADC(charger)                                                                                            \
    (DT_NODE_HAS_COMPAT(charger, toshiba_tc7734) || DT_NODE_HAS_COMPAT(charger, cellkeeper_pin_charger) ||             \
     DT_NODE_HAS_COMPAT(charger, cellkeeper_supervisor))

#define MEASURES_CURRENT(node)                                                                                         \
    (DT_NODE_HAS_PROP(node, current_sensor) || DT_NODE_HAS_PROP(CHARGER_OF(node), current_sensor) ||                   \
     (IS_LINKED(node) && !HAS_NO_ADC(CHARGER_OF(node))))

#define CHECK(node)                                                                                                    \
    BUILD_ASSERT(!DT_PROP(node, learn_profile) || MEASURES_CURRENT(node),                                              \
                 DT_NODE_PATH(node) ": learn-profile needs current-sensor");                                           \
    CELLKEEPER_CHECK_SENSORS(node);                                                                                    \
    CELLKEEPER_CHECK_CLASS(node, charger, CHARGER,                                                                     \
                           "charger must be of the charger class; give one of the sensor class as voltage-sensor");    \
    BUILD_ASSERT(IS_LINKED(node) || CELLKEEPER_MEASURES_VOLTAGE(node),                                                 \
                 DT_NODE_PATH(node) ": give voltage-sensor, io-channels or one of Cellkeeper's chargers");             \
    BUILD_ASSERT(!IS_LINKED(node) || !(CELLKEEPER_HAS_SENSOR(node) || CELLKEEPER_MEASURES_VOLTAGE(node)),              \
                 DT_NODE_PATH(node) ": the sensors and io-channels belong on the charger's node");                     \
    BUILD_ASSERT(!HAS_NO_ADC(CHARGER_OF(node)) || CELLKEEPER_MEASURES_VOLTAGE(CHARGER_OF(node)),                       \
                 DT_NODE_PATH(node) ": its charger has no ADC, so that node needs voltage-sensor or io-channels");     \
    BUILD_ASSERT(DT_NODE_HAS_PROP(node, profile) || DT_PROP_OR(node, charge_full_design_microamp_hours, 0) > 0,        \
                 DT_NODE_PATH(node) ": give charge-full-design-microamp-hours or profile");                            \
    BUILD_ASSERT(!DT_NODE_HAS_PROP(node, profile) || !DT_NODE_HAS_PROP(node, ocv_capacity_table_0),                    \
                 DT_NODE_PATH(node) ": give profile or ocv-capacity-table-0, not both");                               \
    BUILD_ASSERT(!IS_MADE_OF(node, nickel_cadmium) && !IS_MADE_OF(node, nickel_metal_hydride),                         \
                 DT_NODE_PATH(node) ": device-chemistry must be a kind of lithium-ion");                               \
    BUILD_ASSERT(DT_PROP_OR(node, poll_interval_ms, 100) >= 100 &&                                                     \
                     DT_PROP_OR(node, idle_poll_interval_ms, 100) >= 100,                                              \
                 DT_NODE_PATH(node) ": a poll interval must be at least 100 ms")

/* Those who use these two take them for sensors. */
BUILD_ASSERT(!DT_NODE_HAS_COMPAT(DT_CHOSEN(zmk_battery), cellkeeper_gauge),
             "zmk,battery must be a \"cellkeeper,battery-sensor\", not the gauge itself");
BUILD_ASSERT(!IS_ENABLED(CONFIG_SENSOR_SHELL_BATTERY) || !DT_NODE_HAS_COMPAT(DT_ALIAS(battery), cellkeeper_gauge),
             "the alias battery must be a \"cellkeeper,battery-sensor\", not the gauge itself");

/* Each FROM_ macro is the body of a node's make_profile. */
#define FROM_EXPORT(node)                                                                                              \
    extern const ck_profile_t DT_STRING_TOKEN(node, profile);                                                          \
    return &DT_STRING_TOKEN(node, profile);

#define FROM_TABLE(node)                                                                                               \
    static const int32_t ocv_uv[] = DT_PROP(node, ocv_capacity_table_0);                                               \
    static ck_profile_t made;                                                                                          \
    const int32_t result =                                                                                             \
        ck_profile_from_ocv_table(&made, sizeof made, settings->capacity_uah, ocv_uv, ARRAY_SIZE(ocv_uv));             \
    return result == CK_OK ? &made : NULL;

/* Most polymer cells are cobalt pouches. */
#define FAMILY(node)                                                                                                   \
    (IS_MADE_OF(node, lithium_ion_iron_phosphate) ? ck_chemistry_lfp                                                   \
     : IS_MADE_OF(node, lithium_ion_polymer) ? ck_chemistry_lco                                                        \
     : IS_MADE_OF(node, lithium_ion_manganese_oxide) ? ck_chemistry_nmc : ck_chemistry_unknown)

#define NAMES_NO_FAMILY(node) (!DT_NODE_HAS_PROP(node, device_chemistry) || IS_MADE_OF(node, lithium_ion))
#define CHARGE_UV(node) INHERITED(node, constant_charge_voltage_max_microvolt)

/* A charge to less than the family's usual voltage is a setting, not another kind of cell. 0 takes the usual one. */
#define LABEL_UV(node)                                                                                                 \
    (CHARGE_UV(node) > HIGH_VOLTAGE_CELL_UV ? MIN(CHARGE_UV(node), HIGHEST_LABEL_UV)                                   \
     : NAMES_NO_FAMILY(node) && IN_RANGE(CHARGE_UV(node), 1, HIGHEST_LFP_UV) ? USUAL_LFP_UV : 0)

#define FROM_LABEL(node)                                                                                               \
    static ck_profile_t made;                                                                                          \
    BUILD_ASSERT(!IS_MADE_OF(node, lithium_ion_iron_phosphate) || CHARGE_UV(node) <= HIGHEST_LFP_UV,                   \
                 DT_NODE_PATH(node) ": this charge voltage is too high for lithium-ion-iron-phosphate");               \
    if (NAMES_NO_FAMILY(node) && LABEL_UV(node) == 0) {                                                                \
        return ck_profile_generic();                                                                                   \
    }                                                                                                                  \
    const int32_t result =                                                                                             \
        ck_profile_from_label(&made, sizeof made, FAMILY(node)(), settings->capacity_uah, LABEL_UV(node), 0);          \
    return result == CK_OK ? &made : NULL;

#define FROM_NODE(node)                                                                                                \
    COND_CODE_1(DT_NODE_HAS_PROP(node, profile), (FROM_EXPORT(node)),                                                  \
                (COND_CODE_1(DT_NODE_HAS_PROP(node, ocv_capacity_table_0), (FROM_TABLE(node)), (FROM_LABEL(node)))))

#define CHEMISTRY_NAME(node)                                                                                           \
    (IS_MADE_OF(node, lithium_ion_iron_phosphate) ? "LFP" : IS_MADE_OF(node, lithium_ion_polymer) ? "LiP" : "LION")

#define LEARNS(node) COND_CODE_1(CONFIG_CELLKEEPER_LEARNER, (DT_PROP(node, learn_profile)), (0))

#define POLL_MS(node, default_ms) DT_PROP_OR(node, poll_interval_ms, IS_LINKED(node) ? 0 : default_ms)

#define GAUGE(node)                                                                                                    \
    CHECK(node);                                                                                                       \
    static const ck_profile_t *CELLKEEPER_NAME(make_profile, node)(__maybe_unused const ck_gauge_config_t *settings)   \
    {                                                                                                                  \
        FROM_NODE(node)                                                                                                \
    }                                                                                                                  \
    IF_ENABLED(LEARNS(node), (static struct cellkeeper_learner CELLKEEPER_NAME(learner, node);))                       \
    static const struct cellkeeper_gauge_config CELLKEEPER_NAME(config, node) = {                                      \
        .charger = CELLKEEPER_DEVICE_OR_NULL(node, charger),                                                           \
        .linked = IS_LINKED(node),                                                                                     \
        .expects_blanket_suspend = CELLKEEPER_EXPECTS_BLANKET_SUSPEND(node),                                           \
        .sensors = CELLKEEPER_SENSORS(node),                                                                           \
        .path = DT_NODE_PATH(node),                                                                                    \
        .poll_ms = POLL_MS(node, DEFAULT_POLL_MS),                                                                     \
        .idle_poll_ms = DT_PROP_OR(node, idle_poll_interval_ms, POLL_MS(node, DEFAULT_IDLE_POLL_MS)),                  \
        .settings.size = sizeof(ck_gauge_config_t),                                                                    \
        .settings.capacity_uah = DT_PROP_OR(node, charge_full_design_microamp_hours, 0),                               \
        .settings.cutoff_voltage_uv = DT_PROP_OR(node, cutoff_voltage_microvolt, 0),                                   \
        .settings.charge_voltage_uv = CHARGE_UV(node),                                                                 \
        .settings.termination_current_ua = INHERITED(node, charge_term_current_microamp),                              \
        .settings.sleep_current_ua = DT_PROP_OR(node, sleep_current_microamp, 0),                                      \
        .charge_current_ua = INHERITED(node, constant_charge_current_max_microamp),                                    \
        .chemistry_name = CHEMISTRY_NAME(node),                                                                        \
        .make_profile = CELLKEEPER_NAME(make_profile, node),                                                           \
        .learner = COND_CODE_1(LEARNS(node), (&CELLKEEPER_NAME(learner, node)), (NULL)),                               \
    };                                                                                                                 \
    static struct cellkeeper_gauge_data CELLKEEPER_NAME(data, node);                                                   \
    PM_DEVICE_DT_DEFINE(node, cellkeeper_gauge_pm_action);                                                             \
    DEVICE_DT_DEFINE(node, cellkeeper_gauge_init, PM_DEVICE_DT_GET(node), &CELLKEEPER_NAME(data, node),                \
                     &CELLKEEPER_NAME(config, node), POST_KERNEL, CONFIG_CELLKEEPER_INIT_PRIORITY,                     \
                     &cellkeeper_gauge_api);

DT_FOREACH_STATUS_OKAY(cellkeeper_gauge, GAUGE)

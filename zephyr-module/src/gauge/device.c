/* Makes a device of each gauge node, and samples for those that no supervisor feeds. */
#define DT_DRV_COMPAT cellkeeper_gauge

#include <zephyr/logging/log.h>

#include "charger/charger.h"
#include "gauge.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* A chip's ADC needs a moment for its first conversion. */
#define FIRST_SAMPLE_RETRY_MS 500

struct cellkeeper_reading cellkeeper_gauge_reading(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    const struct cellkeeper_gauge_data *data = dev->data;

    return CELLKEEPER_GAUGE_IS_SUPERVISED(config) ? cellkeeper_policy_reading(config->charger) : data->reading;
}

static int32_t charger_state(const struct device *charger)
{
    union charger_propval value;

    if (charger == NULL || charger_get_prop(charger, CHARGER_PROP_STATUS, &value) != 0) {
        return CK_CHARGER_STATE_UNKNOWN;
    }
    switch (value.status) {
    case CHARGER_STATUS_CHARGING:
        return CK_CHARGER_STATE_CHARGING;
    case CHARGER_STATUS_FULL:
        return CK_CHARGER_STATE_COMPLETE;
    case CHARGER_STATUS_DISCHARGING:
    case CHARGER_STATUS_NOT_CHARGING:
        return CK_CHARGER_STATE_NOT_CHARGING;
    default:
        return CK_CHARGER_STATE_UNKNOWN;
    }
}

static int32_t update(struct cellkeeper_gauge_data *data)
{
    const struct cellkeeper_reading *reading = &data->reading;
    const int64_t now_ms = k_uptime_get();
    const ck_gauge_sample_t sample = {
        .size = sizeof sample,
        .flags = (reading->current_ua != CELLKEEPER_NO_READING ? CK_SAMPLE_CURRENT : 0) |
                 (reading->temperature_mdegc != CELLKEEPER_NO_READING ? CK_SAMPLE_TEMPERATURE : 0) |
                 (data->slept ? CK_SAMPLE_SLEPT : 0),
        .elapsed_ms = data->sampled ? MIN(now_ms - data->sampled_ms, UINT32_MAX) : 0,
        .voltage_uv = reading->voltage_uv,
        .current_ua = reading->current_ua,
        .temperature_mdegc = reading->temperature_mdegc,
    };
    const int32_t result =
        reading->voltage_uv == CELLKEEPER_NO_READING ? CK_ERR_NOT_READY : ck_gauge_update(&data->gauge, &sample);

    if (result == CK_OK) {
        data->sampled_ms = now_ms;
        data->sampled = true;
        data->slept = false;
    }
    return result;
}

static void sample(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (IS_ENABLED(CONFIG_CHARGER)) {
        ck_gauge_set_charger_state(&data->gauge, charger_state(config->charger));
    }
    data->reading = CELLKEEPER_GAUGE_IS_LINKED(config) ? cellkeeper_policy_reading(config->charger)
                                                       : cellkeeper_sensors_read(&config->sensors);
    const int32_t result = update(data);
    const bool failing = result != CK_OK && (data->sampled || result != CK_ERR_NOT_READY);

    if (failing && !data->failing) {
        LOG_WRN("%s: sample dropped: %s", dev->name,
                result == CK_ERR_NOT_READY ? "no voltage" : ck_result_text(result));
    }
    data->failing = failing;
}

static void serve(struct k_work *work)
{
    struct cellkeeper_gauge_data *data =
        CONTAINER_OF(k_work_delayable_from_work(work), struct cellkeeper_gauge_data, work);
    const struct device *dev = data->dev;
    const struct cellkeeper_gauge_config *config = dev->config;

    if (CELLKEEPER_GAUGE_PERSISTS) {
        cellkeeper_gauge_keep_saved(dev);
    }
    k_mutex_lock(data->lock, K_FOREVER);
    if (!CELLKEEPER_GAUGE_IS_SUPERVISED(config) && !data->suspended) {
        sample(dev);
        const bool is_waiting = !data->sampled && !data->failing && config->linked;

        cellkeeper_run_within(&data->work, K_MSEC(is_waiting ? FIRST_SAMPLE_RETRY_MS : config->poll_ms));
    }
    k_mutex_unlock(data->lock);
}

static int set_up(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    const ck_profile_t *profile = config->profile;

    if (config->ocv_profile != NULL) {
        if (ck_profile_from_ocv_table(config->ocv_profile, sizeof(ck_profile_t), config->settings.capacity_uah,
                                      config->ocv_uv, config->ocv_count) != CK_OK) {
            LOG_ERR("%s: ocv-capacity-table-0 is not the rising curve of a lithium cell", dev->name);
            return -EINVAL;
        }
        profile = config->ocv_profile;
    }
    const int32_t result =
        ck_gauge_init(&data->gauge, profile != NULL ? profile : ck_profile_generic(), &config->settings);

    if (result == CK_ERR_PROFILE) {
        LOG_ERR("%s: profile is damaged, or was exported by another version", dev->name);
    } else if (result != CK_OK) {
        LOG_ERR("%s: charge-full-design-microamp-hours, cutoff-voltage-microvolt, the charge voltage or a current "
                "is out of range",
                dev->name);
    }
    return cellkeeper_errno(result);
}

static void link(const struct device *dev, const struct device *charger)
{
    struct cellkeeper_charger_data *data = charger->data;

    k_mutex_lock(&data->lock, K_FOREVER);
    data->gauge = dev;
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && data->started) {
        cellkeeper_supervisor_attach_gauge(charger);
        data->due_ms = 0;
    }
    k_mutex_unlock(&data->lock);
    cellkeeper_run_and_wait(&data->work);
}

static int init(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    struct cellkeeper_charger_data *linked = CELLKEEPER_GAUGE_IS_LINKED(config) ? config->charger->data : NULL;

    data->dev = dev;
    data->lock = linked != NULL ? &linked->lock : &data->own_lock;
    data->reading = CELLKEEPER_EMPTY_READING;
    k_mutex_init(&data->own_lock);
    k_work_init_delayable(&data->work, serve);

    if (config->charger != NULL && (!device_is_ready(config->charger) || (linked != NULL && linked->gauge != NULL))) {
        LOG_ERR("%s: %s is not ready, or has another gauge", dev->name, config->charger->name);
        return -ENODEV;
    }
    int error = cellkeeper_sensors_init(dev, &config->sensors);

    error = error != 0 ? error : set_up(dev);
    if (error != 0) {
        return error;
    }
    /* The saved state must be in before the supervisor gives the first sample. */
    cellkeeper_run_and_wait(&data->work);
    if (linked != NULL) {
        link(dev, config->charger);
    }
    return 0;
}

static __maybe_unused int pm_action(const struct device *dev, enum pm_device_action action)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    /* When the idle thread puts the system to sleep, the samples go on and their timer wakes it. */
    if (!k_can_yield() || (action != PM_DEVICE_ACTION_SUSPEND && action != PM_DEVICE_ACTION_RESUME)) {
        return -ENOTSUP;
    }
    k_mutex_lock(data->lock, K_FOREVER);
    data->suspended = action == PM_DEVICE_ACTION_SUSPEND;
    data->slept = config->settings.sleep_current_ua != 0;
    k_mutex_unlock(data->lock);
    cellkeeper_run_after(&data->work, K_NO_WAIT);
    return 0;
}

#define CHARGER_OF(node) DT_PHANDLE(node, charger)

#define IS_OURS(charger)                                                                                               \
    (DT_NODE_HAS_COMPAT(charger, ti_bq25630) || DT_NODE_HAS_COMPAT(charger, x_powers_axp2585) ||                       \
     DT_NODE_HAS_COMPAT(charger, toshiba_tc7734) || DT_NODE_HAS_COMPAT(charger, injoinic_ip6301) ||                    \
     DT_NODE_HAS_COMPAT(charger, injoinic_ip5312))

#define IS_LINKED(node) IS_OURS(CHARGER_OF(node))

/* The node's own property, or else its charger's. */
#define INHERITED(node, property) DT_PROP_OR(node, property, DT_PROP_OR(CHARGER_OF(node), property, 0))

#define CHECK(node)                                                                                                    \
    CELLKEEPER_CHECK_SENSORS(node);                                                                                    \
    BUILD_ASSERT(IS_LINKED(node) || CELLKEEPER_MEASURES_VOLTAGE(node),                                                 \
                 DT_NODE_PATH(node) ": give voltage-sensor, io-channels or one of Cellkeeper's chargers");             \
    BUILD_ASSERT(!IS_LINKED(node) || !(CELLKEEPER_HAS_SENSOR(node) || CELLKEEPER_MEASURES_VOLTAGE(node)),              \
                 DT_NODE_PATH(node) ": the sensors and io-channels belong on the charger's node");                     \
    BUILD_ASSERT(!DT_NODE_HAS_COMPAT(CHARGER_OF(node), toshiba_tc7734) ||                                              \
                     CELLKEEPER_MEASURES_VOLTAGE(CHARGER_OF(node)),                                                    \
                 DT_NODE_PATH(node) ": a TC7734 has no ADC, so its node needs voltage-sensor or io-channels");         \
    BUILD_ASSERT(DT_NODE_HAS_PROP(node, profile) || DT_PROP_OR(node, charge_full_design_microamp_hours, 0) > 0,        \
                 DT_NODE_PATH(node) ": give charge-full-design-microamp-hours or profile");                            \
    BUILD_ASSERT(!DT_NODE_HAS_PROP(node, profile) || !DT_NODE_HAS_PROP(node, ocv_capacity_table_0),                    \
                 DT_NODE_PATH(node) ": give profile or ocv-capacity-table-0, not both");                               \
    BUILD_ASSERT(DT_NODE_HAS_PROP(node, profile) || DT_NODE_HAS_PROP(node, ocv_capacity_table_0) ||                    \
                     !DT_ENUM_HAS_VALUE(node, device_chemistry, lithium_ion_iron_phosphate),                           \
                 DT_NODE_PATH(node) ": this device-chemistry needs profile or ocv-capacity-table-0");                  \
    BUILD_ASSERT(!DT_ENUM_HAS_VALUE(node, device_chemistry, nickel_cadmium) &&                                         \
                     !DT_ENUM_HAS_VALUE(node, device_chemistry, nickel_metal_hydride),                                 \
                 DT_NODE_PATH(node) ": device-chemistry must be a kind of lithium-ion");                               \
    BUILD_ASSERT(DT_PROP(node, poll_interval_ms) >= 100, DT_NODE_PATH(node) ": poll-interval-ms must be at least 100")

#define OCV_TABLE(node)                                                                                                \
    .ocv_uv = (const int32_t[])DT_PROP(node, ocv_capacity_table_0),                                                    \
    .ocv_count = DT_PROP_LEN(node, ocv_capacity_table_0), .ocv_profile = &CELLKEEPER_NAME(profile, node),

#define GAUGE(node)                                                                                                    \
    CHECK(node);                                                                                                       \
    IF_ENABLED(DT_NODE_HAS_PROP(node, profile), (extern const ck_profile_t DT_STRING_TOKEN(node, profile);))           \
    IF_ENABLED(DT_NODE_HAS_PROP(node, ocv_capacity_table_0), (static ck_profile_t CELLKEEPER_NAME(profile, node);))    \
    static const struct cellkeeper_gauge_config CELLKEEPER_NAME(config, node) = {                                      \
        .charger = CELLKEEPER_DEVICE_OR_NULL(node, charger),                                                           \
        .linked = IS_LINKED(node),                                                                                     \
        .sensors = CELLKEEPER_SENSORS(node),                                                                           \
        .path = DT_NODE_PATH(node),                                                                                    \
        .poll_ms = DT_PROP(node, poll_interval_ms),                                                                    \
        .settings =                                                                                                    \
            {                                                                                                          \
                .size = sizeof(ck_gauge_config_t),                                                                     \
                .capacity_uah = DT_PROP_OR(node, charge_full_design_microamp_hours, 0),                                \
                .cutoff_voltage_uv = DT_PROP_OR(node, cutoff_voltage_microvolt, 0),                                    \
                .charge_voltage_uv = INHERITED(node, constant_charge_voltage_max_microvolt),                           \
                .termination_current_ua = INHERITED(node, charge_term_current_microamp),                               \
                .sleep_current_ua = DT_PROP_OR(node, sleep_current_microamp, 0),                                       \
            },                                                                                                         \
        .charge_current_ua = INHERITED(node, constant_charge_current_max_microamp),                                    \
        IF_ENABLED(DT_NODE_HAS_PROP(node, profile), (.profile = &DT_STRING_TOKEN(node, profile), ))                    \
            IF_ENABLED(DT_NODE_HAS_PROP(node, ocv_capacity_table_0), (OCV_TABLE(node)))};                              \
    static struct cellkeeper_gauge_data CELLKEEPER_NAME(data, node);                                                   \
    PM_DEVICE_DT_DEFINE(node, pm_action);                                                                              \
    DEVICE_DT_DEFINE(node, init, PM_DEVICE_DT_GET(node), &CELLKEEPER_NAME(data, node), &CELLKEEPER_NAME(config, node), \
                     POST_KERNEL, CONFIG_CELLKEEPER_INIT_PRIORITY, &cellkeeper_gauge_api);

#define INSTANCE(inst) GAUGE(DT_DRV_INST(inst))

DT_INST_FOREACH_STATUS_OKAY(INSTANCE)

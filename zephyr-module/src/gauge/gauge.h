/* The gauge device. */
#ifndef CELLKEEPER_GAUGE_H
#define CELLKEEPER_GAUGE_H

#include "sensors.h"

struct cellkeeper_gauge_config {
    /* Any charger, or NULL. */
    const struct device *charger;
    /* The charger is one of this module's. The gauge then shares its lock and its measurements. */
    bool linked;
    struct cellkeeper_sensors sensors;
    const char *path;
    uint32_t poll_ms;
    ck_gauge_config_t settings;
    /* 0 where neither the node nor its charger gives one. */
    int32_t charge_current_ua;
    /* An exported profile, or a voltage table with room for its profile, or neither. */
    const ck_profile_t *profile;
    const int32_t *ocv_uv;
    size_t ocv_count;
    ck_profile_t *ocv_profile;
};

struct cellkeeper_gauge_data {
    const struct device *dev;
    struct k_mutex *lock;
    struct k_mutex own_lock;
    struct k_work_delayable work;
    ck_gauge_t gauge;

    /* These serve a gauge that no supervisor feeds. */
    struct cellkeeper_reading reading;
    int64_t sampled_ms;
    bool sampled;
    bool failing;
    bool suspended;
    bool slept;

    bool loaded;
    int32_t saved_soc_mpct;
    int64_t saved_ms;
};

extern const struct fuel_gauge_driver_api cellkeeper_gauge_api;

/* Macros, so that a build without optimisation also drops the calls to what is not built. */
#define CELLKEEPER_GAUGE_IS_LINKED(config) (IS_ENABLED(CONFIG_CELLKEEPER_CHARGER) && (config)->linked)
#define CELLKEEPER_GAUGE_IS_SUPERVISED(config) (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && (config)->linked)

/* The latest measurements. The caller holds the lock. */
struct cellkeeper_reading cellkeeper_gauge_reading(const struct device *dev);

#define CELLKEEPER_GAUGE_PERSISTS (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE) && IS_ENABLED(CONFIG_CELLKEEPER_PERSISTENCE))

/* saving.c, which is built if CELLKEEPER_GAUGE_PERSISTS */

/* Restores the saved state once the storage is up, and saves when that is due. It runs on the module's thread. */
void cellkeeper_gauge_keep_saved(const struct device *dev);

/* Saves the state now. It takes the lock itself. */
int cellkeeper_gauge_save(const struct device *dev);

#endif

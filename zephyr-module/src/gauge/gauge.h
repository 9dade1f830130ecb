/* The gauge device. Unless a comment says otherwise, the caller of a function here holds the device's lock. */
#ifndef CELLKEEPER_GAUGE_H
#define CELLKEEPER_GAUGE_H

#include "charger/charger.h"

struct cellkeeper_learner {
    ck_learner_t learner;
    struct cellkeeper_record record;
    /* The cycles that it had learned at the last save. */
    uint32_t saved_cycles;
};

struct cellkeeper_gauge_config {
    /* Any charger, or NULL. */
    const struct device *charger;
    /* The charger is one of this module's. The gauge then shares its lock and its measurements. */
    bool linked;
    bool expects_blanket_suspend;
    struct cellkeeper_sensors sensors;
    const char *path;
    /* The times between samples with and without a charge, or 0 to sample at the charger's polls. */
    uint32_t poll_ms;
    uint32_t idle_poll_ms;
    ck_gauge_config_t settings;
    /* 0 where neither the node nor its charger gives one. */
    int32_t charge_current_ua;
    /* As a smart battery names it. */
    const char *chemistry_name;
    /* Gives NULL if the node describes no lithium cell. */
    const ck_profile_t *(*make_profile)(const ck_gauge_config_t *settings);
    /* NULL for none. */
    struct cellkeeper_learner *learner;
};

/* A level of 0 raises no alarm. */
struct cellkeeper_alarms {
    uint16_t capacity_mah;
    uint16_t time_mins;
    uint8_t charge_pct;
    uint32_t voltage_uv;
};

struct cellkeeper_gauge_data {
    const struct device *dev;
    struct k_mutex *lock;
    struct k_mutex own_lock;
    struct k_work_delayable work;
    struct cellkeeper_child child;
    ck_gauge_t gauge;
    const ck_profile_t *profile;

    struct cellkeeper_reading reading;
    enum charger_status charger_status;
    /* Until then, a caller waits for the first sample. */
    int64_t starting_until_ms;
    int64_t sampled_ms;
    bool sampled;
    bool failing;
    bool suspended;
    bool slept;
    bool expects_blanket_suspend;
    /* The supervisor feeds the gauge. */
    bool attached;
    uint8_t conversion_waits;

#ifdef CONFIG_CELLKEEPER_GAUGE_STATUS
    struct cellkeeper_alarms alarms;
#endif
#if CELLKEEPER_STORES
    /* Its mark is the state of charge that the settings hold. */
    struct cellkeeper_record record;
    int64_t saved_ms;
    bool has_saved;
#endif
};

/* Macros, so that a build without optimisation also drops the calls to what is not built. */
#define CELLKEEPER_GAUGE_IS_LINKED(config) (IS_ENABLED(CONFIG_CELLKEEPER_CHARGER) && (config)->linked)
#define CELLKEEPER_GAUGE_IS_SUPERVISED(config) (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && (config)->linked)
#define CELLKEEPER_GAUGE_LEARNS(config) (IS_ENABLED(CONFIG_CELLKEEPER_LEARNER) && (config)->learner != NULL)
#define CELLKEEPER_GAUGE_STORES (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE) && CELLKEEPER_STORES)

/* api.c */

extern const struct fuel_gauge_driver_api cellkeeper_gauge_api;

/* Rounds seconds, or gives 65535 for CK_TIME_UNKNOWN. */
uint32_t cellkeeper_minutes(uint32_t time_s);

/* Rounds thousandths of a percent. */
uint8_t cellkeeper_percent(int32_t mpct);

/* The rest voltage at half charge. */
int32_t cellkeeper_gauge_nominal_mv(const struct device *dev);

/* Takes the lock. Just after the start it first waits for a sample, if one is on its way. */
int cellkeeper_gauge_take(const struct device *dev);

/* status.c, which is built with CONFIG_CELLKEEPER_GAUGE_STATUS */

int cellkeeper_gauge_get_status(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val *val);
int cellkeeper_gauge_set_alarm(const struct device *dev, fuel_gauge_prop_t prop, union fuel_gauge_prop_val val);

/* device.c. Each function takes the lock itself. */

int cellkeeper_gauge_init(const struct device *dev);
int cellkeeper_gauge_pm_action(const struct device *dev, enum pm_device_action action);

/* Has the module's thread take a sample soon. */
void cellkeeper_gauge_wake(const struct device *dev);

/* samples.c */

/* Samples for a gauge that no supervisor feeds. Gives the time until the next, or 0 to wait for the charger's poll. */
uint32_t cellkeeper_gauge_sample(const struct device *dev);

/* The latest measurements. */
struct cellkeeper_reading cellkeeper_gauge_reading(const struct device *dev);

/* learner.c, which is built with CONFIG_CELLKEEPER_LEARNER */

void cellkeeper_learner_init(const struct device *dev);
uint32_t cellkeeper_learner_cycles(const struct device *dev);

/* bas.c, which is built with CONFIG_CELLKEEPER_BAS */

void cellkeeper_bas_follow(const struct device *dev);

/* saving.c, which is built if CELLKEEPER_GAUGE_STORES. Each function takes the lock itself. */

void cellkeeper_gauge_init_record(const struct device *dev);

/* These two run on the module's thread. They restore the state once the storage is up, and save when that is due. */
void cellkeeper_gauge_load(const struct device *dev);
void cellkeeper_gauge_keep_saved(const struct device *dev);

/* Saves what a power-off would lose. A device that sleeps every few seconds does not wear its flash out. */
void cellkeeper_gauge_save_for_sleep(const struct device *dev);

int cellkeeper_gauge_save(const struct device *dev);

#endif

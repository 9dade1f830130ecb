/* The charger device. Unless a comment says otherwise, the caller of a function here holds the device's lock. */
#ifndef CELLKEEPER_CHARGER_H
#define CELLKEEPER_CHARGER_H

#include <zephyr/drivers/charger.h>
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/pm/device.h>

#include <cellkeeper/zephyr.h>

#include "sensors.h"

/* The least time between polls that are not due. A flag that lasts must not keep the bus and the CPU busy. */
#define CELLKEEPER_POLL_GAP_MS 100

/* The settings that the devicetree gives. */
enum cellkeeper_limit {
    CELLKEEPER_CHARGE_VOLTAGE,
    CELLKEEPER_CHARGE_CURRENT,
    CELLKEEPER_INPUT_CURRENT,
    CELLKEEPER_PRECHARGE_CURRENT,
    CELLKEEPER_TERMINATION_CURRENT,
    CELLKEEPER_RECHARGE_OFFSET,
    CELLKEEPER_INPUT_VOLTAGE,
    CELLKEEPER_LIMIT_COUNT
};

/* How many of the first limits are ceilings, and how many a supervisor holds. */
#define CELLKEEPER_CEILING_COUNT CELLKEEPER_RECHARGE_OFFSET
#define CELLKEEPER_SUPERVISED_COUNT CELLKEEPER_INPUT_VOLTAGE

struct cellkeeper_charger_config {
    const ck_chip_t *(*chip)(void);
    /* Silence from such a chip does not mean that it is missing. */
    bool may_sleep;
    struct i2c_dt_spec i2c;
    struct gpio_dt_spec interrupt;
    struct cellkeeper_sensors sensors;
    const char *path;
    /* 0 where the node gives none. */
    int32_t limits[CELLKEEPER_LIMIT_COUNT];
    int32_t strap_uv;
    /* -1 where the node gives none. */
    int32_t watchdog_ms;
    uint32_t poll_ms;
    uint32_t idle_poll_ms;
    /* These overwrite the members that the node gives. */
    void (*describe_thermistor)(ck_thermistor_t *thermistor);
    void (*describe_policy)(ck_supervisor_config_t *config);
    /* Keeps a chip that has a register for it set to that thermistor, or NULL. */
    int32_t (*hold_thermistor)(ck_charger_t *charger);
};

/* The last poll, in the words of Zephyr's API. */
struct cellkeeper_state {
    enum charger_online online;
    enum charger_status status;
    enum charger_charge_type charge_type;
    enum charger_health health;
    bool present;
};

struct cellkeeper_charger_data {
    const struct device *dev;
    struct k_mutex lock;
    struct k_work_delayable work;
    struct gpio_callback interrupt;
    ck_charger_t charger;

    bool identified;
    bool started;
    bool suspended;
    /* The result of the last poll, or of the last attempt to start. */
    int error;
    int64_t polled_ms;
    int64_t due_ms;
    struct cellkeeper_state state;

    /* What the driver keeps the chip at, or 0. */
    int32_t held[CELLKEEPER_LIMIT_COUNT];
    bool charge_forbidden;
    int32_t resume_watchdog_ms;
    uint64_t interrupt_flags;

    charger_status_notifier_t status_notifier;
    charger_online_notifier_t online_notifier;
    enum charger_status notified_status;
    enum charger_online notified_online;
    cellkeeper_event_handler_t handler;
    void *user_data;

    const struct device *gauge;
    sys_slist_t regulators;

#ifdef CONFIG_CELLKEEPER_SUPERVISOR
    ck_supervisor_t supervisor;
    bool stopped_for_suspend;
    bool loaded;
    bool unsaved;
    int64_t save_retry_ms;
#endif
};

/* api.c */

extern const struct charger_driver_api cellkeeper_charger_api;

/* These two take the lock themselves, and poll so that the chip has the setting when they return. */
int cellkeeper_charger_set_limit(const struct device *dev, enum cellkeeper_limit limit, int32_t value);
int cellkeeper_charger_enable(const struct device *dev, bool enable);

/* Takes the lock of a charger that has started and is not suspended. */
int cellkeeper_charger_take(const struct device *dev);

/* device.c */

int cellkeeper_charger_init(const struct device *dev);
int cellkeeper_charger_pm_action(const struct device *dev, enum pm_device_action action);

/* Polls on this thread, and leaves the callbacks to the module's. */
int cellkeeper_charger_poll(const struct device *dev);

/* Has the module's thread poll soon. It needs no lock, and an interrupt may call it. */
void cellkeeper_charger_wake(const struct device *dev);

/* Gives a chip that has lost its settings the interrupt masks and the regulators back. */
void cellkeeper_charger_recover(const struct device *dev);

/* limits.c */

uint32_t cellkeeper_limit_property(enum cellkeeper_limit limit);

/* Its name in the devicetree. */
const char *cellkeeper_limit_name(enum cellkeeper_limit limit);

/* Makes the driver hold a limit from the next poll on, at the nearest setting at or below the value. */
int cellkeeper_limit_hold(const struct device *dev, enum cellkeeper_limit limit, int32_t value);

/* Holds the devicetree's limits from first on, and logs the name of one that the chip cannot honour. */
int cellkeeper_limits_start(const struct device *dev, enum cellkeeper_limit first);

/* Writes the held limits that the chip does not have. Gives their number, or a negative errno. */
int cellkeeper_limits_apply(const struct device *dev);

/* Logs that the chip cannot honour a property of the devicetree, and gives -EINVAL. */
int cellkeeper_refuse(const struct device *dev, const char *name);

/* state.c */

struct cellkeeper_state cellkeeper_state_of_chip(const ck_charger_status_t *status);
struct cellkeeper_state cellkeeper_state_of_supervisor(const ck_supervisor_report_t *report);

/* supervised.c or unsupervised.c, whichever is built */

int cellkeeper_policy_start(const struct device *dev);

/* Updates the device's state. next_ms is set on failure too. */
int cellkeeper_policy_poll(const struct device *dev, uint32_t *next_ms);

int cellkeeper_policy_set_limit(const struct device *dev, enum cellkeeper_limit limit, int32_t value);
int cellkeeper_policy_enable(const struct device *dev, bool enable);
int cellkeeper_policy_enter_ship_mode(const struct device *dev);

/* The cell's measurements, from the board where it has them and otherwise from the chip. */
struct cellkeeper_reading cellkeeper_policy_reading(const struct device *dev);

/* supervised.c */

/* Prepares for a time without polls, or ends it. A poll follows. */
void cellkeeper_supervisor_suspend(const struct device *dev, bool suspend);

void cellkeeper_supervisor_attach_gauge(const struct device *dev);

/* Delivers the events and keeps the charge limit saved. It runs on the module's thread, and takes the lock itself. */
void cellkeeper_supervisor_follow_up(const struct device *dev);

/* Stores the charge limit and the modes. It takes the lock itself. */
int cellkeeper_supervisor_save(const struct device *dev);

#endif

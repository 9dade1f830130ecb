/* The charger device. Unless a comment says otherwise, the caller of a function here holds the device's lock. */
#ifndef CELLKEEPER_CHARGER_H
#define CELLKEEPER_CHARGER_H

#include <zephyr/drivers/charger.h>
#include <zephyr/drivers/gpio.h>

#include <cellkeeper/zephyr.h>

#include "power.h"
#include "sensors.h"
#include "store/store.h"

/* The least time between polls that are not due. A flag that lasts must not keep the bus and the CPU busy. */
#define CELLKEEPER_POLL_GAP_MS 100

/* How long, and how often, to wait for a chip's ADC that has just been started. */
#define CELLKEEPER_CONVERSION_WAIT_MS 200
#define CELLKEEPER_CONVERSION_WAITS 4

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

/* A pin that tells of a change: a chip's interrupt, or a status pin. Its port is NULL if it is not wired. */
struct cellkeeper_line {
    struct gpio_dt_spec pin;
    struct gpio_callback callback;
    /* NULL until the pin is set up. */
    const struct device *charger;
};

/* The configuration of each kind of charger begins with this. */
struct cellkeeper_charger_config {
    /* Initialises the library's charger, and sets identified once there is known to be one. */
    int (*connect)(const struct device *dev);
    /* The bus to the chip, or NULL. */
    const struct device *bus;
    /* Silence from such a chip does not mean that it is missing. */
    bool may_sleep;
    /* Either level of a status pin means something. An interrupt is active only until it is served. */
    bool has_status_pins;
    bool expects_blanket_suspend;
    struct cellkeeper_line *lines;
    size_t line_count;
    struct cellkeeper_sensors sensors;
    /* NULL if the board's voltage is taken as it is. */
    struct cellkeeper_divider *divider;
    const char *path;
    /* 0 where the node gives none. */
    int32_t limits[CELLKEEPER_LIMIT_COUNT];
    int32_t strap_uv;
    /* -1 where the node gives none. */
    int32_t watchdog_ms;
    uint32_t poll_ms;
    uint32_t idle_poll_ms;
    /* Overwrites the members that the node gives. */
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
    bool asleep;
};

/* What a charger tells its children. The first three come with the lock held. */
enum cellkeeper_news {
    /* The chip has answered for the first time. */
    CELLKEEPER_STARTED,
    /* The chip may have lost what a child has set. */
    CELLKEEPER_SETTINGS_LOST,
    /* A suspend ends, and a poll follows. */
    CELLKEEPER_RESUMING,
    /* This one comes on the module's thread. */
    CELLKEEPER_POLLED,
    /* A power-off or ship mode may follow. */
    CELLKEEPER_POWER_MAY_GO,
};

/* A device that depends on the charger: its gauge, or one of the chip's other functions. */
struct cellkeeper_child {
    sys_snode_t node;
    const struct device *dev;
    void (*hear)(const struct device *dev, enum cellkeeper_news news);
};

struct cellkeeper_divider {
    ck_divider_t divider;
    struct cellkeeper_child child;
    struct cellkeeper_record record;
    atomic_t has_changed;
    bool is_unsaved;
};

#define CELLKEEPER_CALIBRATES(config) (IS_ENABLED(CONFIG_CELLKEEPER_DIVIDER) && (config)->divider != NULL)

struct cellkeeper_charger_data {
    const struct device *dev;
    struct k_mutex lock;
    struct k_work_delayable work;
    ck_charger_t charger;

    bool identified;
    bool started;
    bool suspended;
    bool expects_blanket_suspend;
    /* The result of the last poll, or of the last attempt to start. */
    int error;
    int64_t polled_ms;
    /* While the charger is suspended, it is INT64_MAX if the chip needs no more looks. */
    int64_t due_ms;
    /* There has been a poll that the children have not heard of. */
    bool has_news;
    /* The last wait for an interrupt line that stayed active, or 0. */
    uint32_t line_wait_ms;
    struct cellkeeper_state state;

    /* What the driver keeps the chip at, or 0. */
    int32_t held[CELLKEEPER_LIMIT_COUNT];
    bool charge_forbidden;
    int32_t resume_watchdog_ms;
    /* The application feeds the watchdog, through Zephyr's API. */
    bool watchdog_is_lent;
    uint64_t interrupt_flags;

    charger_status_notifier_t status_notifier;
    charger_online_notifier_t online_notifier;
    enum charger_status notified_status;
    enum charger_online notified_online;
    cellkeeper_event_handler_t handler;
    void *user_data;

    const struct device *gauge;
    sys_slist_t children;

#ifdef CONFIG_CELLKEEPER_SUPERVISOR
    ck_supervisor_t supervisor;
    /* What the supervisor's clock lags behind the uptime. */
    uint32_t skipped_ms;
#endif
#if defined(CONFIG_CELLKEEPER_SUPERVISOR) && CELLKEEPER_STORES
    struct cellkeeper_record record;
    int64_t save_due_ms;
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

/* Polls on this thread, and leaves the callbacks to the module's. */
int cellkeeper_charger_poll(const struct device *dev);

/* Has the module's thread poll soon. It needs no lock, and an interrupt may call it. */
void cellkeeper_charger_wake(const struct device *dev);

/* children.c */

/* Takes the lock of a charger that has started, even if it is suspended: other devices switch their supplies then. */
int cellkeeper_charger_reach(const struct device *dev);

/* Takes the lock itself. */
void cellkeeper_charger_adopt(const struct device *dev, struct cellkeeper_child *child);

void cellkeeper_charger_tell(const struct device *dev, enum cellkeeper_news news);

/* Gives a chip that has lost its settings the interrupt masks and its children's settings back. */
void cellkeeper_charger_recover(const struct device *dev);

/* lines.c */

enum cellkeeper_listening { CELLKEEPER_DEAF, CELLKEEPER_FOR_POLLS, CELLKEEPER_FOR_WAKING };

void cellkeeper_lines_init(const struct device *dev);
int cellkeeper_lines_listen(const struct device *dev, enum cellkeeper_listening listening);

/* Gives the time within which to poll again because the interrupt is still active after a poll, or UINT32_MAX. */
uint32_t cellkeeper_lines_recheck_ms(const struct device *dev);

/* power.c */

int cellkeeper_charger_pm_action(const struct device *dev, enum pm_device_action action);

/* Looks after a suspended chip that cannot guard the cell alone for ever, if that is due. */
void cellkeeper_charger_watch_sleep(const struct device *dev);

/* It saves, and takes the lock itself. The power may go in this call. */
int cellkeeper_charger_enter_ship_mode(const struct device *dev);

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

/* Leaves the chip to guard the cell alone. longest_ms gets the time for which it can, or UINT32_MAX. */
int cellkeeper_policy_prepare_sleep(const struct device *dev, uint32_t *longest_ms);

/* Stops setting and feeding the chip's watchdog, or goes back to what the devicetree asks for. */
void cellkeeper_policy_lend_watchdog(const struct device *dev, bool lend);

/* supervised.c */

/* The cell's measurements at the last poll. */
struct cellkeeper_reading cellkeeper_supervisor_reading(const struct device *dev);

/* Has the polls feed this gauge, or none for NULL. */
void cellkeeper_supervisor_attach_gauge(const struct device *dev, ck_gauge_t *gauge);

/* Whether a charge limit goes by the gauge. */
bool cellkeeper_supervisor_needs_gauge(const struct device *dev);

/* divider.c */

void cellkeeper_divider_init(const struct device *dev);

/* Gives the supervisor the corrected reading. */
void cellkeeper_divider_feed(const struct device *dev, int32_t reading_uv);

/* events.c */

/* Runs on the module's thread, and takes the lock itself. It tells whether the state to save has changed. */
bool cellkeeper_supervisor_deliver_events(const struct device *dev);

/* saving.c, which is built if CELLKEEPER_SUPERVISOR_STORES. Each function takes the lock itself. */

#define CELLKEEPER_SUPERVISOR_STORES (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR) && CELLKEEPER_STORES)

void cellkeeper_supervisor_init_record(const struct device *dev);

/* Restores the saved state once the storage is up, and saves it when it has changed. For the module's thread. */
void cellkeeper_supervisor_keep_saved(const struct device *dev, bool has_changed);

int cellkeeper_supervisor_save(const struct device *dev);

/* unsupervised.c */

/*
 * Measures the cell, with the board's sensors where it has them and otherwise with the chip's. It tells whether the
 * chip has finished converting.
 */
bool cellkeeper_charger_measure(const struct device *dev, struct cellkeeper_reading *reading);

/* Lets an unplugged chip switch its ADC off until the next measurement. */
void cellkeeper_charger_rest(const struct device *dev);

#endif

/**
 * What the Zephyr module offers beyond the charger, fuel_gauge and regulator APIs.
 *
 * Each function takes a Cellkeeper charger or gauge, and returns 0 or a negative errno: -ENODEV for any other device or
 * one that is not ready, and -EWOULDBLOCK in an interrupt. None is a system call.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */
#ifndef CELLKEEPER_ZEPHYR_H
#define CELLKEEPER_ZEPHYR_H

#include <zephyr/device.h>
#include <zephyr/kernel.h>

#include <cellkeeper.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A fuel_gauge property, for versions of Zephyr that have none for it: the cell's health in percent, in `flags`. */
#define CELLKEEPER_FUEL_GAUGE_HEALTH_PCT FUEL_GAUGE_CUSTOM_BEGIN

/** The library's objects behind a device. A charger and the gauge that reads it share them. One may be NULL. */
struct cellkeeper_native {
    ck_charger_t *charger;
    ck_supervisor_t *supervisor;
    ck_gauge_t *gauge;
};

/**
 * Gives this thread the native objects, for any function of <cellkeeper.h> and the chips' headers, until
 * cellkeeper_unlock. No poll runs meanwhile, so keep it short. The thread may nest locks and call Zephyr's APIs. The
 * devicetree's maxima do not bind the native functions.
 *
 * Errors: -EBUSY or -EAGAIN at the timeout, as from k_mutex_lock; -EIO while a sleeping chip has never answered.
 */
int cellkeeper_lock(const struct device *dev, struct cellkeeper_native *native, k_timeout_t timeout);

/** Ends cellkeeper_lock. A poll follows within 100 ms, so that changes take effect. Errors: as from k_mutex_unlock. */
int cellkeeper_unlock(const struct device *dev);

/**
 * Gives what a gauge's learner knows of the cell, as a profile that other devices can start from.
 *
 * Errors: -ENOTSUP without learn-profile.
 */
int cellkeeper_learned_profile(const struct device *dev, ck_profile_t *profile);

/** Runs on the module's thread with no lock held. It may call any driver, and delays all polls while it runs. */
typedef void (*cellkeeper_event_handler_t)(const struct device *charger, const ck_supervisor_event_t *event,
                                           void *user_data);

/**
 * Has the supervisor's events, such as a low battery, passed to a handler, or to none for NULL. The module empties the
 * queue, so ck_supervisor_take_event will not see them.
 *
 * Errors: -ENOTSUP without a supervisor.
 */
int cellkeeper_set_event_handler(const struct device *dev, cellkeeper_event_handler_t handler, void *user_data);

/**
 * Tells for how long a suspended charger can be left to guard the cell alone, or UINT32_MAX for ever. While the kernel
 * runs, the module looks at it by then. Before sys_poweroff, set an alarm for that time.
 *
 * Errors: -EBUSY if the charger is not suspended.
 */
int cellkeeper_longest_sleep(const struct device *dev, uint32_t *longest_ms);

/**
 * Saves the gauge's state and the charge limit now, as before a planned reset. It waits for the flash.
 *
 * Errors: -ENOTSUP with neither settings nor retained memory; -EAGAIN until the storage is up; -ENOSPC if retained
 * memory alone is too small; those of settings_save_one.
 */
int cellkeeper_save(const struct device *dev);

#ifdef __cplusplus
}
#endif

#endif

/* What all of the module's devices share. */
#ifndef CELLKEEPER_COMMON_H
#define CELLKEEPER_COMMON_H

#include <zephyr/kernel.h>

#include <cellkeeper.h>

#include "compat.h"

/* Calls fn(node, chip, CHIP) for each of the five chips in the devicetree. */
#define CELLKEEPER_FOREACH_CHIP(fn)                                                                                    \
    DT_FOREACH_STATUS_OKAY_VARGS(ti_bq25630, fn, bq25630, BQ25630)                                                     \
    DT_FOREACH_STATUS_OKAY_VARGS(x_powers_axp2585, fn, axp2585, AXP2585)                                               \
    DT_FOREACH_STATUS_OKAY_VARGS(toshiba_tc7734, fn, tc7734, TC7734)                                                   \
    DT_FOREACH_STATUS_OKAY_VARGS(injoinic_ip6301, fn, ip6301, IP6301)                                                  \
    DT_FOREACH_STATUS_OKAY_VARGS(injoinic_ip5312, fn, ip5312, IP5312)

/* Whether a node is one of this module's chargers. */
#define CELLKEEPER_IS_CHARGER(node)                                                                                    \
    (DT_NODE_HAS_COMPAT(node, ti_bq25630) || DT_NODE_HAS_COMPAT(node, x_powers_axp2585) ||                             \
     DT_NODE_HAS_COMPAT(node, toshiba_tc7734) || DT_NODE_HAS_COMPAT(node, injoinic_ip6301) ||                          \
     DT_NODE_HAS_COMPAT(node, injoinic_ip5312) || DT_NODE_HAS_COMPAT(node, cellkeeper_pin_charger) ||                  \
     DT_NODE_HAS_COMPAT(node, cellkeeper_supervisor))

/* A C name that belongs to one node. */
#define CELLKEEPER_NAME(what, node) UTIL_CAT(what##_, DT_DEP_ORD(node))

/* The device that a property points to, or NULL if the node lacks the property. */
#define CELLKEEPER_DEVICE_OR_NULL(node, property)                                                                      \
    COND_CODE_1(DT_NODE_HAS_PROP(node, property), (DEVICE_DT_GET(DT_PHANDLE(node, property))), (NULL))

/* The negative errno for a CK_ERR_ result, or 0 for CK_OK. */
int cellkeeper_errno(int32_t result);

/* Takes a device's lock. In an interrupt it gives -EWOULDBLOCK, which keeps every transfer out of handlers. */
int cellkeeper_take(struct k_mutex *lock, k_timeout_t timeout);

/* Whether this thread would wait in vain for the module's to do something under this lock. */
bool cellkeeper_blocks_polls(const struct k_mutex *lock);

/* Runs work on the module's thread after a delay, in place of any earlier plan. An interrupt may call it. */
void cellkeeper_run_after(struct k_work_delayable *work, k_timeout_t delay);

/* Plans work for the module's thread, unless it is planned already. */
void cellkeeper_run_within(struct k_work_delayable *work, k_timeout_t delay);

/* Runs work on the module's thread and waits for it, so that start-up does not need a large main stack. */
void cellkeeper_run_and_wait(struct k_work_delayable *work);

#endif

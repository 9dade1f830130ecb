/**
 * The emulated chips of the Zephyr module. With CONFIG_CELLKEEPER_EMUL, each charger node on a
 * "zephyr,i2c-emul-controller" has one: EMUL_DT_GET(node). Its time follows the kernel's uptime. If the node's
 * int-gpios is on a "zephyr,gpio-emul", the chip drives that pin. A "cellkeeper,pin-charger" whose io-channels is on a
 * "zephyr,adc-emul" has one too, which drives that channel and its pins.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */
#ifndef CELLKEEPER_ZEPHYR_EMUL_H
#define CELLKEEPER_ZEPHYR_EMUL_H

#include <zephyr/drivers/emul.h>

#include <cellkeeper/sim.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Brings the emulator up to the present, and gives it to this thread for the functions of <cellkeeper/sim.h>. Those
 * take up to 2.2 KiB of the caller's stack. Unlock it before calling a driver. An interrupt may not call this.
 */
ck_sim_t *cellkeeper_emul_lock(const struct emul *target);

/** Ends cellkeeper_emul_lock, and updates the interrupt pin. */
void cellkeeper_emul_unlock(const struct emul *target);

#ifdef __cplusplus
}
#endif

#endif

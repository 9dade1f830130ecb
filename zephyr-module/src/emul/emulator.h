/* An emulator of the library's, on the kernel's clock. */
#ifndef CELLKEEPER_EMULATOR_H
#define CELLKEEPER_EMULATOR_H

#include <cellkeeper/zephyr_emul.h>

#include "common.h"

/* The configuration of each kind of emulator begins with this. Both functions run on the emulators' thread. */
struct cellkeeper_emul_config {
    void (*power_on)(const struct emul *target, ck_sim_t *sim);
    /* Updates the pins between the chip and the MCU. NULL if there are none. */
    void (*drive_pins)(const struct emul *target, ck_sim_t *sim);
};

typedef void (*cellkeeper_emul_job_t)(ck_sim_t *sim, void *context);

struct cellkeeper_emul_data {
    const struct emul *target;
    ck_sim_t sim;
    bool powered;
    uint64_t synced_us;
    struct k_mutex lock;
    struct k_work_delayable pin_work;

    /* What the holder of the lock asks of the thread. */
    struct k_work request;
    struct k_sem done;
    cellkeeper_emul_job_t job;
    void *context;
};

int cellkeeper_emul_init(const struct emul *target, const struct device *bus);

/* Brings the emulator up to the present and runs a job, if it is not NULL. In an interrupt it gives -EWOULDBLOCK. */
int cellkeeper_emul_run(const struct emul *target, cellkeeper_emul_job_t job, void *context);

#endif

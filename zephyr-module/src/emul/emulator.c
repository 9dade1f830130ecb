/* The emulators run on a thread of their own, so a transfer blocks as a real one does and takes none of the caller's
 * stack. */
#include "emulator.h"

#include <zephyr/init.h>

/* How soon a pin shows a change that only time has brought. */
#define PIN_PERIOD K_MSEC(250)

static struct k_work_q queue;
static K_KERNEL_STACK_DEFINE(stack, 4096);

/* A chip's bus timing is finer than the kernel's tick. */
static uint64_t now_us(void)
{
    return IS_ENABLED(CONFIG_TIMER_HAS_64BIT_CYCLE_COUNTER) ? k_cyc_to_us_floor64(k_cycle_get_64())
                                                            : k_ticks_to_us_floor64(k_uptime_ticks());
}

static void catch_up(struct cellkeeper_emul_data *data)
{
    const struct cellkeeper_emul_config *config = data->target->cfg;
    const uint64_t passed_us = now_us() - data->synced_us;

    if (!data->powered) {
        config->power_on(data->target, &data->sim);
        data->powered = true;
    }
    if (passed_us >= USEC_PER_MSEC) {
        ck_sim_advance_ms(&data->sim, passed_us / USEC_PER_MSEC);
    }
    ck_sim_delay_us(&data->sim, passed_us % USEC_PER_MSEC);
    data->synced_us += passed_us;
}

static void work_on(struct cellkeeper_emul_data *data, cellkeeper_emul_job_t job)
{
    const struct cellkeeper_emul_config *config = data->target->cfg;

    catch_up(data);
    if (job != NULL) {
        job(&data->sim, data->context);
    }
    if (config->drive_pins != NULL) {
        config->drive_pins(data->target, &data->sim);
    }
}

static void follow_pins(struct k_work *work)
{
    struct cellkeeper_emul_data *data =
        CONTAINER_OF(k_work_delayable_from_work(work), struct cellkeeper_emul_data, pin_work);

    /* The holder of the lock may be waiting for this thread. */
    if (k_mutex_lock(&data->lock, K_NO_WAIT) == 0) {
        work_on(data, NULL);
        k_mutex_unlock(&data->lock);
    }
    k_work_schedule_for_queue(&queue, &data->pin_work, PIN_PERIOD);
}

static void serve(struct k_work *work)
{
    struct cellkeeper_emul_data *data = CONTAINER_OF(work, struct cellkeeper_emul_data, request);

    work_on(data, data->job);
    k_sem_give(&data->done);
}

int cellkeeper_emul_run(const struct emul *target, cellkeeper_emul_job_t job, void *context)
{
    struct cellkeeper_emul_data *data = target->data;
    const int error = cellkeeper_take(&data->lock, K_FOREVER);

    if (error != 0) {
        return error;
    }
    data->job = job;
    data->context = context;
    k_work_submit_to_queue(&queue, &data->request);
    k_sem_take(&data->done, K_FOREVER);
    return k_mutex_unlock(&data->lock);
}

ck_sim_t *cellkeeper_emul_lock(const struct emul *target)
{
    struct cellkeeper_emul_data *data = target->data;

    k_mutex_lock(&data->lock, K_FOREVER);
    cellkeeper_emul_run(target, NULL, NULL);
    return &data->sim;
}

void cellkeeper_emul_unlock(const struct emul *target)
{
    const struct cellkeeper_emul_config *config = target->cfg;
    struct cellkeeper_emul_data *data = target->data;

    if (config->drive_pins != NULL) {
        cellkeeper_emul_run(target, NULL, NULL);
    }
    k_mutex_unlock(&data->lock);
}

int cellkeeper_emul_init(const struct emul *target, const struct device *bus)
{
    const struct cellkeeper_emul_config *config = target->cfg;
    struct cellkeeper_emul_data *data = target->data;

    ARG_UNUSED(bus);
    data->target = target;
    k_mutex_init(&data->lock);
    k_sem_init(&data->done, 0, 1);
    k_work_init(&data->request, serve);
    k_work_init_delayable(&data->pin_work, follow_pins);
    if (config->drive_pins != NULL) {
        k_work_schedule_for_queue(&queue, &data->pin_work, PIN_PERIOD);
    }
    return 0;
}

static int start_thread(void)
{
    const struct k_work_queue_config config = {.name = "cellkeeper_emul", .no_yield = true};

    k_work_queue_start(&queue, stack, K_KERNEL_STACK_SIZEOF(stack), K_HIGHEST_APPLICATION_THREAD_PRIO, &config);
    return 0;
}

SYS_INIT(start_thread, POST_KERNEL, 0);

#include "common.h"

#include <zephyr/init.h>
#include <zephyr/logging/log.h>

LOG_MODULE_REGISTER(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* The system's queue will not do: another user that blocks it would stop the supervision. */
static struct k_work_q queue;
static K_KERNEL_STACK_DEFINE(stack, CONFIG_CELLKEEPER_THREAD_STACK_SIZE);

int cellkeeper_errno(int32_t result)
{
    switch (result) {
    case CK_OK:
        return 0;
    case CK_ERR_ARGUMENT:
    case CK_ERR_RANGE:
    case CK_ERR_CONFIG:
    case CK_ERR_PROFILE:
        return -EINVAL;
    case CK_ERR_UNSUPPORTED:
        return -ENOTSUP;
    case CK_ERR_NOT_READY:
        return -EAGAIN;
    case CK_ERR_BUSY:
        return -EBUSY;
    case CK_ERR_WRONG_CHIP:
        return -ENODEV;
    case CK_ERR_INTERLOCK:
        return -EPERM;
    default:
        return -EIO;
    }
}

int cellkeeper_take(struct k_mutex *lock, k_timeout_t timeout)
{
    return k_is_in_isr() ? -EWOULDBLOCK : k_mutex_lock(lock, timeout);
}

bool cellkeeper_blocks_polls(const struct k_mutex *lock)
{
    return k_current_get() == k_work_queue_thread_get(&queue) || k_current_get() == lock->owner;
}

void cellkeeper_run_after(struct k_work_delayable *work, k_timeout_t delay)
{
    k_work_reschedule_for_queue(&queue, work, delay);
}

void cellkeeper_run_within(struct k_work_delayable *work, k_timeout_t delay)
{
    k_work_schedule_for_queue(&queue, work, delay);
}

void cellkeeper_run_and_wait(struct k_work_delayable *work)
{
    struct k_work_sync sync;

    cellkeeper_run_after(work, K_NO_WAIT);
    k_work_flush_delayable(work, &sync);
}

static int start_thread(void)
{
    const struct k_work_queue_config config = {.name = "cellkeeper"};

    k_work_queue_start(&queue, stack, K_KERNEL_STACK_SIZEOF(stack), CONFIG_CELLKEEPER_THREAD_PRIORITY, &config);
    return 0;
}

SYS_INIT(start_thread, POST_KERNEL, 0);

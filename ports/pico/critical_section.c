/* The critical section for the RP2040. The archive's own masks interrupts, which does not hold off the other core.
 * These functions are weak too, so that firmware can still bring its own. */
#include <cellkeeper.h>
#include <hardware/sync.h>

/* The SDK shares its striped locks among sections that are as short as ours. */
#define LOCK spin_lock_instance(PICO_SPINLOCK_ID_STRIPED_FIRST)

/* Sections may nest, and a spin lock may not. */
static uint32_t depth[NUM_CORES];

__attribute__((weak)) uint32_t ck_critical_enter(void)
{
    uint32_t state = save_and_disable_interrupts();
    if (depth[get_core_num()]++ == 0) {
        spin_lock_unsafe_blocking(LOCK);
    }
    return state;
}

__attribute__((weak)) void ck_critical_exit(uint32_t state)
{
    if (--depth[get_core_num()] == 0) {
        spin_unlock_unsafe(LOCK);
    }
    restore_interrupts(state);
}

/* What the Rust archives need from the firmware. */
#include <string.h>

#include "common.h"

uint32_t ck_critical_enter(void)
{
    return irq_lock();
}

void ck_critical_exit(uint32_t state)
{
    irq_unlock(state);
}

/* Rust calls these names of the Arm ABI, which Zephyr's minimal C library lacks. The digit promises an alignment. */
#if defined(CONFIG_ARM) && defined(CONFIG_MINIMAL_LIBC)
#define ARM_MEMORY_FUNCTIONS(alignment)                                                                                \
    __weak void __aeabi_memcpy##alignment(void *to, const void *from, size_t size)                                     \
    {                                                                                                                  \
        memcpy(to, from, size);                                                                                        \
    }                                                                                                                  \
    __weak void __aeabi_memmove##alignment(void *to, const void *from, size_t size)                                    \
    {                                                                                                                  \
        memmove(to, from, size);                                                                                       \
    }                                                                                                                  \
    __weak void __aeabi_memset##alignment(void *to, size_t size, int byte)                                             \
    {                                                                                                                  \
        memset(to, byte, size);                                                                                        \
    }                                                                                                                  \
    __weak void __aeabi_memclr##alignment(void *to, size_t size)                                                       \
    {                                                                                                                  \
        memset(to, 0, size);                                                                                           \
    }

ARM_MEMORY_FUNCTIONS()
ARM_MEMORY_FUNCTIONS(4)
ARM_MEMORY_FUNCTIONS(8)
#endif

/* Stands in for the Pico SDK's hardware/sync.h, and prints what is done with it. */
#include <stdint.h>
#include <stdio.h>

enum { NUM_CORES = 2, PICO_SPINLOCK_ID_STRIPED_FIRST = 16 };
#define get_core_num() 1
#define spin_lock_instance(id) (id)
#define save_and_disable_interrupts() (uint32_t)printf("mask ")
#define restore_interrupts(state) printf("restore(%d) ", (int)(state))
#define spin_lock_unsafe_blocking(lock) printf("lock ")
#define spin_unlock_unsafe(lock) printf("unlock ")

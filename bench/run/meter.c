#include "meter.h"

/* With -icount shift=7 an instruction takes 128 ns, which is 3.2 counts of the MPS2's 25 MHz SysTick. */
#define SYSTICK ((volatile uint32_t *)0xE000E010)
enum { CONTROL, RELOAD, CURRENT, COUNT_MASK = 0xFFFFFF };

reading_t meter_last;
uint32_t meter_deepest_bytes;
const char *meter_deepest_call;
ck_sim_t meter_sim;

static uint32_t resumed_at, instructions, call_overhead, callback_overhead;
static uint64_t callback_stack[640];
__attribute__((used)) static uint64_t *const callback_stack_top = callback_stack + 640;

static void pause(void)
{
    instructions += (((resumed_at - SYSTICK[CURRENT]) & COUNT_MASK) * 5 + 8) / 16;
}

static void resume(void)
{
    resumed_at = SYSTICK[CURRENT];
}

void meter_start(void)
{
    instructions = 0;
    resume();
}

void meter_stop(void)
{
    pause();
}

void meter_record(const char *call, uint32_t stack_bytes)
{
    meter_last = (reading_t){instructions - call_overhead, stack_bytes};
    if (stack_bytes > meter_deepest_bytes) {
        meter_deepest_bytes = stack_bytes;
        meter_deepest_call = call;
    }
}

/* In place of ctx, each callback gets the library's stack pointer, where the fifth and sixth arguments lie. */
__attribute__((used)) static int32_t transfer(const uintptr_t *rest, uint8_t address, const uint8_t *tx, size_t tx_len)
{
    pause();
    instructions -= callback_overhead;
    int32_t result = ck_sim_transfer(&meter_sim, address, tx, tx_len, (uint8_t *)rest[0], rest[1]);
    resume();
    return result;
}

__attribute__((used)) static void delay_us(const uintptr_t *rest, uint32_t us)
{
    (void)rest;
    pause();
    ck_sim_delay_us(&meter_sim, us);
    resume();
}

#define ON_CALLBACK_STACK(callback)                                                             \
    __asm__(".pushsection .text.switch_" #callback ",\"ax\"\n .thumb_func\n switch_" #callback ":\n" \
            "mov r12, sp\n ldr r0, =callback_stack_top\n ldr r0, [r0]\n mov sp, r0\n mov r0, r12\n"  \
            "push {r0, lr}\n bl " #callback "\n pop {r1, r2}\n mov sp, r1\n bx r2\n .ltorg\n .popsection")

ON_CALLBACK_STACK(transfer);
ON_CALLBACK_STACK(delay_us);
int32_t switch_transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len);
void switch_delay_us(void *ctx, uint32_t us);

const ck_bus_t meter_bus = {.transfer = switch_transfer, .delay_us = switch_delay_us};

__attribute__((noipa)) static int32_t no_transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len,
                                                  uint8_t *rx, size_t rx_len)
{
    (void)ctx, (void)address, (void)tx, (void)tx_len, (void)rx, (void)rx_len;
    return 0;
}

void meter_init(void)
{
    SYSTICK[RELOAD] = COUNT_MASK;
    SYSTICK[CONTROL] = 5; /* on, at the CPU's clock */
    meter_start();
    meter_stop();
    call_overhead = instructions;
    METER(no_transfer, NULL, 0, NULL, 0, NULL, 0);
    uint32_t bare = meter_last.instructions;
    METER(switch_transfer, NULL, 0, NULL, 0, NULL, 0);
    callback_overhead = meter_last.instructions - bare;
}

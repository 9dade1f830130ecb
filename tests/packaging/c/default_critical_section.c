/* On a Cortex-M0, the default masks interrupts, nests, and leaves the mask as it found it. */
#include <cellkeeper.h>
#include <stdio.h>

static void print_mask(void)
{
    uint32_t mask;
    __asm__ volatile("mrs %0, PRIMASK" : "=r"(mask));
    putchar('0' + (int)mask);
}

int main(void)
{
    static ck_gauge_t gauge;
    print_mask();
    uint32_t outer = ck_critical_enter();
    print_mask();
    ck_gauge_reset(&gauge);
    print_mask();
    ck_critical_exit(outer);
    print_mask();
    ck_gauge_reset(&gauge);
    print_mask();
    return 0;
}

/* Firmware that brings its own critical section. */
#include <cellkeeper.h>

static uint32_t entered, left_with;

uint32_t ck_critical_enter(void)
{
    entered++;
    return 0xC0FFEE42;
}

void ck_critical_exit(uint32_t state)
{
    left_with = state;
}

int main(void)
{
    static ck_gauge_t gauge;
    ck_gauge_reset(&gauge);
    return entered != 1 || left_with != 0xC0FFEE42;
}

/* Has the library take an object while the firmware is in a critical section. */
#include <cellkeeper.h>

int main(void)
{
    static ck_gauge_t gauge;
    uint32_t state = ck_critical_enter();
    ck_gauge_reset(&gauge);
    ck_critical_exit(state);
    return 0;
}

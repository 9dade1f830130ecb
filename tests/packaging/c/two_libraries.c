/* Calls Cellkeeper and one function of another Rust library, whose name is in OTHER. */
#include <cellkeeper.h>

const void *OTHER(void);

int main(void)
{
    static ck_gauge_t gauge;
    return OTHER() == NULL || ck_gauge_reset(&gauge) != CK_ERR_ARGUMENT;
}

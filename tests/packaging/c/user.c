/* The smallest program that shows that the header and the archive are there, and belong together. */
#include <cellkeeper.h>

int main(void)
{
    static ck_charger_t charger;
    int32_t value;
    return ck_version() != CK_VERSION || ck_charger_get(&charger, CK_CHARGE_VOLTAGE_UV, &value) != CK_ERR_ARGUMENT;
}

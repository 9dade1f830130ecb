/* One chip with init, get, set, status and events. The property is unknown at build time, so every common one is linked. */
#include "board.h"

static ck_charger_t charger;

int main(void)
{
    ck_charger_status_t status;
    uint32_t events, faults;
    int32_t value;
    ck_charger_init(&charger, CHIP(), &board_bus, 0);
    ck_charger_status(&charger, &status, sizeof status);
    ck_charger_take_events(&charger, &events, &faults);
    ck_charger_get(&charger, board_input, &value);
    return ck_charger_set(&charger, board_input, value, &value);
}

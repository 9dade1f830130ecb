/* chip.c on the plain C driver. */
#include "../baseline/bq25630.h"
#include "board.h"

static bq25630_t charger;

int main(void)
{
    ck_charger_status_t status;
    uint32_t events, faults;
    int32_t value;
    bq25630_init(&charger, &board_bus, 0);
    bq25630_status(&charger, &status);
    bq25630_take_events(&charger, &events, &faults);
    bq25630_get(&charger, board_input, &value);
    return bq25630_set(&charger, board_input, value, &value);
}

// The headers give C linkage to a C++ program.
#include <cellkeeper/bq25630.h>
#include <cellkeeper/sim.h>

int main()
{
    static ck_sim_t sim;
    static ck_charger_t charger;
    const ck_bus_t bus{&sim, ck_sim_transfer, ck_sim_delay_us};
    int32_t applied = 0;
    ck_sim_init(&sim, ck_sim_bq25630());
    ck_charger_init(&charger, ck_bq25630(), &bus, 0);
    return ck_bq25630_set(&charger, CK_BQ25630_TOP_OFF_TIMER_S, 1000, &applied) == CK_OK && applied == 900 ? 0 : 1;
}

/* Gets and sets on every chip, and prints what comes back. */
#include <cellkeeper/sim.h>
#include <stdio.h>

static ck_sim_t sim;
static ck_charger_t charger;

static void show(int32_t result, const int32_t *value)
{
    printf(" %ld:%ld", (long)result, (long)*value);
}

static int exercise(const ck_chip_t *chip, const ck_sim_chip_t *emulated)
{
    const ck_bus_t bus = {&sim, ck_sim_transfer, ck_sim_delay_us};
    uint32_t features;
    if (ck_sim_init(&sim, emulated) || ck_sim_plug(&sim, CK_SIM_SOURCE_DCP) || ck_charger_init(&charger, chip, &bus, 0) ||
        ck_charger_features(&charger, &features))
        return 1;
    printf("%lx %ld", (unsigned long)features, (long)ck_charger_feed_watchdog(&charger));
    for (uint32_t property = 1; property <= CK_STRAP_VOLTAGE_UV; property++) {
        ck_range_t range = {0};
        int32_t value = 0;
        ck_charger_range(&charger, property, &range, sizeof range);
        show(ck_charger_set(&charger, property, range.min / 2 + range.max / 2, &value), &value);
        show(ck_charger_get(&charger, property, &value), &value);
        ck_sim_advance_ms(&sim, 1000);
        show(ck_charger_get(&charger, property, &value), &value);
    }
    printf("\n");
    ck_charger_status_t status;
    return ck_charger_status(&charger, &status, sizeof status) != CK_OK;
}

int main(void)
{
    return exercise(ck_bq25630(), ck_sim_bq25630()) || exercise(ck_axp2585(), ck_sim_axp2585()) ||
           exercise(ck_tc7734(), ck_sim_tc7734()) || exercise(ck_ip6301(), ck_sim_ip6301()) ||
           exercise(ck_ip5312(), ck_sim_ip5312());
}

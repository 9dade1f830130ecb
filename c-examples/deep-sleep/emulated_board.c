/* Runs wake.c on the emulated chip and cell: in use, run flat, and on a charger. */
#include "board.h"

#include <cellkeeper/sim.h>
#include <stdio.h>

#define DAY_S 86400u

static ck_sim_t sim;
static uint32_t booted_ms;
static int last_percent;

retained_t retained;
const ck_bus_t board_bus = {.ctx = &sim, .transfer = ck_sim_transfer, .delay_us = ck_sim_delay_us};

uint32_t uptime_ms(void)
{
    return ck_sim_now_ms(&sim) - booted_ms;
}

void delay_ms(uint32_t ms)
{
    ck_sim_advance_ms(&sim, ms);
}

void do_the_work(int battery_percent)
{
    last_percent = battery_percent;
    delay_ms(1000);
}

static void run(uint32_t seconds, const char *scene)
{
    static uint32_t off_s;
    for (uint32_t passed_s = 0; passed_s < seconds; passed_s += off_s + 1) {
        booted_ms = ck_sim_now_ms(&sim);
        last_percent = -1;
        ck_sim_set(&sim, CK_SIM_LOAD_UA, 20000);
        off_s = wake(off_s);
        ck_sim_set(&sim, CK_SIM_LOAD_UA, 200);
        ck_sim_advance_ms(&sim, off_s * 1000);
    }
    int32_t soc_mpct = 0;
    ck_sim_get(&sim, CK_SIM_SOC_MPCT, &soc_mpct);
    if (last_percent < 0) {
        printf("%s: too low to work, truly %ld %%\n", scene, (long)soc_mpct / 1000);
    } else {
        printf("%s: shows %d %%, truly %ld %%\n", scene, last_percent, (long)soc_mpct / 1000);
    }
}

int main(void)
{
    if (ck_sim_init(&sim, ck_sim_chip_by_name("bq25630")) != CK_OK) {
        return 1;
    }
    ck_sim_set(&sim, CK_SIM_CELL_CAPACITY_UAH, 500000);
    ck_sim_set(&sim, CK_SIM_SOC_MPCT, 100000);
    run(1, "first start");
    run(20 * DAY_S, "after 20 days");
    ck_sim_set(&sim, CK_SIM_SOC_MPCT, 2000);
    run(3600, "run flat");
    ck_sim_plug(&sim, CK_SIM_SOURCE_DCP);
    run(3600, "an hour on the charger");
    run(4 * 3600, "four hours later");
    return 0;
}

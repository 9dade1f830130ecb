/* Proves that the baseline is a fair one: on twin emulators, both drivers give the same results and leave the same registers. */
#include <cellkeeper/sim.h>
#include <stdio.h>
#include <string.h>

#include "bq25630.h"

static uint32_t random_below(uint32_t limit)
{
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(seed >> 33) % limit;
}

static void disturb(ck_sim_t *sim, uint32_t what, uint32_t amount)
{
    switch (what) {
    case 0: ck_sim_plug(sim, CK_SIM_SOURCE_DCP); break;
    case 1: ck_sim_unplug(sim); break;
    case 2: ck_sim_set(sim, CK_SIM_TEMPERATURE_MDEGC, (int32_t)amount * 1800 - 50000); break;
    case 3: ck_sim_set(sim, CK_SIM_SOC_MPCT, (int32_t)amount * 1000); break;
    case 4: ck_sim_set(sim, CK_SIM_LOAD_UA, (int32_t)amount * 5000); break;
    case 5: ck_sim_poke_field(sim, "Q4_FULLON", amount & 1); break;
    case 6: ck_sim_fail_transfers(sim, amount & 3, 1, CK_SIM_FAIL_BEFORE); break;
    default: ck_sim_advance_ms(sim, amount * 3);
    }
}

static int same_registers(const ck_sim_t sims[2])
{
    for (uint8_t reg = 0; reg <= 0x4D; reg++) {
        uint16_t values[2] = {0, 0};
        ck_sim_peek(&sims[0], reg, &values[0]);
        ck_sim_peek(&sims[1], reg, &values[1]);
        if (values[0] != values[1])
            return 0;
    }
    return 1;
}

int main(void)
{
    static ck_sim_t sims[2];
    static ck_charger_t library;
    static bq25630_t baseline;
    const ck_bus_t buses[2] = {{&sims[0], ck_sim_transfer, ck_sim_delay_us}, {&sims[1], ck_sim_transfer, ck_sim_delay_us}};
    if (ck_sim_init(&sims[0], ck_sim_bq25630()) || ck_sim_init(&sims[1], ck_sim_bq25630()) ||
        ck_charger_init(&library, ck_bq25630(), &buses[0], 0) || bq25630_init(&baseline, &buses[1], 0))
        return 1;

    for (int step = 0; step < 50000; step++) {
        uint32_t what = random_below(40), amount = random_below(100), property = random_below(CK_STRAP_VOLTAGE_UV + 2);
        int32_t results[2], values[2] = {0, 0};
        disturb(&sims[0], what, amount);
        disturb(&sims[1], what, amount);
        ck_charger_status_t statuses[2] = {{0}, {0}};
        uint32_t call = random_below(10), events[2] = {0, 0}, faults[2] = {0, 0};
        if (call == 0) {
            results[0] = ck_charger_status(&library, &statuses[0], sizeof statuses[0]);
            results[1] = bq25630_status(&baseline, &statuses[1]);
        } else if (call == 1) {
            results[0] = ck_charger_take_events(&library, &events[0], &faults[0]);
            results[1] = bq25630_take_events(&baseline, &events[1], &faults[1]);
        } else if (call < 6) {
            results[0] = ck_charger_get(&library, property, &values[0]);
            results[1] = bq25630_get(&baseline, property, &values[1]);
        } else {
            ck_range_t range = {.max = 1};
            ck_charger_range(&library, property, &range, sizeof range);
            int32_t span = range.max - range.min, request = range.min - 1 - span / 8;
            request += (int32_t)random_below((uint32_t)(span + span / 4 + 3));
            if (random_below(4) == 0)
                request = random_below(2) ? range.min : range.max;
            results[0] = ck_charger_set(&library, property, request, &values[0]);
            results[1] = bq25630_set(&baseline, property, request, &values[1]);
        }
        if (results[0] != results[1] || values[0] != values[1] || events[0] != events[1] || faults[0] != faults[1] ||
            memcmp(&statuses[0], &statuses[1], sizeof statuses[0]) || !same_registers(sims)) {
            printf("the library and the baseline differ at step %d, call %u, property %u\n", step, (unsigned)call, (unsigned)property);
            for (int each = 0; each < 2; each++)
                printf("result %d, value %d, events %#x, faults %#x\n", (int)results[each], (int)values[each],
                       (unsigned)events[each], (unsigned)faults[each]);
            return 1;
        }
    }
    return 0;
}

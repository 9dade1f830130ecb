/* battery.c on an emulated TP4056: a charge with a hot spell in it, and then an unplug. */
#include "board.h"

#include <cellkeeper/sim.h>
#include <stdio.h>

static ck_sim_t sim;

static int32_t sensor(uint32_t property)
{
    int32_t value = 0;
    ck_sim_get(&sim, property, &value);
    return value;
}

bool gpio_read(pin_t pin)
{
    uint32_t active = 0;
    ck_sim_read_pins(&sim, &active);
    return !(active & (pin == PIN_CHRG ? CK_PIN_CHARGING : CK_PIN_DONE));
}

void gpio_write(pin_t pin, bool high)
{
    if (pin == PIN_CE) {
        ck_sim_set_enable(&sim, high);
    }
}

int32_t cell_voltage_uv(void)
{
    return sensor(CK_SIM_BATTERY_VOLTAGE_UV);
}

int32_t cell_temperature_mdegc(void)
{
    return sensor(CK_SIM_TEMPERATURE_MDEGC);
}

static void run(uint32_t minutes, const char *scene)
{
    for (const uint32_t end_ms = ck_sim_now_ms(&sim) + minutes * 60000; ck_sim_now_ms(&sim) < end_ms;) {
        ck_sim_advance_ms(&sim, battery_poll(ck_sim_now_ms(&sim)));
    }
    printf("%s: %s, %ld mA, %d %%\n", scene, battery_state(), (long)sensor(CK_SIM_BATTERY_CURRENT_UA) / 1000, battery_percent());
}

int main(void)
{
    if (ck_sim_init(&sim, ck_sim_pins()) != CK_OK || battery_start() != CK_OK) {
        return 1;
    }
    run(1, "on battery");
    ck_sim_plug(&sim, CK_SIM_SOURCE_DCP);
    run(10, "plugged in");
    ck_sim_set(&sim, CK_SIM_TEMPERATURE_MDEGC, 50000);
    run(1, "too hot");
    ck_sim_set(&sim, CK_SIM_TEMPERATURE_MDEGC, 25000);
    run(240, "four hours later");
    ck_sim_unplug(&sim);
    run(1, "pulled out");
    return 0;
}

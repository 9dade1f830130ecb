/* Cells that are known by their label, and the Bluetooth Battery Service. */
#include "helpers.h"

#ifdef CONFIG_CELLKEEPER_BAS
#include <zephyr/bluetooth/crypto.h>
#include <zephyr/bluetooth/services/bas.h>

/* A controller or a crypto library would supply this. The test has neither, and never enables the radio. */
int bt_rand(void *bytes, size_t length)
{
    return -ENOTSUP;
}

ZTEST(cells, test_the_battery_service_follows_the_chosen_gauge)
{
    for (int32_t soc_mpct = 30000; soc_mpct <= 70000; soc_mpct += 40000) {
        SIM(EMULATOR(switched), ck_sim_set, CK_SIM_SOC_MPCT, soc_mpct);
        k_sleep(K_SECONDS(10));
        NATIVE(DEVICE(switched), gauge, ck_gauge_reset);
        k_sleep(K_SECONDS(10));
        zassert_equal(bt_bas_get_battery_level(), percent(DEVICE(switched_gauge)));
        zassert_within(bt_bas_get_battery_level(), soc_mpct / 1000, 20);
    }
}
#endif

static int percent_at_rest(const struct device *gauge, int32_t voltage_uv)
{
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = voltage_uv};
    NATIVE(gauge, gauge, ck_gauge_reset);
    k_sleep(K_SECONDS(10));
    return percent(gauge);
}

ZTEST(cells, test_the_chemistry_chooses_the_curve)
{
    struct sbs_gauge_device_chemistry name;

    /* The generic curve has about 40 % here. */
    zassert_between_inclusive(percent_at_rest(DEVICE(pouch), 3680000), 3, 18);
    zassert_between_inclusive(percent_at_rest(DEVICE(phosphate), 3450000), 90, 100);
    zassert_between_inclusive(percent_at_rest(DEVICE(phosphate), 3000000), 0, 12);
    zassert_ok(fuel_gauge_get_buffer_prop(DEVICE(phosphate), FUEL_GAUGE_DEVICE_CHEMISTRY, &name, sizeof name));
    zassert_mem_equal(&name, "\3LFP", 4);
}

ZTEST_SUITE(cells, NULL, NULL, NULL, NULL, NULL);

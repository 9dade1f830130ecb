/* Chargers that cannot start, or not at once. */
#include <zephyr/drivers/sensor.h>

#include "bench.h"
#include "classes.h"

ZTEST(start, test_a_limit_that_the_chip_cannot_honour_is_named_and_stops_charging)
{
    struct cellkeeper_native native;

    zassert_not_ok(device_init(DEVICE(too_gentle)));
    zassert_false(device_is_ready(DEVICE(too_gentle)));
    zassert_true(was_logged("too-gentle@4e: cannot honour constant-charge-current-max-microamp"));
    zassert_false(truth(EMULATOR(too_gentle), CK_SIM_CHARGE_ENABLE));
    zassert_equal(cellkeeper_lock(DEVICE(too_gentle), &native, K_NO_WAIT), -ENODEV);
}

ZTEST(start, test_a_missing_chip_is_not_ready_and_is_left_alone)
{
    zassert_not_ok(device_init(DEVICE(missing)));
    zassert_false(device_is_ready(DEVICE(missing)));
    zassert_true(was_logged("missing@6a: a transfer at register"));
    SIM(EMULATOR(missing), ck_sim_reset_counters);
    k_sleep(K_SECONDS(10));
    zassert_equal(truth(EMULATOR(missing), CK_SIM_TRANSFERS), 0);
}

ZTEST(start, test_a_chip_that_sleeps_at_boot_gets_its_limits_on_waking)
{
    union charger_propval value;

    SIM(EMULATOR(sleeper), ck_sim_set_asleep, 1);
    zassert_ok(device_init(DEVICE(sleeper)));
    zassert_equal(charger_get_prop(DEVICE(sleeper), CHARGER_PROP_STATUS, &value), -EIO);
    plug(EMULATOR(sleeper));
    zassert_equal(truth(EMULATOR(sleeper), CK_SIM_CHARGE_CURRENT_UA), 400000);
    zassert_ok(charger_get_prop(DEVICE(sleeper), CHARGER_PROP_STATUS, &value));
    zassert_equal(value.status, CHARGER_STATUS_CHARGING);
}

static int32_t transfers_to_identify(const struct emul *tc7734)
{
    const ck_bus_t bus = {cellkeeper_emul_lock(tc7734), ck_sim_transfer, ck_sim_delay_us};
    ck_charger_t charger;

    zexpect_ok(ck_charger_init(&charger, ck_tc7734(), &bus, 0));
    cellkeeper_emul_unlock(tc7734);
    return truth(tc7734, CK_SIM_TRANSFERS);
}

ZTEST(start, test_a_chip_that_has_answered_is_not_given_up)
{
    uint16_t code;
    const int32_t transfers = transfers_to_identify(EMULATOR(glitchy));

    SIM(EMULATOR(glitchy), ck_sim_fail_transfers, transfers, 6, CK_SIM_FAIL_BEFORE);
    zassert_ok(device_init(DEVICE(glitchy)));
    zassert_true(was_logged("glitchy@4e: a transfer at register"));
    k_sleep(K_SECONDS(5));
    zassert_equal(truth(EMULATOR(glitchy), CK_SIM_CHARGE_VOLTAGE_UV), 4100000);
    /* Its node asks for the 100 kohm thermistor. */
    SIM(EMULATOR(glitchy), ck_sim_peek_field, "RTYPE", &code);
    zassert_equal(code, 1);
}

ZTEST(start, test_a_device_of_another_class_is_refused)
{
    /* The build asks this of each property, and goes by the folder of the binding. */
    zassert_false(CELLKEEPER_MAY_BE(DT_NODELABEL(battery), CHARGER));
    zassert_false(CELLKEEPER_MAY_BE(DT_NODELABEL(chip_gauge), SENSOR));
    zassert_false(CELLKEEPER_MAY_BE(DT_NODELABEL(bench_adc), SENSOR));
    zassert_true(CELLKEEPER_MAY_BE(DT_NODELABEL(bq25630), CHARGER));

    /* This sensor's binding lies in no telling folder. Zephyr 4.0 cannot tell its class at run time either. */
    if (!DEVICE_API_IS(sensor, DEVICE(thermometer))) {
        ztest_test_skip();
    }
    zassert_not_ok(device_init(DEVICE(misled_gauge)));
    zassert_true(was_logged("misled-gauge: thermometer is of the wrong class"));
}

ZTEST_SUITE(start, NULL, NULL, NULL, NULL, NULL);

/* Chargers that cannot start, or not at once. */
#include "bench.h"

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

ZTEST_SUITE(start, NULL, NULL, NULL, NULL, NULL);

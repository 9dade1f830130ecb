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

ZTEST(start, test_a_chip_that_has_answered_is_not_given_up)
{
    uint16_t code;

    /* The identity and the flags take two transfers. */
    SIM(EMULATOR(glitchy), ck_sim_fail_transfers, 2, 2, CK_SIM_FAIL_BEFORE);
    zassert_ok(device_init(DEVICE(glitchy)));
    zassert_true(was_logged("glitchy@4e: a transfer at register"));
    k_sleep(K_SECONDS(5));
    zassert_equal(truth(EMULATOR(glitchy), CK_SIM_CHARGE_VOLTAGE_UV), 4100000);
    /* Its node asks for the 100 kohm thermistor. */
    SIM(EMULATOR(glitchy), ck_sim_peek_field, "RTYPE", &code);
    zassert_equal(code, 1);
}

ZTEST_SUITE(start, NULL, NULL, NULL, NULL, NULL);

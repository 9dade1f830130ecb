/* A board with none of the five chips: a gauge on Zephyr's own voltage divider driver. */
#include <zephyr/drivers/adc/adc_emul.h>
#include <zephyr/shell/shell_dummy.h>
#include <zephyr/ztest.h>

#include <cellkeeper/zephyr.h>

#include "compat.h"

static const struct device *const gauge = DEVICE_DT_GET(DT_NODELABEL(gauge));

ZTEST(gauge_alone, test_the_percentage_follows_the_divider)
{
    union fuel_gauge_prop_val value;

    zassert_true(device_is_ready(gauge));
    zassert_ok(adc_emul_const_value_set(DEVICE_DT_GET(DT_NODELABEL(adc0)), 0, 1950));
    k_sleep(K_SECONDS(3));
    zassert_ok(fuel_gauge_get_prop(gauge, CELLKEEPER_GAUGE_PROPERTY(RELATIVE_STATE_OF_CHARGE, PCT), &value));
    zassert_within(value.CELLKEEPER_GAUGE_MEMBER(relative_state_of_charge, pct), 70, 4);
    zassert_ok(shell_execute_cmd(shell_backend_dummy_get_ptr(), "cellkeeper status fuel-gauge"));
}

ZTEST(gauge_alone, test_what_is_not_built_says_so)
{
    zassert_equal(cellkeeper_save(gauge), -ENOTSUP);
    zassert_equal(cellkeeper_set_event_handler(gauge, NULL, NULL), -ENOTSUP);
    zassert_equal(fuel_gauge_battery_cutoff(gauge), -ENOTSUP);
}

ZTEST_SUITE(gauge_alone, NULL, NULL, NULL, NULL, NULL);

/* Zephyr's regulator API. */
#include <zephyr/drivers/regulator.h>
#include <zephyr/pm/device.h>

#include "bench.h"

static int32_t probe(const struct emul *chip, const char *output)
{
    int32_t value = 0;

    k_sleep(K_MSEC(100));
    SIM(chip, ck_sim_output, output, &value);
    return value;
}

ZTEST(tc7734, test_the_rails_start_as_the_devicetree_says)
{
    zassert_equal(probe(EMULATOR(tc7734), "DCDC1"), 1000000);
    zassert_equal(probe(EMULATOR(tc7734), "LDO1"), 0);
    zassert_false(regulator_is_enabled(DEVICE(ldo1)));
    zassert_ok(regulator_disable(DEVICE(dcdc3)));
    zassert_not_equal(probe(EMULATOR(tc7734), "DCDC3"), 0);
}

ZTEST(tc7734, test_a_rail_switches_and_takes_the_lowest_voltage_in_the_window)
{
    int32_t voltage_uv;

    zassert_ok(regulator_set_voltage(DEVICE(ldo1), 1450000, 1800000));
    zassert_ok(regulator_enable(DEVICE(ldo1)));
    zassert_equal(probe(EMULATOR(tc7734), "LDO1"), 1500000);
    zassert_equal(regulator_set_voltage(DEVICE(ldo1), 1510000, 1590000), -EINVAL);
    zassert_ok(regulator_get_voltage(DEVICE(ldo1), &voltage_uv));
    zassert_equal(voltage_uv, 1500000);
    zassert_ok(regulator_disable(DEVICE(ldo1)));
    zassert_equal(probe(EMULATOR(tc7734), "LDO1"), 0);
}

ZTEST(tc7734, test_uneven_voltages_are_listed_in_order)
{
    static const int32_t expected_uv[] = {1500000, 1600000, 1700000, 1800000, 2300000, 2500000, 2800000};
    regulator_error_flags_t flags = 0xFF;
    int32_t voltage_uv;

    zassert_equal(regulator_count_voltages(DEVICE(ldo2)), ARRAY_SIZE(expected_uv));
    ARRAY_FOR_EACH(expected_uv, i) {
        zassert_ok(regulator_list_voltage(DEVICE(ldo2), i, &voltage_uv));
        zassert_equal(voltage_uv, expected_uv[i]);
    }
    zassert_equal(regulator_list_voltage(DEVICE(ldo2), ARRAY_SIZE(expected_uv), &voltage_uv), -EINVAL);
    zassert_equal(regulator_count_voltages(DEVICE(dcdc4)), 0);
    zassert_equal(regulator_set_voltage(DEVICE(dcdc4), 1800000, 1800000), -ENOSYS);
    zassert_ok(regulator_get_error_flags(DEVICE(ldo2), &flags));
    zassert_equal(flags, 0);
}

ZTEST(tc7734, test_the_rails_come_back_after_a_chip_reset)
{
    zassert_ok(regulator_set_voltage(DEVICE(dcdc2), 1650000, 1650000));
    SIM(EMULATOR(tc7734), ck_sim_power_on_reset);
    k_sleep(K_SECONDS(12));
    zassert_equal(probe(EMULATOR(tc7734), "DCDC2"), 1650000);

    zassert_ok(pm_device_action_run(DEVICE(tc7734), PM_DEVICE_ACTION_SUSPEND));
    SIM(EMULATOR(tc7734), ck_sim_power_on_reset);
    zassert_not_equal(probe(EMULATOR(tc7734), "DCDC2"), 1650000);
    zassert_ok(pm_device_action_run(DEVICE(tc7734), PM_DEVICE_ACTION_RESUME));
    zassert_equal(probe(EMULATOR(tc7734), "DCDC2"), 1650000);
    zassert_equal(probe(EMULATOR(tc7734), "LDO1"), 0);
}

ZTEST(ip6301, test_the_ldo_changes_voltage_and_stays_on)
{
    uint16_t code;

    zassert_equal(regulator_count_voltages(DEVICE(ip6301_ldo)), 8);
    zassert_ok(regulator_set_voltage(DEVICE(ip6301_ldo), 2800000, 2800000));
    SIM(EMULATOR(ip6301), ck_sim_peek_field, "SLDO0_VSET", &code);
    zassert_equal(code, 2);
    zassert_equal(regulator_disable(DEVICE(ip6301_ldo)), -ENOTSUP);
    zassert_true(regulator_is_enabled(DEVICE(ip6301_ldo)));
}

static void check_boost(const struct device *boost, const struct emul *chip, int32_t voltage_uv)
{
    zassert_ok(regulator_enable(boost));
    k_sleep(K_SECONDS(12));
    zassert_equal(truth(chip, CK_SIM_INPUT_VOLTAGE_UV), voltage_uv);
    zassert_ok(regulator_disable(boost));
    k_sleep(K_SECONDS(1));
    zassert_equal(truth(chip, CK_SIM_INPUT_VOLTAGE_UV), 0);
}

ZTEST(bq25630, test_the_boost_keeps_within_the_devicetrees_window)
{
    const struct device *boost = DEVICE(bq25630_boost);
    int32_t value;

    check_boost(boost, EMULATOR(bq25630), 5100000);
    zassert_ok(regulator_get_current_limit(boost, &value));
    zassert_true(value <= 900000);
    zassert_ok(regulator_set_current_limit(boost, 500000, 3000000));
    zassert_ok(regulator_get_current_limit(boost, &value));
    zassert_equal(value, 900000);
    zassert_equal(regulator_set_voltage(boost, 9000000, 9000000), -EINVAL);
    zassert_ok(regulator_set_voltage(boost, 4000000, 9000000));
    check_boost(boost, EMULATOR(bq25630), 4800000);
}

ZTEST(axp2585, test_the_boost_runs)
{
    zassert_equal(regulator_count_current_limits(DEVICE(axp2585_boost)), 3);
    zassert_ok(regulator_set_voltage(DEVICE(axp2585_boost), 5000000, 5200000));
    check_boost(DEVICE(axp2585_boost), EMULATOR(axp2585), 5062000);
}

ZTEST(ip5312, test_the_boost_stops_and_starts)
{
    zassert_true(regulator_is_enabled(DEVICE(ip5312_boost)));
    zassert_ok(regulator_disable(DEVICE(ip5312_boost)));
    zassert_equal(probe(EMULATOR(ip5312), "VOUT"), 0);
    zassert_ok(regulator_enable(DEVICE(ip5312_boost)));
    zassert_within(probe(EMULATOR(ip5312), "VOUT"), 5100000, 100000);
}

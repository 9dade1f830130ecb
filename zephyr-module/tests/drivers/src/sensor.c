/* The battery sensor, and sensor calls on a device that is none. */
#include <zephyr/drivers/sensor.h>

#include "bench.h"

static int64_t milli(enum sensor_channel channel)
{
    struct sensor_value value;

    zassert_ok(sensor_channel_get(DEVICE(battery), channel, &value), "channel %d", channel);
    return sensor_value_to_milli(&value);
}

ZTEST(sensor, test_the_channels_have_the_sensor_apis_units)
{
    ck_gauge_report_t report;

    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 500000);
    restart(DEVICE(chip_gauge));
    k_sleep(K_MINUTES(1));
    zassert_ok(sensor_sample_fetch_chan(DEVICE(battery), SENSOR_CHAN_GAUGE_STATE_OF_CHARGE));
    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_report, &report, sizeof report);
    zassert_within(milli(SENSOR_CHAN_GAUGE_STATE_OF_CHARGE), report.display_mpct, 500);
    zassert_within(milli(SENSOR_CHAN_VOLTAGE), truth(EMULATOR(bq25630), CK_SIM_BATTERY_VOLTAGE_UV) / 1000, 10);
    zassert_equal(milli(SENSOR_CHAN_GAUGE_VOLTAGE), milli(SENSOR_CHAN_VOLTAGE));
    zassert_within(milli(SENSOR_CHAN_GAUGE_AVG_CURRENT), -500, 50);
    zassert_within(milli(SENSOR_CHAN_GAUGE_TEMP), 25000, 1000);
    zassert_within(milli(SENSOR_CHAN_GAUGE_REMAINING_CHARGE_CAPACITY), report.remaining_uah, 2000);
    zassert_within(milli(SENSOR_CHAN_GAUGE_TIME_TO_EMPTY) / 1000, report.time_to_empty_s / 60, 2);
    zassert_equal(milli(SENSOR_CHAN_GAUGE_NOM_AVAIL_CAPACITY), 2000000);
    zassert_within(milli(SENSOR_CHAN_GAUGE_STATE_OF_HEALTH), 100000, 500);
    zassert_equal(milli(SENSOR_CHAN_GAUGE_DESIRED_VOLTAGE), 4200);
    zassert_equal(milli(SENSOR_CHAN_GAUGE_DESIRED_CHARGING_CURRENT), 1000000);
    zassert_equal(sensor_sample_fetch_chan(DEVICE(battery), SENSOR_CHAN_HUMIDITY), -ENOTSUP);
}

ZTEST(sensor, test_a_sensor_call_on_the_gauge_does_not_cut_the_battery)
{
    /* As from the shell, the compiler cannot know the device. */
    const struct device *gauge = device_get_binding("chip-gauge");
    struct sensor_value value = {0};

    zassert_equal(sensor_sample_fetch_chan(gauge, SENSOR_CHAN_GAUGE_STATE_OF_CHARGE), -ENOTSUP);
    zassert_equal(sensor_sample_fetch(gauge), -ENOTSUP);
    zassert_equal(sensor_channel_get(gauge, SENSOR_CHAN_GAUGE_STATE_OF_CHARGE, &value), -ENOTSUP);
    zassert_equal(sensor_attr_set(gauge, SENSOR_CHAN_ALL, SENSOR_ATTR_OFFSET, &value), -ENOSYS);
    zassert_true(was_logged("a gauge is no sensor"));
    k_sleep(K_SECONDS(20));
    zassert_false(truth(EMULATOR(bq25630), CK_SIM_BATTERY_ISOLATED));
}

ZTEST_SUITE(sensor, NULL, NULL, NULL, NULL, NULL);

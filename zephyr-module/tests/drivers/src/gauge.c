/* Zephyr's fuel_gauge API, on each kind of source. */
#include <zephyr/drivers/adc/adc_emul.h>
#include <zephyr/pm/device.h>

#include "bench.h"

#define GET(label, PROPERTY, UNIT, member, unit)                                                                       \
    ((int)gauge_prop(DEVICE(label), CELLKEEPER_GAUGE_PROPERTY(PROPERTY, UNIT)).CELLKEEPER_GAUGE_MEMBER(member, unit))
#define VOLTAGE(label) GET(label, VOLTAGE, UV, voltage, uv)
#define CURRENT(label) GET(label, CURRENT, UA, current, ua)
#define REMAINING(label) GET(label, REMAINING_CAPACITY, UAH, remaining_capacity, uah)
#define TO_EMPTY(label) GET(label, RUNTIME_TO_EMPTY, MINS, runtime_to_empty, mins)
#define TO_FULL(label) GET(label, RUNTIME_TO_FULL, MINS, runtime_to_full, mins)

#define ROW                                                                                                            \
    {                                                                                                                  \
        50, 50, 50, 50, 50, 50, 50                                                                                     \
    }
#define TABLE                                                                                                          \
    {                                                                                                                  \
        ROW, ROW, ROW, ROW, ROW, ROW                                                                                   \
    }

/* As `cellkeeper export` would write a 750 mAh cell whose voltage rises evenly from 3 to 4 V. */
const ck_profile_t straight_cell = {
    .size = sizeof(ck_profile_t),
    .version = 1,
    .capacity_uah = 750000,
    .cutoff_voltage_uv = 3000000,
    .charge_voltage_uv = 4000000,
    .termination_rate_mc = 20,
    .taper_charge_s = 600,
    .taper_time_s = 600,
    .ocv_error_mv = 5,
    .resistance_error_pct = 10,
    .ocv_mv = {3000, 3020, 3040, 3060, 3080, 3100, 3150, 3200, 3250, 3300, 3350, 3400,
               3450, 3500, 3550, 3600, 3650, 3700, 3750, 3800, 3850, 3900, 3950, 4000},
    .instant_mv = TABLE,
    .fast_mv = TABLE,
    .slow_mv = TABLE,
};

static void rest_at(int32_t voltage_uv)
{
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = voltage_uv, .temperature_mdegc = 25000};
    restart(DEVICE(sensor_gauge));
}

ZTEST(gauge, test_a_chips_measurements_come_in_zephyrs_units_and_signs)
{
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 500000);
    restart(DEVICE(chip_gauge));
    k_sleep(K_MINUTES(1));
    zassert_within(VOLTAGE(chip_gauge), truth(EMULATOR(bq25630), CK_SIM_BATTERY_VOLTAGE_UV), 10000);
    zassert_within(CURRENT(chip_gauge), -500000, 10000);
    zassert_within(GET(chip_gauge, AVG_CURRENT, UA, avg_current, ua), -500000, 50000);
    zassert_within(GET(chip_gauge, TEMPERATURE, DK, temperature, dk), 2982, 10);
    zassert_within(percent(DEVICE(chip_gauge)), 50, 15);
    zassert_within(GET(chip_gauge, FULL_CHARGE_CAPACITY, UAH, full_charge_capacity, uah), 1900000, 200000);
    zassert_within(GET(chip_gauge, ABSOLUTE_STATE_OF_CHARGE, PCT, absolute_state_of_charge, pct),
                   REMAINING(chip_gauge) / 20000, 1);
    zassert_within(TO_EMPTY(chip_gauge), REMAINING(chip_gauge) * 60 / 500000, 15);
    zassert_equal(TO_FULL(chip_gauge), 65535);
    zassert_equal(gauge_prop(DEVICE(chip_gauge), FUEL_GAUGE_DESIGN_CAPACITY).design_cap, 2000);
    zassert_equal(GET(chip_gauge, CHARGE_VOLTAGE, UV, chg_voltage, uv), 4200000);
    zassert_equal(GET(chip_gauge, CHARGE_CURRENT, UA, chg_current, ua), 1000000);

    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 0);
    plug(EMULATOR(bq25630));
    k_sleep(K_MINUTES(3));
    zassert_within(CURRENT(chip_gauge), 1000000, 50000);
    zassert_between_inclusive(TO_FULL(chip_gauge), 45, 240);
    zassert_equal(TO_EMPTY(chip_gauge), 65535);
}

ZTEST(gauge, test_a_completed_charge_shows_100)
{
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_OCV_UV, 4185000);
    restart(DEVICE(chip_gauge));
    plug(EMULATOR(bq25630));
    for (int i = 0; i < 180 && get_prop(&boards[BQ25630], CHARGER_PROP_STATUS).status != CHARGER_STATUS_FULL; i++) {
        k_sleep(K_SECONDS(10));
    }
    k_sleep(K_SECONDS(3));
    zassert_equal(percent(DEVICE(chip_gauge)), 100);
    zassert_equal(TO_FULL(chip_gauge), 0);
}

ZTEST(gauge, test_a_chip_with_no_adc_takes_the_boards)
{
    union fuel_gauge_prop_val value;

    restart(DEVICE(tc7734_gauge));
    zassert_within(VOLTAGE(tc7734_gauge), truth(EMULATOR(tc7734), CK_SIM_BATTERY_VOLTAGE_UV), 10000);
    zassert_within(percent(DEVICE(tc7734_gauge)), 50, 20);
    zassert_equal(fuel_gauge_get_prop(DEVICE(tc7734_gauge), CELLKEEPER_GAUGE_PROPERTY(TEMPERATURE, DK), &value),
                  -ENODATA);
}

ZTEST(gauge, test_sensors_and_a_voltage_table_need_no_charger)
{
    rest_at(3500000);
    zassert_within(percent(DEVICE(sensor_gauge)), 30, 3);
    rest_at(4000000);
    zassert_within(percent(DEVICE(sensor_gauge)), 80, 3);
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = 3950000, .discharge_ua = 250000, .temperature_mdegc = -10000};
    k_sleep(K_SECONDS(2));
    zassert_equal(VOLTAGE(sensor_gauge), 3950000);
    zassert_within(CURRENT(sensor_gauge), -250000, 100);
    zassert_equal(GET(sensor_gauge, TEMPERATURE, DK, temperature, dk), 2632);
    zassert_equal(fuel_gauge_battery_cutoff(DEVICE(sensor_gauge)), -ENOTSUP);
}

ZTEST(gauge, test_an_adc_channel_and_an_exported_profile_need_no_sensor)
{
    zassert_ok(adc_emul_const_value_set(DEVICE(bench_adc), 1, 1200));
    restart(DEVICE(adc_gauge));
    zassert_within(VOLTAGE(adc_gauge), 3600000, 3000);
    zassert_within(percent(DEVICE(adc_gauge)), 60, 4);
    zassert_equal(gauge_prop(DEVICE(adc_gauge), FUEL_GAUGE_DESIGN_CAPACITY).design_cap, 750);
}

ZTEST(gauge, test_cycles_count_in_this_versions_unit)
{
    rest_at(4100000);
    /* 3C for 70 s is 5.8 % of a cycle. */
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = 3600000, .discharge_ua = 3000000, .temperature_mdegc = 25000};
    k_sleep(K_SECONDS(70));
    zassert_equal(gauge_prop(DEVICE(sensor_gauge), FUEL_GAUGE_CYCLE_COUNT).cycle_count,
                  58 / CELLKEEPER_MILLICYCLES_PER_COUNT);
}

ZTEST(gauge, test_a_broken_sensor_leaves_the_estimate_standing)
{
    const fuel_gauge_prop_t level = CELLKEEPER_GAUGE_PROPERTY(RELATIVE_STATE_OF_CHARGE, PCT);
    union fuel_gauge_prop_val value;

    rest_at(3700000);
    SENSOR(monitor)->broken = true;
    k_sleep(K_SECONDS(5));
    zassert_true(was_logged("sensor-gauge: sample dropped: no voltage"));
    zassert_within(percent(DEVICE(sensor_gauge)), 50, 3);
    zassert_equal(fuel_gauge_get_prop(DEVICE(sensor_gauge), CELLKEEPER_GAUGE_PROPERTY(VOLTAGE, UV), &value), -ENODATA);
    restart(DEVICE(sensor_gauge));
    zassert_equal(fuel_gauge_get_prop(DEVICE(sensor_gauge), level, &value), -EAGAIN);
    zassert_equal(fuel_gauge_get_prop(DEVICE(sensor_gauge), FUEL_GAUGE_SBS_MODE, &value), -ENOTSUP);
}

ZTEST(gauge, test_a_suspended_gauge_counts_the_sleep_current)
{
    ck_gauge_report_t report;

    rest_at(3700000);
    zassert_ok(pm_device_action_run(DEVICE(sensor_gauge), PM_DEVICE_ACTION_SUSPEND));
    SENSOR(monitor)->voltage_uv = 3680000;
    k_sleep(K_MINUTES(3));
    zassert_equal(VOLTAGE(sensor_gauge), 3700000);
    zassert_ok(pm_device_action_run(DEVICE(sensor_gauge), PM_DEVICE_ACTION_RESUME));
    k_sleep(K_MSEC(100));
    zassert_equal(VOLTAGE(sensor_gauge), 3680000);
    /* 200 mA for 3 min is 1 % of the cell. */
    NATIVE(DEVICE(sensor_gauge), gauge, ck_gauge_report, &report, sizeof report);
    zassert_within(report.millicycles, 10, 1);
}

ZTEST(gauge, test_cutoff_is_ship_mode)
{
    zassert_equal(fuel_gauge_battery_cutoff(DEVICE(tc7734_gauge)), -ENOTSUP);
    zassert_ok(fuel_gauge_battery_cutoff(DEVICE(chip_gauge)));
    k_sleep(K_SECONDS(20));
    zassert_true(truth(EMULATOR(bq25630), CK_SIM_BATTERY_ISOLATED));
    plug(EMULATOR(bq25630));
    zassert_equal(get_prop(&boards[BQ25630], CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
}

ZTEST_SUITE(gauge, NULL, NULL, NULL, NULL, NULL);

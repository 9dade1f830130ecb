/* The gauge's presence, status, health, chemistry and alarms. */
#include "bench.h"

#define FULLY_CHARGED BIT(5)
#define DISCHARGING BIT(6)
#define INITIALIZED BIT(7)
#define TIME_ALARM BIT(8)
#define CAPACITY_ALARM BIT(9)

static uint16_t status(void)
{
    return gauge_prop(DEVICE(chip_gauge), FUEL_GAUGE_STATUS).fg_status;
}

ZTEST(gauge, test_the_status_follows_the_charger)
{
    restart(DEVICE(chip_gauge));
    zassert_equal(status(), INITIALIZED | DISCHARGING);
    zassert_true(gauge_prop(DEVICE(chip_gauge), FUEL_GAUGE_PRESENT_STATE).cutoff);
    zassert_equal(gauge_prop(DEVICE(chip_gauge), CELLKEEPER_FUEL_GAUGE_HEALTH_PCT).flags, 100);
#ifdef CELLKEEPER_HAS_CURRENT_DIRECTION
    zassert_equal(gauge_prop(DEVICE(chip_gauge), FUEL_GAUGE_CURRENT_DIRECTION).current_direction, 0xffff);
#endif
    plug(EMULATOR(bq25630));
    zassert_equal(status(), INITIALIZED);
#ifdef CELLKEEPER_HAS_CURRENT_DIRECTION
    zassert_equal(gauge_prop(DEVICE(chip_gauge), FUEL_GAUGE_CURRENT_DIRECTION).current_direction, 1);
#endif
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 0);
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_SOC_MPCT, 100000);
    k_sleep(K_MINUTES(5));
    zassert_equal(status(), INITIALIZED | DISCHARGING | FULLY_CHARGED);
}

/* Gives the status while the alarm is at a level that it keeps. */
static uint16_t status_with(fuel_gauge_prop_t alarm, union fuel_gauge_prop_val level)
{
    zassert_ok(fuel_gauge_set_prop(DEVICE(chip_gauge), alarm, level));
    zassert_equal(gauge_prop(DEVICE(chip_gauge), alarm).flags, level.flags);
    const uint16_t alarms = status() & (TIME_ALARM | CAPACITY_ALARM);

    zassert_ok(fuel_gauge_set_prop(DEVICE(chip_gauge), alarm, (union fuel_gauge_prop_val){0}));
    return alarms;
}

/* Every member of the union starts at its low byte. */
#define LEVEL(value) ((union fuel_gauge_prop_val){.flags = value})

ZTEST(gauge, test_an_alarm_shows_in_the_status)
{
    /* About 1 Ah and 2 h are left. */
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 500000);
    restart(DEVICE(chip_gauge));
    k_sleep(K_MINUTES(1));
    zassert_equal(status_with(FUEL_GAUGE_SBS_REMAINING_CAPACITY_ALARM, LEVEL(500)), 0);
    zassert_equal(status_with(FUEL_GAUGE_SBS_REMAINING_CAPACITY_ALARM, LEVEL(1500)), CAPACITY_ALARM);
    zassert_equal(status_with(CELLKEEPER_GAUGE_PROPERTY(SBS_REMAINING_TIME_ALARM, MINS), LEVEL(30)), 0);
    zassert_equal(status_with(CELLKEEPER_GAUGE_PROPERTY(SBS_REMAINING_TIME_ALARM, MINS), LEVEL(300)), TIME_ALARM);
#ifdef CELLKEEPER_HAS_STATE_OF_CHARGE_ALARM
    const fuel_gauge_prop_t charge = CELLKEEPER_GAUGE_PROPERTY(STATE_OF_CHARGE_ALARM, PCT);

    zassert_equal(status_with(charge, LEVEL(20)), 0);
    zassert_equal(status_with(charge, LEVEL(80)), CAPACITY_ALARM);
    zassert_equal(fuel_gauge_set_prop(DEVICE(chip_gauge), charge, LEVEL(101)), -EINVAL);
    zassert_equal(status_with(CELLKEEPER_GAUGE_PROPERTY(LOW_VOLTAGE_ALARM, UV), LEVEL(3300000)), 0);
    zassert_equal(status_with(CELLKEEPER_GAUGE_PROPERTY(LOW_VOLTAGE_ALARM, UV), LEVEL(4000000)), CAPACITY_ALARM);
#endif
    zassert_equal(fuel_gauge_set_prop(DEVICE(chip_gauge), FUEL_GAUGE_SBS_MODE, LEVEL(0)), -ENOTSUP);
}

ZTEST(gauge, test_the_chemistry_has_a_smart_batterys_name)
{
    struct sbs_gauge_device_chemistry chemistry;

    zassert_ok(
        fuel_gauge_get_buffer_prop(DEVICE(chip_gauge), FUEL_GAUGE_DEVICE_CHEMISTRY, &chemistry, sizeof chemistry));
    zassert_mem_equal(&chemistry, "\4LION", 5);
    zassert_equal(fuel_gauge_get_buffer_prop(DEVICE(chip_gauge), FUEL_GAUGE_DEVICE_CHEMISTRY, &chemistry, 2), -EINVAL);
}

/* The errors of every property, asked for before any test has let time pass, as Zephyr's own sample does. */
static int errors_at_boot = -1;

static int read_everything(void)
{
    errors_at_boot = 0;
    for (fuel_gauge_prop_t prop = 0; prop < FUEL_GAUGE_COMMON_COUNT; prop++) {
        struct sbs_gauge_device_chemistry buffer;
        union fuel_gauge_prop_val value;
        const int error = fuel_gauge_get_prop(DEVICE(chip_gauge), prop, &value);
        const int buffer_error = fuel_gauge_get_buffer_prop(DEVICE(chip_gauge), prop, &buffer, sizeof buffer);

        errors_at_boot += (error != 0 && error != -ENOTSUP) + (buffer_error != 0 && buffer_error != -ENOTSUP);
    }
    return 0;
}

SYS_INIT(read_everything, APPLICATION, 0);

ZTEST(gauge, test_no_property_fails_at_boot)
{
    zassert_equal(errors_at_boot, 0);
}

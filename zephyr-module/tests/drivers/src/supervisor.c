/* What only a supervised charger does. */
#include "bench.h"

#include <zephyr/kernel.h>

#include <cellkeeper/zephyr.h>

static int stop_at_80_percent(const struct device *charger)
{
    struct cellkeeper_native native;
    const int error = cellkeeper_lock(charger, &native, K_FOREVER);

    if (error != 0) {
        return error;
    }
    const int32_t result = ck_supervisor_set_limit(native.supervisor, CK_LIMIT_GAUGE, 80000, 75000);

    cellkeeper_unlock(charger);
    return result == CK_OK ? 0 : -EINVAL;
}

static void set_temperature(const struct board *board, int32_t temperature_mdegc)
{
    SIM(board->chip, ck_sim_set, CK_SIM_TEMPERATURE_MDEGC, temperature_mdegc);
    SENSOR(thermometer)->temperature_mdegc = temperature_mdegc;
    k_sleep(K_SECONDS(10));
}

CHIP_TEST(test_heat_stops_the_charge_until_it_passes)
{
    plug(board->chip);
    set_temperature(board, 52000);
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_HOT);
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_NOT_CHARGING);
    zassert_true(truth(board->chip, CK_SIM_BATTERY_CURRENT_UA) <= 0);
    set_temperature(board, 25000);
    k_sleep(K_SECONDS(50));
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
}

ZTEST(bq25630, test_the_zones_come_from_the_devicetree)
{
    const struct board *board = &boards[BQ25630];

    plug(board->chip);
    set_temperature(board, -2000);
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_COOL);
    zassert_between_inclusive(truth(board->chip, CK_SIM_BATTERY_CURRENT_UA), 1, 200000);
    set_temperature(board, 47000);
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
    set_temperature(board, 52000);
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_HOT);
    zassert_true(was_logged("bq25630@6b: paused (too hot)"));
}

ZTEST(bq25630, test_a_usb_port_gives_no_more_than_500_ma)
{
    SIM(EMULATOR(bq25630), ck_sim_plug, CK_SIM_SOURCE_SDP);
    k_sleep(K_SECONDS(5));
    zassert_equal(truth(EMULATOR(bq25630), CK_SIM_INPUT_CURRENT_LIMIT_UA), 500000);
}

ZTEST(ip6301, test_a_broken_thermometer_stops_the_charge)
{
    const struct board *board = &boards[IP6301];

    plug(board->chip);
    SENSOR(thermometer)->broken = true;
    k_sleep(K_SECONDS(65));
    zassert_equal(get_prop(board, CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_UNSPEC_FAILURE);
    zassert_false(truth(board->chip, CK_SIM_CHARGE_ENABLE));
}

static void collect_kinds(const struct device *charger, const ck_supervisor_event_t *event, void *user_data)
{
    union charger_propval value;

    /* A handler may call the driver. */
    if (charger_get_prop(charger, CHARGER_PROP_ONLINE, &value) == 0) {
        *(uint32_t *)user_data |= BIT(event->kind);
    }
}

ZTEST(bq25630, test_events_reach_the_handler)
{
    static uint32_t kinds;

    plug(EMULATOR(bq25630));
    zassert_ok(cellkeeper_set_event_handler(DEVICE(chip_gauge), collect_kinds, &kinds));
    SIM(EMULATOR(bq25630), ck_sim_unplug);
    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_OCV_UV, 3380000);
    k_sleep(K_SECONDS(30));
    zassert_true(kinds & BIT(CK_SUPERVISOR_EVENT_UNPLUGGED));
    zassert_true(kinds & BIT(CK_SUPERVISOR_EVENT_BATTERY_LOW));
    zassert_false(kinds & BIT(CK_SUPERVISOR_EVENT_PLUGGED));
}

ZTEST(bq25630, test_a_charge_stops_at_the_limit)
{
    const struct board *board = &boards[BQ25630];
    ck_gauge_report_t report;

    SIM(board->chip, ck_sim_set, CK_SIM_SOC_MPCT, 72000);
    k_sleep(K_SECONDS(2));
    NATIVE(board->charger, gauge, ck_gauge_reset);
    zassert_ok(stop_at_80_percent(board->charger));
    plug(board->chip);
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
    for (int i = 0; i < 40 && get_prop(board, CHARGER_PROP_STATUS).status == CHARGER_STATUS_CHARGING; i++) {
        k_sleep(K_MINUTES(1));
    }
    zassert_equal(get_prop(board, CHARGER_PROP_STATUS).status, CHARGER_STATUS_NOT_CHARGING);
    NATIVE(board->charger, gauge, ck_gauge_report, &report, sizeof report);
    zassert_within(report.display_mpct, 80000, 500);
}

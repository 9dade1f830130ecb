/* State in the settings subsystem. A device that starts late, on a copy of another's records, stands for a reboot. */
#include <zephyr/pm/device.h>
#include <zephyr/settings/settings.h>

#include "bench.h"

/* The stored format: the CRC-32 of each node's path. */
#define BQ25630_KEY "cellkeeper/9048f367"
#define TWIN_KEY "cellkeeper/5a873583"
#define CHIP_GAUGE_KEY "cellkeeper/d6a0d256"
#define TWIN_GAUGE_KEY "cellkeeper/574a22f4"
#define SENSOR_GAUGE_KEY "cellkeeper/cbf5e625"

struct record {
    uint8_t bytes[CK_GAUGE_STATE_SIZE];
    int length;
};

static int receive(const char *subkey, size_t length, settings_read_cb read, void *source, void *context)
{
    struct record *record = context;

    record->length = read(source, record->bytes, sizeof record->bytes);
    return 0;
}

static struct record load(const char *key)
{
    struct record record = {.length = 0};

    zassert_ok(settings_load_subtree_direct(key, receive, &record));
    return record;
}

static void copy(const char *from, const char *to, int length)
{
    const struct record record = load(from);

    zassert_equal(record.length, length);
    zassert_ok(settings_save_one(to, record.bytes, record.length));
}

/* Counts the saves in this many seconds, while the cell loses drop_uv in each. */
static int count_saves(int seconds, int32_t drop_uv)
{
    struct record last = load(SENSOR_GAUGE_KEY);
    int saves = 0;

    for (int i = 0; i < seconds; i += 5) {
        k_sleep(K_SECONDS(5));
        SENSOR(monitor)->voltage_uv -= 5 * drop_uv;
        const struct record now = load(SENSOR_GAUGE_KEY);

        saves += memcmp(&now, &last, sizeof now) != 0;
        last = now;
    }
    return saves;
}

ZTEST(persistence, test_saves_follow_the_charge_and_keep_their_distance)
{
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = 4150000, .discharge_ua = 1000, .temperature_mdegc = 25000};
    NATIVE(DEVICE(sensor_gauge), gauge, ck_gauge_reset);
    k_sleep(K_SECONDS(2));
    zassert_ok(cellkeeper_save(DEVICE(sensor_gauge)));
    zassert_equal(count_saves(130, 0), 0);

    /* 6C takes the step of 5 % in 30 s, but the interval is 60 s. */
    zassert_ok(cellkeeper_save(DEVICE(sensor_gauge)));
    SENSOR(monitor)->discharge_ua = 6000000;
    SENSOR(monitor)->voltage_uv = 3500000;
    zassert_equal(count_saves(135, 1667), 2);
}

ZTEST(persistence, test_a_second_chip_of_a_kind_resumes_from_saved_state)
{
    ck_gauge_report_t saved;
    ck_gauge_report_t restored;

    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_reset);
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR)) {
        NATIVE(DEVICE(bq25630), supervisor, ck_supervisor_set_limit, CK_LIMIT_GAUGE, 30000, 25000);
    }
    k_sleep(K_MINUTES(2));
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR)) {
        /* Nobody has asked for this save. */
        copy(BQ25630_KEY, TWIN_KEY, CK_SUPERVISOR_STATE_SIZE);
    }
    zassert_ok(cellkeeper_save(DEVICE(bq25630)));
    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_report, &saved, sizeof saved);
    copy(CHIP_GAUGE_KEY, TWIN_GAUGE_KEY, CK_GAUGE_STATE_SIZE);

    zassert_ok(device_init(DEVICE(twin)));
    zassert_ok(device_init(DEVICE(twin_gauge)));
    k_sleep(K_SECONDS(3));
    NATIVE(DEVICE(twin_gauge), gauge, ck_gauge_report, &restored, sizeof restored);
    zassert_equal(restored.origin, CK_ORIGIN_RESTORED);
    zassert_within(restored.display_mpct, saved.display_mpct, 500);
    zassert_true(saved.millicycles > 0);
    zassert_within(restored.millicycles, saved.millicycles, 1);

    plug(EMULATOR(twin));
    zassert_equal(truth(EMULATOR(twin), CK_SIM_CHARGE_ENABLE), !IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR));
    zassert_equal(truth(EMULATOR(twin), CK_SIM_CHARGE_VOLTAGE_UV), 4100000);
    zassert_equal(truth(EMULATOR(bq25630), CK_SIM_CHARGE_VOLTAGE_UV), 4200000);
}

ZTEST(persistence, test_a_suspend_saves_what_has_changed)
{
    const struct device *const suspended[] = {DEVICE(bq25630), DEVICE(chip_gauge)};

    SIM(EMULATOR(bq25630), ck_sim_set, CK_SIM_LOAD_UA, 1000000);
    restart(DEVICE(chip_gauge));
    ARRAY_FOR_EACH(suspended, i) {
        zassert_ok(cellkeeper_save(DEVICE(chip_gauge)));
        zassert_ok(settings_delete(CHIP_GAUGE_KEY));
        zassert_ok(pm_device_action_run(suspended[i], PM_DEVICE_ACTION_SUSPEND));
        zassert_ok(pm_device_action_run(suspended[i], PM_DEVICE_ACTION_RESUME));
        zassert_equal(load(CHIP_GAUGE_KEY).length, 0);
        /* 1.7 % go, which is less than a step. */
        k_sleep(K_MINUTES(2));
        zassert_ok(pm_device_action_run(suspended[i], PM_DEVICE_ACTION_SUSPEND));
        const int length = load(CHIP_GAUGE_KEY).length;

        zassert_ok(pm_device_action_run(suspended[i], PM_DEVICE_ACTION_RESUME));
        zassert_equal(length, CK_GAUGE_STATE_SIZE);
    }
}

ZTEST_SUITE(persistence, NULL, NULL, NULL, NULL, NULL);

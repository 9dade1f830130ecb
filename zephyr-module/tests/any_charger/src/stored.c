/* State that is found at boot: what 0.1.0 left in the settings, and what this release leaves in retained memory. */
#include <zephyr/drivers/retained_mem.h>
#include <zephyr/pm/device.h>
#include <zephyr/settings/settings.h>

#include "helpers.h"

/* From 0.1.0: a generic cell of 1 Ah that has given a quarter of that, and rests at 3.93 V. */
static const uint8_t released_state[CK_GAUGE_STATE_SIZE] = {
    0x43, 0x4b, 0x47, 0x01, 0xe9, 0x9f, 0x76, 0x2a, 0x0c, 0x46, 0xba, 0x00, 0xe7, 0x95, 0xfd, 0x00,
    0x9e, 0x0f, 0x2d, 0x00, 0x8d, 0xc9, 0xee, 0x00, 0xc3, 0x2e, 0x48, 0x01, 0x43, 0xb3, 0xb8, 0x00,
    0xfb, 0xff, 0x7f, 0x00, 0x00, 0x04, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xc9, 0xf6, 0xa3, 0xa8,
};

/* The stored formats: the CRC-32 of each node's path. */
#define UPGRADED_KEY "cellkeeper/bb6b5377"
#define WOKEN_KEY "cellkeeper/998d3ab6"
#define PUPIL_LEARNER_KEY "cellkeeper/46c133ec/learner"
#define HEIR_LEARNER_KEY "cellkeeper/3f095911/learner"
#define WATCHED_DIVIDER_KEY "cellkeeper/9e432310/divider"
#define WOKEN_TAG 0x998d3ab6

struct retained_gauge {
    uint32_t tag;
    int32_t soc_in_settings_mpct;
    uint8_t state[CK_GAUGE_STATE_SIZE];
};

static uint8_t memory[4096];
/* Where the next device to start will have its record. */
static size_t used;

static ssize_t size(const struct device *dev)
{
    return sizeof memory;
}

static int read_memory(const struct device *dev, off_t offset, uint8_t *bytes, size_t length)
{
    memcpy(bytes, &memory[offset], length);
    return 0;
}

static int write_memory(const struct device *dev, off_t offset, const uint8_t *bytes, size_t length)
{
    memcpy(&memory[offset], bytes, length);
    used = MAX(used, offset + length);
    return 0;
}

static DEVICE_API(retained_mem, api) = {.size = size, .read = read_memory, .write = write_memory};

DEVICE_DT_DEFINE(DT_NODELABEL(retained), NULL, NULL, NULL, NULL, POST_KERNEL, CONFIG_RETAINED_MEM_INIT_PRIORITY, &api);

static void expect_to_resume(const struct device *gauge)
{
    ck_gauge_report_t report;

    zassert_ok(device_init(gauge));
    NATIVE(gauge, gauge, ck_gauge_report, &report, sizeof report);
    zassert_equal(report.origin, CK_ORIGIN_RESTORED);
    zassert_within(report.millicycles, 250, 5);
}

static void before(void *fixture)
{
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = 3930000};
    k_sleep(K_SECONDS(10));
}

ZTEST(stored, test_state_from_the_generic_profile_opens_under_a_label)
{
    zassert_ok(settings_save_one(UPGRADED_KEY, released_state, sizeof released_state));
    expect_to_resume(DEVICE(upgraded));
}

static int count(const char *subkey, size_t length, settings_read_cb read, void *source, void *records)
{
    *(int *)records += length > 0;
    return 0;
}

static bool is_in_settings(const char *key)
{
    int records = 0;

    zassert_ok(settings_load_subtree_direct(key, count, &records));
    return records > 0;
}

ZTEST(stored, test_retained_memory_is_found_and_spares_the_flash)
{
    struct retained_gauge found = {.tag = WOKEN_TAG, .soc_in_settings_mpct = 73000};

    /* That makes every record that has a place show. */
    (void)cellkeeper_save(DEVICE(heir));
    const uint8_t *record = &memory[used];

    memcpy(found.state, released_state, sizeof released_state);
    memcpy(&memory[used], &found, sizeof found);
    expect_to_resume(DEVICE(woken));
    k_sleep(K_MINUTES(1));
    zassert_ok(pm_device_action_run(DEVICE(woken), PM_DEVICE_ACTION_SUSPEND));
    zassert_true(memcmp(record, &found, sizeof found) != 0);
    zassert_false(is_in_settings(WOKEN_KEY));

    /* A cell that is pulled takes that memory with it, so the settings follow in steps. */
    SENSOR(monitor)->voltage_uv = 3650000;
    zassert_ok(pm_device_action_run(DEVICE(woken), PM_DEVICE_ACTION_RESUME));
    k_sleep(K_MINUTES(30));
    zassert_true(is_in_settings(WOKEN_KEY));
}

ZTEST(stored, test_a_divider_is_calibrated_by_two_charges_and_saved)
{
    ck_supervisor_report_t report;

    SIM(EMULATOR(watched), ck_sim_set, CK_SIM_DIVIDER_ERROR_MPCT, -3000);
    SIM(EMULATOR(watched), ck_sim_set, CK_SIM_CELL_CAPACITY_UAH, 500000);
    for (int charge = 0; charge < 2; charge++) {
        SIM(EMULATOR(watched), ck_sim_set, CK_SIM_SOC_MPCT, 70000);
        k_sleep(K_MINUTES(1));
        SIM(EMULATOR(watched), ck_sim_plug, CK_SIM_SOURCE_DCP);
        for (int i = 0; i < 90 && truth(EMULATOR(watched), CK_SIM_PHASE) != CK_SIM_PHASE_DONE; i++) {
            k_sleep(K_MINUTES(1));
        }
        k_sleep(K_MINUTES(2));
        SIM(EMULATOR(watched), ck_sim_unplug);
        k_sleep(K_MINUTES(1));
    }
    NATIVE(DEVICE(watched), supervisor, ck_supervisor_report, &report, sizeof report);
    zassert_within(report.voltage_uv, truth(EMULATOR(watched), CK_SIM_BATTERY_VOLTAGE_UV), 20000);
    zassert_true(is_in_settings(WATCHED_DIVIDER_KEY));
}

static void charge_to_full(void)
{
    SIM(EMULATOR(pupil_charger), ck_sim_set, CK_SIM_LOAD_UA, 0);
    SIM(EMULATOR(pupil_charger), ck_sim_plug, CK_SIM_SOURCE_DCP);
    for (int i = 0; i < 30 && charger_prop(DEVICE(pupil_charger), CHARGER_PROP_STATUS).status != CHARGER_STATUS_FULL;
         i++) {
        k_sleep(K_MINUTES(5));
    }
    k_sleep(K_MINUTES(12));
    SIM(EMULATOR(pupil_charger), ck_sim_unplug);
}

static int receive(const char *subkey, size_t length, settings_read_cb read, void *source, void *state)
{
    return read(source, state, CK_LEARNER_STATE_SIZE) == CK_LEARNER_STATE_SIZE ? 0 : -EIO;
}

/* A second gauge, on a copy of the first one's record, stands for a reboot. */
ZTEST(stored, test_what_the_learner_finds_is_saved_and_comes_back)
{
    static uint8_t state[CK_LEARNER_STATE_SIZE];
    static ck_profile_t at_first, learned, inherited;

    SIM(EMULATOR(pupil_charger), ck_sim_set, CK_SIM_CELL_CAPACITY_UAH, 1000000);
    SIM(EMULATOR(pupil_charger), ck_sim_set, CK_SIM_SOC_MPCT, 95000);
    zassert_ok(device_init(DEVICE(pupil_charger)));
    zassert_ok(device_init(DEVICE(pupil)));
    zassert_ok(cellkeeper_learned_profile(DEVICE(pupil), &at_first));
    charge_to_full();
    for (int i = 0; i < 10; i++) {
        SIM(EMULATOR(pupil_charger), ck_sim_set, CK_SIM_LOAD_UA, i % 2 == 0 ? 900000 : 20000);
        k_sleep(K_MINUTES(11));
    }
    charge_to_full();
    zassert_ok(cellkeeper_learned_profile(DEVICE(pupil), &learned));
    zassert_true(memcmp(&learned, &at_first, sizeof learned) != 0);

    zassert_ok(settings_load_subtree_direct(PUPIL_LEARNER_KEY, receive, state));
    zassert_ok(settings_save_one(HEIR_LEARNER_KEY, state, sizeof state));
    zassert_ok(device_init(DEVICE(heir)));
    zassert_ok(cellkeeper_learned_profile(DEVICE(heir), &inherited));
    zassert_mem_equal(inherited.ocv_mv, learned.ocv_mv, sizeof learned.ocv_mv);
    zassert_equal(cellkeeper_learned_profile(DEVICE(pouch), &learned), -ENOTSUP);
}

ZTEST_SUITE(stored, NULL, NULL, before, NULL, NULL);

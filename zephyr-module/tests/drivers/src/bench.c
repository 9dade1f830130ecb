#include "bench.h"

#include <string.h>

#include <zephyr/drivers/adc/adc_emul.h>
#include <zephyr/logging/log_backend.h>
#include <zephyr/logging/log_ctrl.h>
#include <zephyr/logging/log_output.h>
#include <zephyr/pm/device.h>

#define BOARD(label, ...)                                                                                              \
    {                                                                                                                  \
        DEVICE(label), EMULATOR(label), DT_NODE_HAS_PROP(DT_NODELABEL(label), int_gpios),                              \
            DT_PROP(DT_NODELABEL(label), constant_charge_voltage_max_microvolt),                                       \
            DT_PROP(DT_NODELABEL(label), constant_charge_current_max_microamp), __VA_ARGS__                            \
    }

const struct board boards[BOARD_COUNT] = {
    [BQ25630] = BOARD(bq25630, 4200000, 1000000, 520000), [AXP2585] = BOARD(axp2585, 4192000, 960000, 512000),
    [TC7734] = BOARD(tc7734, 4150000, 1000000, 500000),   [IP6301] = BOARD(ip6301, 4200000, 800000, 525000),
    [IP5312] = BOARD(ip5312, 4228000, 1000000, 400000),
};

uint16_t field(const struct emul *chip, const char *name)
{
    uint16_t code = 0;

    SIM(chip, ck_sim_peek_field, name, &code);
    return code;
}

void plug(const struct emul *chip)
{
    SIM(chip, ck_sim_plug, CK_SIM_SOURCE_DCP);
    k_sleep(K_SECONDS(14));
}

union charger_propval get_prop(const struct board *board, charger_prop_t prop)
{
    return charger_prop(board->charger, prop);
}

int set_prop(const struct board *board, charger_prop_t prop, uint32_t value)
{
    return charger_set_prop(board->charger, prop, &(union charger_propval){.const_charge_current_ua = value});
}

void restart(const struct device *gauge)
{
    k_sleep(K_SECONDS(2));
    NATIVE(gauge, gauge, ck_gauge_reset);
    k_sleep(K_SECONDS(2));
}

static char log_text[768];
static size_t log_length;

static int keep_text(uint8_t *text, size_t length, void *context)
{
    const size_t kept = MIN(length, sizeof log_text - 1 - log_length);

    memcpy(&log_text[log_length], text, kept);
    log_length += kept;
    log_text[log_length] = '\0';
    return length;
}

static uint8_t log_buffer[32];
LOG_OUTPUT_DEFINE(bench_output, keep_text, log_buffer, sizeof log_buffer);

static void keep_message(const struct log_backend *backend, union log_msg_generic *message)
{
    log_output_msg_process(&bench_output, &message->log, 0);
}

static void ignore_panic(const struct log_backend *backend)
{
}

static const struct log_backend_api log_api = {.process = keep_message, .panic = ignore_panic};
LOG_BACKEND_DEFINE(bench_log, log_api, false);

/* Only the tests' backend hears the log, so that expected errors do not fill the console. */
static void drain_log(void)
{
    STRUCT_SECTION_FOREACH(log_backend, backend) {
        if (backend == &bench_log) {
            log_backend_enable(backend, NULL, LOG_LEVEL_DBG);
        } else {
            log_backend_disable(backend);
        }
    }
    while (log_process()) {
    }
}

bool was_logged(const char *text)
{
    drain_log();
    if (strstr(log_text, text) == NULL) {
        TC_PRINT("The log holds:\n%s", log_text);
        return false;
    }
    return true;
}

/* The divider from the TC7734's cell to the ADC. */
static void follow_cell(struct k_work *work)
{
    int32_t voltage_uv = 0;

    ck_sim_get(cellkeeper_emul_lock(EMULATOR(tc7734)), CK_SIM_BATTERY_VOLTAGE_UV, &voltage_uv);
    cellkeeper_emul_unlock(EMULATOR(tc7734));
    adc_emul_const_value_set(DEVICE(bench_adc), 0, voltage_uv / 2000);
    k_work_schedule(k_work_delayable_from_work(work), K_SECONDS(1));
}

static K_WORK_DELAYABLE_DEFINE(divider, follow_cell);

/* A supervisor rations its events and restarts, so one test would use up the next one's. */
static void restart_supervisor(const struct device *charger)
{
    struct cellkeeper_native native;
    ck_supervisor_config_t config;

    zassert_ok(cellkeeper_lock(charger, &native, K_FOREVER));
    zexpect_ok(ck_supervisor_get_config(native.supervisor, &config, sizeof config));
    zexpect_ok(ck_supervisor_init(native.supervisor, native.charger, &config));
    zexpect_ok(ck_supervisor_attach_gauge(native.supervisor, native.gauge));
    zassert_ok(cellkeeper_unlock(charger));
}

static void reset_board(const struct board *board)
{
    SIM(board->chip, ck_sim_heal_bus);
    SIM(board->chip, ck_sim_unplug);
    SIM(board->chip, ck_sim_set, CK_SIM_CELL_PRESENT, 1);
    SIM(board->chip, ck_sim_set, CK_SIM_CELL_CAPACITY_UAH, 2000000);
    SIM(board->chip, ck_sim_set, CK_SIM_SOC_MPCT, 50000);
    SIM(board->chip, ck_sim_set, CK_SIM_TEMPERATURE_MDEGC, 25000);
    SIM(board->chip, ck_sim_set, CK_SIM_LOAD_UA, BASE_LOAD_UA);
    (void)pm_device_action_run(board->charger, PM_DEVICE_ACTION_RESUME);
    zassert_ok(charger_set_prop(board->charger, CHARGER_PROP_STATUS_NOTIFICATION, &(union charger_propval){0}));
    zassert_ok(charger_set_prop(board->charger, CHARGER_PROP_ONLINE_NOTIFICATION, &(union charger_propval){0}));
    if (IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR)) {
        zassert_ok(cellkeeper_set_event_handler(board->charger, NULL, NULL));
        restart_supervisor(board->charger);
    }
    zassert_ok(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, board->max_current_ua));
    zassert_ok(charger_charge_enable(board->charger, true));
}

static void before(const struct ztest_unit_test *test, void *fixture)
{
    *SENSOR(thermometer) = (struct cell_sensor){.temperature_mdegc = 25000};
    k_work_reschedule(&divider, K_NO_WAIT);
    ARRAY_FOR_EACH_PTR(boards, board) {
        reset_board(board);
    }
    k_sleep(K_SECONDS(2));
    drain_log();
    log_length = 0;
    log_text[0] = '\0';
}

static void after(const struct ztest_unit_test *test, void *fixture)
{
    ARRAY_FOR_EACH_PTR(boards, board) {
        char breach[CK_SIM_BREACH_TEXT_SIZE];
        ck_sim_t *sim = cellkeeper_emul_lock(board->chip);
        const bool breached = ck_sim_describe_breach(sim, 0, breach, sizeof breach) == CK_OK;

        ck_sim_clear_breaches(sim);
        cellkeeper_emul_unlock(board->chip);
        zassert_false(breached, "%s: %s", board->charger->name, breach);
    }
}

ZTEST_RULE(bench, before, after);

ZTEST_SUITE(bq25630, NULL, NULL, NULL, NULL, NULL);
ZTEST_SUITE(axp2585, NULL, NULL, NULL, NULL, NULL);
ZTEST_SUITE(tc7734, NULL, NULL, NULL, NULL, NULL);
ZTEST_SUITE(ip6301, NULL, NULL, NULL, NULL, NULL);
ZTEST_SUITE(ip5312, NULL, NULL, NULL, NULL, NULL);

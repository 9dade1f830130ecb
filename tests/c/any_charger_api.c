/* A driver of the caller's own, status pins and the divider, as C meets them. */
#include "check.h"

#include <string.h>

static struct {
    int32_t values[CK_CHARGE_CURRENT_UA + 1], code;
    ck_charger_status_t status;
    uint32_t highest_property, is_shipped;
} chip;

static int32_t chip_range(void *ctx, uint32_t property, ck_range_t *range)
{
    CHECK(ctx == &chip && range->size == sizeof *range);
    range->max = property == CK_CHARGE_ENABLE ? 1 : 4400000;
    range->step = property == CK_CHARGE_ENABLE ? 1 : 50000;
    range->writable = 1;
    return property <= chip.highest_property ? CK_OK : CK_ERR_UNSUPPORTED;
}

static int32_t chip_get(void *ctx, uint32_t property, int32_t *value)
{
    CHECK(ctx == &chip);
    *value = chip.values[property];
    return chip.code;
}

static int32_t chip_set(void *ctx, uint32_t property, int32_t value)
{
    CHECK(ctx == &chip);
    chip.values[property] = value;
    return chip.code;
}

static int32_t chip_status(void *ctx, ck_charger_status_t *status)
{
    CHECK(ctx == &chip && status->size == sizeof *status);
    *status = chip.status;
    return chip.code;
}

static int32_t chip_ship(void *ctx)
{
    CHECK(ctx == &chip);
    chip.is_shipped = 1;
    return CK_OK;
}

static const ck_driver_t plain = {
    .size = sizeof plain, .ctx = &chip, .range = chip_range, .get = chip_get, .set = chip_set, .status = chip_status};

static void nothing_needs_registers(ck_charger_t *charger)
{
    uint8_t byte = 0;
    uint64_t flags;
    ck_thermistor_t thermistor;
    CHECK(ck_charger_read_registers(charger, 0, &byte, 1) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_write_registers(charger, 0, &byte, 1) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_take_flags(charger, &flags) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_set_interrupt_events(charger, CK_EVENT_FAULT) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_get_thermistor(charger, &thermistor, sizeof thermistor) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_feed_watchdog(charger) == CK_ERR_UNSUPPORTED);
    CHECK(ck_charger_enter_ship_mode(charger) == CK_ERR_UNSUPPORTED);
    OK(ck_charger_stop_measuring(charger));
}

static void a_driver_is_checked_at_init(void)
{
    ck_charger_t charger = {0};
    struct {
        ck_driver_t driver;
        uint32_t later[2];
    } grown = {plain, {0, 0}};

    chip.highest_property = CK_CHARGE_VOLTAGE_UV;
    CHECK(ck_charger_init_driver(&charger, &plain) == CK_ERR_UNSUPPORTED);
    chip.highest_property = CK_CHARGE_CURRENT_UA;
    CHECK(ck_charger_init_driver(&charger, NULL) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_init_driver(NULL, &plain) == CK_ERR_ARGUMENT);
    grown.driver.size = 0;
    CHECK(ck_charger_init_driver(&charger, &grown.driver) == CK_ERR_ARGUMENT);
    grown.driver.size = sizeof grown;
    grown.later[1] = 1;
    CHECK(ck_charger_init_driver(&charger, &grown.driver) == CK_ERR_UNSUPPORTED);
    grown.later[1] = 0;
    grown.driver.status = NULL;
    CHECK(ck_charger_init_driver(&charger, &grown.driver) == CK_ERR_ARGUMENT);
    CHECK(ck_charger_notify(&charger) == CK_ERR_ARGUMENT);

    uint32_t features;
    grown.driver.status = chip_status;
    grown.driver.enter_ship_mode = chip_ship;
    grown.driver.features = CK_FEATURE_INTERRUPT | CK_FEATURE_WATCHDOG;
    OK(ck_charger_init_driver(&charger, &grown.driver));
    OK(ck_charger_features(&charger, &features));
    CHECK(features == (CK_FEATURE_INTERRUPT | CK_FEATURE_SHIP_MODE));
    OK(ck_charger_enter_ship_mode(&charger));
    CHECK(chip.is_shipped);
}

static void a_driver_is_a_charger(void)
{
    ck_charger_t charger = {0};
    ck_charger_status_t status;
    int32_t value;
    uint32_t events;
    uint8_t subject;
    OK(ck_charger_init_driver(&charger, &plain));
    nothing_needs_registers(&charger);
    OK(ck_charger_set(&charger, CK_CHARGE_VOLTAGE_UV, 4230000, &value));
    CHECK(value == 4200000 && chip.values[CK_CHARGE_VOLTAGE_UV] == 4200000);

    chip.status = (ck_charger_status_t){.input_present = 1, .phase = CK_PHASE_FULL};
    OK(ck_charger_status(&charger, &status, sizeof status));
    CHECK(status.source == CK_SOURCE_UNKNOWN && status.phase == CK_PHASE_FULL);
    OK(ck_charger_take_events(&charger, &events, NULL));
    CHECK(events == (CK_EVENT_INPUT_CHANGED | CK_EVENT_PHASE_CHANGED | CK_EVENT_CHARGE_DONE));

    const ck_charger_status_t nonsense[] = {{.phase = 99}, {.source = -1}, {.battery = 3}, {.input_present = 2}, {.faults = ~0u}};
    for (size_t i = 0; i < COUNT(nonsense); i++) {
        chip.status = nonsense[i];
        CHECK(ck_charger_status(&charger, &status, sizeof status) == CK_ERR_BUS);
    }
    chip.code = -110;
    CHECK(ck_charger_get(&charger, CK_CHARGE_CURRENT_UA, &value) == CK_ERR_BUS);
    OK(ck_charger_bus_error(&charger, &subject, &value));
    CHECK(subject == CK_CHARGE_CURRENT_UA && value == -110);
}

static void pins_are_a_charger(void)
{
    static ck_sim_t sim;
    ck_charger_t charger = {0};
    ck_pins_t pins = {sizeof pins, &sim, CK_PIN_CHARGING, NULL, ck_sim_set_enable, 4200000, 500000};
    OK(ck_sim_init(&sim, ck_sim_pins()));
    CHECK(ck_charger_init_pins(&charger, &pins) == CK_ERR_ARGUMENT);
    pins.read = ck_sim_read_pins;
    pins.charge_voltage_uv = 4200;
    CHECK(ck_charger_init_pins(&charger, &pins) == CK_ERR_RANGE);
    pins.charge_voltage_uv = 4200000;
    pins.wired = 8;
    CHECK(ck_charger_init_pins(&charger, &pins) == CK_ERR_ARGUMENT);
    pins.wired = CK_PIN_CHARGING | CK_PIN_INPUT;
    OK(ck_charger_init_pins(&charger, &pins));
    memset(&pins, 0, sizeof pins);
    CHECK(sim_value(&sim, CK_SIM_TRANSFERS) == 0);
    nothing_needs_registers(&charger);

    int32_t value;
    ck_charger_status_t status;
    OK(ck_charger_get(&charger, CK_CHARGE_CURRENT_UA, &value));
    CHECK(value == 500000 && ck_charger_set(&charger, CK_CHARGE_CURRENT_UA, value, NULL) == CK_ERR_UNSUPPORTED);
    OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
    OK(ck_charger_status(&charger, &status, sizeof status));
    CHECK(status.input_present && status.phase == CK_PHASE_CHARGING);
    OK(ck_charger_set(&charger, CK_CHARGE_ENABLE, 0, NULL));
    OK(ck_charger_status(&charger, &status, sizeof status));
    CHECK(status.input_present && status.phase == CK_PHASE_NOT_CHARGING && !sim_value(&sim, CK_SIM_CHARGE_ENABLE));
}

static void a_divider_is_stored_and_feeds_a_supervisor(void)
{
    static ck_supervisor_t supervisor;
    ck_divider_t divider = {0};
    uint8_t state[CK_DIVIDER_STATE_SIZE];
    size_t length;
    int32_t uv;
    CHECK(ck_divider_correct(&divider, 4000000, &uv) == CK_ERR_ARGUMENT);
    OK(ck_divider_init(&divider));
    CHECK(ck_divider_calibrate(&divider, 2100000, 4200000) == CK_ERR_RANGE);
    OK(ck_divider_calibrate(&divider, 3200000, 3400000));
    CHECK(ck_divider_save(&divider, state, sizeof state - 1, &length) == CK_ERR_RANGE);
    OK(ck_divider_save(&divider, state, sizeof state, &length));
    OK(ck_divider_init(&divider));
    OK(ck_divider_restore(&divider, state, length));
    OK(ck_divider_correct(&divider, 3600000, &uv));
    CHECK(uv == 3825000);

    ck_charger_t charger = {0};
    const ck_pins_t no_pins = {.size = sizeof no_pins, .charge_voltage_uv = 4200000, .charge_current_ua = 100000};
    ck_supervisor_config_t config;
    ck_supervisor_report_t report;
    uint32_t save_needed = 1;
    OK(ck_supervisor_config_init(&config, sizeof config));
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = config.input_current_limit_ua = 100000;
    OK(ck_charger_init_pins(&charger, &no_pins));
    OK(ck_supervisor_init(&supervisor, &charger, &config));
    OK(ck_divider_feed(&divider, &supervisor, 3600000, &save_needed));
    OK(ck_supervisor_poll(&supervisor, 0, NULL));
    OK(ck_supervisor_report(&supervisor, &report, sizeof report));
    CHECK(report.voltage_uv == 3825000 && !save_needed);
}

int main(void)
{
    a_driver_is_checked_at_init();
    a_driver_is_a_charger();
    pins_are_a_charger();
    a_divider_is_stored_and_feeds_a_supervisor();
    return 0;
}

/* Emulates each pin charger whose io-channels is on an emulated ADC. Its pins must be on emulated ports. */
#include <zephyr/drivers/adc/adc_emul.h>
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/gpio/gpio_emul.h>
#include <zephyr/init.h>

#include "emulator.h"

/* After the emulated ADCs and ports, and before the chargers. */
#define INIT_PRIORITY 70

static const uint8_t pin_bits[] = {CK_PIN_INPUT, CK_PIN_CHARGING, CK_PIN_DONE};

struct pins_config {
    struct cellkeeper_emul_config common;
    struct gpio_dt_spec status[ARRAY_SIZE(pin_bits)];
    struct gpio_dt_spec enable;
    const struct device *adc;
    uint8_t channel;
    uint32_t full_ohms;
    uint32_t output_ohms;
    int32_t voltage_uv;
    int32_t current_ua;
};

static bool is_active_low(const struct gpio_dt_spec *pin)
{
    return (pin->dt_flags & GPIO_ACTIVE_LOW) != 0;
}

static __maybe_unused void power_on(const struct emul *target, ck_sim_t *sim)
{
    const struct pins_config *config = target->cfg;

    ck_sim_init(sim, ck_sim_pins());
    /* Only this part has a pin for the input. */
    if (config->status[0].port != NULL) {
        ck_sim_set(sim, CK_SIM_PINS_PART, CK_SIM_PART_BQ24074);
    }
    ck_sim_set(sim, CK_SIM_PINS_VOLTAGE_UV, config->voltage_uv);
    ck_sim_set(sim, CK_SIM_PINS_CURRENT_UA, config->current_ua);
    /* An emulated port takes a level only on an input, and the driver's first look must find it. */
    ARRAY_FOR_EACH_PTR(config->status, pin) {
        if (pin->port != NULL) {
            gpio_pin_configure_dt(pin, GPIO_INPUT);
        }
    }
}

static void follow_enable(const struct gpio_dt_spec *pin, ck_sim_t *sim)
{
    gpio_flags_t flags = 0;

    if (pin->port != NULL && gpio_emul_flags_get(pin->port, pin->pin, &flags) == 0 && (flags & GPIO_OUTPUT)) {
        ck_sim_set_enable(sim, (gpio_emul_output_get(pin->port, pin->pin) == 1) != is_active_low(pin));
    }
}

static __maybe_unused void drive_pins(const struct emul *target, ck_sim_t *sim)
{
    const struct pins_config *config = target->cfg;
    uint32_t active = 0;
    int32_t voltage_uv = 0;

    follow_enable(&config->enable, sim);
    ck_sim_get(sim, CK_SIM_MEASURED_VOLTAGE_UV, &voltage_uv);
    adc_emul_const_value_set(config->adc, config->channel,
                             (int64_t)MAX(voltage_uv, 0) * config->output_ohms / config->full_ohms / 1000);
    if (ck_sim_read_pins(sim, &active) != CK_OK) {
        return;
    }
    ARRAY_FOR_EACH(pin_bits, i) {
        const struct gpio_dt_spec *pin = &config->status[i];

        if (pin->port != NULL) {
            gpio_emul_input_set(pin->port, pin->pin, ((active & pin_bits[i]) != 0) != is_active_low(pin));
        }
    }
}

#define PIN(node, property) GPIO_DT_SPEC_GET_OR(node, property, {0})

#define EMULATOR(node)                                                                                                 \
    static const struct pins_config CELLKEEPER_NAME(config, node) = {                                                  \
        .common = {power_on, drive_pins},                                                                              \
        .status = {PIN(node, input_gpios), PIN(node, charging_gpios), PIN(node, done_gpios)},                          \
        .enable = PIN(node, enable_gpios),                                                                             \
        .adc = DEVICE_DT_GET(DT_IO_CHANNELS_CTLR(node)),                                                               \
        .channel = DT_IO_CHANNELS_INPUT(node),                                                                         \
        .full_ohms = DT_PROP_OR(node, full_ohms, 1),                                                                   \
        .output_ohms = DT_PROP_OR(node, output_ohms, 1),                                                               \
        .voltage_uv = DT_PROP(node, constant_charge_voltage_max_microvolt),                                            \
        .current_ua = DT_PROP(node, constant_charge_current_max_microamp),                                             \
    };                                                                                                                 \
    static struct cellkeeper_emul_data CELLKEEPER_NAME(data, node);                                                    \
    EMUL_DT_DEFINE(node, cellkeeper_emul_init, &CELLKEEPER_NAME(data, node), &CELLKEEPER_NAME(config, node), NULL, NULL)

#define IF_EMULATED(node, fn) IF_ENABLED(DT_NODE_HAS_COMPAT(DT_IO_CHANNELS_CTLR(node), zephyr_adc_emul), (fn(node)))

DT_FOREACH_STATUS_OKAY_VARGS(cellkeeper_pin_charger, IF_EMULATED, EMULATOR)

#define START(node)                                                                                                    \
    cellkeeper_emul_init(EMUL_DT_GET(node), NULL);                                                                     \
    cellkeeper_emul_run(EMUL_DT_GET(node), NULL, NULL);

/* There is no bus to start these. */
static int start(void)
{
    DT_FOREACH_STATUS_OKAY_VARGS(cellkeeper_pin_charger, IF_EMULATED, START)
    return 0;
}

SYS_INIT(start, POST_KERNEL, INIT_PRIORITY);

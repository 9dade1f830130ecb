/* Emulates each of the five chips whose node is on an emulated I2C controller. */
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/gpio/gpio_emul.h>
#include <zephyr/drivers/i2c.h>

#include "emulator.h"

struct chip_config {
    struct cellkeeper_emul_config common;
    const ck_sim_chip_t *(*chip)(void);
    struct gpio_dt_spec pin;
    int32_t strap_uv;
};

struct transfer {
    uint8_t address;
    struct i2c_msg write;
    struct i2c_msg read;
    int32_t result;
};

static __maybe_unused void power_on(const struct emul *target, ck_sim_t *sim)
{
    const struct chip_config *config = target->cfg;

    ck_sim_init(sim, config->chip());
    if (config->strap_uv != 0) {
        ck_sim_set(sim, CK_SIM_VSET_UV, config->strap_uv);
    }
}

static __maybe_unused void drive_interrupt(const struct emul *target, ck_sim_t *sim)
{
    const struct gpio_dt_spec *pin = &((const struct chip_config *)target->cfg)->pin;
    const bool active_low = (pin->dt_flags & GPIO_ACTIVE_LOW) != 0;
    int32_t fired = 0;
    int32_t asserted = 0;
    gpio_flags_t flags = 0;

    /* The driver may not have set the pin up yet. */
    if (!IS_ENABLED(CONFIG_GPIO_EMUL) || gpio_emul_flags_get(pin->port, pin->pin, &flags) != 0 ||
        !(flags & GPIO_INPUT)) {
        return;
    }
    ck_sim_take_interrupt(sim, &fired);
    ck_sim_get(sim, CK_SIM_INTERRUPT_ASSERTED, &asserted);
    /* A pulse that is over still makes its edge. A line that is active already makes none. */
    if (fired) {
        gpio_emul_input_set(pin->port, pin->pin, !active_low);
    }
    gpio_emul_input_set(pin->port, pin->pin, (asserted != 0) != active_low);
}

static void carry_out(ck_sim_t *sim, void *context)
{
    struct transfer *transfer = context;

    transfer->result = ck_sim_transfer(sim, transfer->address, transfer->write.buf, transfer->write.len,
                                       transfer->read.buf, transfer->read.len);
}

/* Takes a write, a read, or a write and then a read. */
static int take_messages(const struct emul *target, struct i2c_msg *messages, int count, int address)
{
    const struct i2c_msg *end = messages + count;
    struct transfer transfer = {.address = address};

    if (messages < end && !(messages->flags & I2C_MSG_READ)) {
        transfer.write = *messages++;
    }
    if (messages < end && (messages->flags & I2C_MSG_READ)) {
        transfer.read = *messages++;
    }
    if (count == 0 || messages != end) {
        return -ENOTSUP;
    }
    const int error = cellkeeper_emul_run(target, carry_out, &transfer);

    return error != 0 ? error : transfer.result == CK_OK ? 0 : -EIO;
}

static __maybe_unused const struct i2c_emul_api api = {.transfer = take_messages};

#define EMULATED_PIN(node)                                                                                             \
    IF_ENABLED(DT_NODE_HAS_COMPAT(DT_GPIO_CTLR(node, int_gpios), zephyr_gpio_emul),                                    \
               (.pin = GPIO_DT_SPEC_GET(node, int_gpios), .common.drive_pins = drive_interrupt))

#define EMULATOR(node, part)                                                                                           \
    static const struct chip_config CELLKEEPER_NAME(config, node) = {                                                  \
        .common.power_on = power_on,                                                                                   \
        .chip = ck_sim_##part,                                                                                         \
        .strap_uv = DT_PROP_OR(node, injoinic_vset_microvolt, 0),                                                      \
        IF_ENABLED(DT_NODE_HAS_PROP(node, int_gpios), (EMULATED_PIN(node)))};                                          \
    static struct cellkeeper_emul_data CELLKEEPER_NAME(data, node);                                                    \
    EMUL_DT_DEFINE(node, cellkeeper_emul_init, &CELLKEEPER_NAME(data, node), &CELLKEEPER_NAME(config, node), &api, NULL)

#define EMULATOR_IF_ON_EMULATED_BUS(node, part, PART)                                                                  \
    IF_ENABLED(DT_NODE_HAS_COMPAT(DT_BUS(node), zephyr_i2c_emul_controller), (EMULATOR(node, part)))

CELLKEEPER_FOREACH_CHIP(EMULATOR_IF_ON_EMULATED_BUS)

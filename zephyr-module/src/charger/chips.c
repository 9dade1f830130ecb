/* Makes a device of each node of the five chips. */
#include <zephyr/drivers/i2c.h>
#include <zephyr/logging/log.h>

#include <cellkeeper/tc7734.h>

#include "node.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

#define IDENTIFY_ATTEMPTS 3
#define STATE_EVENTS                                                                                                   \
    (CK_EVENT_INPUT_CHANGED | CK_EVENT_BATTERY_CHANGED | CK_EVENT_PHASE_CHANGED | CK_EVENT_CHARGE_DONE |               \
     CK_EVENT_TEMPERATURE_CHANGED | CK_EVENT_FAULT)

struct chip_config {
    struct cellkeeper_charger_config common;
    const ck_chip_t *(*chip)(void);
    struct i2c_dt_spec i2c;
    /* Those that interrupt. */
    uint32_t events;
    /* Overwrites the members that the node gives. */
    void (*describe_thermistor)(ck_thermistor_t *thermistor);
};

static int32_t transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    const struct device *bus = ctx;

    if (k_is_in_isr()) {
        return -EWOULDBLOCK;
    }
    return rx_len == 0 ? i2c_write(bus, tx, tx_len, address) : i2c_write_read(bus, address, tx, tx_len, rx, rx_len);
}

static void delay_us(void *ctx, uint32_t us)
{
    ARG_UNUSED(ctx);
    /* A sleep lasts a whole tick and costs a wake-up. */
    if (us < USEC_PER_MSEC) {
        k_busy_wait(us);
    } else {
        k_sleep(K_USEC(us));
    }
}

static int identify(const struct device *dev)
{
    const struct chip_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    const ck_bus_t bus = {.ctx = (void *)config->i2c.bus, .transfer = transfer, .delay_us = delay_us};
    int32_t result = CK_ERR_BUS;

    for (int attempt = 0; attempt < IDENTIFY_ATTEMPTS && result == CK_ERR_BUS; attempt++) {
        result = ck_charger_init(&data->charger, config->chip(), &bus, config->i2c.addr);
    }
    return cellkeeper_errno(result);
}

static int connect_chip(const struct device *dev)
{
    const struct chip_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    ck_thermistor_t thermistor;
    int error = identify(dev);

    if (error != 0) {
        return error;
    }
    data->identified = true;
    ck_charger_get_thermistor(&data->charger, &thermistor, sizeof thermistor);
    config->describe_thermistor(&thermistor);
    if (ck_charger_set_thermistor(&data->charger, &thermistor) != CK_OK) {
        return cellkeeper_refuse(dev, "the thermistor- properties");
    }
    if (config->common.lines->pin.port != NULL) {
        error = cellkeeper_errno(ck_charger_set_interrupt_events(&data->charger, config->events));
        ck_charger_get_interrupt_flags(&data->charger, &data->interrupt_flags);
    }
    return error;
}

static int init(const struct device *dev)
{
    const struct chip_config *config = dev->config;

    if (!i2c_is_ready_dt(&config->i2c)) {
        LOG_ERR("%s: %s is not ready", dev->name, config->i2c.bus->name);
        return -ENODEV;
    }
    return cellkeeper_charger_init(dev);
}

#define TC7734_OTHER_THERMISTOR_OHM 100000

/* The chip goes back to its 10 kohm circuit at each standby. */
static __maybe_unused int32_t hold_tc7734_thermistor(ck_charger_t *charger)
{
    int32_t ohm = TC7734_OTHER_THERMISTOR_OHM;
    const int32_t result = ck_tc7734_get(charger, CK_TC7734_THERMISTOR_OHM, &ohm);

    if (ohm == TC7734_OTHER_THERMISTOR_OHM) {
        return result;
    }
    return ck_tc7734_set(charger, CK_TC7734_THERMISTOR_OHM, TC7734_OTHER_THERMISTOR_OHM, NULL);
}

#define HAS_OTHER_THERMISTOR(node)                                                                                     \
    (DT_NODE_HAS_COMPAT(node, toshiba_tc7734) && DT_PROP_OR(node, thermistor_ohms, 0) == TC7734_OTHER_THERMISTOR_OHM)

#define OR_KEY_EVENT(child)                                                                                            \
    | (IS_ENABLED(CONFIG_CELLKEEPER_POWER_KEY) && DT_NODE_HAS_COMPAT(child, cellkeeper_power_key) ? CK_EVENT_BUTTON : 0)

#define CHIP(node, part, PART)                                                                                         \
    CELLKEEPER_CHARGER_PARTS(node, CELLKEEPER_LINE(node, int_gpios))                                                   \
    static void CELLKEEPER_NAME(describe_thermistor, node)(__maybe_unused ck_thermistor_t * thermistor)                \
    {                                                                                                                  \
        CELLKEEPER_OVERWRITE(node, thermistor->nominal_ohm, 1, thermistor_ohms)                                        \
        /* The default's cold constant belongs to the default's part. */                                               \
        CELLKEEPER_OVERWRITE(node, thermistor->cold_beta_k, 0, thermistor_beta_kelvin)                                 \
        CELLKEEPER_OVERWRITE(node, thermistor->beta_k, 1, thermistor_beta_kelvin)                                      \
        CELLKEEPER_OVERWRITE(node, thermistor->cold_beta_k, 1, thermistor_cold_beta_kelvin)                            \
        CELLKEEPER_OVERWRITE(node, thermistor->pull_up_ohm, 1, thermistor_pull_up_ohms)                                \
        CELLKEEPER_OVERWRITE(node, thermistor->parallel_ohm, 1, thermistor_parallel_ohms)                              \
    }                                                                                                                  \
    static const struct chip_config CELLKEEPER_NAME(config, node) = {                                                  \
        .common =                                                                                                      \
            {                                                                                                          \
                CELLKEEPER_CHARGER_CONFIG(node),                                                                       \
                .connect = connect_chip,                                                                               \
                .bus = DEVICE_DT_GET(DT_BUS(node)),                                                                    \
                .may_sleep = DT_NODE_HAS_COMPAT(node, injoinic_ip5312),                                                \
                .strap_uv = DT_PROP_OR(node, injoinic_vset_microvolt, 0),                                              \
                .hold_thermistor = HAS_OTHER_THERMISTOR(node) ? hold_tc7734_thermistor : NULL,                         \
            },                                                                                                         \
        .chip = ck_##part,                                                                                             \
        .i2c = I2C_DT_SPEC_GET(node),                                                                                  \
        .events = STATE_EVENTS DT_FOREACH_CHILD_STATUS_OKAY(node, OR_KEY_EVENT),                                       \
        .describe_thermistor = CELLKEEPER_NAME(describe_thermistor, node),                                             \
    };                                                                                                                 \
    CELLKEEPER_CHARGER_DEFINE(node, init)

CELLKEEPER_FOREACH_CHIP(CHIP)

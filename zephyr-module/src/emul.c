/*
 * I2C emulators backed by the library's. They run on a thread of their own, so a transfer blocks as a real one does and
 * takes none of the caller's stack.
 */
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/gpio/gpio_emul.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/init.h>

#include <cellkeeper/zephyr_emul.h>

#include "common.h"

/* How soon the interrupt pin shows a change that only time has brought. */
#define PIN_PERIOD K_MSEC(250)

struct emul_config {
    const ck_sim_chip_t *(*chip)(void);
    struct gpio_dt_spec pin;
    int32_t strap_uv;
};

struct emul_data {
    const struct emul_config *config;
    ck_sim_t sim;
    bool powered;
    uint32_t synced_ms;
    struct k_mutex lock;
    struct k_work_delayable pin_work;

    /* What the holder of the lock asks of the thread. Without messages, it only catches up. */
    struct k_work request;
    struct k_sem done;
    const struct i2c_msg *write;
    const struct i2c_msg *read;
    uint8_t address;
    int32_t result;
};

static struct k_work_q queue;
static K_KERNEL_STACK_DEFINE(stack, 3072);

static void catch_up(struct emul_data *data)
{
    const uint32_t now_ms = k_uptime_get_32();

    if (!data->powered) {
        ck_sim_init(&data->sim, data->config->chip());
        if (data->config->strap_uv != 0) {
            ck_sim_set(&data->sim, CK_SIM_VSET_UV, data->config->strap_uv);
        }
        data->powered = true;
    }
    if (now_ms != data->synced_ms) {
        ck_sim_advance_ms(&data->sim, now_ms - data->synced_ms);
        data->synced_ms = now_ms;
    }
}

static bool has_pin(const struct emul_config *config)
{
    return IS_ENABLED(CONFIG_GPIO_EMUL) && config->pin.port != NULL;
}

static void drive_pin(struct emul_data *data)
{
    const struct gpio_dt_spec *pin = &data->config->pin;
    const bool active_low = (pin->dt_flags & GPIO_ACTIVE_LOW) != 0;
    int32_t fired = 0;
    int32_t asserted = 0;
    gpio_flags_t flags = 0;

    /* The driver may not have set the pin up yet. */
    if (!has_pin(data->config) || gpio_emul_flags_get(pin->port, pin->pin, &flags) != 0 || !(flags & GPIO_INPUT)) {
        return;
    }
    ck_sim_take_interrupt(&data->sim, &fired);
    ck_sim_get(&data->sim, CK_SIM_INTERRUPT_ASSERTED, &asserted);
    if (fired) {
        gpio_emul_input_set(pin->port, pin->pin, active_low);
        gpio_emul_input_set(pin->port, pin->pin, !active_low);
    }
    gpio_emul_input_set(pin->port, pin->pin, (asserted != 0) != active_low);
}

static void follow_pin(struct k_work *work)
{
    struct emul_data *data = CONTAINER_OF(k_work_delayable_from_work(work), struct emul_data, pin_work);

    /* The holder of the lock may be waiting for this thread. */
    if (k_mutex_lock(&data->lock, K_NO_WAIT) == 0) {
        catch_up(data);
        drive_pin(data);
        k_mutex_unlock(&data->lock);
    }
    k_work_schedule_for_queue(&queue, &data->pin_work, PIN_PERIOD);
}

static void serve(struct k_work *work)
{
    struct emul_data *data = CONTAINER_OF(work, struct emul_data, request);
    const struct i2c_msg none = {0};
    const struct i2c_msg *write = data->write != NULL ? data->write : &none;
    const struct i2c_msg *read = data->read != NULL ? data->read : &none;

    catch_up(data);
    if (write != read) {
        data->result = ck_sim_transfer(&data->sim, data->address, write->buf, write->len, read->buf, read->len);
    }
    drive_pin(data);
    k_sem_give(&data->done);
}

static void ask(struct emul_data *data, const struct i2c_msg *write, const struct i2c_msg *read)
{
    data->write = write;
    data->read = read;
    k_work_submit_to_queue(&queue, &data->request);
    k_sem_take(&data->done, K_FOREVER);
}

ck_sim_t *cellkeeper_emul_lock(const struct emul *target)
{
    struct emul_data *data = target->data;

    k_mutex_lock(&data->lock, K_FOREVER);
    ask(data, NULL, NULL);
    return &data->sim;
}

void cellkeeper_emul_unlock(const struct emul *target)
{
    struct emul_data *data = target->data;

    if (has_pin(data->config)) {
        ask(data, NULL, NULL);
    }
    k_mutex_unlock(&data->lock);
}

/* Takes a write, a read, or a write and then a read. */
static int transfer(const struct emul *target, struct i2c_msg *messages, int count, int address)
{
    struct emul_data *data = target->data;
    const struct i2c_msg *end = messages + count;
    const struct i2c_msg *write = messages < end && !(messages->flags & I2C_MSG_READ) ? messages++ : NULL;
    const struct i2c_msg *read = messages < end && (messages->flags & I2C_MSG_READ) ? messages++ : NULL;

    if (count == 0 || messages != end) {
        return -ENOTSUP;
    }
    int error = cellkeeper_take(&data->lock, K_FOREVER);

    if (error == 0) {
        data->address = address;
        ask(data, write, read);
        error = data->result == CK_OK ? 0 : -EIO;
        k_mutex_unlock(&data->lock);
    }
    return error;
}

static __maybe_unused const struct i2c_emul_api api = {.transfer = transfer};

static __maybe_unused int init(const struct emul *target, const struct device *bus)
{
    struct emul_data *data = target->data;

    ARG_UNUSED(bus);
    data->config = target->cfg;
    k_mutex_init(&data->lock);
    k_sem_init(&data->done, 0, 1);
    k_work_init(&data->request, serve);
    k_work_init_delayable(&data->pin_work, follow_pin);
    if (has_pin(data->config)) {
        k_work_schedule_for_queue(&queue, &data->pin_work, PIN_PERIOD);
    }
    return 0;
}

static int start_thread(void)
{
    const struct k_work_queue_config config = {.name = "cellkeeper_emul", .no_yield = true};

    k_work_queue_start(&queue, stack, K_KERNEL_STACK_SIZEOF(stack), K_HIGHEST_APPLICATION_THREAD_PRIO, &config);
    return 0;
}

SYS_INIT(start_thread, POST_KERNEL, 0);

#define EMULATED_PIN(node)                                                                                             \
    IF_ENABLED(DT_NODE_HAS_COMPAT(DT_GPIO_CTLR(node, int_gpios), zephyr_gpio_emul),                                    \
               (.pin = GPIO_DT_SPEC_GET(node, int_gpios)))

#define EMULATOR(node, part)                                                                                           \
    static const struct emul_config CELLKEEPER_NAME(config, node) = {                                                  \
        .chip = ck_sim_##part,                                                                                         \
        .strap_uv = DT_PROP_OR(node, injoinic_vset_microvolt, 0),                                                      \
        IF_ENABLED(DT_NODE_HAS_PROP(node, int_gpios), (EMULATED_PIN(node)))};                                          \
    static struct emul_data CELLKEEPER_NAME(data, node);                                                               \
    EMUL_DT_DEFINE(node, init, &CELLKEEPER_NAME(data, node), &CELLKEEPER_NAME(config, node), &api, NULL)

#define EMULATOR_IF_ON_EMULATED_BUS(node, part, PART)                                                                  \
    IF_ENABLED(DT_NODE_HAS_COMPAT(DT_BUS(node), zephyr_i2c_emul_controller), (EMULATOR(node, part)))

CELLKEEPER_FOREACH_CHARGER(EMULATOR_IF_ON_EMULATED_BUS)

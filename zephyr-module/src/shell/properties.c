/* Reads and sets a chip's properties. */
#include <string.h>

#include "charger/charger.h"
#include "shell.h"

static const struct {
    uint32_t number;
    const char *name;
} properties[] = {
    {CK_CHARGE_ENABLE, "charge_enable"},
    {CK_CHARGE_VOLTAGE_UV, "charge_voltage_uv"},
    {CK_CHARGE_CURRENT_UA, "charge_current_ua"},
    {CK_PRECHARGE_CURRENT_UA, "precharge_current_ua"},
    {CK_TERMINATION_CURRENT_UA, "termination_current_ua"},
    {CK_INPUT_CURRENT_LIMIT_UA, "input_current_limit_ua"},
    {CK_BATTERY_VOLTAGE_UV, "battery_voltage_uv"},
    {CK_BATTERY_CURRENT_UA, "battery_current_ua"},
    {CK_BATTERY_TEMPERATURE_MDEGC, "battery_temperature_mdegc"},
    {CK_INPUT_VOLTAGE_UV, "input_voltage_uv"},
    {CK_INPUT_CURRENT_UA, "input_current_ua"},
    {CK_SYSTEM_VOLTAGE_UV, "system_voltage_uv"},
    {CK_DIE_TEMPERATURE_MDEGC, "die_temperature_mdegc"},
    {CK_INPUT_ENABLE, "input_enable"},
    {CK_INPUT_VOLTAGE_LIMIT_UV, "input_voltage_limit_uv"},
    {CK_SYSTEM_MIN_VOLTAGE_UV, "system_min_voltage_uv"},
    {CK_PRECHARGE_VOLTAGE_UV, "precharge_voltage_uv"},
    {CK_TERMINATION_ENABLE, "termination_enable"},
    {CK_RECHARGE_OFFSET_UV, "recharge_offset_uv"},
    {CK_SAFETY_TIMER_ENABLE, "safety_timer_enable"},
    {CK_SAFETY_TIMER_S, "safety_timer_s"},
    {CK_PRECHARGE_TIMER_S, "precharge_timer_s"},
    {CK_WATCHDOG_MS, "watchdog_ms"},
    {CK_THERMAL_REGULATION_MDEGC, "thermal_regulation_mdegc"},
    {CK_THERMISTOR_ENABLE, "thermistor_enable"},
    {CK_COLD_LIMIT_MDEGC, "cold_limit_mdegc"},
    {CK_HOT_LIMIT_MDEGC, "hot_limit_mdegc"},
    {CK_BOOST_ENABLE, "boost_enable"},
    {CK_BOOST_VOLTAGE_UV, "boost_voltage_uv"},
    {CK_BOOST_CURRENT_LIMIT_UA, "boost_current_limit_ua"},
    {CK_STRAP_VOLTAGE_UV, "strap_voltage_uv"},
};

/* A chip's own properties go by the numbers in its header. */
static bool parse_property(const struct shell *sh, const char *text, uint32_t *property)
{
    ARRAY_FOR_EACH(properties, i) {
        if (strcmp(text, properties[i].name) == 0) {
            *property = properties[i].number;
            return true;
        }
    }
    if (!IN_RANGE(text[0], '0', '9')) {
        shell_error(sh, "%s is not a property; `cellkeeper get <device>` lists them", text);
        return false;
    }
    return cellkeeper_shell_number(sh, text, (int32_t *)property);
}

static int get(const struct cellkeeper_shell_device *device, uint32_t property, int32_t *value)
{
    struct cellkeeper_charger_data *data = device->dev->data;
    int error = cellkeeper_charger_take(device->dev);

    if (error == 0) {
        error = cellkeeper_errno(device->get(&data->charger, property, value));
        k_mutex_unlock(&data->lock);
    }
    return error;
}

/* What Zephyr's API can set takes the same way, so the devicetree's maxima hold here too. */
static int set(const struct cellkeeper_shell_device *device, uint32_t property, int32_t value)
{
    struct cellkeeper_charger_data *data = device->dev->data;

    if (property == CK_CHARGE_ENABLE) {
        return IN_RANGE(value, 0, 1) ? cellkeeper_charger_enable(device->dev, value) : -EINVAL;
    }
    for (enum cellkeeper_limit limit = 0; limit < CELLKEEPER_LIMIT_COUNT; limit++) {
        if (cellkeeper_limit_property(limit) == property) {
            return cellkeeper_charger_set_limit(device->dev, limit, value);
        }
    }
    int error = cellkeeper_charger_take(device->dev);

    if (error == 0) {
        error = cellkeeper_errno(device->set(&data->charger, property, value, NULL));
        /* What is printed next must be what the supervisor lets stand. */
        (void)cellkeeper_charger_poll(device->dev);
        k_mutex_unlock(&data->lock);
    }
    return error;
}

static int print(const struct shell *sh, const struct cellkeeper_shell_device *device, const char *name,
                 uint32_t property)
{
    int32_t value = 0;
    const int error = get(device, property, &value);

    if (error == 0) {
        shell_print(sh, "%s %d", name, value);
    }
    return error;
}

static int print_all(const struct shell *sh, const struct cellkeeper_shell_device *device)
{
    int first_error = 0;

    ARRAY_FOR_EACH(properties, i) {
        const int error = print(sh, device, properties[i].name, properties[i].number);

        if (error != 0 && error != -ENOTSUP) {
            shell_fprintf(sh, SHELL_NORMAL, "%s ", properties[i].name);
            cellkeeper_shell_result(sh, error);
        }
        if (first_error == 0 && error != -ENOTSUP && error != -EAGAIN) {
            first_error = error;
        }
    }
    return first_error;
}

int cellkeeper_shell_get(const struct shell *sh, size_t argc, char **argv)
{
    const struct cellkeeper_shell_device *device = cellkeeper_shell_find(sh, argv[1], true);
    uint32_t property;

    if (device == NULL) {
        return -ENODEV;
    }
    if (argc == 2) {
        return print_all(sh, device);
    }
    if (!parse_property(sh, argv[2], &property)) {
        return -EINVAL;
    }
    return cellkeeper_shell_result(sh, print(sh, device, argv[2], property));
}

int cellkeeper_shell_set(const struct shell *sh, size_t argc, char **argv)
{
    const struct cellkeeper_shell_device *device = cellkeeper_shell_find(sh, argv[1], true);
    uint32_t property;
    int32_t value;

    ARG_UNUSED(argc);
    if (device == NULL) {
        return -ENODEV;
    }
    if (!parse_property(sh, argv[2], &property) || !cellkeeper_shell_number(sh, argv[3], &value)) {
        return -EINVAL;
    }
    const int error = set(device, property, value);

    return cellkeeper_shell_result(sh, error != 0 ? error : print(sh, device, argv[2], property));
}

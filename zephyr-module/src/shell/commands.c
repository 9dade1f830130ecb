/* The "cellkeeper" command: its devices, its arguments and its help. */
#include <stdlib.h>
#include <string.h>

#include <cellkeeper/axp2585.h>
#include <cellkeeper/bq25630.h>
#include <cellkeeper/ip5312.h>
#include <cellkeeper/ip6301.h>
#include <cellkeeper/tc7734.h>

#include "register_runs.h"
#include "shell.h"

#define RUNS(PART) ((const uint8_t[][2]){CELLKEEPER_RUNS_OF_##PART})

#define CHARGER(node, chip, PART)                                                                                      \
    {DEVICE_DT_GET(node), DT_NODE_PATH(node), #PART, ck_##chip##_get, ck_##chip##_set, RUNS(PART),                     \
     sizeof RUNS(PART) / 2},

#define OTHER_CHARGER(node, name)                                                                                      \
    {DEVICE_DT_GET(node), DT_NODE_PATH(node), name, ck_charger_get, ck_charger_set, NULL, 0},

#define GAUGE(node) {.dev = DEVICE_DT_GET(node), .path = DT_NODE_PATH(node)},

static const struct cellkeeper_shell_device devices[] = {
#ifdef CONFIG_CELLKEEPER_CHARGER
    CELLKEEPER_FOREACH_CHIP(CHARGER)
#endif
#ifdef CONFIG_CELLKEEPER_PIN_CHARGER
        DT_FOREACH_STATUS_OKAY_VARGS(cellkeeper_pin_charger, OTHER_CHARGER, "pin charger")
#endif
#ifdef CONFIG_CELLKEEPER_OTHER_CHARGER
            DT_FOREACH_STATUS_OKAY_VARGS(cellkeeper_supervisor, OTHER_CHARGER, "supervisor")
#endif
#ifdef CONFIG_CELLKEEPER_GAUGE
                DT_FOREACH_STATUS_OKAY(cellkeeper_gauge, GAUGE)
#endif
                    {.dev = NULL},
};

const struct cellkeeper_shell_device *cellkeeper_shell_device_at(size_t index)
{
    return index + 1 < ARRAY_SIZE(devices) ? &devices[index] : NULL;
}

static const struct cellkeeper_shell_device *charger_of(const struct shell *sh, const struct device *dev)
{
    const struct device *charger = cellkeeper_battery_of(dev).charger;

    for (const struct cellkeeper_shell_device *device = devices; device->dev != NULL; device++) {
        if (device->dev == charger) {
            return device;
        }
    }
    shell_error(sh, "%s reads none of Cellkeeper's chargers", dev->name);
    return NULL;
}

const struct cellkeeper_shell_device *cellkeeper_shell_find(const struct shell *sh, const char *name, bool charger)
{
    const struct cellkeeper_shell_device *found = NULL;

    for (const struct cellkeeper_shell_device *device = devices; device->dev != NULL; device++) {
        if (strcmp(name, device->dev->name) != 0 && strcmp(name, device->path) != 0) {
            continue;
        }
        if (found != NULL) {
            shell_error(sh, "%s is ambiguous: give %s or %s", name, found->path, device->path);
            return NULL;
        }
        found = device;
    }
    if (found == NULL || !device_is_ready(found->dev)) {
        shell_error(sh, "%s is not %s", name, found == NULL ? "a Cellkeeper device" : "ready");
        return NULL;
    }
    return charger ? charger_of(sh, found->dev) : found;
}

bool cellkeeper_shell_number(const struct shell *sh, const char *text, int32_t *value)
{
    const int base = text[0] == '0' && (text[1] == 'x' || text[1] == 'X') ? 16 : 10;
    int error = 0;
    const long number = shell_strtol(text, base, &error);

    if (error != 0 || number != (int32_t)number) {
        shell_error(sh, "%s is not a whole number of 32 bits", text);
        return false;
    }
    *value = number;
    return true;
}

static const char *error_text(int error)
{
    switch (error) {
    case -EINVAL:
        return "outside the range of the chip or the devicetree";
    case -ENOTSUP:
        return "not supported";
    case -EAGAIN:
        return "no sample yet";
    case -EBUSY:
        return "the device is suspended";
    case -ENODEV:
        return "that belongs to another chip";
    case -EPERM:
        return "the chip's present state forbids it";
    default:
        return "the chip gave no valid answer";
    }
}

int cellkeeper_shell_result(const struct shell *sh, int error)
{
    if (error != 0) {
        shell_error(sh, "%s (%d)", error_text(error), error);
    }
    return error;
}

static void complete_device(size_t index, struct shell_static_entry *entry)
{
    const struct cellkeeper_shell_device *device = cellkeeper_shell_device_at(index);

    *entry = (struct shell_static_entry){.syntax = device != NULL ? device->dev->name : NULL};
}

SHELL_DYNAMIC_CMD_CREATE(device_names, complete_device);

SHELL_STATIC_SUBCMD_SET_CREATE(
    commands,
    SHELL_CMD_ARG(status, &device_names, "Show one device, or all\nUsage: status [<device>]", cellkeeper_shell_status,
                  1, 1),
    SHELL_COND_CMD_ARG(CONFIG_CELLKEEPER_CHARGER, get, &device_names,
                       "Read a property, or all common ones\nUsage: get <device> [<name or number>]",
                       cellkeeper_shell_get, 2, 1),
    SHELL_COND_CMD_ARG(CONFIG_CELLKEEPER_CHARGER, set, &device_names,
                       "Set a property\nUsage: set <device> <name or number> <value>", cellkeeper_shell_set, 4, 0),
    SHELL_COND_CMD_ARG(CONFIG_CELLKEEPER_SUPERVISOR, limit, &device_names,
                       "Show or set the charge limit, in percent or microvolts; full lifts it for one charge\n"
                       "Usage: limit <device> [<stop> <resume> | off | full]",
                       cellkeeper_shell_limit, 2, 2),
    SHELL_COND_CMD_ARG(CONFIG_CELLKEEPER_CHARGER, registers, &device_names,
                       "Dump the registers for `cellkeeper decode`\nUsage: registers <device>",
                       cellkeeper_shell_registers, 2, 0),
    SHELL_SUBCMD_SET_END);

SHELL_CMD_REGISTER(cellkeeper, &commands, "Chargers and gauges", NULL);

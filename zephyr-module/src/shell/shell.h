/* The parts of the shell command. */
#ifndef CELLKEEPER_SHELL_H
#define CELLKEEPER_SHELL_H

#include <zephyr/shell/shell.h>

#include "native.h"

/* A device that the command knows. The rest is NULL for a gauge. */
struct cellkeeper_shell_device {
    const struct device *dev;
    const char *path;
    const char *part;
    int32_t (*get)(ck_charger_t *charger, uint32_t property, int32_t *value);
    int32_t (*set)(ck_charger_t *charger, uint32_t property, int32_t value, int32_t *applied);
    /* The first and last address of each run of documented registers. */
    const uint8_t (*runs)[2];
    size_t run_count;
};

/* commands.c */

/* Gives NULL past the last. */
const struct cellkeeper_shell_device *cellkeeper_shell_device_at(size_t index);

/* Finds a ready device by name or path, or says why not. For a charger, a gauge gives the one that it reads. */
const struct cellkeeper_shell_device *cellkeeper_shell_find(const struct shell *sh, const char *name, bool charger);

/* Reads a decimal or 0x number, or says why not. */
bool cellkeeper_shell_number(const struct shell *sh, const char *text, int32_t *value);

/* Prints what went wrong, unless error is 0, and gives error back. */
int cellkeeper_shell_result(const struct shell *sh, int error);

/* The handlers, each in the file of its name. properties.c has get and set. */

int cellkeeper_shell_status(const struct shell *sh, size_t argc, char **argv);
int cellkeeper_shell_get(const struct shell *sh, size_t argc, char **argv);
int cellkeeper_shell_set(const struct shell *sh, size_t argc, char **argv);
int cellkeeper_shell_limit(const struct shell *sh, size_t argc, char **argv);
int cellkeeper_shell_registers(const struct shell *sh, size_t argc, char **argv);

#endif

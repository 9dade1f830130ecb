/* Shows and sets the supervisor's charge limit. */
#include <string.h>

#include <cellkeeper/zephyr.h>

#include "shell.h"

struct limit {
    int32_t kind;
    int32_t stop;
    int32_t resume;
};

static bool parse(const struct shell *sh, size_t argc, char **argv, struct limit *limit)
{
    if (argc == 3 && strcmp(argv[2], "off") != 0 && strcmp(argv[2], "full") != 0) {
        shell_error(sh, "give the levels at which to stop and to resume, or off, or full");
        return false;
    }
    if (argc < 4) {
        return true;
    }
    if (!cellkeeper_shell_number(sh, argv[2], &limit->stop) || !cellkeeper_shell_number(sh, argv[3], &limit->resume)) {
        return false;
    }
    limit->kind = CK_LIMIT_VOLTAGE;
    if (IN_RANGE(limit->stop, 0, 100) && IN_RANGE(limit->resume, 0, 100)) {
        *limit = (struct limit){CK_LIMIT_GAUGE, limit->stop * 1000, limit->resume * 1000};
    }
    return true;
}

static void print(const struct shell *sh, const struct limit *limit, bool lifted)
{
    const char *note = lifted ? ", lifted for one full charge" : "";

    if (limit->kind == CK_LIMIT_GAUGE) {
        shell_print(sh, "stop at %d %%, resume at %d %%%s", limit->stop / 1000, limit->resume / 1000, note);
    } else if (limit->kind == CK_LIMIT_VOLTAGE) {
        shell_print(sh, "stop at %d uV, resume at %d uV%s", limit->stop, limit->resume, note);
    } else {
        shell_print(sh, "no charge limit");
    }
}

int cellkeeper_shell_limit(const struct shell *sh, size_t argc, char **argv)
{
    const struct cellkeeper_shell_device *device = cellkeeper_shell_find(sh, argv[1], true);
    struct limit limit = {CK_LIMIT_NONE, 0, 0};
    struct cellkeeper_native native;
    ck_supervisor_report_t report;
    int32_t result = CK_OK;

    if (device == NULL) {
        return -ENODEV;
    }
    if (!parse(sh, argc, argv, &limit)) {
        return -EINVAL;
    }
    const int error = cellkeeper_lock(device->dev, &native, K_FOREVER);

    if (error != 0) {
        return cellkeeper_shell_result(sh, error);
    }
    if (argc == 3 && strcmp(argv[2], "full") == 0) {
        result = ck_supervisor_set_full_charge(native.supervisor, 1);
    } else if (argc > 2) {
        result = ck_supervisor_set_limit(native.supervisor, limit.kind, limit.stop, limit.resume);
    }
    ck_supervisor_get_limit(native.supervisor, &limit.kind, &limit.stop, &limit.resume);
    ck_supervisor_report(native.supervisor, &report, sizeof report);
    cellkeeper_unlock(device->dev);

    if (result == CK_OK) {
        print(sh, &limit, report.full_charge);
    } else if (result == CK_ERR_UNSUPPORTED) {
        shell_error(sh, "a limit in percent needs a gauge on this charger");
    } else {
        shell_error(sh, "resume must be 1 %% or more and 1 %% below stop, or 3 V or more and 50 mV below stop");
    }
    return cellkeeper_errno(result);
}

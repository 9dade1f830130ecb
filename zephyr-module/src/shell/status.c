/* Shows what chargers and gauges are doing. Nothing is printed under a lock, since a slow terminal would stall the
 * polls. */
#include "charger/charger.h"
#include "gauge/gauge.h"
#include "shell.h"

static const char *status_text(enum charger_status status)
{
    switch (status) {
    case CHARGER_STATUS_CHARGING:
        return "charging";
    case CHARGER_STATUS_DISCHARGING:
        return "discharging";
    case CHARGER_STATUS_FULL:
        return "full";
    default:
        return "not charging";
    }
}

static void print_known(const struct shell *sh, const char *name, int32_t value)
{
    if (value != CELLKEEPER_NO_READING) {
        shell_print(sh, "  %-18s %d", name, value);
    }
}

static void print_reading(const struct shell *sh, struct cellkeeper_reading reading)
{
    print_known(sh, "voltage_uv", reading.voltage_uv);
    print_known(sh, "current_ua", reading.current_ua);
    print_known(sh, "temperature_mdegc", reading.temperature_mdegc);
}

static int print_charger(const struct shell *sh, const struct cellkeeper_shell_device *device)
{
    struct cellkeeper_charger_data *data = device->dev->data;
    __maybe_unused ck_supervisor_report_t report;
    int error = cellkeeper_charger_take(device->dev);

    shell_print(sh, "%s: %s", device->dev->name, device->part);
    if (error != 0) {
        return cellkeeper_shell_result(sh, error);
    }
    error = cellkeeper_charger_poll(device->dev);
    const struct cellkeeper_state state = data->state;
    struct cellkeeper_reading reading;

#ifdef CONFIG_CELLKEEPER_SUPERVISOR
    reading = cellkeeper_supervisor_reading(device->dev);
    ck_supervisor_report(&data->supervisor, &report, sizeof report);
#else
    for (int i = 0; !cellkeeper_charger_measure(device->dev, &reading) && i < CELLKEEPER_CONVERSION_WAITS; i++) {
        k_sleep(K_MSEC(CELLKEEPER_CONVERSION_WAIT_MS));
    }
    cellkeeper_charger_rest(device->dev);
#endif
    k_mutex_unlock(&data->lock);
    if (error != 0) {
        return cellkeeper_shell_result(sh, error);
    }
    shell_print(sh, "  %-18s %s%s", "status", status_text(state.status), state.present ? "" : ", no battery");
#ifdef CONFIG_CELLKEEPER_SUPERVISOR
    shell_print(sh, "  %-18s %s", "state", ck_supervisor_state_text(report.state));
    shell_print(sh, "  %-18s %s", "reason", ck_supervisor_reason_text(report.reason));
#endif
    print_reading(sh, reading);
    return 0;
}

static int32_t known_time(uint32_t time_s)
{
    return time_s == CK_TIME_UNKNOWN ? CELLKEEPER_NO_READING : (int32_t)MIN(time_s, INT32_MAX);
}

static void print_gauge(const struct shell *sh, const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;
    ck_gauge_report_t report;

    k_mutex_lock(data->lock, K_FOREVER);
    const int32_t result = ck_gauge_report(&data->gauge, &report, sizeof report);
    const struct cellkeeper_reading reading = cellkeeper_gauge_reading(dev);

    k_mutex_unlock(data->lock);
    shell_print(sh, "%s: gauge%s", dev->name, result == CK_OK ? "" : ", no sample yet");
    if (result != CK_OK) {
        return;
    }
    print_reading(sh, reading);
    print_known(sh, "display_mpct", report.display_mpct);
    print_known(sh, "soc_mpct", report.soc_mpct);
    print_known(sh, "remaining_uah", report.remaining_uah);
    print_known(sh, "full_uah", report.full_uah);
    print_known(sh, "health_mpct", report.health_mpct);
    print_known(sh, "time_to_empty_s", known_time(report.time_to_empty_s));
    print_known(sh, "time_to_full_s", known_time(report.time_to_full_s));
}

static int print_device(const struct shell *sh, const struct cellkeeper_shell_device *device)
{
    if (!device_is_ready(device->dev)) {
        shell_print(sh, "%s: not ready", device->dev->name);
    } else if (IS_ENABLED(CONFIG_CELLKEEPER_CHARGER) && device->part != NULL) {
        return print_charger(sh, device);
    } else if (IS_ENABLED(CONFIG_CELLKEEPER_GAUGE)) {
        print_gauge(sh, device->dev);
    }
    return 0;
}

int cellkeeper_shell_status(const struct shell *sh, size_t argc, char **argv)
{
    const struct cellkeeper_shell_device *device;

    if (argc > 1) {
        device = cellkeeper_shell_find(sh, argv[1], false);
        return device == NULL ? -ENODEV : print_device(sh, device);
    }
    for (size_t i = 0; (device = cellkeeper_shell_device_at(i)) != NULL; i++) {
        (void)print_device(sh, device);
    }
    return 0;
}

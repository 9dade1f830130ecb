/* The shell command. */
#include <stdlib.h>
#include <string.h>

#include <zephyr/shell/shell.h>
#include <zephyr/shell/shell_dummy.h>

#include "bench.h"

static const char *run(const char *command, int expected)
{
    const struct shell *sh = shell_backend_dummy_get_ptr();
    size_t length;

    shell_backend_dummy_clear_output(sh);
    const int result = shell_execute_cmd(sh, command);
    const char *output = shell_backend_dummy_get_output(sh, &length);

    zassert_equal(result, expected, "%s: %d %s", command, result, output);
    return output;
}

static void expect(const char *command, int result, const char *text)
{
    const char *output = run(command, result);

    zassert_not_null(strstr(output, text), "%s: %s", command, output);
}

ZTEST(shell, test_status)
{
    plug(EMULATOR(bq25630));
    expect("cellkeeper status bq25630@6b", 0, "status             charging");
    expect("cellkeeper status /i2c@cc00/ip5312@75", 0, "status             discharging");
    expect("cellkeeper status chip-gauge", 0, "display_mpct");
    expect("cellkeeper status", 0, "axp2585@34: AXP2585");
    expect("cellkeeper status bench-gpio", -ENODEV, "is not a Cellkeeper device");
    expect("cellkeeper status missing@6a", -ENODEV, "is not ready");
}

ZTEST(shell, test_get_and_set)
{
    expect("cellkeeper get bq25630@6b", 0, "termination_current_ua 80000");
    expect("cellkeeper get chip-gauge charge_voltage_uv", 0, "charge_voltage_uv 4200000");
    expect("cellkeeper set bq25630@6b charge_current_ua 530000", 0, "charge_current_ua 520000");
    zassert_equal(truth(EMULATOR(bq25630), CK_SIM_CHARGE_CURRENT_UA), 520000);
    expect("cellkeeper set bq25630@6b charge_enable 0", 0, "charge_enable 0");
    /* CK_BQ25630_PFM_BOOST_ENABLE */
    expect("cellkeeper set bq25630@6b 0x1012 0", 0, "0x1012 0");
}

ZTEST(shell, test_bad_arguments_are_explained_and_change_nothing)
{
    expect("cellkeeper set bq25630@6b charge_voltage_uv 4300000", -EINVAL, "outside the range");
    expect("cellkeeper set bq25630@6b 2 4300000", -EINVAL, "outside the range");
    expect("cellkeeper set bq25630@6b charge_voltage_uv 4.1", -EINVAL, "not a whole number");
    expect("cellkeeper set bq25630@6b charge_voltage_uv 4299067296", -EINVAL, "not a whole number");
    expect("cellkeeper set bq25630@6b charge_enable 2", -EINVAL, "outside the range");
    expect("cellkeeper set bq25630@6b voltage 1", -EINVAL, "is not a property");
    expect("cellkeeper get tc7734@4e battery_voltage_uv", -ENOTSUP, "not supported");
    expect("cellkeeper get sensor-gauge", -ENODEV, "reads none of");
    zassert_equal(truth(EMULATOR(bq25630), CK_SIM_CHARGE_VOLTAGE_UV), 4200000);
}

ZTEST(shell, test_limit)
{
    Z_TEST_SKIP_IFNDEF(CONFIG_CELLKEEPER_SUPERVISOR);
    expect("cellkeeper limit bq25630@6b", 0, "no charge limit");
    expect("cellkeeper limit bq25630@6b 30 25", 0, "stop at 30 %, resume at 25 %");
    expect("cellkeeper limit bq25630@6b 70 75", -EINVAL, "below stop");
    expect("cellkeeper limit bq25630@6b 70", -EINVAL, "or off, or full");
    expect("cellkeeper limit axp2585@34 80 75", -ENOTSUP, "needs a gauge");
    expect("cellkeeper limit axp2585@34 4000000 3900000", 0, "stop at 4000000 uV");
    NATIVE(DEVICE(chip_gauge), gauge, ck_gauge_reset);
    plug(EMULATOR(bq25630));
    zassert_false(truth(EMULATOR(bq25630), CK_SIM_CHARGE_ENABLE));
    expect("cellkeeper limit bq25630@6b full", 0, "lifted for one full charge");
    k_sleep(K_SECONDS(1));
    zassert_true(truth(EMULATOR(bq25630), CK_SIM_CHARGE_ENABLE));
    expect("cellkeeper limit bq25630@6b off", 0, "no charge limit");
}

/* The bench fails a test that reads an undocumented address. */
CHIP_TEST(test_the_shell_dumps_every_register)
{
    char text[48];

    snprintk(text, sizeof text, "cellkeeper registers %s", board->charger->name);
    const char *output = run(text, 0);

    for (unsigned int address = 0; address <= UINT8_MAX; address++) {
        uint16_t value;
        const bool exists = ck_sim_peek(cellkeeper_emul_lock(board->chip), address, &value) == CK_OK;

        cellkeeper_emul_unlock(board->chip);
        snprintk(text, sizeof text, "%02x:", address & 0xF0);
        const char *row = strstr(output, text);

        zassert_true(!exists || (row != NULL && row[4 + 3 * (address & 0xF)] != 'X'), "0x%02x in %s", address, output);
    }
}

ZTEST(shell, test_registers_hold_the_chips_bytes)
{
    /* 1000 mA and 4200 mV, low byte first. */
    expect("cellkeeper registers bq25630@6b", 0, "00: XX XX 20 03 20 0d");
}

ZTEST_SUITE(shell, NULL, NULL, NULL, NULL, NULL);

/* The chips' other functions, in Zephyr's own classes. */
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/led.h>
#include <zephyr/drivers/regulator.h>
#include <zephyr/drivers/watchdog.h>
#include <zephyr/input/input.h>
#include <zephyr/pm/device.h>

#include <cellkeeper/axp2585.h>

#include "bench.h"

static struct {
    const struct device *dev;
    uint16_t code;
    int presses;
    bool is_down;
} key;

static void on_input(struct input_event *event, void *user_data)
{
    key.dev = event->dev;
    key.code = event->code;
    key.presses += event->value;
    key.is_down = event->value;
}

INPUT_CALLBACK_DEFINE(NULL, on_input, NULL);

static void expect_key_to_follow(const struct emul *chip, const struct device *dev, uint16_t code)
{
    key.presses = 0;
    for (int i = 1; i <= 2; i++) {
        SIM(chip, ck_sim_set, CK_SIM_BUTTON_PRESSED, 1);
        k_sleep(K_MSEC(500));
        zassert_true(key.is_down && key.presses == i && key.dev == dev && key.code == code);
        SIM(chip, ck_sim_set, CK_SIM_BUTTON_PRESSED, 0);
        k_sleep(K_MSEC(500));
        zassert_false(key.is_down);
    }
}

ZTEST(functions, test_the_power_key_is_an_input_device)
{
    expect_key_to_follow(EMULATOR(axp2585), DEVICE(axp2585_key), INPUT_KEY_POWER);
    expect_key_to_follow(EMULATOR(tc7734), DEVICE(tc7734_key), INPUT_KEY_MENU);

    key.presses = 0;
    SIM(EMULATOR(ip5312), ck_sim_press_button, 200);
    k_sleep(K_SECONDS(12));
    zassert_true(key.presses == 1 && !key.is_down && key.dev == DEVICE(ip5312_key));
}

static int32_t output(const struct emul *chip, const char *name)
{
    int32_t value = 0;

    SIM(chip, ck_sim_output, name, &value);
    return value;
}

static int32_t axp2585_property(uint32_t property)
{
    int32_t value = 0;

    NATIVE(DEVICE(axp2585), charger, ck_axp2585_get, property, &value);
    return value;
}

ZTEST(functions, test_the_backlight_dims_and_comes_back_after_a_reset)
{
    zassert_ok(led_set_brightness(DEVICE(backlight), 0, 50));
    k_sleep(K_SECONDS(1));
    zassert_equal(output(EMULATOR(tc7734), "LED1"), 50000);
    SIM(EMULATOR(tc7734), ck_sim_power_on_reset);
    plug(EMULATOR(tc7734));
    zassert_equal(output(EMULATOR(tc7734), "LED1"), 50000);
    zassert_ok(led_off(DEVICE(backlight), 0));
    zassert_equal(output(EMULATOR(tc7734), "LED1"), 0);
    zassert_equal(led_on(DEVICE(backlight), 1), -EINVAL);
}

ZTEST(functions, test_the_torch_and_the_charge_led_switch)
{
    zassert_ok(led_on(DEVICE(torch), 0));
    zassert_equal(output(EMULATOR(ip5312), "LIGHT"), 1);
    zassert_ok(led_off(DEVICE(torch), 0));
    zassert_equal(output(EMULATOR(ip5312), "LIGHT"), 0);

    /* This one is active low. */
    zassert_ok(led_set_brightness(DEVICE(axp2585_led), 0, 30));
    zassert_equal(axp2585_property(CK_AXP2585_LED_MODE), CK_AXP2585_LED_MODE_PWM);
    zassert_within(axp2585_property(CK_AXP2585_LED_DUTY_MPCT), 70000, 1000);
    zassert_ok(led_on(DEVICE(axp2585_led), 0));
    zassert_equal(axp2585_property(CK_AXP2585_LED_MODE), CK_AXP2585_LED_MODE_MANUAL);
    zassert_equal(axp2585_property(CK_AXP2585_LED_OUTPUT), CK_AXP2585_LED_OUTPUT_LOW);
}

static int32_t ip6301_pin_1(void)
{
    uint16_t enables = 0;
    uint16_t levels = 0;

    SIM(EMULATOR(ip6301), ck_sim_peek, 0x78, &enables);
    SIM(EMULATOR(ip6301), ck_sim_peek, 0x7c, &levels);
    return enables & BIT(1) ? (levels & BIT(1)) != 0 : -1;
}

static int32_t ip5312_pin_1(void)
{
    return output(EMULATOR(ip5312), "GPIO1");
}

static void expect_pin_1_to_work(const struct emul *chip, const struct device *port, uint32_t voltage_property,
                                 int32_t (*driven)(void))
{
    zassert_ok(gpio_pin_configure(port, 1, GPIO_INPUT));
    for (int level = 1; level >= 0; level--) {
        SIM(chip, ck_sim_set, voltage_property, level * 3000000);
        zassert_equal(gpio_pin_get(port, 1), level);
    }
    zassert_ok(gpio_pin_configure(port, 1, GPIO_OUTPUT_HIGH));
    zassert_equal(driven(), 1);
    zassert_ok(gpio_pin_toggle(port, 1));
    zassert_equal(driven(), 0);
    zassert_ok(gpio_pin_set(port, 1, 1));
    zassert_equal(driven(), 1);
    zassert_equal(gpio_pin_configure(port, 1, GPIO_OUTPUT | GPIO_OPEN_DRAIN), -ENOTSUP);
}

ZTEST(functions, test_spare_pins_drive_and_sense)
{
    expect_pin_1_to_work(EMULATOR(ip6301), DEVICE(ip6301_gpio), CK_SIM_PIN_0_UV, ip6301_pin_1);
    expect_pin_1_to_work(EMULATOR(ip5312), DEVICE(ip5312_gpio), CK_SIM_PIN_0_UV + 1, ip5312_pin_1);
}

ZTEST(functions, test_only_the_application_feeds_a_watchdog_that_it_has_set_up)
{
    const struct device *watchdog = DEVICE(axp2585_watchdog);
    struct wdt_timeout_cfg timeout = {.window.max = 81000, .flags = WDT_FLAG_RESET_SOC};

    zassert_equal(wdt_install_timeout(watchdog, &timeout), -EINVAL);
    /* That rounds up to 40 s. */
    timeout.window.max = 9000;
    zassert_ok(wdt_install_timeout(watchdog, &timeout));
    zassert_equal(wdt_install_timeout(watchdog, &timeout), -ENOMEM);
    zassert_ok(wdt_setup(watchdog, 0));
    for (int i = 0; i < 3; i++) {
        k_sleep(K_SECONDS(30));
        zassert_ok(wdt_feed(watchdog, 0));
    }
    zassert_ok(pm_device_action_run(DEVICE(axp2585), PM_DEVICE_ACTION_SUSPEND));
    k_sleep(K_SECONDS(60));
    zassert_ok(pm_device_action_run(DEVICE(axp2585), PM_DEVICE_ACTION_RESUME));
    k_sleep(K_SECONDS(35));
    zassert_true(field(EMULATOR(axp2585), "SYSTEM_STATUS"));
    k_sleep(K_SECONDS(10));
    const bool has_expired = !field(EMULATOR(axp2585), "SYSTEM_STATUS");

    plug(EMULATOR(axp2585));
    zassert_ok(wdt_disable(watchdog));
    zassert_true(has_expired);
    zassert_equal(axp2585_property(CK_AXP2585_POWER_OFF_BY_WATCHDOG_ENABLE), 0);
}

ZTEST(functions, test_the_polls_feed_the_watchdog_again_once_it_is_given_back)
{
    const struct wdt_timeout_cfg timeout = {.window.max = 160000};

    plug(EMULATOR(bq25630));
    zassert_ok(wdt_install_timeout(DEVICE(bq25630_watchdog), &timeout));
    zassert_ok(wdt_setup(DEVICE(bq25630_watchdog), 0));
    k_sleep(K_SECONDS(5));
    zassert_equal(field(EMULATOR(bq25630), "WATCHDOG"), 3);
    zassert_ok(wdt_disable(DEVICE(bq25630_watchdog)));
    k_sleep(K_SECONDS(100));
    zassert_equal(field(EMULATOR(bq25630), "WATCHDOG"), 1);
    zassert_equal(truth(EMULATOR(bq25630), CK_SIM_CHARGE_CURRENT_UA), 1000000);
}

ZTEST(functions, test_the_regulator_parent_has_ship_mode)
{
    zassert_ok(regulator_parent_ship_mode(DEVICE(axp2585_regulators)));
    k_sleep(K_SECONDS(20));
    zassert_true(truth(EMULATOR(axp2585), CK_SIM_BATTERY_ISOLATED));
    plug(EMULATOR(axp2585));
    /* A real system would boot here, and its init would do this. */
    NATIVE(DEVICE(axp2585), charger, ck_axp2585_set, CK_AXP2585_BATFET_FORCE_OFF_ENABLE, 0, NULL);
    k_sleep(K_SECONDS(5));
    zassert_equal(get_prop(&boards[AXP2585], CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
}

ZTEST_SUITE(functions, NULL, NULL, NULL, NULL, NULL);

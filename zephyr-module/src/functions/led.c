/* Zephyr's LED API on the AXP2585's CHGLED pin, the TC7734's backlight and the IP5312's torch. Each is LED 0. */
#include <zephyr/drivers/led.h>

#include <cellkeeper/axp2585.h>
#include <cellkeeper/ip5312.h>
#include <cellkeeper/tc7734.h>

#include "function.h"

#define FULL_PCT 100
#define NOT_SET (-1)
#define AXP2585_PWM_HZ 1000
#define TC7734_DIMMEST_MPCT 3125

struct led_config {
    const struct device *charger;
    int32_t (*light)(ck_charger_t *chip, uint8_t duty_pct);
    bool is_active_low;
};

struct led_data {
    struct cellkeeper_child child;
    /* Until it is set, the chip does with the pin what it does by itself. */
    int duty_pct;
};

static __maybe_unused int32_t light_axp2585(ck_charger_t *chip, uint8_t duty_pct)
{
    const int32_t level = duty_pct == 0 ? CK_AXP2585_LED_OUTPUT_LOW : CK_AXP2585_LED_OUTPUT_HIGH;
    int32_t result = ck_axp2585_set(chip, CK_AXP2585_LED_ENABLE, 1, NULL);

    if (result == CK_OK && duty_pct != 0 && duty_pct != FULL_PCT) {
        return ck_axp2585_start_led_pwm(chip, AXP2585_PWM_HZ, duty_pct * 1000);
    }
    result = result != CK_OK ? result : ck_axp2585_set(chip, CK_AXP2585_LED_OUTPUT, level, NULL);
    return result != CK_OK ? result : ck_axp2585_set(chip, CK_AXP2585_LED_MODE, CK_AXP2585_LED_MODE_MANUAL, NULL);
}

static __maybe_unused int32_t light_tc7734(ck_charger_t *chip, uint8_t duty_pct)
{
    const int32_t result =
        ck_tc7734_set(chip, CK_TC7734_BACKLIGHT_MPCT, MAX(duty_pct * 1000, TC7734_DIMMEST_MPCT), NULL);

    return result != CK_OK ? result : ck_tc7734_set(chip, CK_TC7734_BACKLIGHT_ENABLE, duty_pct != 0, NULL);
}

static __maybe_unused int32_t light_ip5312(ck_charger_t *chip, uint8_t duty_pct)
{
    const int32_t result = duty_pct == 0 ? CK_OK : ck_ip5312_set(chip, CK_IP5312_TORCH_ENABLE, 1, NULL);

    return result != CK_OK ? result : ck_ip5312_set_torch(chip, duty_pct != 0);
}

static int set_brightness(const struct device *dev, uint32_t led, uint8_t brightness_pct)
{
    const struct led_config *config = dev->config;
    struct led_data *data = dev->data;
    const int error = led != 0 || brightness_pct > FULL_PCT ? -EINVAL : cellkeeper_charger_reach(config->charger);

    if (error != 0) {
        return error;
    }
    data->duty_pct = config->is_active_low ? FULL_PCT - brightness_pct : brightness_pct;
    return cellkeeper_leave(config->charger, config->light(cellkeeper_chip(config->charger), data->duty_pct));
}

static int on(const struct device *dev, uint32_t led)
{
    return set_brightness(dev, led, FULL_PCT);
}

static int off(const struct device *dev, uint32_t led)
{
    return set_brightness(dev, led, 0);
}

static DEVICE_API(led, api) = {.on = on, .off = off, .set_brightness = set_brightness};

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    const struct led_config *config = dev->config;
    const struct led_data *data = dev->data;

    if (news == CELLKEEPER_SETTINGS_LOST && data->duty_pct != NOT_SET) {
        config->light(cellkeeper_chip(config->charger), data->duty_pct);
    }
}

static int init(const struct device *dev)
{
    const struct led_config *config = dev->config;
    struct led_data *data = dev->data;

    data->duty_pct = NOT_SET;
    return cellkeeper_join(config->charger, &data->child, dev, hear);
}

#define LIGHT(node)                                                                                                    \
    (CELLKEEPER_IS_ON(node, x_powers_axp2585) ? light_axp2585                                                          \
     : CELLKEEPER_IS_ON(node, toshiba_tc7734) ? light_tc7734 : light_ip5312)

#define LED(node)                                                                                                      \
    BUILD_ASSERT(CELLKEEPER_IS_ON(node, x_powers_axp2585) || CELLKEEPER_IS_ON(node, toshiba_tc7734) ||                 \
                     CELLKEEPER_IS_ON(node, injoinic_ip5312),                                                          \
                 DT_NODE_PATH(node) ": its parent must be an AXP2585, a TC7734 or an IP5312");                         \
    BUILD_ASSERT(CELLKEEPER_IS_ON(node, x_powers_axp2585) || !DT_PROP(node, active_low),                               \
                 DT_NODE_PATH(node) ": active-low is for the AXP2585");                                                \
    static const struct led_config CELLKEEPER_NAME(config, node) = {DEVICE_DT_GET(DT_PARENT(node)), LIGHT(node),       \
                                                                    DT_PROP(node, active_low)};                        \
    static struct led_data CELLKEEPER_NAME(data, node);                                                                \
    CELLKEEPER_FUNCTION_DEFINE(node, init, &api)

DT_FOREACH_STATUS_OKAY(cellkeeper_led, LED)

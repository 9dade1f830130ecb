/* A chip's power key, as an input device. */
#include <zephyr/input/input.h>

#include <cellkeeper/axp2585.h>
#include <cellkeeper/ip5312.h>
#include <cellkeeper/tc7734.h>

#include "function.h"

/* What has happened since the last look. */
struct key_news {
    /* Presses that have begun. */
    int presses;
    bool is_down;
};

struct key_config {
    const struct device *charger;
    /* It changes only what it learns, and nothing on an error. */
    void (*look)(ck_charger_t *chip, struct key_news *news);
    uint16_t code;
};

struct key_data {
    struct cellkeeper_child child;
    bool is_down;
};

/* The flags have no order. With both, the key counts as up, since a key that sticks is the worse mistake. */
static __maybe_unused void look_at_axp2585(ck_charger_t *chip, struct key_news *news)
{
    uint64_t flags = 0;

    ck_charger_take_flags(chip, &flags);
    news->presses = (flags & CK_AXP2585_FLAG_BUTTON_PRESSED) != 0;
    news->is_down = (news->is_down || news->presses > 0) && !(flags & CK_AXP2585_FLAG_BUTTON_RELEASED);
}

static __maybe_unused void look_at_tc7734(ck_charger_t *chip, struct key_news *news)
{
    int32_t is_down = news->is_down;

    ck_tc7734_get(chip, CK_TC7734_BUTTON_PRESSED, &is_down);
    news->presses = is_down && !news->is_down;
    news->is_down = is_down;
}

/* This chip tells only of gestures that are over. */
static __maybe_unused void look_at_ip5312(ck_charger_t *chip, struct key_news *news)
{
    uint64_t flags = 0;

    ck_charger_take_flags(chip, &flags);
    if (flags & CK_IP5312_FLAG_BUTTON_DOUBLE) {
        news->presses = 2;
    } else if (flags & (CK_IP5312_FLAG_BUTTON_SHORT | CK_IP5312_FLAG_BUTTON_LONG)) {
        news->presses = 1;
    }
}

/* A full queue must not hold the polls up. The next look tries again. */
static void report(const struct device *dev, bool is_down)
{
    const struct key_config *config = dev->config;
    struct key_data *data = dev->data;

    if (is_down != data->is_down && input_report_key(dev, config->code, is_down, true, K_NO_WAIT) == 0) {
        data->is_down = is_down;
    }
}

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    const struct key_config *config = dev->config;
    const struct key_data *data = dev->data;
    const struct cellkeeper_charger_data *charger = config->charger->data;
    struct key_news key = {.is_down = data->is_down};

    if (news != CELLKEEPER_POLLED || cellkeeper_charger_take(config->charger) != 0) {
        return;
    }
    if (!charger->state.asleep) {
        config->look(cellkeeper_chip(config->charger), &key);
    }
    (void)cellkeeper_leave(config->charger, CK_OK);
    for (int i = 0; i < key.presses; i++) {
        report(dev, false);
        report(dev, true);
    }
    report(dev, key.is_down);
}

static int init(const struct device *dev)
{
    const struct key_config *config = dev->config;
    struct key_data *data = dev->data;

    return cellkeeper_join(config->charger, &data->child, dev, hear);
}

#define LOOK(node)                                                                                                     \
    (CELLKEEPER_IS_ON(node, x_powers_axp2585) ? look_at_axp2585                                                        \
     : CELLKEEPER_IS_ON(node, toshiba_tc7734) ? look_at_tc7734 : look_at_ip5312)

#define KEY(node)                                                                                                      \
    BUILD_ASSERT(CELLKEEPER_IS_ON(node, injoinic_ip5312) ||                                                            \
                     ((CELLKEEPER_IS_ON(node, x_powers_axp2585) || CELLKEEPER_IS_ON(node, toshiba_tc7734)) &&          \
                      DT_NODE_HAS_PROP(DT_PARENT(node), int_gpios)),                                                   \
                 DT_NODE_PATH(node) ": its parent must be an IP5312, or an AXP2585 or TC7734 with int-gpios");         \
    static const struct key_config CELLKEEPER_NAME(config, node) = {                                                   \
        DEVICE_DT_GET(DT_PARENT(node)), LOOK(node), DT_PROP_OR(node, zephyr_code, INPUT_KEY_POWER)};                   \
    static struct key_data CELLKEEPER_NAME(data, node);                                                                \
    CELLKEEPER_FUNCTION_DEFINE(node, init, NULL)

DT_FOREACH_STATUS_OKAY(cellkeeper_power_key, KEY)

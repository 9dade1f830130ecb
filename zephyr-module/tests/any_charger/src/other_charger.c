/* The supervisor over a Zephyr driver. */
#include "helpers.h"

/* It rounds its voltage down to 16 mV, and takes only whole steps of 100 mA. One that is fixed offers neither. */
struct chip {
    bool is_fixed;
    bool is_plugged;
    bool is_enabled;
    bool is_broken;
    uint32_t voltage_uv;
    uint32_t current_ua;
    enum charger_health health;
    charger_online_notifier_t on_online;
    int status_reads;
};

static struct chip ranged = {.is_enabled = true, .voltage_uv = 4352000, .current_ua = 1000000};
static struct chip fixed = {.is_fixed = true};

static int get_property(const struct device *dev, charger_prop_t prop, union charger_propval *val)
{
    struct chip *chip = dev->data;
    const enum charger_status plugged = chip->is_enabled ? CHARGER_STATUS_CHARGING : CHARGER_STATUS_NOT_CHARGING;

    if (prop == CHARGER_PROP_ONLINE) {
        val->online = chip->is_plugged ? CHARGER_ONLINE_FIXED : CHARGER_ONLINE_OFFLINE;
    } else if (prop == CHARGER_PROP_STATUS) {
        val->status = chip->is_plugged ? plugged : CHARGER_STATUS_DISCHARGING;
        chip->status_reads++;
    } else if (prop == CHARGER_PROP_HEALTH && !chip->is_fixed) {
        val->health = chip->health;
    } else if (prop == CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV && !chip->is_fixed) {
        val->const_charge_voltage_uv = chip->voltage_uv;
    } else if (prop == CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA && !chip->is_fixed) {
        val->const_charge_current_ua = chip->current_ua;
    } else {
        return -ENOTSUP;
    }
    return chip->is_broken ? -EIO : 0;
}

static int set_property(const struct device *dev, charger_prop_t prop, const union charger_propval *val)
{
    struct chip *chip = dev->data;

    if (prop == CHARGER_PROP_ONLINE_NOTIFICATION) {
        chip->on_online = val->online_notification;
    } else if (prop == CHARGER_PROP_CONSTANT_CHARGE_VOLTAGE_UV && !chip->is_fixed) {
        chip->voltage_uv = val->const_charge_voltage_uv / 16000 * 16000;
    } else if (prop == CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA && !chip->is_fixed) {
        if (val->const_charge_current_ua % 100000 != 0) {
            return -EINVAL;
        }
        chip->current_ua = val->const_charge_current_ua;
    } else {
        return -ENOTSUP;
    }
    return 0;
}

static int charge_enable(const struct device *dev, bool enable)
{
    ((struct chip *)dev->data)->is_enabled = enable;
    return 0;
}

static DEVICE_API(charger, api) = {get_property, set_property, charge_enable};

DEVICE_DT_DEFINE(DT_NODELABEL(ranged_chip), NULL, NULL, &ranged, NULL, POST_KERNEL, CONFIG_CHARGER_INIT_PRIORITY, &api);
DEVICE_DT_DEFINE(DT_NODELABEL(fixed_chip), NULL, NULL, &fixed, NULL, POST_KERNEL, CONFIG_CHARGER_INIT_PRIORITY, &api);

static void settle_at(int32_t temperature_mdegc)
{
    SENSOR(thermometer)->temperature_mdegc = temperature_mdegc;
    k_sleep(K_MINUTES(1));
}

static void before(void *fixture)
{
    *SENSOR(monitor) = (struct cell_sensor){.voltage_uv = 3800000};
    ranged.is_plugged = fixed.is_plugged = true;
    settle_at(25000);
}

static void after(void *fixture)
{
    ranged.is_plugged = fixed.is_plugged = ranged.is_broken = false;
    ranged.health = CHARGER_HEALTH_GOOD;
    NATIVE(DEVICE(ranged), supervisor, ck_supervisor_clear_fault);
    k_sleep(K_MINUTES(1));
}

ZTEST(other_charger, test_the_limits_are_set_and_healed)
{
    zassert_equal(charger_prop(DEVICE(ranged), CHARGER_PROP_STATUS).status, CHARGER_STATUS_CHARGING);
    zassert_true(ranged.is_enabled && ranged.voltage_uv == 4192000 && ranged.current_ua == 400000);
    ranged.voltage_uv = 4352000;
    ranged.current_ua = 1000000;
    k_sleep(K_SECONDS(2));
    zassert_true(ranged.voltage_uv == 4192000 && ranged.current_ua == 400000);
}

ZTEST(other_charger, test_the_cool_zone_lowers_a_current_or_else_pauses)
{
    zassert_true(fixed.is_enabled);
    settle_at(5000);
    zassert_true(ranged.is_enabled && ranged.current_ua == 200000);
    zassert_false(fixed.is_enabled);
}

ZTEST(other_charger, test_a_stop_that_the_chip_loses_comes_back)
{
    settle_at(52000);
    zassert_false(ranged.is_enabled);
    ranged.is_enabled = true;
    k_sleep(K_SECONDS(2));
    zassert_false(ranged.is_enabled);
}

ZTEST(other_charger, test_a_driver_that_fails_is_stopped)
{
    union charger_propval value;

    ranged.is_broken = true;
    k_sleep(K_SECONDS(10));
    zassert_equal(charger_get_prop(DEVICE(ranged), CHARGER_PROP_STATUS, &value), -EIO);
    zassert_false(ranged.is_enabled);
}

ZTEST(other_charger, test_the_chips_own_fault_shows)
{
    ranged.health = CHARGER_HEALTH_SAFETY_TIMER_EXPIRE;
    k_sleep(K_SECONDS(10));
    zassert_equal(charger_prop(DEVICE(ranged), CHARGER_PROP_HEALTH).health, CHARGER_HEALTH_SAFETY_TIMER_EXPIRE);
    zassert_false(ranged.is_enabled);
}

ZTEST(other_charger, test_a_notification_brings_a_poll)
{
    after(NULL);
    const int reads = ranged.status_reads;

    ranged.on_online(CHARGER_ONLINE_FIXED);
    k_sleep(K_MSEC(110));
    zassert_true(ranged.status_reads > reads);
}

ZTEST(other_charger, test_a_gauge_asks_an_unplugged_charger_less_often)
{
    after(NULL);
    fixed.status_reads = 0;
    k_sleep(K_MINUTES(1));
    /* The gauge and the supervisor each ask every 5 s. */
    zassert_within(fixed.status_reads, 24, 2);
}

ZTEST_SUITE(other_charger, NULL, NULL, before, after, NULL);

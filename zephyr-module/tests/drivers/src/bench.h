/* The emulated boards, and what the suites share. Every test starts with them unplugged, half full and at 25 degC. */
#ifndef BENCH_H
#define BENCH_H

#include <zephyr/drivers/charger.h>
#include <zephyr/ztest.h>

#include <cellkeeper/zephyr.h>
#include <cellkeeper/zephyr_emul.h>

#define DEVICE(label) DEVICE_DT_GET(DT_NODELABEL(label))
#define EMULATOR(label) EMUL_DT_GET(DT_NODELABEL(label))

/* Enough to keep an IP5312 awake. */
#define BASE_LOAD_UA 150000

struct board {
    const struct device *charger;
    const struct emul *chip;
    bool has_interrupt;
    /* What the devicetree gives. */
    int32_t max_voltage_uv;
    int32_t max_current_ua;
    /* What the datasheet's steps make of those, and of a request for 530 mA. */
    int32_t voltage_uv;
    int32_t current_ua;
    int32_t lowered_ua;
};

enum { BQ25630, AXP2585, TC7734, IP6301, IP5312, BOARD_COUNT };

extern const struct board boards[BOARD_COUNT];

/* Defines a test that runs in the suite of each chip. The body that follows gets `board`. */
#define CHIP_TEST(name)                                                                                                \
    static void name(const struct board *board);                                                                       \
    ZTEST(bq25630, name) { name(&boards[BQ25630]); }                                                                   \
    ZTEST(axp2585, name) { name(&boards[AXP2585]); }                                                                   \
    ZTEST(tc7734, name) { name(&boards[TC7734]); }                                                                     \
    ZTEST(ip6301, name) { name(&boards[IP6301]); }                                                                     \
    ZTEST(ip5312, name) { name(&boards[IP5312]); }                                                                     \
    static void name(const struct board *board)

/* Calls a function of <cellkeeper/sim.h> on a chip, and expects success. */
#define SIM(chip, function, ...)                                                                                       \
    do {                                                                                                               \
        const int32_t sim_result = function(cellkeeper_emul_lock(chip), ##__VA_ARGS__);                                \
        cellkeeper_emul_unlock(chip);                                                                                  \
        zassert_ok(sim_result);                                                                                        \
    } while (0)

/* Calls a function of <cellkeeper.h> on a member of struct cellkeeper_native, and expects success. */
#define NATIVE(dev, object, function, ...)                                                                             \
    do {                                                                                                               \
        struct cellkeeper_native objects;                                                                              \
        zassert_ok(cellkeeper_lock(dev, &objects, K_FOREVER));                                                         \
        const int32_t native_result = function(objects.object, ##__VA_ARGS__);                                         \
        zassert_ok(cellkeeper_unlock(dev));                                                                            \
        zassert_ok(native_result);                                                                                     \
    } while (0)

/* What is really so, whatever the driver believes. */
int32_t truth(const struct emul *chip, uint32_t property);

/* Plugs in a charger and waits until the chip has settled. */
void plug(const struct emul *chip);

union charger_propval get_prop(const struct board *board, charger_prop_t prop);

/* Sets a property whose value is a number. */
int set_prop(const struct board *board, charger_prop_t prop, uint32_t value);

/* Whether the log has gained this text since the test began. */
bool was_logged(const char *text);

/* What a "vnd,cell-sensor" gives. */
struct cell_sensor {
    int32_t voltage_uv;
    int32_t discharge_ua;
    int32_t temperature_mdegc;
    bool broken;
};

#define SENSOR(label) ((struct cell_sensor *)DEVICE(label)->data)

#endif

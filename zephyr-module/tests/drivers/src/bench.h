/* The emulated boards, and what the suites share. Every test starts with them unplugged, half full and at 25 degC. */
#ifndef BENCH_H
#define BENCH_H

#include "helpers.h"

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

/* The code in a field of a register, by the datasheet's name. */
uint16_t field(const struct emul *chip, const char *name);

/* Plugs in a charger and waits until the chip has settled. */
void plug(const struct emul *chip);

union charger_propval get_prop(const struct board *board, charger_prop_t prop);

/* Sets a property whose value is a number. */
int set_prop(const struct board *board, charger_prop_t prop, uint32_t value);

/* Makes a gauge start again from what its cell is now. */
void restart(const struct device *gauge);

/* Whether the log has gained this text since the test began. */
bool was_logged(const char *text);

#endif

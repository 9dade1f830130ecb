#include "bq25630.h"

#include <string.h>

#define TAG 0x6B43C4A1u

#define TRY(call)                 \
    do {                          \
        int32_t result_ = (call); \
        if (result_ < 0)          \
            return result_;       \
    } while (0)

#define FIELD(reg, msb, lsb) ((reg) << 8 | (lsb) << 4 | ((msb) - (lsb)))
#define ITERM FIELD(0x12, 9, 3)
#define Q4_FULLON FIELD(0x15, 6, 6)
#define TS_TH2 FIELD(0x1C, 7, 6)
#define TS_TH5 FIELD(0x1C, 1, 0)
#define TS_ISET_WARM FIELD(0x1D, 5, 4)
#define TS_ISET_COOL FIELD(0x1E, 5, 4)
#define STATUS_0 FIELD(0x1F, 7, 0)
#define IBAT_ADC FIELD(0x34, 15, 3)
#define VBAT_ADC FIELD(0x3A, 12, 1)
#define PN FIELD(0x4D, 5, 2)

enum { STATUS = 0x1F, FLAG_0 = 0x23, ADC_CONTROL = 0x2B, ADC_DISABLE = 0x2C, PORT_STATUS = 0x48 };
enum { RUN = 0x80, SINGLE = 0x40, POWER_GOOD = 0x80, ADC_DONE = 0x40, TS_CHANNEL = 0x04, VBAT_CHANNEL = 0x10 };
enum { ATTEMPTS = 3, LOOKS = 4 };
enum { LINEAR, CURRENT, TABLE, TIMER, TABLE_UP, COLD, HOT, SAMPLE, TEMPERATURE };

typedef struct {
    int32_t step;
    uint16_t field;
    int16_t first, last;
    uint8_t kind;
    uint8_t extra; /* linear: steps at code 0; table: its place in STEPS; sample: its channel's bit */
} property_t;

static const int8_t STEPS[] = {1, 0, 30, 28, 27, 22, 4, 1, 0, 1, 2, 4, -2, 0, 2, 3, 4, 5, 22, 24, 17, 18, 19, 20};

static const property_t PROPERTIES[] = {
    [CK_CHARGE_ENABLE - 1] = {1, FIELD(0x16, 5, 5), 0, 1, LINEAR, 0},
    [CK_CHARGE_VOLTAGE_UV - 1] = {10000, FIELD(0x04, 11, 3), 350, 480, LINEAR, 0},
    [CK_CHARGE_CURRENT_UA - 1] = {20000, FIELD(0x02, 11, 4), 4, 252, CURRENT, 0},
    [CK_PRECHARGE_CURRENT_UA - 1] = {20000, FIELD(0x10, 9, 4), 2, 50, CURRENT, 0},
    [CK_TERMINATION_CURRENT_UA - 1] = {10000, ITERM, 3, 100, CURRENT, 0},
    [CK_INPUT_CURRENT_LIMIT_UA - 1] = {10000, FIELD(0x06, 11, 3), 10, 320, LINEAR, 0},
    [CK_BATTERY_VOLTAGE_UV - 1] = {1250, VBAT_ADC, 0, 0, SAMPLE, VBAT_CHANNEL},
    [CK_BATTERY_CURRENT_UA - 1] = {5000, IBAT_ADC, -1, 0, SAMPLE, 0x40},
    [CK_BATTERY_TEMPERATURE_MDEGC - 1] = {1, FIELD(0x3E, 11, 0), 0, 0, TEMPERATURE, TS_CHANNEL},
    [CK_INPUT_VOLTAGE_UV - 1] = {5000, FIELD(0x36, 14, 2), 0, 0, SAMPLE, 0x20},
    [CK_INPUT_CURRENT_UA - 1] = {2500, FIELD(0x32, 15, 1), -1, 0, SAMPLE, 0x80},
    [CK_SYSTEM_VOLTAGE_UV - 1] = {1250, FIELD(0x3C, 12, 1), 0, 0, SAMPLE, 0x08},
    [CK_DIE_TEMPERATURE_MDEGC - 1] = {500, FIELD(0x40, 15, 0), -1, 0, SAMPLE, 0x02},
    [CK_INPUT_ENABLE - 1] = {1, FIELD(0x16, 4, 4), 0, 1, TABLE, 0},
    [CK_INPUT_VOLTAGE_LIMIT_UV - 1] = {40000, FIELD(0x08, 13, 5), 95, 420, LINEAR, 0},
    [CK_SYSTEM_MIN_VOLTAGE_UV - 1] = {80000, FIELD(0x0E, 11, 6), 32, 50, LINEAR, 0},
    [CK_PRECHARGE_VOLTAGE_UV - 1] = {100000, FIELD(0x1A, 1, 0), 0, 3, TABLE_UP, 2},
    [CK_TERMINATION_ENABLE - 1] = {1, FIELD(0x15, 2, 2), 0, 1, LINEAR, 0},
    [CK_RECHARGE_OFFSET_UV - 1] = {100000, FIELD(0x15, 0, 0), 0, 1, LINEAR, 1},
    [CK_SAFETY_TIMER_ENABLE - 1] = {1, FIELD(0x14, 2, 2), 0, 1, LINEAR, 0},
    [CK_SAFETY_TIMER_S - 1] = {43200, FIELD(0x14, 0, 0), 0, 1, LINEAR, 1},
    [CK_PRECHARGE_TIMER_S - 1] = {1800, FIELD(0x14, 1, 1), 0, 1, TABLE, 6},
    [CK_WATCHDOG_MS - 1] = {40000, FIELD(0x16, 1, 0), 0, 3, TIMER, 8},
    [CK_THERMAL_REGULATION_MDEGC - 1] = {60000, FIELD(0x17, 6, 6), 0, 1, LINEAR, 1},
    [CK_THERMISTOR_ENABLE - 1] = {1, FIELD(0x1B, 7, 7), 0, 1, TABLE, 0},
    [CK_COLD_LIMIT_MDEGC - 1] = {2500, FIELD(0x1B, 1, 1), 0, 5, COLD, 12},
    [CK_HOT_LIMIT_MDEGC - 1] = {2500, FIELD(0x1B, 0, 0), 0, 5, HOT, 18},
    [CK_BOOST_ENABLE - 1] = {1, FIELD(0x18, 6, 6), 0, 1, LINEAR, 0},
    [CK_BOOST_VOLTAGE_UV - 1] = {20000, FIELD(0x0C, 12, 4), 192, 480, LINEAR, 0},
    [CK_BOOST_CURRENT_LIMIT_UA - 1] = {10000, FIELD(0x0A, 11, 3), 10, 320, LINEAR, 0},
};

/* By VBUS_STAT, and by CHG_STAT. */
static const uint8_t SOURCES[] = {
    CK_SOURCE_DETECTING, CK_SOURCE_SDP, CK_SOURCE_CDP, CK_SOURCE_DCP, CK_SOURCE_UNKNOWN, CK_SOURCE_PROPRIETARY,
    CK_SOURCE_HIGH_VOLTAGE, CK_SOURCE_NONE, CK_SOURCE_TYPE_C_DEFAULT, CK_SOURCE_TYPE_C_MEDIUM, CK_SOURCE_TYPE_C_HIGH,
    CK_SOURCE_NONE, CK_SOURCE_NONE,
};
static const uint8_t PHASES[] = {
    CK_PHASE_NOT_CHARGING, CK_PHASE_TRICKLE, CK_PHASE_PRECHARGE, CK_PHASE_FAST,
    CK_PHASE_TAPER, CK_PHASE_CHARGING, CK_PHASE_TOP_OFF, CK_PHASE_FULL,
};

/* By flag: the bit that it sets in a word that has the events below the faults. */
#define EVENT(name) __builtin_ctz(CK_EVENT_##name)
#define FAULT(name) (16 + __builtin_ctz(CK_FAULT_##name))
static const uint8_t MEANINGS[] = {
    FAULT(WATCHDOG), FAULT(SAFETY_TIMER), EVENT(REGULATION_CHANGED), EVENT(REGULATION_CHANGED),
    EVENT(REGULATION_CHANGED), EVENT(REGULATION_CHANGED), EVENT(MEASUREMENT_READY), EVENT(INPUT_CHANGED),
    EVENT(OTHER), EVENT(OTHER), EVENT(OTHER), EVENT(PHASE_CHANGED),
    EVENT(OTHER), EVENT(OTHER), EVENT(OTHER), EVENT(INPUT_CHANGED),
    EVENT(TEMPERATURE_CHANGED), FAULT(PORT), FAULT(PORT), FAULT(DIE_HOT),
    FAULT(BOOST), FAULT(SYSTEM), FAULT(BATTERY), FAULT(INPUT_OVER_VOLTAGE),
};

static int32_t transfer(bq25630_t *chip, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    chip->bus.delay_us(chip->bus.ctx, 128); /* for the slow clock that it has on its battery */
    int32_t code = chip->bus.transfer(chip->bus.ctx, chip->address, tx, tx_len, rx, rx_len);
    if (code == 0)
        return CK_OK;
    chip->failed_register = tx[0];
    chip->failed_code = code;
    return CK_ERR_BUS;
}

/* Gives up to three bytes as a little-endian number, or an error. */
static int32_t read_bytes(bq25630_t *chip, uint8_t reg, size_t len)
{
    uint8_t bytes[3] = {0};
    TRY(transfer(chip, &reg, 1, bytes, len));
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16;
}

static int32_t write_bytes(bq25630_t *chip, uint8_t reg, size_t len, uint32_t value)
{
    uint8_t tx[3] = {reg, (uint8_t)value, (uint8_t)(value >> 8)};
    return transfer(chip, tx, 1 + len, NULL, 0);
}

static size_t register_len(uint32_t reg)
{
    return reg < 0x14 || (reg >= 0x2E && reg <= 0x40) ? 2 : 1;
}

/* Reads until two reads in a row agree. */
static int32_t read_surely(bq25630_t *chip, uint8_t reg, size_t len)
{
    int32_t last = read_bytes(chip, reg, len);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        TRY(last);
        int32_t now = read_bytes(chip, reg, len);
        if (now == last || now < 0)
            return now;
        last = now;
    }
    return CK_ERR_VERIFY;
}

/* What decides a write is read surely. */
static int32_t read_field(bq25630_t *chip, uint32_t field)
{
    int32_t value = (chip->is_setting ? read_surely : read_bytes)(chip, field >> 8, register_len(field >> 8));
    return value < 0 ? value : value >> (field >> 4 & 15) & ((2 << (field & 15)) - 1);
}

/* Writes until the register reads back as it should. */
static int32_t write_bits(bq25630_t *chip, uint8_t reg, size_t len, uint32_t mask, uint32_t bits)
{
    uint32_t commands = reg == 0x14 ? 0x40 : reg == 0x16 ? 0x04 : reg == 0x17 ? 0x80 : 0;
    int32_t held = read_surely(chip, reg, len);
    TRY(held);
    uint32_t wanted = (held & ~(mask | commands)) | (bits & mask);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        TRY(write_bytes(chip, reg, len, wanted));
        TRY(held = read_bytes(chip, reg, len));
        if ((held & ~commands) == wanted)
            return CK_OK;
    }
    return CK_ERR_VERIFY;
}

static int32_t write_field(bq25630_t *chip, uint32_t field, uint32_t code)
{
    uint32_t lsb = field >> 4 & 15;
    return write_bits(chip, field >> 8, register_len(field >> 8), ((2u << (field & 15)) - 1) << lsb, code << lsb);
}

/* The ADC starts with one conversion, whose end shows, and then runs on. TS freezes it on a flat cell with no input. */
static int32_t sample(bq25630_t *chip, const property_t *property)
{
    int32_t status = read_field(chip, STATUS_0);
    TRY(status);
    int32_t adc = read_bytes(chip, ADC_CONTROL, 3);
    TRY(adc);
    uint32_t channel = property->extra, control = adc & 0xFF, mode = control & (RUN | SINGLE);
    uint32_t disabled = adc >> 8, wanted = disabled & ~channel;
    if (!(status & POWER_GOOD) && !(wanted & TS_CHANNEL)) {
        int32_t vbat = read_field(chip, VBAT_ADC);
        TRY(vbat);
        int frozen = chip->vbat_repeats >= 7, is_voltage_read = channel == VBAT_CHANNEL && mode == RUN;
        if (is_voltage_read && chip->last_vbat == (uint32_t)vbat)
            chip->vbat_repeats++;
        else if (is_voltage_read || frozen)
            chip->last_vbat = vbat, chip->vbat_repeats = 0;
        wanted = (wanted & ~VBAT_CHANNEL) | (mode == 0 || vbat < 2800 || frozen ? TS_CHANNEL : 0);
    }
    chip->old_channels |= disabled | wanted;
    if (wanted != disabled)
        TRY(write_bits(chip, ADC_DISABLE, 2, wanted ^ disabled, wanted));

    int finished = mode == SINGLE && status & ADC_DONE && chip->unread_channels & channel;
    if (chip->old_channels & ~wanted || (!(control & RUN) && !finished)) {
        TRY(adc = read_surely(chip, ADC_CONTROL, 1));
        chip->unread_channels = 0, chip->old_channels = ~0u;
        if (adc & RUN)
            TRY(write_bits(chip, ADC_CONTROL, 1, RUN, 0));
        TRY(write_bytes(chip, ADC_CONTROL, 1, adc | RUN | SINGLE));
        chip->unread_channels = ~0u, chip->old_channels = wanted;
        return CK_ERR_NOT_READY;
    }
    if (finished) {
        chip->unread_channels &= ~channel;
        TRY(write_bits(chip, ADC_CONTROL, 1, RUN | SINGLE, RUN));
    } else if (control & SINGLE) {
        return CK_ERR_NOT_READY;
    }
    int32_t code = wanted & channel ? CK_ERR_NOT_READY : read_field(chip, property->field);
    return property->field == IBAT_ADC && code == 0x1000 ? CK_ERR_NOT_READY : code;
}

static int32_t log2_q12(uint32_t x)
{
    int32_t exponent = 31;
    for (; x < 1u << 31; x <<= 1)
        exponent--;
    int32_t fraction = x >> 19 & 0xFFF, bow = fraction * (4096 - fraction) >> 12;
    return exponent * 4096 + fraction + (bow * (1732 - (fraction * 652 >> 12)) >> 12);
}

static int32_t thermistor_mdegc(const bq25630_t *chip, uint32_t code)
{
    uint32_t unit = chip->nominal_ohm << 13, pin_ohm = code < 1024 ? chip->pull_up_ohm * code / (1024 - code) : ~0u;
    uint32_t total = pin_ohm ? unit / pin_ohm : ~0u, parallel = chip->parallel_ohm ? unit / chip->parallel_ohm : 0;
    uint32_t ratio = total > parallel ? total - parallel : 1;
    if (ratio > 1 << 21)
        ratio = 1 << 21;
    uint32_t beta = 16 * (ratio < 1 << 13 ? chip->cold_beta_k : chip->beta_k);
    return (int32_t)(29815 * beta / (beta - ((log2_q12(ratio) - 13 * 4096) * 3307 >> 12))) * 10 - 273150;
}

static int32_t value_of(const property_t *property, int32_t code)
{
    if (property->kind < TABLE)
        code += property->extra;
    else if (property->kind < SAMPLE)
        code = STEPS[property->extra + code];
    return property->step * code;
}

/* Q4_FULLON silently raises the small currents. */
static int32_t in_force(bq25630_t *chip, const property_t *property, int32_t code)
{
    int32_t lowest = property->field == ITERM ? 24 : 16;
    if (property->kind != CURRENT || code >= lowest)
        return code;
    int32_t full_on = read_field(chip, Q4_FULLON);
    return full_on < 0 ? full_on : full_on ? lowest : code;
}

static int32_t get(bq25630_t *chip, const property_t *property, int32_t *value)
{
    int32_t code;
    if (property->kind >= SAMPLE) {
        code = sample(chip, property);
    } else if (property->kind >= COLD) {
        /* With the zone next to the limit suspended, that zone's inner threshold is the limit. */
        int cold = property->kind == COLD;
        int32_t zone_current = read_field(chip, cold ? TS_ISET_COOL : TS_ISET_WARM);
        TRY(zone_current);
        code = read_field(chip, zone_current ? property->field : cold ? TS_TH2 : TS_TH5);
        if (code >= 0 && zone_current == 0)
            code += 2;
    } else {
        code = read_field(chip, property->field);
        TRY(code);
        code = in_force(chip, property, code);
    }
    TRY(code);
    if (property->kind == TEMPERATURE) {
        code = thermistor_mdegc(chip, code);
        if (code < -45000 || code > 125000)
            return CK_ERR_SENSOR;
    } else if (property->first < 0) {
        uint32_t spare = 31 - (property->field & 15);
        code = (int32_t)((uint32_t)code << spare) >> spare;
    }
    *value = value_of(property, code);
    return CK_OK;
}

static int32_t write_temperature_limit(bq25630_t *chip, const property_t *property, int32_t code)
{
    int cold = property->kind == COLD;
    uint32_t zone_current = cold ? TS_ISET_COOL : TS_ISET_WARM;
    if (code >= 2) {
        TRY(write_field(chip, cold ? TS_TH2 : TS_TH5, code - 2));
        return write_field(chip, zone_current, 0);
    }
    TRY(write_field(chip, property->field, code));
    int32_t current = read_field(chip, zone_current);
    TRY(current);
    return current == 0 ? write_field(chip, zone_current, cold ? 1 : 3) : CK_OK;
}

static int32_t set(bq25630_t *chip, const property_t *property, int32_t request, int32_t *applied)
{
    if (property->kind >= SAMPLE)
        return CK_ERR_UNSUPPORTED;
    int32_t below = INT32_MIN, above = INT32_MAX, code = 0;
    int up = property->kind == TABLE_UP || property->kind == COLD;
    for (int32_t each = property->first; each <= property->last; each++) {
        int32_t value = value_of(property, each);
        if (value <= request && value > below) {
            below = value;
            code = up ? code : each;
        }
        if (value >= request && value < above) {
            above = value;
            code = up ? each : code;
        }
    }
    if (below == INT32_MIN || above == INT32_MAX || (property->kind == TIMER && below == 0 && request != 0))
        return CK_ERR_RANGE;
    int32_t held = in_force(chip, property, code);
    if (held != code)
        return held < 0 ? held : CK_ERR_INTERLOCK;
    TRY(property->kind >= COLD ? write_temperature_limit(chip, property, code) : write_field(chip, property->field, code));
    if (applied)
        *applied = value_of(property, code);
    return CK_OK;
}

/* Reading clears them, so each byte is kept as it comes. */
static int32_t collect_flags(bq25630_t *chip)
{
    for (int bank = 0; bank < 3; bank++) {
        int32_t flags = read_bytes(chip, FLAG_0 + bank, 1);
        TRY(flags);
        if (flags != 0xFF) /* which is a data line that has let go */
            chip->flags |= (uint32_t)flags << 8 * bank;
    }
    return CK_OK;
}

static uint32_t when(uint32_t condition, uint32_t bits)
{
    return condition ? bits : 0;
}

static int32_t look(bq25630_t *chip, ck_charger_status_t *status)
{
    uint8_t reg = STATUS, bytes[4];
    TRY(transfer(chip, &reg, 1, bytes, sizeof bytes));
    int32_t port = read_bytes(chip, PORT_STATUS, 1);
    TRY(port);
    uint32_t vbus = bytes[2] >> 4, zone = bytes[3] & 7, boosting = vbus == 7 || vbus == 12;
    int usable = bytes[0] & POWER_GOOD || (vbus && !(bytes[3] & 0x80));
    int32_t source = !usable ? CK_SOURCE_NONE : vbus < sizeof SOURCES ? SOURCES[vbus] : CK_SOURCE_UNKNOWN;
    int32_t phase = PHASES[bytes[1] >> 3 & 7];
    uint32_t regulation = when(bytes[0] & 0x08 && !boosting, CK_REGULATION_INPUT_CURRENT) |
                          when(bytes[0] & 0x04 && !boosting, CK_REGULATION_INPUT_VOLTAGE) |
                          when(bytes[0] & 0x20, CK_REGULATION_THERMAL) | when(bytes[0] & 0x10, CK_REGULATION_SYSTEM_VOLTAGE) |
                          when(zone > 2, CK_REGULATION_BATTERY_TEMPERATURE);
    uint32_t faults = when(bytes[3] & 0x80, CK_FAULT_INPUT_OVER_VOLTAGE) | when(bytes[3] & 0x40, CK_FAULT_BATTERY) |
                      when(bytes[3] & 0x20, CK_FAULT_SYSTEM) | when(bytes[3] & 0x10, CK_FAULT_BOOST) |
                      when(bytes[3] & 0x08, CK_FAULT_DIE_HOT) | when(zone == 1, CK_FAULT_BATTERY_COLD) |
                      when(zone == 2, CK_FAULT_BATTERY_HOT) | when(bytes[0] & 0x02, CK_FAULT_SAFETY_TIMER) |
                      when(bytes[0] & 0x01, CK_FAULT_WATCHDOG) | when(port & 0xC0, CK_FAULT_PORT);
    *status = (ck_charger_status_t){sizeof *status, source != CK_SOURCE_NONE, boosting, source, CK_PRESENCE_UNKNOWN,
                                    phase, regulation, faults};
    return CK_OK;
}

/* Looks again at a status that has changed, and notes what has. */
static int32_t read_status(bq25630_t *chip)
{
    ck_charger_status_t *last = &chip->status, before, now = *last;
    int looks = 0;
    do {
        before = now;
        TRY(look(chip, &now));
    } while (++looks < LOOKS && memcmp(&before, &now, sizeof now) != 0);
    uint32_t phase_events = CK_EVENT_PHASE_CHANGED | when(now.phase == CK_PHASE_FULL, CK_EVENT_CHARGE_DONE);
    chip->events |= when(now.source != last->source, CK_EVENT_INPUT_CHANGED) | when(now.phase != last->phase, phase_events) |
                    when(now.regulation != last->regulation, CK_EVENT_REGULATION_CHANGED);
    chip->new_faults |= now.faults & ~last->faults;
    *last = now;
    return CK_OK;
}

static int32_t take_events(bq25630_t *chip, uint32_t *events, uint32_t *faults)
{
    TRY(collect_flags(chip));
    TRY(read_status(chip));
    uint32_t happened = chip->events | chip->new_faults << 16;
    for (int bit = 0; bit < 24; bit++)
        happened |= when(chip->flags >> bit & 1, 1u << MEANINGS[bit]);
    chip->flags = chip->events = chip->new_faults = 0;
    *events = (happened & 0xFFFF) | when(happened >> 16, CK_EVENT_FAULT);
    if (faults)
        *faults = happened >> 16;
    return CK_OK;
}

static int32_t acquire(bq25630_t *chip)
{
    uint32_t found = TAG;
    if (!chip)
        return CK_ERR_ARGUMENT;
#ifdef __ARM_ARCH_6M__
    uint32_t mask;
    __asm__ volatile("mrs %0, PRIMASK\n cpsid i" : "=r"(mask) : : "memory");
    found = chip->tag;
    if (found == TAG)
        chip->tag = ~TAG;
    __asm__ volatile("msr PRIMASK, %0" : : "r"(mask) : "memory");
#else
    __atomic_compare_exchange_n(&chip->tag, &found, ~TAG, 0, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED);
#endif
    return found == TAG ? CK_OK : found == ~TAG ? CK_ERR_BUSY : CK_ERR_ARGUMENT;
}

static int32_t release(bq25630_t *chip, int32_t result)
{
    chip->is_setting = 0;
    __atomic_store_n(&chip->tag, TAG, __ATOMIC_RELEASE);
    return result;
}

static int32_t identify(bq25630_t *chip)
{
    chip->is_setting = 1;
    int32_t part = read_field(chip, PN);
    if (part != 0)
        return part < 0 ? part : CK_ERR_WRONG_CHIP;
    TRY(collect_flags(chip));
    return release(chip, CK_OK);
}

int32_t bq25630_init(bq25630_t *chip, const ck_bus_t *bus, uint8_t address)
{
    address = address ? address : 0x6B;
    if (!chip || !bus || !bus->transfer || !bus->delay_us || address < 0x08 || address > 0x77)
        return CK_ERR_ARGUMENT;
    if (chip->tag == ~TAG)
        return CK_ERR_BUSY;
    chip->tag = ~TAG;
    chip->bus = *bus;
    chip->address = address;
    chip->failed_code = chip->unread_channels = chip->old_channels = chip->last_vbat = chip->vbat_repeats = 0;
    chip->flags = chip->events = chip->new_faults = 0;
    chip->status = (ck_charger_status_t){.size = sizeof chip->status};
    chip->nominal_ohm = 10000, chip->pull_up_ohm = 5230, chip->parallel_ohm = 30100;
    chip->beta_k = 3435, chip->cold_beta_k = 3269;
    int32_t result = identify(chip);
    if (result != CK_OK)
        chip->tag = 0;
    return result;
}

static const property_t *find(uint32_t property)
{
    return property - 1 < sizeof PROPERTIES / sizeof *PROPERTIES ? &PROPERTIES[property - 1] : NULL;
}

int32_t bq25630_get(bq25630_t *chip, uint32_t property, int32_t *value)
{
    TRY(value ? acquire(chip) : CK_ERR_ARGUMENT);
    return release(chip, find(property) ? get(chip, find(property), value) : CK_ERR_UNSUPPORTED);
}

int32_t bq25630_set(bq25630_t *chip, uint32_t property, int32_t value, int32_t *applied)
{
    TRY(acquire(chip));
    chip->is_setting = 1;
    return release(chip, find(property) ? set(chip, find(property), value, applied) : CK_ERR_UNSUPPORTED);
}

int32_t bq25630_status(bq25630_t *chip, ck_charger_status_t *status)
{
    TRY(status ? acquire(chip) : CK_ERR_ARGUMENT);
    int32_t result = read_status(chip);
    if (result == CK_OK)
        *status = chip->status;
    return release(chip, result);
}

int32_t bq25630_take_events(bq25630_t *chip, uint32_t *events, uint32_t *faults)
{
    TRY(events ? acquire(chip) : CK_ERR_ARGUMENT);
    return release(chip, take_events(chip, events, faults));
}

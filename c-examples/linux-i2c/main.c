/*
 * Shows what a charger is doing, through Linux's i2c-dev. It changes no charge setting.
 *
 *     make lib
 *     cc -Iinclude c-examples/linux-i2c/main.c build/host/libcellkeeper.a -o charger-status
 *     ./charger-status /dev/i2c-1 bq25630
 *
 * On a BQ25630, starting the ADC also starts the watchdog, which halves the charge current 40 s later.
 */
#define _POSIX_C_SOURCE 200809L

#include <cellkeeper.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static int32_t transfer(void *ctx, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    struct i2c_msg messages[] = {
        {.addr = address, .len = (uint16_t)tx_len, .buf = (uint8_t *)tx},
        {.addr = address, .flags = I2C_M_RD, .len = (uint16_t)rx_len, .buf = rx},
    };
    struct i2c_rdwr_ioctl_data transaction = {.msgs = messages, .nmsgs = rx_len > 0 ? 2 : 1};
    return ioctl(*(int *)ctx, I2C_RDWR, &transaction) < 0 ? errno : 0;
}

static void delay_us(void *ctx, uint32_t us)
{
    struct timespec left = {.tv_sec = us / 1000000, .tv_nsec = (long)(us % 1000000) * 1000};
    (void)ctx;
    while (nanosleep(&left, &left) < 0 && errno == EINTR) {
    }
}

static const ck_chip_t *chip_named(const char *name)
{
    const struct {
        const char *name;
        const ck_chip_t *chip;
    } chips[] = {
        {"bq25630", ck_bq25630()}, {"axp2585", ck_axp2585()}, {"tc7734", ck_tc7734()},
        {"ip6301", ck_ip6301()},   {"ip5312", ck_ip5312()},
    };
    for (size_t i = 0; i < COUNT(chips); i++) {
        if (strcmp(name, chips[i].name) == 0) {
            return chips[i].chip;
        }
    }
    return NULL;
}

static int fail(ck_charger_t *charger, int32_t result)
{
    uint8_t reg;
    int32_t code;
    if (result == CK_ERR_BUS && ck_charger_bus_error(charger, &reg, &code) == CK_OK) {
        fprintf(stderr, "register 0x%02X: %s\n", reg, strerror(code));
    } else {
        fprintf(stderr, "%s\n", ck_result_text(result));
    }
    return 1;
}

static void print_property(ck_charger_t *charger, const char *name, uint32_t property, const char *thousands)
{
    int32_t value;
    int32_t result = ck_charger_get(charger, property, &value);
    for (int tries = 0; result == CK_ERR_NOT_READY && tries < 20; tries++) {
        delay_us(NULL, 50000);
        result = ck_charger_get(charger, property, &value);
    }
    if (result == CK_OK) {
        printf("%-20s %.1f %s\n", name, value / 1000.0, thousands);
    } else {
        printf("%-20s (%s)\n", name, ck_result_text(result));
    }
}

int main(int argc, char **argv)
{
    const ck_chip_t *chip = argc == 3 ? chip_named(argv[2]) : NULL;
    if (chip == NULL) {
        fprintf(stderr, "usage: %s /dev/i2c-N bq25630|axp2585|tc7734|ip6301|ip5312\n", argv[0]);
        return 2;
    }
    int fd = open(argv[1], O_RDWR);
    if (fd < 0) {
        perror(argv[1]);
        return 1;
    }

    static ck_charger_t charger;
    const ck_bus_t bus = {.ctx = &fd, .transfer = transfer, .delay_us = delay_us};
    ck_charger_status_t status;
    int32_t result = ck_charger_init(&charger, chip, &bus, 0);
    if (result != CK_OK || (result = ck_charger_status(&charger, &status, sizeof status)) != CK_OK) {
        return fail(&charger, result);
    }

    const int charging = status.phase != CK_PHASE_NOT_CHARGING && status.phase != CK_PHASE_FULL;
    printf("%-20s %s\n", "input", status.input_present ? "present" : "absent");
    printf("%-20s %s\n", "cell", charging ? "charging" : status.phase == CK_PHASE_FULL ? "full" : "not charging");
    printf("%-20s 0x%04X\n", "CK_FAULT_ bits", (unsigned)status.faults);
    print_property(&charger, "charge voltage", CK_CHARGE_VOLTAGE_UV, "mV");
    print_property(&charger, "charge current", CK_CHARGE_CURRENT_UA, "mA");
    print_property(&charger, "input current limit", CK_INPUT_CURRENT_LIMIT_UA, "mA");
    print_property(&charger, "battery voltage", CK_BATTERY_VOLTAGE_UV, "mV");
    print_property(&charger, "battery current", CK_BATTERY_CURRENT_UA, "mA");
    print_property(&charger, "battery temperature", CK_BATTERY_TEMPERATURE_MDEGC, "C");
    return 0;
}

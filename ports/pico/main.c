/* A Raspberry Pi Pico looks after a 1200 mAh cell through a BQ25630. docs/ports.md says how to build it. */
#include <cellkeeper.h>
#include <hardware/i2c.h>
#include <pico/stdlib.h>
#include <stdio.h>

enum { SDA_PIN = 4, SCL_PIN = 5, I2C_HZ = 100000, I2C_TIMEOUT_US = 20000 };

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static int32_t transfer(void *i2c, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    /* Without a stop, the read follows a repeated start. */
    int count = i2c_write_timeout_us(i2c, address, tx, tx_len, rx_len > 0, I2C_TIMEOUT_US);
    if (count == (int)tx_len && rx_len > 0) {
        count += i2c_read_timeout_us(i2c, address, rx, rx_len, false, I2C_TIMEOUT_US);
    }
    return count == (int)(tx_len + rx_len) ? 0 : PICO_ERROR_GENERIC;
}

static void delay_us(void *i2c, uint32_t us)
{
    (void)i2c;
    sleep_us(us);
}

static int32_t start(void)
{
    const ck_bus_t bus = {.ctx = i2c0, .transfer = transfer, .delay_us = delay_us};
    ck_supervisor_config_t config;
    ck_supervisor_config_init(&config, sizeof config);
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 600000;
    config.input_current_limit_ua = 500000;

    ck_gauge_config_t gauge_config;
    ck_gauge_config_init(&gauge_config, sizeof gauge_config);
    gauge_config.capacity_uah = 1200000;

    int32_t result = ck_charger_init(&charger, ck_bq25630(), &bus, 0);
    result = result != CK_OK ? result : ck_supervisor_init(&supervisor, &charger, &config);
    result = result != CK_OK ? result : ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config);
    return result != CK_OK ? result : ck_supervisor_attach_gauge(&supervisor, &gauge);
}

int main(void)
{
    stdio_init_all();
    i2c_init(i2c0, I2C_HZ);
    gpio_set_function(SDA_PIN, GPIO_FUNC_I2C);
    gpio_set_function(SCL_PIN, GPIO_FUNC_I2C);

    for (int32_t result; (result = start()) != CK_OK; sleep_ms(1000)) {
        printf("start: %s\n", ck_result_text(result));
    }
    for (;;) {
        uint32_t next_ms;
        ck_supervisor_report_t status;
        ck_gauge_report_t estimate;
        int32_t result = ck_supervisor_poll(&supervisor, to_ms_since_boot(get_absolute_time()), &next_ms);
        if (result != CK_OK) {
            printf("poll: %s\n", ck_result_text(result)); /* A later poll recovers by itself. */
        } else if (ck_supervisor_report(&supervisor, &status, sizeof status) == CK_OK &&
                   ck_gauge_report(&gauge, &estimate, sizeof estimate) == CK_OK) {
            printf("%s, %d %%\n", ck_supervisor_state_text(status.state), (int)(estimate.display_mpct / 1000));
        }
        sleep_ms(next_ms);
    }
}

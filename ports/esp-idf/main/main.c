/* An ESP32-C3 or C6 looks after a 1200 mAh cell through a BQ25630. docs/ports.md says how to build it. */
#include <cellkeeper.h>
#include <driver/i2c_master.h>
#include <esp_rom_sys.h>
#include <esp_timer.h>
#include <freertos/FreeRTOS.h>
#include <freertos/task.h>
#include <stdio.h>

enum { SDA_PIN = 4, SCL_PIN = 5, I2C_HZ = 100000, I2C_TIMEOUT_MS = 50, CHARGER_ADDRESS = 0x6B };

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static i2c_master_dev_handle_t open_device(void)
{
    const i2c_master_bus_config_t bus_config = {
        .i2c_port = I2C_NUM_0, .sda_io_num = SDA_PIN, .scl_io_num = SCL_PIN, .clk_source = I2C_CLK_SRC_DEFAULT};
    const i2c_device_config_t device_config = {.device_address = CHARGER_ADDRESS, .scl_speed_hz = I2C_HZ};
    i2c_master_bus_handle_t bus;
    i2c_master_dev_handle_t device;
    ESP_ERROR_CHECK(i2c_new_master_bus(&bus_config, &bus));
    ESP_ERROR_CHECK(i2c_master_bus_add_device(bus, &device_config, &device));
    return device;
}

static int32_t transfer(void *device, uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    (void)address; /* The device's handle holds it. */
    return rx_len > 0 ? i2c_master_transmit_receive(device, tx, tx_len, rx, rx_len, I2C_TIMEOUT_MS)
                      : i2c_master_transmit(device, tx, tx_len, I2C_TIMEOUT_MS);
}

static void delay_us(void *device, uint32_t us)
{
    (void)device;
    esp_rom_delay_us(us);
}

static int32_t start(const ck_bus_t *bus)
{
    ck_supervisor_config_t config;
    ck_supervisor_config_init(&config, sizeof config);
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 600000;
    config.input_current_limit_ua = 500000;

    ck_gauge_config_t gauge_config;
    ck_gauge_config_init(&gauge_config, sizeof gauge_config);
    gauge_config.capacity_uah = 1200000;

    int32_t result = ck_charger_init(&charger, ck_bq25630(), bus, CHARGER_ADDRESS);
    result = result != CK_OK ? result : ck_supervisor_init(&supervisor, &charger, &config);
    result = result != CK_OK ? result : ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config);
    return result != CK_OK ? result : ck_supervisor_attach_gauge(&supervisor, &gauge);
}

void app_main(void)
{
    const ck_bus_t bus = {.ctx = open_device(), .transfer = transfer, .delay_us = delay_us};
    for (int32_t result; (result = start(&bus)) != CK_OK; vTaskDelay(pdMS_TO_TICKS(1000))) {
        printf("start: %s\n", ck_result_text(result));
    }
    for (;;) {
        uint32_t next_ms;
        ck_supervisor_report_t status;
        ck_gauge_report_t estimate;
        int32_t result = ck_supervisor_poll(&supervisor, (uint32_t)(esp_timer_get_time() / 1000), &next_ms);
        if (result != CK_OK) {
            printf("poll: %s\n", ck_result_text(result)); /* A later poll recovers by itself. */
        } else if (ck_supervisor_report(&supervisor, &status, sizeof status) == CK_OK &&
                   ck_gauge_report(&gauge, &estimate, sizeof estimate) == CK_OK) {
            printf("%s, %d %%\n", ck_supervisor_state_text(status.state), (int)(estimate.display_mpct / 1000));
        }
        vTaskDelay(pdMS_TO_TICKS(next_ms) + 1); /* With no ticks, the task would not sleep. */
    }
}

/* Stands in for what the example uses of ESP-IDF. */
#include "board.h"

enum { I2C_NUM_0, I2C_CLK_SRC_DEFAULT };
typedef struct {
    int i2c_port, sda_io_num, scl_io_num, clk_source;
} i2c_master_bus_config_t;
typedef struct {
    uint8_t device_address;
    uint32_t scl_speed_hz;
} i2c_device_config_t;
typedef int i2c_master_bus_handle_t;
typedef uint8_t *i2c_master_dev_handle_t;

static uint8_t device_address;

#define ESP_ERROR_CHECK(call) (void)(call)
#define i2c_new_master_bus(config, bus) (board_init(), *(bus) = (config)->i2c_port)
#define i2c_master_bus_add_device(bus, config, device) (device_address = (config)->device_address, *(device) = &device_address)
#define i2c_master_transmit_receive(device, tx, tx_len, rx, rx_len, ms) \
    ck_sim_transfer(&board, *(uint8_t *)(device), tx, tx_len, rx, rx_len)
#define i2c_master_transmit(device, tx, tx_len, ms) i2c_master_transmit_receive(device, tx, tx_len, NULL, 0, ms)
#define esp_rom_delay_us(us) ck_sim_delay_us(&board, us)
#define esp_timer_get_time() (ck_sim_now_ms(&board) * 1000LL)
#define pdMS_TO_TICKS(ms) ((ms) / 10)
#define vTaskDelay(ticks) board_sleep_ms((ticks) * 10)

void app_main(void);

int main(void)
{
    app_main();
}

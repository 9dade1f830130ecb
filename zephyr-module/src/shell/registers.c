/* Dumps a chip's documented registers in the rows of i2cdump. */
#include "charger/charger.h"
#include "shell.h"

#define ROW_BYTES 16

static bool is_documented(const struct cellkeeper_shell_device *device, unsigned int address)
{
    for (size_t i = 0; i < device->run_count; i++) {
        if (IN_RANGE(address, device->runs[i][0], device->runs[i][1])) {
            return true;
        }
    }
    return false;
}

/* Reads each run in one call, so that no register of two bytes is torn. Gives the number of bytes or a negative errno.
 */
static int read_row(const struct cellkeeper_shell_device *device, unsigned int row, uint8_t *bytes)
{
    struct cellkeeper_charger_data *data = device->dev->data;
    int total = cellkeeper_charger_take(device->dev);

    if (total != 0) {
        return total;
    }
    for (size_t i = 0; i < device->run_count && total >= 0; i++) {
        const int first = MAX(device->runs[i][0], row);
        const int length = (int)MIN(device->runs[i][1], row + ROW_BYTES - 1) - first + 1;

        if (length > 0) {
            const int32_t result = ck_charger_read_registers(&data->charger, first, &bytes[first - row], length);

            total = result == CK_OK ? total + length : cellkeeper_errno(result);
        }
    }
    k_mutex_unlock(&data->lock);
    return total;
}

int cellkeeper_shell_registers(const struct shell *sh, size_t argc, char **argv)
{
    const struct cellkeeper_shell_device *device = cellkeeper_shell_find(sh, argv[1], true);

    ARG_UNUSED(argc);
    if (device == NULL) {
        return -ENODEV;
    }
    if (device->run_count == 0) {
        return cellkeeper_shell_result(sh, -ENOTSUP);
    }
    for (unsigned int row = 0; row <= UINT8_MAX; row += ROW_BYTES) {
        uint8_t bytes[ROW_BYTES];
        char cells[3 * ROW_BYTES + 1];
        const int count = read_row(device, row, bytes);

        if (count < 0) {
            return cellkeeper_shell_result(sh, count);
        }
        for (unsigned int i = 0; i < ROW_BYTES && count > 0; i++) {
            snprintk(&cells[3 * i], 4, is_documented(device, row + i) ? " %02x" : " XX", bytes[i]);
        }
        if (count > 0) {
            shell_print(sh, "%02x:%s", row, cells);
        }
    }
    return 0;
}

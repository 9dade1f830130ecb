/* Stands in for the kernel's i2c-dev and its clock, through the linker's --wrap, with an emulated BQ25630 behind it. */
#define _POSIX_C_SOURCE 200809L

#include "../check.h"
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <time.h>

static ck_sim_t sim;

int __wrap_ioctl(int fd, unsigned long request, struct i2c_rdwr_ioctl_data *transaction)
{
    static int powered;
    if (!powered++) {
        OK(ck_sim_init(&sim, ck_sim_bq25630()));
        OK(ck_sim_plug(&sim, CK_SIM_SOURCE_SDP));
        OK(ck_sim_advance_ms(&sim, 3000));
    }
    const struct i2c_msg *write = transaction->msgs, *read = transaction->nmsgs == 2 ? write + 1 : NULL;
    CHECK(fd >= 0 && request == I2C_RDWR && write->flags == 0 && (!read || read->flags == I2C_M_RD));
    errno = ENXIO;
    return ck_sim_transfer(&sim, (uint8_t)write->addr, write->buf, write->len, read ? read->buf : NULL, read ? read->len : 0) ? -1 : 0;
}

int __wrap_nanosleep(const struct timespec *time, struct timespec *left)
{
    (void)left;
    ck_sim_delay_us(&sim, (uint32_t)(time->tv_sec * 1000000 + time->tv_nsec / 1000));
    return 0;
}

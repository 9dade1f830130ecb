/* Stands in for the keyboard's cell, its owner and the SoC's power-off. */
#include <zephyr/drivers/gpio/gpio_emul.h>
#include <zephyr/init.h>
#include <zephyr/kernel.h>
#include <zephyr/sys/poweroff.h>
#include <zephyr/sys/reboot.h>

#include <cellkeeper/zephyr.h>
#include <cellkeeper/zephyr_emul.h>

#ifdef CONFIG_ARCH_POSIX
#include <posix_board_if.h>
#endif

#define CHARGER DT_NODELABEL(charger)
#define CAPACITY_UAH 200000
#define AWAKE_UA 10000
#define OFF_UA 20
#define WAS_PLUGGED 0x706c7567

/* After the emulator, and before the charger. */
#define INIT_PRIORITY 80

static const struct emul *const part = EMUL_DT_GET(CHARGER);
static const struct gpio_dt_spec wake_pin = GPIO_DT_SPEC_GET(CHARGER, charging_gpios);

/* The world goes on through a reset. */
static __noinit uint32_t mark;
static __noinit int32_t soc_mpct;

static void set(uint32_t property, int32_t value)
{
    ck_sim_set(cellkeeper_emul_lock(part), property, value);
    cellkeeper_emul_unlock(part);
}

static void plug_in(void)
{
    ck_sim_plug(cellkeeper_emul_lock(part), CK_SIM_SOURCE_DCP);
    cellkeeper_emul_unlock(part);
}

static int set_the_scene(void)
{
    set(CK_SIM_CELL_CAPACITY_UAH, CAPACITY_UAH);
    set(CK_SIM_SOC_MPCT, mark == WAS_PLUGGED ? soc_mpct : 80000);
    set(CK_SIM_LOAD_UA, mark == WAS_PLUGGED ? 0 : AWAKE_UA);
    if (mark == WAS_PLUGGED) {
        plug_in();
    }
    return 0;
}

SYS_INIT(set_the_scene, POST_KERNEL, INIT_PRIORITY);

static int tell_origin(void)
{
    const struct device *gauge = DEVICE_DT_GET(DT_NODELABEL(gauge));
    struct cellkeeper_native native;
    ck_gauge_report_t report = {.origin = CK_ORIGIN_FRESH};

    if (cellkeeper_lock(gauge, &native, K_FOREVER) == 0) {
        ck_gauge_report(native.gauge, &report, sizeof report);
        cellkeeper_unlock(gauge);
    }
    if (report.origin == CK_ORIGIN_RESTORED) {
        printk("The gauge has resumed from its saved state\n");
    }
    return 0;
}

SYS_INIT(tell_origin, APPLICATION, 0);

static bool is_armed(void)
{
    gpio_flags_t flags = 0;

    gpio_emul_flags_get(wake_pin.port, wake_pin.pin, &flags);
    return (flags & (GPIO_INT_ENABLE | GPIO_INT_EDGE | GPIO_INT_LOW_0)) == (GPIO_INT_ENABLE | GPIO_INT_LOW_0);
}

/* The owner comes back after a day with a cable, once. */
static void wait_for_the_owner(void)
{
    const bool was_armed = is_armed();

    set(CK_SIM_LOAD_UA, OFF_UA);
    ck_sim_t *sim = cellkeeper_emul_lock(part);

    ck_sim_advance_ms(sim, 24 * 3600 * 1000);
    ck_sim_get(sim, CK_SIM_SOC_MPCT, &soc_mpct);
    cellkeeper_emul_unlock(part);
    plug_in();
    k_sleep(K_SECONDS(1));
    if (was_armed && gpio_pin_get_dt(&wake_pin) == 1) {
        printk("The plug wakes the system\n");
        mark = WAS_PLUGGED;
        IF_ENABLED(CONFIG_REBOOT, (sys_reboot(SYS_REBOOT_WARM);))
    }
}

void z_sys_poweroff(void)
{
    /* The emulator has a thread, so the kernel must go on. */
    irq_unlock(0);
    if (mark != WAS_PLUGGED) {
        wait_for_the_owner();
    }
    IF_ENABLED(CONFIG_ARCH_POSIX, (posix_exit(0);))
    for (;;) {
        k_sleep(K_FOREVER);
    }
}

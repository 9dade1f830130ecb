/* An interrupt line that is a level. */
#include "bench.h"

#define MOST_TRANSFERS 24
/* Polls are 100 ms apart at least. On an MCU the polls and the emulator take time too. The next regular one is 5 s away. */
#define SECOND_POLL_MS (IS_ENABLED(CONFIG_ARCH_POSIX) ? 110 : 250)

static enum charger_online online;

static void on_online(enum charger_online now)
{
    online = now;
}

/* At the priority of the module's thread, this one gets a turn between any two of its transfers. */
static void unplug_after(int32_t transfers)
{
    const int priority = k_thread_priority_get(k_current_get());

    k_thread_priority_set(k_current_get(), CONFIG_CELLKEEPER_THREAD_PRIORITY);
    SIM(EMULATOR(axp2585), ck_sim_reset_counters);
    SIM(EMULATOR(axp2585), ck_sim_set, CK_SIM_BUTTON_PRESSED, 1);
    for (int i = 0; i < 4 * MOST_TRANSFERS && truth(EMULATOR(axp2585), CK_SIM_TRANSFERS) < transfers; i++) {
        k_yield();
    }
    SIM(EMULATOR(axp2585), ck_sim_unplug);
    k_thread_priority_set(k_current_get(), priority);
}

ZTEST(axp2585, test_a_second_event_during_a_poll_does_not_wait_for_the_next)
{
    const union charger_propval notifier = {.online_notification = on_online};

    zassert_ok(charger_set_prop(DEVICE(axp2585), CHARGER_PROP_ONLINE_NOTIFICATION, &notifier));
    for (int32_t transfers = 1; transfers <= MOST_TRANSFERS; transfers++) {
        plug(EMULATOR(axp2585));
        /* A poll now leaves the time of the next one far away. */
        (void)get_prop(&boards[AXP2585], CHARGER_PROP_STATUS);
        k_sleep(K_MSEC(150));
        zassert_equal(online, CHARGER_ONLINE_FIXED);
        unplug_after(transfers);
        k_sleep(K_MSEC(SECOND_POLL_MS));
        zexpect_equal(online, CHARGER_ONLINE_OFFLINE, "after %d transfers", transfers);
        SIM(EMULATOR(axp2585), ck_sim_set, CK_SIM_BUTTON_PRESSED, 0);
    }
}

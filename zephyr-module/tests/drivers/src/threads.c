/* The native accessor, threads, interrupts and stacks. */
#include <string.h>

#include <zephyr/drivers/regulator.h>
#include <zephyr/irq_offload.h>

#include "compat.h"
#include "bench.h"

#define WORKERS 3
#define WORKER_STACK_SIZE 2560
/* What docs/zephyr.md tells applications to allow. */
#define CALLER_STACK_BUDGET 2048

static K_THREAD_STACK_ARRAY_DEFINE(stacks, WORKERS, WORKER_STACK_SIZE);
static struct k_thread workers[WORKERS];
static atomic_t failures;

static void spawn(int index, k_thread_entry_t entry)
{
    k_thread_create(&workers[index], stacks[index], WORKER_STACK_SIZE, entry, INT_TO_POINTER(index), NULL, NULL,
                    K_PRIO_PREEMPT(index), 0, K_NO_WAIT);
}

static void count_failure(int error)
{
    atomic_add(&failures, error != 0);
}

static void use_everything(void *index, void *unused_1, void *unused_2)
{
    for (int round = 0; round < 10; round++) {
        ARRAY_FOR_EACH_PTR(boards, board) {
            union charger_propval value;
            struct cellkeeper_native native;
            int32_t current_ua = 0;

            count_failure(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, round & 1 ? 530000 : 800000));
            count_failure(charger_get_prop(board->charger, CHARGER_PROP_STATUS, &value));

            /* No other thread gets in between these. */
            count_failure(cellkeeper_lock(board->charger, &native, K_FOREVER));
            count_failure(set_prop(board, CHARGER_PROP_CONSTANT_CHARGE_CURRENT_UA, 530000));
            k_sleep(K_MSEC(10 + POINTER_TO_INT(index)));
            count_failure(ck_charger_get(native.charger, CK_CHARGE_CURRENT_UA, &current_ua));
            count_failure(cellkeeper_unlock(board->charger));
            count_failure(current_ua != board->lowered_ua);
        }
        union fuel_gauge_prop_val estimate;

        count_failure(fuel_gauge_get_prop(DEVICE(chip_gauge), FUEL_GAUGE_CYCLE_COUNT, &estimate));
        count_failure(regulator_set_voltage(DEVICE(ldo2), 1500000 + 100000 * (round & 1), 1800000));
    }
}

ZTEST(threads, test_threads_share_every_instance)
{
    ARRAY_FOR_EACH_PTR(boards, board) {
        plug(board->chip);
    }
    atomic_clear(&failures);
    for (int i = 0; i < WORKERS; i++) {
        spawn(i, use_everything);
    }
    for (int i = 0; i < WORKERS; i++) {
        zassert_ok(k_thread_join(&workers[i], K_MINUTES(5)));
    }
    zassert_equal(atomic_get(&failures), 0);
}

static void try_locks(void *index, void *unused_1, void *unused_2)
{
    struct cellkeeper_native native;

    count_failure(cellkeeper_lock(DEVICE(chip_gauge), &native, K_NO_WAIT) != -EBUSY);
    count_failure(cellkeeper_unlock(DEVICE(bq25630)) != -EPERM);
    count_failure(cellkeeper_lock(DEVICE(axp2585), &native, K_SECONDS(1)));
    count_failure(cellkeeper_unlock(DEVICE(axp2585)));
}

ZTEST(threads, test_a_lock_covers_one_charger_and_its_gauge)
{
    struct cellkeeper_native native;

    zassert_equal(cellkeeper_lock(DEVICE(bench_gpio), &native, K_NO_WAIT), -ENODEV);
    zassert_equal(cellkeeper_lock(NULL, &native, K_NO_WAIT), -ENODEV);
    zassert_ok(cellkeeper_lock(DEVICE(sensor_gauge), &native, K_FOREVER));
    zassert_ok(cellkeeper_unlock(DEVICE(sensor_gauge)));
    zassert_true(native.charger == NULL && native.supervisor == NULL && native.gauge != NULL);

    atomic_clear(&failures);
    zassert_ok(cellkeeper_lock(DEVICE(bq25630), &native, K_FOREVER));
    spawn(0, try_locks);
    k_thread_join(&workers[0], K_FOREVER);
    zassert_ok(cellkeeper_unlock(DEVICE(bq25630)));
    zassert_equal(atomic_get(&failures), 0);
    zassert_true(native.charger != NULL && native.gauge != NULL);
    zassert_equal(native.supervisor != NULL, IS_ENABLED(CONFIG_CELLKEEPER_SUPERVISOR));
}

static void call_from_interrupt(const void *locked)
{
    struct cellkeeper_native native;
    union charger_propval value;
    union fuel_gauge_prop_val estimate;
    int32_t voltage_uv;

    count_failure(charger_get_prop(DEVICE(bq25630), CHARGER_PROP_STATUS, &value) != -EWOULDBLOCK);
    count_failure(charger_charge_enable(DEVICE(bq25630), false) != -EWOULDBLOCK);
    count_failure(fuel_gauge_get_prop(DEVICE(chip_gauge), FUEL_GAUGE_CYCLE_COUNT, &estimate) != -EWOULDBLOCK);
    count_failure(fuel_gauge_battery_cutoff(DEVICE(chip_gauge)) != -EWOULDBLOCK);
    count_failure(regulator_get_voltage(DEVICE(bq25630_boost), &voltage_uv) != -EWOULDBLOCK);
    count_failure(cellkeeper_lock(DEVICE(bq25630), &native, K_NO_WAIT) != -EWOULDBLOCK);
    count_failure(ck_charger_get((ck_charger_t *)locked, CK_CHARGE_VOLTAGE_UV, &voltage_uv) != CK_ERR_BUS);
}

ZTEST(threads, test_an_interrupt_never_reaches_the_bus)
{
    struct cellkeeper_native native;

    atomic_clear(&failures);
    zassert_ok(cellkeeper_lock(DEVICE(bq25630), &native, K_FOREVER));
    SIM(EMULATOR(bq25630), ck_sim_reset_counters);
    irq_offload(call_from_interrupt, native.charger);
    const int32_t transfers = truth(EMULATOR(bq25630), CK_SIM_TRANSFERS);

    zassert_ok(cellkeeper_unlock(DEVICE(bq25630)));
    zassert_equal(transfers, 0);
    zassert_equal(atomic_get(&failures), 0);
}

static size_t stack_used(const struct k_thread *thread)
{
    size_t unused = 0;

    zassert_ok(k_thread_stack_space_get(thread, &unused));
    return thread->stack_info.size - unused;
}

static void check_own_thread(const struct k_thread *thread, void *found)
{
    const char *name = k_thread_name_get((k_tid_t)thread);

    if (strncmp(name, "cellkeeper", strlen("cellkeeper")) == 0) {
        TC_PRINT("Stack of %s: %zu of %zu bytes\n", name, stack_used(thread), thread->stack_info.size);
        *(int *)found += stack_used(thread) <= thread->stack_info.size * 3 / 4;
    }
}

static void save_all(void *index, void *unused_1, void *unused_2)
{
    count_failure(cellkeeper_save(DEVICE(bq25630)));
}

/* The suites run in the order of their names, so by now the module's thread has done everything. */
ZTEST(threads, test_the_stacks_have_room)
{
    int found = 0;

    /* On the host, threads do not run on their Zephyr stacks. */
    Z_TEST_SKIP_IFDEF(CONFIG_ARCH_POSIX);
    plug(EMULATOR(bq25630));
    spawn(0, use_everything);
    spawn(1, save_all);
    for (int i = 0; i < 2; i++) {
        zassert_ok(k_thread_join(&workers[i], K_MINUTES(5)));
        TC_PRINT("Stack of a caller of %s: %zu bytes\n", i == 0 ? "the APIs" : "cellkeeper_save",
                 stack_used(&workers[i]));
        zexpect_true(stack_used(&workers[i]) <= CALLER_STACK_BUDGET);
    }
    k_thread_foreach_unlocked(check_own_thread, &found);
    zassert_equal(found, 2);
}

ZTEST_SUITE(threads, NULL, NULL, NULL, NULL, NULL);

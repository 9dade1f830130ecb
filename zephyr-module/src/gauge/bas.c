/* Feeds the Bluetooth Battery Service. */
#include <zephyr/bluetooth/services/bas.h>

#include "gauge.h"

#if DT_HAS_CHOSEN(cellkeeper_bas_gauge)
#define NODE DT_CHOSEN(cellkeeper_bas_gauge)
BUILD_ASSERT(DT_NODE_HAS_COMPAT(NODE, cellkeeper_gauge), "cellkeeper,bas-gauge must be a \"cellkeeper,gauge\"");
#else
#define NODE DT_INST(0, cellkeeper_gauge)
BUILD_ASSERT(DT_NUM_INST_STATUS_OKAY(cellkeeper_gauge) == 1, "choose one of the gauges as cellkeeper,bas-gauge");
#endif

static atomic_t level_pct = ATOMIC_INIT(-1);

/* The service keeps the level even if it cannot notify, as before bt_enable. */
static void publish(struct k_work *work)
{
    ARG_UNUSED(work);
    (void)bt_bas_set_battery_level(atomic_get(&level_pct));
}

/* On the module's thread, a notification that waits for a buffer would stop the supervision. */
static K_WORK_DEFINE(publication, publish);

void cellkeeper_bas_follow(const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;
    ck_gauge_report_t report;

    if (dev != DEVICE_DT_GET(NODE) || ck_gauge_report(&data->gauge, &report, sizeof report) != CK_OK) {
        return;
    }
    const atomic_val_t shown_pct = cellkeeper_percent(report.display_mpct);

    if (atomic_set(&level_pct, shown_pct) != shown_pct) {
        k_work_submit(&publication);
    }
}

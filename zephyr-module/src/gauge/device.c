/* A gauge's life: start-up, its work on the module's thread, suspend and resume. */
#include <zephyr/logging/log.h>

#include "gauge.h"

LOG_MODULE_DECLARE(cellkeeper, CONFIG_CELLKEEPER_LOG_LEVEL);

/* The longest that a charger needs for its first measurement. */
#define FIRST_SAMPLE_MS 1500

static struct cellkeeper_charger_data *charger_of(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;

    return CELLKEEPER_GAUGE_IS_LINKED(config) ? config->charger->data : NULL;
}

/* A suspended gauge stays with the supervisor only if a charge limit goes by it, since that could not hold otherwise.
 */
static void update_attachment(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (!CELLKEEPER_GAUGE_IS_SUPERVISED(config) || !charger_of(dev)->started) {
        return;
    }
    const bool attach = !data->suspended || cellkeeper_supervisor_needs_gauge(config->charger);

    if (attach == data->attached) {
        return;
    }
    /* The supervisor counts the time since its last poll, but not what passed before that without the gauge. */
    if (attach && data->sampled) {
        ck_gauge_set_time_off(&data->gauge, (charger_of(dev)->polled_ms - data->sampled_ms) / MSEC_PER_SEC);
    }
    data->sampled = !attach;
    data->sampled_ms = charger_of(dev)->polled_ms;
    data->reading = cellkeeper_gauge_reading(dev);
    data->attached = attach;
    cellkeeper_supervisor_attach_gauge(config->charger, attach ? &data->gauge : NULL);
}

static void sample_and_plan(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    const struct cellkeeper_charger_data *charger = charger_of(dev);

    if (CELLKEEPER_GAUGE_IS_SUPERVISED(config) || data->suspended || (charger != NULL && charger->suspended)) {
        return;
    }
    const uint32_t next_ms = cellkeeper_gauge_sample(dev);

    if (next_ms != 0) {
        cellkeeper_run_within(&data->work, K_MSEC(next_ms));
    }
}

static void serve(struct k_work *work)
{
    struct cellkeeper_gauge_data *data =
        CONTAINER_OF(k_work_delayable_from_work(work), struct cellkeeper_gauge_data, work);
    const struct device *dev = data->dev;

    /* The saved state must be in before the first sample. */
    if (CELLKEEPER_GAUGE_STORES) {
        cellkeeper_gauge_load(dev);
    }
    k_mutex_lock(data->lock, K_FOREVER);
    update_attachment(dev);
    sample_and_plan(dev);
    if (IS_ENABLED(CONFIG_CELLKEEPER_BAS)) {
        cellkeeper_bas_follow(dev);
    }
    k_mutex_unlock(data->lock);
    if (CELLKEEPER_GAUGE_STORES) {
        cellkeeper_gauge_keep_saved(dev);
    }
}

void cellkeeper_gauge_wake(const struct device *dev)
{
    struct cellkeeper_gauge_data *data = dev->data;

    cellkeeper_run_after(&data->work, K_NO_WAIT);
}

static void note_sleep(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    data->slept = config->settings.sleep_current_ua != 0;
}

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    struct cellkeeper_gauge_data *data = dev->data;

    if (news == CELLKEEPER_STARTED) {
        update_attachment(dev);
    } else if (news == CELLKEEPER_RESUMING) {
        note_sleep(dev);
    } else if (news == CELLKEEPER_POLLED) {
        /* A gauge that has planned its next sample keeps that plan. */
        cellkeeper_run_within(&data->work, K_NO_WAIT);
    } else if (CELLKEEPER_GAUGE_STORES && news == CELLKEEPER_POWER_MAY_GO) {
        cellkeeper_gauge_save_for_sleep(dev);
    }
}

static int set_up(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    data->profile = config->make_profile(&config->settings);
    if (data->profile == NULL) {
        LOG_ERR("%s: ocv-capacity-table-0 is not the rising curve of a lithium cell, or the label is no such cell's",
                dev->name);
        return -EINVAL;
    }
    const int32_t result = ck_gauge_init(&data->gauge, data->profile, &config->settings);

    if (result == CK_ERR_PROFILE) {
        LOG_ERR("%s: profile is damaged, or was exported by another version", dev->name);
    } else if (result != CK_OK) {
        LOG_ERR("%s: charge-full-design-microamp-hours, cutoff-voltage-microvolt, the charge voltage or a current "
                "is out of range",
                dev->name);
    }
    return cellkeeper_errno(result);
}

static void link(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    struct cellkeeper_charger_data *charger = charger_of(dev);

    data->child = (struct cellkeeper_child){.dev = dev, .hear = hear};
    k_mutex_lock(&charger->lock, K_FOREVER);
    charger->gauge = dev;
    cellkeeper_charger_adopt(config->charger, &data->child);
    /* The supervisor gives the first sample in a poll. */
    if (data->attached) {
        charger->due_ms = 0;
    }
    k_mutex_unlock(&charger->lock);
    cellkeeper_run_and_wait(&charger->work);
}

int cellkeeper_gauge_init(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;
    struct cellkeeper_charger_data *charger = charger_of(dev);

    data->dev = dev;
    data->lock = charger != NULL ? &charger->lock : &data->own_lock;
    data->reading = CELLKEEPER_EMPTY_READING;
    data->expects_blanket_suspend = config->expects_blanket_suspend;
    data->starting_until_ms = k_uptime_get() + FIRST_SAMPLE_MS;
    k_mutex_init(&data->own_lock);
    k_work_init_delayable(&data->work, serve);

    if (charger != NULL && charger->gauge != NULL) {
        LOG_ERR("%s: %s has another gauge", dev->name, config->charger->name);
        return -ENODEV;
    }
    int error = cellkeeper_check_device(dev, config->charger, CELLKEEPER_CLASS_CHARGER);

    error = error != 0 ? error : cellkeeper_sensors_init(dev, &config->sensors);
    error = error != 0 ? error : set_up(dev);
    if (error != 0) {
        return error;
    }
    if (CELLKEEPER_GAUGE_STORES) {
        cellkeeper_gauge_init_record(dev);
    }
    if (CELLKEEPER_GAUGE_LEARNS(config)) {
        cellkeeper_learner_init(dev);
    }
    cellkeeper_run_and_wait(&data->work);
    if (CELLKEEPER_GAUGE_IS_LINKED(config)) {
        link(dev);
    }
    return 0;
}

int cellkeeper_gauge_pm_action(const struct device *dev, enum pm_device_action action)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    if (!cellkeeper_accepts(action, &data->expects_blanket_suspend)) {
        return -ENOTSUP;
    }
    k_mutex_lock(data->lock, K_FOREVER);
    data->suspended = action == PM_DEVICE_ACTION_SUSPEND;
    note_sleep(dev);
    update_attachment(dev);
    k_mutex_unlock(data->lock);

    if (CELLKEEPER_GAUGE_STORES && data->suspended) {
        cellkeeper_gauge_save_for_sleep(dev);
    }
    if (CELLKEEPER_GAUGE_IS_LINKED(config) && !data->suspended) {
        cellkeeper_charger_wake(config->charger);
    }
    cellkeeper_gauge_wake(dev);
    return 0;
}

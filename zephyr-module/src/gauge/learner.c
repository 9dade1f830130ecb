/* The learner of a gauge whose node has learn-profile. */
#include "gauge.h"

static struct cellkeeper_learner *learner_of(const struct device *dev)
{
    return ((const struct cellkeeper_gauge_config *)dev->config)->learner;
}

static int32_t save(const struct device *dev, uint8_t *bytes, size_t size)
{
    return ck_learner_save(&learner_of(dev)->learner, bytes, size, NULL);
}

static int32_t restore(const struct device *dev, const uint8_t *bytes, size_t length)
{
    struct cellkeeper_learner *learner = learner_of(dev);
    const int32_t result = ck_learner_restore(&learner->learner, bytes, length);

    learner->saved_cycles = cellkeeper_learner_cycles(dev);
    return result;
}

static const struct cellkeeper_record_kind kind = {"learned profile", "/learner", CK_LEARNER_STATE_SIZE, save, restore};

void cellkeeper_learner_init(const struct device *dev)
{
    const struct cellkeeper_gauge_config *config = dev->config;
    struct cellkeeper_gauge_data *data = dev->data;

    ck_learner_init(&config->learner->learner, &data->gauge);
    if (CELLKEEPER_STORES) {
        cellkeeper_record_init(&config->learner->record, &kind, dev, config->path, data->lock);
    }
}

uint32_t cellkeeper_learner_cycles(const struct device *dev)
{
    ck_learner_report_t report = {.cycles_learned = 0};

    ck_learner_report(&learner_of(dev)->learner, &report, sizeof report);
    return report.cycles_learned;
}

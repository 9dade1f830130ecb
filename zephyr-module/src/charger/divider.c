/* Corrects the board's measurement of the cell, on a charger whose node has calibrate-divider. */
#include "charger.h"

static struct cellkeeper_divider *divider_of(const struct device *dev)
{
    return ((const struct cellkeeper_charger_config *)dev->config)->divider;
}

static int32_t save(const struct device *dev, uint8_t *bytes, size_t size)
{
    return ck_divider_save(&divider_of(dev)->divider, bytes, size, NULL);
}

static int32_t restore(const struct device *dev, const uint8_t *bytes, size_t length)
{
    return ck_divider_restore(&divider_of(dev)->divider, bytes, length);
}

static const struct cellkeeper_record_kind kind = {"calibration", "/divider", CK_DIVIDER_STATE_SIZE, save, restore};

static void hear(const struct device *dev, enum cellkeeper_news news)
{
    struct cellkeeper_divider *divider = divider_of(dev);

    if (!CELLKEEPER_STORES || news == CELLKEEPER_SETTINGS_LOST || news == CELLKEEPER_RESUMING) {
        return;
    }
    /* A write that fails is tried again before the power goes, and not at every poll. */
    if (cellkeeper_record_load(&divider->record) &&
        (atomic_clear(&divider->has_changed) || (divider->is_unsaved && news == CELLKEEPER_POWER_MAY_GO))) {
        divider->is_unsaved = cellkeeper_record_save(&divider->record) != 0;
    }
}

void cellkeeper_divider_init(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;
    struct cellkeeper_divider *divider = config->divider;

    ck_divider_init(&divider->divider);
    if (CELLKEEPER_STORES) {
        cellkeeper_record_init(&divider->record, &kind, dev, config->path, &data->lock);
    }
    divider->child = (struct cellkeeper_child){.dev = dev, .hear = hear};
    cellkeeper_charger_adopt(dev, &divider->child);
}

void cellkeeper_divider_feed(const struct device *dev, int32_t reading_uv)
{
    struct cellkeeper_charger_data *data = dev->data;
    struct cellkeeper_divider *divider = divider_of(dev);
    uint32_t has_changed = 0;

    ck_divider_feed(&divider->divider, &data->supervisor, reading_uv, &has_changed);
    atomic_or(&divider->has_changed, has_changed);
}

/* Keeps a supervisor's state across resets. */
#include "charger.h"

#define SAVE_RETRY_MS 60000
#define NEVER INT64_MAX

static int32_t save(const struct device *dev, uint8_t *bytes, size_t size)
{
    struct cellkeeper_charger_data *data = dev->data;

    return ck_supervisor_save(&data->supervisor, bytes, size, NULL);
}

static int32_t restore(const struct device *dev, const uint8_t *bytes, size_t length)
{
    struct cellkeeper_charger_data *data = dev->data;

    return ck_supervisor_restore(&data->supervisor, bytes, length);
}

static const struct cellkeeper_record_kind kind = {"charge limit", "", CK_SUPERVISOR_STATE_SIZE, save, restore};

void cellkeeper_supervisor_init_record(const struct device *dev)
{
    const struct cellkeeper_charger_config *config = dev->config;
    struct cellkeeper_charger_data *data = dev->data;

    cellkeeper_record_init(&data->record, &kind, dev, config->path, &data->lock);
    data->save_due_ms = NEVER;
}

void cellkeeper_supervisor_keep_saved(const struct device *dev, bool has_changed)
{
    struct cellkeeper_charger_data *data = dev->data;

    if (has_changed && data->save_due_ms == NEVER) {
        data->save_due_ms = 0;
    }
    if (cellkeeper_record_load(&data->record) && k_uptime_get() >= data->save_due_ms) {
        data->save_due_ms = cellkeeper_record_save(&data->record) == 0 ? NEVER : k_uptime_get() + SAVE_RETRY_MS;
    } else {
        cellkeeper_record_retain(&data->record);
    }
}

int cellkeeper_supervisor_save(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;

    return cellkeeper_record_save(&data->record);
}

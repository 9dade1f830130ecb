/* What a charger does for the devices that use its chip: regulators, LEDs, pins and the like. */
#include "charger.h"

int cellkeeper_charger_reach(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    const int error = device_is_ready(dev) ? cellkeeper_take(&data->lock, K_FOREVER) : -ENODEV;

    if (error == 0 && !data->started) {
        k_mutex_unlock(&data->lock);
        return -EIO;
    }
    return error;
}

void cellkeeper_charger_adopt(const struct device *dev, struct cellkeeper_child *child)
{
    struct cellkeeper_charger_data *data = dev->data;

    k_mutex_lock(&data->lock, K_FOREVER);
    sys_slist_append(&data->children, &child->node);
    k_mutex_unlock(&data->lock);
}

void cellkeeper_charger_tell(const struct device *dev, enum cellkeeper_news news)
{
    struct cellkeeper_charger_data *data = dev->data;
    struct cellkeeper_child *child;

    SYS_SLIST_FOR_EACH_CONTAINER(&data->children, child, node) {
        child->hear(child->dev, news);
    }
}

void cellkeeper_charger_recover(const struct device *dev)
{
    struct cellkeeper_charger_data *data = dev->data;
    uint64_t flags;

    /* Those that the application has switched on stay on. */
    if (data->interrupt_flags != 0 && ck_charger_get_interrupt_flags(&data->charger, &flags) == CK_OK &&
        (data->interrupt_flags & ~flags) != 0) {
        ck_charger_set_interrupt_flags(&data->charger, flags | data->interrupt_flags);
    }
    cellkeeper_charger_tell(dev, CELLKEEPER_SETTINGS_LOST);
}

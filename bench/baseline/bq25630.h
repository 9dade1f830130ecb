/* The yardstick for size: the BQ25630's common properties, status and events in plain C, with the library's checks,
 * rounding and results. */
#include <cellkeeper.h>

typedef struct {
    uint32_t tag;
    ck_bus_t bus;
    uint8_t address, failed_register, is_setting;
    uint32_t flags, events, new_faults;
    ck_charger_status_t status;
    int32_t failed_code;
    uint32_t unread_channels, old_channels, last_vbat, vbat_repeats;
    uint32_t nominal_ohm, pull_up_ohm, parallel_ohm;
    uint16_t beta_k, cold_beta_k;
} bq25630_t;

int32_t bq25630_init(bq25630_t *chip, const ck_bus_t *bus, uint8_t address);
int32_t bq25630_get(bq25630_t *chip, uint32_t property, int32_t *value);
int32_t bq25630_set(bq25630_t *chip, uint32_t property, int32_t value, int32_t *applied);
int32_t bq25630_status(bq25630_t *chip, ck_charger_status_t *status);
int32_t bq25630_take_events(bq25630_t *chip, uint32_t *events, uint32_t *faults);

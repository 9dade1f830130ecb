// Looks after a 1200 mAh cell through a BQ25630 on Wire.
#include <CellkeeperWire.h>

static ck_charger_t charger;
static ck_supervisor_t supervisor;
static ck_gauge_t gauge;

static int32_t start()
{
    ck_supervisor_config_t config;
    ck_supervisor_config_init(&config, sizeof config);
    config.charge_voltage_uv = 4200000;
    config.charge_current_ua = 600000;
    config.input_current_limit_ua = 500000;

    ck_gauge_config_t gauge_config;
    ck_gauge_config_init(&gauge_config, sizeof gauge_config);
    gauge_config.capacity_uah = 1200000;

    const ck_bus_t bus = ck_wire_bus(Wire);
    int32_t result = ck_charger_init(&charger, ck_bq25630(), &bus, 0);
    result = result != CK_OK ? result : ck_supervisor_init(&supervisor, &charger, &config);
    result = result != CK_OK ? result : ck_gauge_init(&gauge, ck_profile_generic(), &gauge_config);
    return result != CK_OK ? result : ck_supervisor_attach_gauge(&supervisor, &gauge);
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    for (int32_t result; (result = start()) != CK_OK; delay(1000)) {
        Serial.println(ck_result_text(result));
    }
}

void loop()
{
    static uint32_t polled_ms, next_ms;
    if (millis() - polled_ms < next_ms) {
        return;
    }
    polled_ms = millis();

    ck_supervisor_report_t status;
    ck_gauge_report_t estimate;
    int32_t result = ck_supervisor_poll(&supervisor, polled_ms, &next_ms);
    if (result != CK_OK) {
        Serial.println(ck_result_text(result)); // A later poll recovers by itself.
    } else if (ck_supervisor_report(&supervisor, &status, sizeof status) == CK_OK &&
               ck_gauge_report(&gauge, &estimate, sizeof estimate) == CK_OK) {
        Serial.print(ck_supervisor_state_text(status.state));
        Serial.print(", ");
        Serial.print(estimate.display_mpct / 1000);
        Serial.println(" %");
    }
}

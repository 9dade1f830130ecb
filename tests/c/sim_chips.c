/* Each emulated chip can be named, answers its address and runs from C. */
#include "check.h"

static ck_sim_t sim;

int main(void)
{
    static const struct {
        const char *name;
        const ck_sim_chip_t *(*chip)(void);
        uint8_t address, reg;
    } chips[] = {
        {"bq25630", ck_sim_bq25630, 0x6B, 0x4D}, {"AXP2585", ck_sim_axp2585, 0x34, 0x00},
        {"tc7734", ck_sim_tc7734, 0x4E, 0x28},   {"ip6301", ck_sim_ip6301, 0x30, 0x54},
        {"ip5312", ck_sim_ip5312, 0x75, 0x79},
    };
    for (size_t i = 0; i < COUNT(chips); i++) {
        uint8_t byte;
        CHECK(ck_sim_chip_by_name(chips[i].name) == chips[i].chip());
        OK(ck_sim_init(&sim, chips[i].chip()));
        CHECK(sim_value(&sim, CK_SIM_ADDRESS) == chips[i].address);
        OK(ck_sim_transfer(&sim, chips[i].address, &chips[i].reg, 1, &byte, 1));
        OK(ck_sim_set(&sim, CK_SIM_LOAD_UA, 500000));
        OK(ck_sim_advance_ms(&sim, 720000));
        CHECK(sim_value(&sim, CK_SIM_SOC_MPCT) < 46000 && sim_value(&sim, CK_SIM_BREACHES) == 0);
        OK(ck_sim_plug(&sim, CK_SIM_SOURCE_DCP));
        OK(ck_sim_advance_ms(&sim, 10000));
        CHECK(sim_value(&sim, CK_SIM_INPUT_CURRENT_UA) > 0);
    }
    CHECK(ck_sim_chip_by_name("bq2563") == NULL && ck_sim_chip_by_name(NULL) == NULL);

    int32_t value;
    OK(ck_sim_init(&sim, ck_sim_tc7734()));
    CHECK(ck_sim_output(&sim, "DCDC1", &value) == CK_OK && value > 0);
    CHECK(ck_sim_output(&sim, "DCDC9", &value) == CK_ERR_UNSUPPORTED);
    return 0;
}

/* Profiles from a cell's label. */
#include <string.h>

#include "check.h"

static ck_profile_t profile;

static int32_t from_label(const ck_chemistry_t *chemistry, int32_t charge_voltage_uv)
{
    return ck_profile_from_label(&profile, sizeof profile, chemistry, 800000, charge_voltage_uv, 0);
}

int main(void)
{
    OK(from_label(ck_chemistry_lco(), 4350000));
    CHECK(profile.capacity_uah == 800000 && profile.charge_voltage_uv == 4350000 && profile.ocv_mv[23] == 4332);
    OK(from_label(ck_chemistry_nmc(), 0));
    CHECK(profile.charge_voltage_uv == 4200000 && profile.cutoff_voltage_uv == 3000000 && profile.ocv_mv[5] < 3400);
    OK(from_label(ck_chemistry_unknown(), 3650000));
    CHECK(profile.cutoff_voltage_uv == 2500000 && profile.ocv_mv[13] < 3350);

    ck_gauge_t gauge;
    ck_gauge_config_t config;
    OK(ck_gauge_config_init(&config, sizeof config));
    OK(ck_gauge_init(&gauge, &profile, &config));

    ck_profile_t before;
    memcpy(&before, &profile, sizeof before);
    CHECK(from_label(ck_chemistry_lfp(), 4200000) == CK_ERR_LABEL);
    CHECK(from_label(ck_chemistry_lco(), 4500000) == CK_ERR_RANGE);
    CHECK(from_label(NULL, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_profile_from_label(&profile, sizeof profile - 1, ck_chemistry_lco(), 800000, 0, 0) == CK_ERR_ARGUMENT);
    CHECK(ck_profile_from_label(NULL, sizeof profile, ck_chemistry_lco(), 800000, 0, 0) == CK_ERR_ARGUMENT);
    CHECK(memcmp(&before, &profile, sizeof before) == 0);
    return 0;
}

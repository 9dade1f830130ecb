//! What the supervisor needs beyond the common properties.

use super::limits;
use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    // The enable bit comes before the status, so that a timeout that has cleared it always shows.
    blocks: &[
        (VBAT_ADC_EN.register, 1),
        (CHG_EN.register, 1),
        (R_CV.register, 2),
        (EN_TEMP.register, 3),
        (WDOG_TIM.register, 1),
        (OT_SHUNT_EN.register, 1),
        (R_CHGIS.register, 2),
        (ADC_DATA_VBAT.register, 3),
        (LB_PENDING.register, 2),
        (BATOC_PENDING.register, 1),
    ],
    settings_len: 10,
    flat_is_not_ready: true,
    // Thermal regulation and thermal shutdown are off after a reset.
    pinned: &[(EN_TEMP, 1), (EN_TSLP, 1), (OT_SHUNT_EN, 1), (EN_IBUSLP, 1)],
    adjust: Some(limits::match_loop_to_clamp),
    ..Supervision::PLAIN
};

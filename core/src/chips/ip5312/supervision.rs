//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    // The ADC results must stay out: reading them again is what shows a torn value.
    blocks: &[
        (EN_CHG.register, 1),
        (EN_NTC.register, 1),
        (CHG_IS_5.register, 2),
        (CHG_IS_HIGH.register, 1),
        (CHG_IS_5_TWIN.register, 2),
        (VBAT_EN.register, 1),
    ],
    settings_len: 7,
    // The charge voltage is known only while the strap rules.
    pinned: &[(BATSET_SEL, 1), (VSET_SEL, 0)],
    strap_offset_uv: super::charge::OFFSET_UV as u16,
    ..Supervision::PLAIN
};

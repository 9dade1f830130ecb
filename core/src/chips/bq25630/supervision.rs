//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &[(ICHG.register, 6), (IPRECHG.register, 22), (EN_ADC.register, 3), (IBAT_ADC.register, 12)],
    // The low-resistance BATFET rules out small currents, and the default 8-bit conversion is too coarse for the gauge.
    pinned: &[(Q4_FULLON, 0), (ADC_SAMPLE, 0)],
};

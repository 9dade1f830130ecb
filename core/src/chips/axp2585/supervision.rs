//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &[
        (CHG_STAT.register, 5),
        (IINLIM.register, 5),
        (WL1_IRQ.register, 6),
        (TS_H.register, 2),
        (VBAT_H.register, 6),
        (TS_ADC_EN.register, 15),
    ],
    // Slowed safety timers are reported to miscount. A channel that a measurement has to switch on costs a 10 ms wait.
    pinned: &[(TIMER_SLOW_EN, 0), (TOP_OFF_EN, 0), (VBAT_ADC_EN, 1), (ICHG_ADC_EN, 1), (IDCHG_ADC_EN, 1)],
    ..Supervision::PLAIN
};

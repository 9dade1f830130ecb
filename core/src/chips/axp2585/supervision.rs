//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;
use crate::charger::field::Field;

/// Slowed safety timers are reported to miscount. A wake from ship mode by the button leaves charging blocked. The
/// default hysteresis of 7 and 5 °C would outlast the supervisor's; these codes are about 1.3 °C. A battery switch that is
/// held closed gets round every limit.
static PINNED: [(Field, u8); 6] =
    [(TIMER_SLOW_EN, 0), (TOP_OFF_EN, 0), (BATFET_DIS, 0), (BATFET_FORCE, 0), (HYSL2H, 7), (HYSH2L, 1)];

pub(super) const SUPERVISION: Supervision =
    Supervision { blocks: &POLLED, settings_len: 20, flat_is_not_ready: true, pinned: &PINNED, ..Supervision::PLAIN };

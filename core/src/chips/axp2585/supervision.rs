//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::access::snapshot::Block;
use crate::charger::driver::chip::{Held, Sampling, Supervision, When};

/// The settings; the flags, and after them the status; the cell's and the thermistor's results; and the Type-C state.
pub(super) const POLLED: &[Block] = &[
    Block::settings(0x80, 15),
    Block::settings(0x10, 5),
    Block::readings(0x48, 6),
    Block::readings(0x00, 5),
    Block::readings(0x78, 6),
    Block::readings(0x58, 2),
    Block::readings(0x37, 1),
];

const HELD: &[Held] = &[
    // Slowed safety timers are reported to miscount.
    (TIMER_SLOW_EN, 0, When::Always),
    (TOP_OFF_EN, 0, When::Always),
    // A wake from ship mode by the button leaves charging blocked.
    (BATFET_DIS, 0, When::Always),
    // A battery switch that is held closed gets round every limit.
    (BATFET_FORCE, 0, When::Always),
    // The default hysteresis of 7 and 5 °C would outlast the supervisor's. These codes are about 1.3 °C.
    (HYSL2H, 7, When::Always),
    (HYSH2L, 1, When::Always),
    (VBUS_IN_IE, 1, When::Resting),
];

pub(super) const SUPERVISION: Supervision = Supervision {
    held: HELD,
    each_poll: Some(|device, _| if device.state.is_sparing { Sampling::ReadAndStop } else { Sampling::Read }),
    flat_is_not_ready: true,
    ..Supervision::PLAIN
};

//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    // The enable bit comes before the status, so that a timeout that has cleared it always shows.
    blocks: &[(CHG_EN.register, 1), (FLTV.register, 6), (INTATIL.register, 7)],
    settings_len: 7,
    // With no voltage reading, only the chip can start a recharge. No timer would run on a shorted cell.
    pinned: &[(ATRCHG, 1), (TCSTON, 1)],
    ..Supervision::PLAIN
};

//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &POLLED,
    settings_len: 7,
    // With no voltage reading, only the chip can start a recharge. No timer would run on a shorted cell.
    pinned: &[(ATRCHG, 1), (TCSTON, 1)],
    ..Supervision::PLAIN
};

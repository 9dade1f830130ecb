//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;
use crate::charger::field::Field;

/// With no voltage reading, only the chip can start a recharge. No timer would run on a shorted cell.
static PINNED: [(Field, u8); 2] = [(ATRCHG, 1), (TCSTON, 1)];

pub(super) const SUPERVISION: Supervision =
    Supervision { blocks: &POLLED, settings_len: 7, pinned: &PINNED, ..Supervision::PLAIN };

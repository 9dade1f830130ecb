//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::access::snapshot::Block;
use crate::charger::driver::chip::{Held, Supervision, When};

/// The enable bit and the flags come before the status, so that a timeout that has cleared the bit always shows.
pub(super) const POLLED: &[Block] = &[
    Block::settings(0x02, 1),
    Block::settings(0x09, 1),
    Block::settings(0x0A, 1),
    Block::settings(0x0B, 1),
    Block::settings(0x0C, 1),
    Block::settings(0x0D, 1),
    Block::settings(0x0E, 1),
    Block::readings(0x20, 1),
    Block::readings(0x21, 1),
    Block::readings(0x22, 1),
    Block::readings(0x23, 1),
    Block::readings(0x24, 1),
    Block::readings(0x25, 1),
    Block::readings(0x26, 1),
];

const HELD: &[Held] = &[
    // With no voltage reading, only the chip can start a recharge.
    (ATRCHG, 1, When::Always),
    // No timer would run on a shorted cell.
    (TCSTON, 1, When::Always),
    (INTUSBAC_MK, 0, When::Resting),
];

pub(super) const SUPERVISION: Supervision = Supervision { held: HELD, draining: Some(DISCHG), ..Supervision::PLAIN };

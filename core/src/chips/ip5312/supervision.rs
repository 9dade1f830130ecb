//! What the supervisor needs beyond the common properties.

use super::charge::OFFSET_UV;
use super::registers::*;
use crate::charger::access::snapshot::Block;
use crate::charger::driver::chip::{Held, Supervision, When};

/// The ADC results must stay out: reading them again is what shows a torn value.
pub(super) const POLLED: &[Block] = &[
    Block::settings(0x01, 1),
    Block::settings(0x04, 1),
    Block::settings(0x28, 2),
    Block::settings(0x2B, 1),
    Block::settings(0x51, 2),
    Block::readings(0xC2, 1),
    Block::readings(0xEA, 1),
];

const HELD: &[Held] = &[
    // The charge voltage is known only while the strap rules.
    (BATSET_SEL, 1, When::Always),
    (VSET_SEL, 0, When::Always),
    // It halves the current into a warm cell.
    (EN_NTC_MID, 0, When::ZonesAreHandled),
    (EN_NTC_MID, 1, When::ZonesAreLeft),
];

pub(super) const SUPERVISION: Supervision =
    Supervision { held: HELD, strap_offset_uv: OFFSET_UV as u16, ..Supervision::PLAIN };

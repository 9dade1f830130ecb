//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;
use crate::charger::field::Field;

/// The charge voltage is known only while the strap rules.
static PINNED: [(Field, u8); 2] = [(BATSET_SEL, 1), (VSET_SEL, 0)];

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &POLLED,
    settings_len: 7,
    pinned: &PINNED,
    strap_offset_uv: super::charge::OFFSET_UV as u16,
    ..Supervision::PLAIN
};

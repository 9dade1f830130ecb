//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &POLLED,
    settings_len: 7,
    // The charge voltage is known only while the strap rules.
    pinned: &[(BATSET_SEL, 1), (VSET_SEL, 0)],
    strap_offset_uv: super::charge::OFFSET_UV as u16,
    ..Supervision::PLAIN
};

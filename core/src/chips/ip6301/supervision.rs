//! What the supervisor needs beyond the common properties.

use super::limits;
use super::registers::*;
use crate::charger::chip::Supervision;
use crate::charger::field::Field;

/// Thermal regulation and thermal shutdown are off after a reset.
static PINNED: [(Field, u8); 4] = [(EN_TEMP, 1), (EN_TSLP, 1), (OT_SHUNT_EN, 1), (EN_IBUSLP, 1)];

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &POLLED,
    settings_len: 10,
    flat_is_not_ready: true,
    pinned: &PINNED,
    adjust: Some(limits::match_loop_to_clamp),
    ..Supervision::PLAIN
};

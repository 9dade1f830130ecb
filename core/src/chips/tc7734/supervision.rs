//! What the supervisor needs beyond the common properties.

use super::registers::*;
use crate::charger::chip::Supervision;

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &[(CHG_EN.register, 1), (FLTV.register, 6), (INTATIL.register, 7)],
    settings_len: 7,
    ..Supervision::PLAIN
};

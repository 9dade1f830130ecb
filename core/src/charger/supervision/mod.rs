//! The work behind [`Control`](super::control::Control). The keeper serves any charger, and the rest the chips.

mod check;
pub(crate) mod chip_settings;
pub(crate) mod keeper;
pub(crate) mod polling;
pub(crate) mod settings;

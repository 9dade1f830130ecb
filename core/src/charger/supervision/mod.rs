//! The work behind [`Control`](super::control::Control).

mod check;
pub(crate) mod keeper;
pub(crate) mod settings;

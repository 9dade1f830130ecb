//! How a chip's registers are laid out. Nothing here touches a bus.

pub(crate) mod field;
pub(crate) mod flags;
#[cfg(feature = "describe")]
pub(crate) mod info;
pub(crate) mod map;

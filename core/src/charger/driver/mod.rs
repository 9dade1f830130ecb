//! What a chip's driver is made of, and the code that runs it.

pub(crate) mod chip;
pub(crate) mod entry;
#[cfg(feature = "describe")]
pub(crate) mod info;
pub(crate) mod journal;
pub(crate) mod key;
pub(crate) mod scale;
pub(crate) mod table;

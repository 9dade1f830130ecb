//! Reading and writing registers. Nothing here is generic, so an image holds it once whatever its buses.

pub(crate) mod device;
mod flags;
pub(crate) mod snapshot;
pub(crate) mod state;
mod write;

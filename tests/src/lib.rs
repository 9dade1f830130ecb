//! What the tests that cross crates share.

pub mod campaign;
#[cfg(doctest)]
mod manual;
mod product;
mod rig;

pub use product::{usual_config, Product, Stored, WrongReading, CHIPS};
pub use rig::{Rig, SimBus};

//! What the tests that cross crates share.

pub mod campaign;
mod fitting;
#[cfg(doctest)]
mod manual;
mod product;
mod rig;

pub use fitting::{AnyCharger, Fitting, CHARGERS, CHIPS};
pub use product::{usual_config, Product, Stored, WrongReading};
pub use rig::{Rig, SimBus};

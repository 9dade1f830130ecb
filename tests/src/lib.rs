//! What the tests that cross crates share.

mod rig;

pub use rig::{Rig, SimBus};

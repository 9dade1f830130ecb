//! A charger with no bus: what its status pins and the cell's voltage tell.

mod blinking;
mod charger;
mod inference;
mod part;
mod trend;

pub use charger::{PinCharger, Pins};
pub use part::PinSet;

//! A charger behind a driver of the user's own.

mod checked;
mod steps;
mod supervised;

pub use checked::Driver;
pub use supervised::DriverCharger;

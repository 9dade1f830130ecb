//! The supervisor and the gauge on a charger that is not one of the [`chips`](crate::chips).
//!
//! - [`DriverCharger`] wraps a [`Driver`] that you already have.
//! - [`PinCharger`] runs a part that has no bus, from its status [`Pins`].
//!
//! Each is a [`Control`](crate::charger::control::Control), which you can also implement yourself. A [`Divider`]
//! calibrates the voltage that such a board measures by itself.

mod divider;
mod driver;
mod journal;
mod pins;

pub use divider::Divider;
pub use driver::{Driver, DriverCharger};
pub use pins::{PinCharger, PinSet, Pins};

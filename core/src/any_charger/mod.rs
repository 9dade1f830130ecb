//! The supervisor and the gauge on a charger that is not one of the [`chips`](crate::chips).
//!
//! - [`DriverCharger`] wraps a [`Driver`] that you already have.
//! - [`PinCharger`] runs a part that has no bus, from its status [`Pins`].
//!
//! Each is a [`Control`](crate::charger::control::Control), which you can also implement yourself. A [`Divider`]
//! calibrates the voltage that such a board measures by itself.
//!
//! ```
//! use cellkeeper_core::any_charger::{PinCharger, PinSet, Pins};
//! use cellkeeper_core::supervisor::{Config, State, Supervisor};
//! use embedded_hal::digital::InputPin;
//!
//! /// An MCP73831 whose STAT pin has a pull-up.
//! struct Stat<P>(P);
//!
//! impl<P: InputPin> Pins for Stat<P> {
//!     fn wired(&self) -> PinSet {
//!         PinSet::CHARGING
//!     }
//!
//!     fn read(&mut self) -> Result<PinSet, i32> {
//!         Ok(PinSet::CHARGING.when(self.0.is_low().map_err(|_| -1)?))
//!     }
//! }
//!
//! fn first_state(stat: impl InputPin, cell_uv: i32, cell_mdegc: i32) -> cellkeeper_core::Result<State> {
//!     let mut charger = PinCharger::new(Stat(stat), 4_200_000, 100_000)?;
//!     let mut supervisor = Supervisor::new(&charger, &Config::new(4_200_000, 100_000, 500_000))?;
//!     supervisor.set_voltage_uv(cell_uv);
//!     supervisor.set_temperature_mdegc(cell_mdegc);
//!     supervisor.poll(&mut charger, 0)?;
//!     Ok(supervisor.report().state)
//! }
//! ```

mod divider;
mod driver;
mod journal;
mod pins;

pub use divider::Divider;
pub use driver::{Driver, DriverCharger};
pub use pins::{PinCharger, PinSet, Pins};

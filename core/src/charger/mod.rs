//! One interface over every chip: properties, status and events.
//!
//! ```
//! use cellkeeper_core::charger::{Charger, Property};
//! use cellkeeper_core::chips::bq25630;
//! use cellkeeper_core::{HalBus, Result};
//! use embedded_hal::{delay::DelayNs, i2c::I2c};
//!
//! fn start_charging(i2c: impl I2c, delay: impl DelayNs) -> Result {
//!     let mut charger = Charger::new(&bq25630::CHIP, HalBus::new(i2c, delay));
//!     charger.init()?;
//!     charger.set(Property::ChargeVoltageUv, 4_200_000)?;
//!     assert_eq!(charger.set(Property::ChargeCurrentUa, 510_000)?, 500_000);
//!     charger.set(bq25630::Property::TopOffTimerS, 900)?;
//!     charger.set(Property::ChargeEnable, 1)?;
//!     Ok(())
//! }
//! ```
//!
//! Each of its layers uses only those before it: `terms`, [`control`], `bits`, `access`, `driver`, `supervision` and
//! `interface`.

pub(crate) mod access;
pub(crate) mod bits;
pub mod control;
pub(crate) mod driver;
mod interface;
pub(crate) mod supervision;
pub(crate) mod terms;

pub use access::state::BusError;
pub use bits::flags::Flags;
pub use driver::chip::Chip;
pub use driver::key::Key;
pub use interface::charger::Charger;
pub use terms::events::{Events, Occurred};
pub use terms::features::Features;
pub use terms::pending::Pending;
pub use terms::property::{Property, Range};
pub use terms::status::{Faults, Phase, Presence, Regulation, Source, Status};
pub use terms::thermistor::Thermistor;

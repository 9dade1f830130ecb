//! Register-level emulators of charger chips, on a board with a cell, a plug, a load and a temperature.
//!
//! The emulators are written from the datasheets and share nothing with the drivers, so that a misreading shows up as
//! a disagreement. They have not been compared with silicon.
//!
//! ```
//! use cellkeeper_sim::{chips, Simulator, Source};
//!
//! let mut sim = Simulator::new(&chips::BQ25630);
//! sim.plug(Source::DCP);
//! sim.transfer(0x6B, &[0x04, 0x20, 0x0D], &mut []).unwrap();
//! sim.advance_ms(10_000);
//! assert_eq!(sim.truth().charge_voltage_uv, 4_200_000);
//! assert_eq!(sim.breaches(), []);
//! ```
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic))]

mod board;
mod breach;
mod bus;
mod cell;
pub mod chips;
mod corruption;
mod emulator;
mod engine;
mod float;
mod hal;
mod noise;
mod register_file;
mod simulator;
mod source;
mod supply;
mod table;
mod thermistor;
mod timing;

pub use board::{Board, Measurement, VoltageRequest, Vset};
pub use breach::{Breach, BreachKind};
pub use bus::{BusError, Counters, Failure};
pub use cell::{Cell, CellFault};
pub use chips::pins::{PinCharger, PinPart, StatusPins};
pub use chips::Chip;
pub use corruption::Corruption;
pub use engine::{Phase, Timeout};
pub use hal::Handle;
pub use noise::Noise;
pub use simulator::{Readings, Simulator, Truth};
pub use source::{Source, SourceKind};
pub use table::{Access, Field, Register, Resets};
pub use thermistor::Thermistor;

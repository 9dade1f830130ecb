//! The C ABI of Cellkeeper. It checks and forwards, and decides nothing.
//!
//! The doc comments here become the headers in `include/`.
#![no_std]
#![allow(non_camel_case_types)]
// Every function has the same safety contract, stated once at the top of cellkeeper.h.
#![allow(clippy::missing_safety_doc)]
#![warn(missing_docs)]
#![cfg_attr(not(test), deny(clippy::panic, clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing))]

mod any_charger;
mod bus;
mod charger;
mod charger_object;
mod charger_values;
mod chip;
mod chips;
mod critical;
mod divider;
mod driver;
mod events;
mod gauge;
mod gauge_profile;
mod gauge_tutor;
mod learner;
mod library;
mod object;
mod other_chargers;
mod pins;
mod pointer;
#[cfg(feature = "standalone")]
mod runtime;
mod supervisor;
mod supervisor_config;
mod supervisor_limit;
mod supervisor_report;
mod thermistor;

pub use bus::*;
pub use charger::*;
pub use chip::*;
pub use chips::*;
pub use critical::*;
pub use divider::*;
pub use driver::*;
pub use events::*;
pub use gauge::*;
pub use gauge_profile::*;
pub use learner::*;
pub use library::*;
pub use other_chargers::*;
pub use pins::*;
pub use supervisor::*;
pub use supervisor_config::*;
pub use supervisor_limit::*;
pub use supervisor_report::*;
pub use thermistor::*;

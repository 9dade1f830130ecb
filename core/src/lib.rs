//! Charger drivers, a charge supervisor and a fuel gauge for one lithium cell.
//!
//! Each layer works alone: [`charger`] is one interface over the [`chips`], and [`gauge`] takes samples from anywhere.
//! Units are named in the suffix, and current into the cell is positive. Nothing here has run on silicon.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(not(test), deny(clippy::panic, clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing))]

pub mod any_charger;
mod bus;
pub mod charger;
pub mod chips;
mod constants;
mod crc;
#[cfg(feature = "describe")]
pub mod describe;
mod digest;
mod error;
pub mod gauge;
pub mod supervisor;

pub use bus::{Bus, HalBus};
pub use error::{Error, Result};

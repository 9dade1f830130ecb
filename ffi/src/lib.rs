//! The C ABI of Cellkeeper. It checks and forwards, and decides nothing.
//!
//! The doc comments here become the headers in `include/`.
#![no_std]
#![allow(non_camel_case_types)]
// Every function has the same safety contract, stated once at the top of cellkeeper.h.
#![allow(clippy::missing_safety_doc)]
#![warn(missing_docs)]
#![cfg_attr(not(test), deny(clippy::panic, clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing))]

pub mod bus;
pub mod charger;
pub mod chip;
pub mod chips;
pub mod events;
pub mod gauge;
pub mod gauge_profile;
pub mod library;
mod object;
mod pointer;
#[cfg(feature = "standalone")]
mod runtime;
pub mod thermistor;

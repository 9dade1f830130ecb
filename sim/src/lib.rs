//! Register-level charger emulators.
#![no_std]
#![forbid(unsafe_code)]

//! The C ABI of the emulators.
#![no_std]

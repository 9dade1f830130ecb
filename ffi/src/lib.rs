//! The C ABI of Cellkeeper.
#![no_std]

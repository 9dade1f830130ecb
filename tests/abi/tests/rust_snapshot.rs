//! The released Rust API still serves: each line of the snapshot uses one item as a program could, and must compile.
//! Additions pass, and `make abi-snapshot` records them.
#![allow(unused, deprecated, forgetting_copy_types, forgetting_references, clippy::all)]

use std::cell::RefCell;
use std::ffi::CStr;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::mem::forget;
use std::ops::*;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error, ErrorType, I2c};

fn any<T>() -> T {
    unreachable!("the uses are compiled, and never run")
}

include!("../rust-snapshot.txt");

#[test]
fn the_snapshot_covers_the_core_and_the_emulators() {
    let snapshot = include_str!("../rust-snapshot.txt");
    assert!(snapshot.contains("<cellkeeper_core::supervisor::Supervisor>::poll("));
    assert!(snapshot.contains("<cellkeeper_sim::Simulator>::new("));
}

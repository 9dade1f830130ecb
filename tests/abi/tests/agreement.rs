//! C and Rust agree on every size, offset, signature and constant.
#![allow(non_camel_case_types, clippy::unnecessary_cast)]

use std::collections::BTreeMap;
use std::mem::offset_of;

use cellkeeper_core::describe::{CHIPS, COMMON_SETS};
use heck::ToShoutySnakeCase;

#[allow(dead_code)]
mod c {
    include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
}

#[allow(dead_code, improper_ctypes, clashing_extern_declarations)]
mod declared {
    use super::rust::*;
    include!(concat!(env!("OUT_DIR"), "/declarations.rs"));
}

mod rust {
    pub use cellkeeper_ffi::*;
    pub use cellkeeper_sim_ffi::*;
}

/// Stands for a constant that comes from the core's tables, not from an ffi crate.
const NOT_IN_FFI: i128 = i128::MIN;

include!(concat!(env!("OUT_DIR"), "/agreement.rs"));

#[test]
fn on_layouts() {
    assert!(layouts().iter().any(|(what, ..)| *what == "size of ck_charger_t"));
    for (what, in_c, in_rust) in layouts() {
        assert_eq!(in_c, in_rust, "{what}");
    }
}

/// A signature that differs does not compile.
#[test]
fn on_functions() {
    assert!(functions().iter().any(|(name, ..)| *name == "ck_charger_set"));
    for (name, linked, defined) in functions() {
        assert_eq!(linked, defined, "{name}");
    }
}

#[test]
fn on_constants() {
    let mut tables = BTreeMap::from([("CK_OK".to_owned(), 0)]);
    for set in COMMON_SETS.iter().chain(CHIPS.iter().flat_map(|chip| chip.sets)) {
        for constant in set.constants {
            let name = format!("CK_{}_{}", set.prefix, constant.name.to_shouty_snake_case()).replace("__", "_");
            assert_eq!(tables.insert(name.clone(), i128::from(constant.value)), None, "{name} is defined twice");
        }
    }
    for (name, in_c, in_ffi) in constants() {
        let in_rust = if in_ffi == NOT_IN_FFI { tables.remove(name) } else { Some(in_ffi) };
        assert_eq!(Some(in_c), in_rust, "{name}");
    }
    assert_eq!(tables, BTreeMap::new(), "constants that the headers lack");
}

#[test]
fn on_the_version() {
    let version =
        env!("CARGO_PKG_VERSION").split('.').fold(0, |packed, part| packed << 8 | part.parse::<u32>().unwrap());
    assert_eq!(rust::ck_version(), version);
}

//! Each chip's own functions. A module here becomes `include/cellkeeper/<chip>.h`.

mod axp2585;
mod bq25630;
mod ip5312;
mod ip6301;
mod tc7734;

pub use axp2585::*;
pub use bq25630::*;
use cellkeeper_core::charger::{Key, Property};
pub use ip5312::*;
pub use ip6301::*;
pub use tc7734::*;

use crate::charger::{self, ck_charger_t, ck_range_t};

fn is_common(property: u32) -> bool {
    Property::try_from(property).is_ok()
}

/// Reads a common property, or one in `K`.
unsafe fn get<K: Key + TryFrom<u32>>(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    let get = if is_common(property) { charger::get::<Property> } else { charger::get::<K> };
    get(charger, property, value)
}

/// Sets a common property, or one in `K`.
unsafe fn set<K: Key + TryFrom<u32>>(charger: *mut ck_charger_t, property: u32, value: i32, applied: *mut i32) -> i32 {
    let set = if is_common(property) { charger::set::<Property> } else { charger::set::<K> };
    set(charger, property, value, applied)
}

/// Gives the range of a common property, or of one in `K`.
unsafe fn range<K: Key + TryFrom<u32>>(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    let query = if is_common(property) { charger::range::<Property> } else { charger::range::<K> };
    query(charger, property, range, size)
}

/// Rounds a request for a common property, or for one in `K`.
unsafe fn round<K: Key + TryFrom<u32>>(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    let query = if is_common(property) { charger::round::<Property> } else { charger::round::<K> };
    query(charger, property, value, rounded)
}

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

use crate::charger::{
    ck_charger_get, ck_charger_range, ck_charger_round, ck_charger_set, ck_charger_t, ck_range_t, key, lock,
};
use crate::pointer::{call, output, write_optional, TaggedOutput};

fn is_common(property: u32) -> bool {
    Property::try_from(property).is_ok()
}

/// Reads a common property, or one in `K`.
unsafe fn get<K: Key + TryFrom<u32>>(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    if is_common(property) {
        return ck_charger_get(charger, property, value);
    }
    call(|| {
        let value = output(value)?;
        lock(charger)?.get(key::<K>(property)?).map(|held| value.write(held))
    })
}

/// Sets a common property, or one in `K`.
unsafe fn set<K: Key + TryFrom<u32>>(charger: *mut ck_charger_t, property: u32, value: i32, applied: *mut i32) -> i32 {
    if is_common(property) {
        return ck_charger_set(charger, property, value, applied);
    }
    call(|| lock(charger)?.set(key::<K>(property)?, value).map(|held| write_optional(applied, held)))
}

/// Gives the range of a common property, or of one in `K`.
unsafe fn range<K: Key + TryFrom<u32>>(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    if is_common(property) {
        return ck_charger_range(charger, property, range, size);
    }
    call(|| {
        let output = TaggedOutput::new(range, size)?;
        lock(charger)?.range(key::<K>(property)?).map(|range| output.write(ck_range_t::new(range)))
    })
}

/// Rounds a request for a common property, or for one in `K`.
unsafe fn round<K: Key + TryFrom<u32>>(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    if is_common(property) {
        return ck_charger_round(charger, property, value, rounded);
    }
    call(|| {
        let rounded = output(rounded)?;
        lock(charger)?.round(key::<K>(property)?, value).map(|value| rounded.write(value))
    })
}

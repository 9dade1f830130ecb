//! The BQ25630's own functions.

use cellkeeper_core::chips::bq25630::{self, Property};

use super::{get, range, round, set};
use crate::charger::{ck_charger_t, ck_range_t, lock};
use crate::pointer::call;

/// Like ck_charger_get, for the CK_BQ25630_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_get, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_bq25630_get(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    get::<Property>(charger, property, value)
}

/// Like ck_charger_set, for the CK_BQ25630_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_set, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_bq25630_set(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    applied: *mut i32,
) -> i32 {
    set::<Property>(charger, property, value, applied)
}

/// Like ck_charger_range, for the CK_BQ25630_ properties as well as the common ones.
///
/// Errors: as ck_charger_range, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_bq25630_range(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    self::range::<Property>(charger, property, range, size)
}

/// Like ck_charger_round, for the CK_BQ25630_ properties as well as the common ones.
///
/// Errors: as ck_charger_round, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_bq25630_round(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    round::<Property>(charger, property, value, rounded)
}

/// Returns most settings to their defaults: charging on, at 4.2 V and 2 A.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_bq25630_reset_registers(charger: *mut ck_charger_t) -> i32 {
    call(|| bq25630::reset_registers(&mut *lock(charger)?))
}

/// Cycles the system's power after CK_BQ25630_BATFET_DELAY_MS, and resets every register.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_INTERLOCK with an input present, unless
/// CK_BQ25630_BATFET_WITH_INPUT_ENABLE is on.
#[no_mangle]
pub unsafe extern "C" fn ck_bq25630_reset_system(charger: *mut ck_charger_t) -> i32 {
    call(|| bq25630::reset_system(&mut *lock(charger)?))
}

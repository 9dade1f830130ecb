//! The IP5312's own functions.

use cellkeeper_core::chips::ip5312::{self, Guard, Property};
use cellkeeper_core::Error;

use super::{get, range, round, set};
use crate::charger::{ck_charger_t, ck_range_t, lock};
use crate::pointer::{call, write_optional};

/// Like ck_charger_get, for the CK_IP5312_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_get, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_get(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    get::<Property>(charger, property, value)
}

/// Like ck_charger_set, for the CK_IP5312_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_set, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_set(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    applied: *mut i32,
) -> i32 {
    set::<Property>(charger, property, value, applied)
}

/// Like ck_charger_range, for the CK_IP5312_ properties as well as the common ones.
///
/// Errors: as ck_charger_range, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_range(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    self::range::<Property>(charger, property, range, size)
}

/// Like ck_charger_round, for the CK_IP5312_ properties as well as the common ones.
///
/// Errors: as ck_charger_round, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_round(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    round::<Property>(charger, property, value, rounded)
}

/// Restarts the chip with its defaults: charging on, at up to 4 A. Its outputs may drop, and the MCU's power with them.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_reset_system(charger: *mut ck_charger_t) -> i32 {
    call(|| ip5312::reset_system(&mut *lock(charger)?))
}

/// Starts the boost now, as the button would. It runs until a light load or until CK_BOOST_ENABLE is cleared.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_INTERLOCK while CK_BOOST_ENABLE is off.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_start_boost(charger: *mut ck_charger_t) -> i32 {
    call(|| ip5312::start_boost(&mut *lock(charger)?))
}

/// Moves the 5 V output, which is trimmed to about 5.1 V in each part, in steps of 66.7 mV. It rounds down, and gives
/// the change made in applied_uv, which may be NULL. Calls add up until the chip sleeps or resets; one that gave
/// CK_ERR_BUS may have counted.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_RANGE beyond the end of the trim.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_adjust_boost_voltage(
    charger: *mut ck_charger_t,
    change_uv: i32,
    applied_uv: *mut i32,
) -> i32 {
    call(|| ip5312::adjust_boost_voltage(&mut *lock(charger)?, change_uv).map(|uv| write_optional(applied_uv, uv)))
}

/// Like ck_ip5312_adjust_boost_voltage, for that output's current limit of about 3 A, in steps of about 50 mA.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_RANGE beyond the end of the trim.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_adjust_boost_current_limit(
    charger: *mut ck_charger_t,
    change_ua: i32,
    applied_ua: *mut i32,
) -> i32 {
    call(|| {
        ip5312::adjust_boost_current_limit(&mut *lock(charger)?, change_ua).map(|ua| write_optional(applied_ua, ua))
    })
}

/// Lets the output run from the input while the cell charges. guard is a CK_IP5312_GUARD_ value.
///
/// If a protocol chip on the input then asks for 9 or 12 V, that reaches the device on the output and can destroy it.
/// So the guard is set up first, and its pin cannot be changed until ck_ip5312_disable_pass_through.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_RANGE for an unknown guard.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_enable_pass_through(charger: *mut ck_charger_t, guard: i32) -> i32 {
    call(|| ip5312::enable_pass_through(&mut *lock(charger)?, Guard::try_from(guard)?))
}

/// Turns the output off while the cell charges, as after reset. A guard pin stays as it is.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_disable_pass_through(charger: *mut ck_charger_t) -> i32 {
    call(|| ip5312::disable_pass_through(&mut *lock(charger)?))
}

/// Lights the torch with 1, or ends such a request with 0.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_RANGE for another value; CK_ERR_INTERLOCK for 1 if
/// CK_IP5312_TORCH_ENABLE is off or the torch's pin has another job.
#[no_mangle]
pub unsafe extern "C" fn ck_ip5312_set_torch(charger: *mut ck_charger_t, enable: u32) -> i32 {
    call(|| {
        let mut charger = lock(charger)?;
        match enable {
            0 | 1 => ip5312::set_torch(&mut *charger, enable == 1),
            _ => Err(Error::Range),
        }
    })
}

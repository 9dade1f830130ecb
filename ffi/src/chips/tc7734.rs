//! The TC7734's own functions.

use cellkeeper_core::chips::tc7734::{self, Property};

use super::{get, range, round, set};
use crate::charger::{ck_charger_t, ck_range_t, lock};
use crate::pointer::call;

/// Like ck_charger_get, for the CK_TC7734_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_get, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_get(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    get::<Property>(charger, property, value)
}

/// Like ck_charger_set, for the CK_TC7734_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_set, CK_ERR_VERIFY and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_set(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    applied: *mut i32,
) -> i32 {
    set::<Property>(charger, property, value, applied)
}

/// Like ck_charger_range, for the CK_TC7734_ properties as well as the common ones.
///
/// Errors: as ck_charger_range, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_range(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    self::range::<Property>(charger, property, range, size)
}

/// Like ck_charger_round, for the CK_TC7734_ properties as well as the common ones.
///
/// Errors: as ck_charger_round, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_round(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    round::<Property>(charger, property, value, rounded)
}

/// Returns the charger's settings to their defaults: charging on, at 4.2 V and up to 1.5 A. The rails keep theirs.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_reset_charger(charger: *mut ck_charger_t) -> i32 {
    call(|| tc7734::reset_charger(&mut *lock(charger)?))
}

/// Restarts both safety timers and clears their fault. After a timeout, charging must be enabled again as well.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_restart_timers(charger: *mut ck_charger_t) -> i32 {
    call(|| tc7734::restart_timers(&mut *lock(charger)?))
}

/// Turns off every rail but LDO3, and may reload the defaults. The MCU may lose power in this call.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_enter_standby(charger: *mut ck_charger_t) -> i32 {
    call(|| tc7734::enter_standby(&mut *lock(charger)?))
}

/// Brings the rails up from standby, and reloads the defaults. It blocks for 100 µs.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_leave_standby(charger: *mut ck_charger_t) -> i32 {
    call(|| tc7734::leave_standby(&mut *lock(charger)?))
}

/// Switches the chip off, until a plug or the button wakes it with its defaults. LDO3 and the system rail stay up. The
/// MCU may lose power in this call.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_tc7734_power_off(charger: *mut ck_charger_t) -> i32 {
    call(|| tc7734::power_off(&mut *lock(charger)?))
}

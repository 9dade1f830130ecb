//! The IP6301's own functions.

use cellkeeper_core::chips::ip6301::{self, Property};

use super::{get, range, round, set};
use crate::charger::{ck_charger_t, ck_range_t, lock};
use crate::pointer::{call, output};

/// Like ck_charger_get, for the CK_IP6301_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_get, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_get(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    get::<Property>(charger, property, value)
}

/// Like ck_charger_set, for the CK_IP6301_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_set, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_set(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    applied: *mut i32,
) -> i32 {
    set::<Property>(charger, property, value, applied)
}

/// Like ck_charger_range, for the CK_IP6301_ properties as well as the common ones.
///
/// Errors: as ck_charger_range, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_range(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    self::range::<Property>(charger, property, range, size)
}

/// Like ck_charger_round, for the CK_IP6301_ properties as well as the common ones.
///
/// Errors: as ck_charger_round, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_round(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    round::<Property>(charger, property, value, rounded)
}

/// Tests whether there is a battery, and gives a CK_PRESENCE_ value. Do it before enabling charging.
///
/// Uses the bus, and waits 100 ms. Errors: CK_ERR_WRONG_CHIP; CK_ERR_INTERLOCK with charging enabled.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_detect_battery(charger: *mut ck_charger_t, presence: *mut i32) -> i32 {
    call(|| {
        let presence = output(presence)?;
        ip6301::detect_battery(&mut *lock(charger)?).map(|found| presence.write(found.into()))
    })
}

/// Starts that test without waiting. Let 100 ms pass before ck_ip6301_finish_battery_detection.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_INTERLOCK with charging enabled.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_start_battery_detection(charger: *mut ck_charger_t) -> i32 {
    call(|| ip6301::start_battery_detection(&mut *lock(charger)?))
}

/// Ends the test, and gives a CK_PRESENCE_ value.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_INTERLOCK with no test under way, or if charging has been enabled
/// since, which spoils the result.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_finish_battery_detection(charger: *mut ck_charger_t, presence: *mut i32) -> i32 {
    call(|| {
        let presence = output(presence)?;
        ip6301::finish_battery_detection(&mut *lock(charger)?).map(|found| presence.write(found.into()))
    })
}

/// Switches off the system rail and the bus. Only the LDO stays on. Unlike ck_charger_enter_ship_mode, it leaves
/// CK_IP6301_POWER_ON_BY_INPUT_ENABLE as it is.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_power_off(charger: *mut ck_charger_t) -> i32 {
    call(|| ip6301::power_off(&mut *lock(charger)?))
}

/// Forgets why the chip has switched off. Until then the reasons add up.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_clear_power_off_reasons(charger: *mut ck_charger_t) -> i32 {
    call(|| ip6301::clear_power_off_reasons(&mut *lock(charger)?))
}

/// Gives SCK (GPIO4) and SDA (GPIO5) other CK_IP6301_PIN_ functions, in one write. Unless CK_IP6301_I2C_FORCE_ENABLE is
/// set, the chip then answers no transfer until it is reset, and nothing can stop its charge or feed its watchdog. SCK
/// can be the LED or a GPIO, and SDA a GPIO.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_RANGE for a function that the pin lacks.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_force_i2c_pins(charger: *mut ck_charger_t, sck: i32, sda: i32) -> i32 {
    call(|| ip6301::force_i2c_pins(&mut *lock(charger)?, sck.try_into()?, sda.try_into()?))
}

/// Moves the chip to a 7-bit address that differs from its own in the low three bits: 0x30 to 0x37. The charger follows
/// it. The chip returns to its first address when it loses power, and may also at a power-off or a watchdog expiry.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP, CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_ip6301_set_address(charger: *mut ck_charger_t, address: u8) -> i32 {
    call(|| ip6301::set_address(&mut *lock(charger)?, address))
}

//! The AXP2585's own functions.

use cellkeeper_core::chips::axp2585::{self, Breathing, Property, OCV_TABLE_LEN};
use cellkeeper_core::Error;

use super::{get, range, round, set};
use crate::charger::{ck_charger_t, ck_range_t, lock};
use crate::pointer::{call, output, read_tagged, slice, Tagged};

/// The number of entries in the gauge's OCV table.
pub const CK_AXP2585_OCV_TABLE_LEN: usize = 32;
const _: () = assert!(CK_AXP2585_OCV_TABLE_LEN == OCV_TABLE_LEN);

/// One breath of the CHGLED pin. A duty is the share of the time that the pin is high, and an LED is lit while it is
/// low. Every member rounds down.
#[repr(C)]
pub struct ck_axp2585_breathing_t {
    /// The size of this struct.
    pub size: u32,
    /// The lowest duty, in steps of one percent.
    pub min_duty_mpct: u32,
    /// The highest duty, at least one percent above the lowest.
    pub max_duty_mpct: u32,
    /// The time at the lowest duty, from 1 to 16320 ms.
    pub low_ms: u32,
    /// The time of the rise: 0.25 to 16320 ms for each percent.
    pub rise_ms: u32,
    /// The time at the highest duty, from 1 to 16320 ms.
    pub high_ms: u32,
    /// The time of the fall. It and the rise may differ by a factor of 127.
    pub fall_ms: u32,
}

unsafe impl Tagged for ck_axp2585_breathing_t {}

/// Like ck_charger_get, for the CK_AXP2585_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_get, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_get(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    get::<Property>(charger, property, value)
}

/// Like ck_charger_set, for the CK_AXP2585_ properties as well as the common ones.
///
/// Uses the bus. Errors: as ck_charger_set, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_set(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    applied: *mut i32,
) -> i32 {
    set::<Property>(charger, property, value, applied)
}

/// Like ck_charger_range, for the CK_AXP2585_ properties as well as the common ones.
///
/// Errors: as ck_charger_range, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_range(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    self::range::<Property>(charger, property, range, size)
}

/// Like ck_charger_round, for the CK_AXP2585_ properties as well as the common ones.
///
/// Errors: as ck_charger_round, and CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_round(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    round::<Property>(charger, property, value, rounded)
}

/// Enables the input, charging and termination, restarts the safety timers, and returns the timers, the watchdog, the
/// minimum system voltage, the boost and the LED's output to their defaults. The charge voltage and currents stay.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_reset_registers(charger: *mut ck_charger_t) -> i32 {
    call(|| axp2585::reset_registers(&mut *lock(charger)?))
}

/// Tells the power manager on the PWRON pin to switch the system off. Once it has, the chip resets as in
/// ck_axp2585_reset_registers.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_power_off(charger: *mut ck_charger_t) -> i32 {
    call(|| axp2585::power_off(&mut *lock(charger)?))
}

/// Forgets why the system was last switched off.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_clear_power_off_reasons(charger: *mut ck_charger_t) -> i32 {
    call(|| axp2585::clear_power_off_reasons(&mut *lock(charger)?))
}

/// Resets the Type-C logic, which then detects the port's partner afresh.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_reset_type_c(charger: *mut ck_charger_t) -> i32 {
    call(|| axp2585::reset_type_c(&mut *lock(charger)?))
}

/// Switches the chip from I2C to Allwinner's Reduced Serial Bus, until its next power-on reset. The charger is then
/// uninitialised. With a bus that speaks RSB, initialise it again.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_switch_to_rsb(charger: *mut ck_charger_t) -> i32 {
    call(|| axp2585::switch_to_rsb(&mut *lock(charger)?))
}

/// Drives the CHGLED pin with a square wave of 31 Hz to 100 kHz, high for this share of the time. The period and the
/// high time round down to whole clocks. A period has at least 100 up to 10 kHz.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP, CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_start_led_pwm(
    charger: *mut ck_charger_t,
    frequency_hz: u32,
    duty_mpct: u32,
) -> i32 {
    call(|| axp2585::start_led_pwm(&mut *lock(charger)?, frequency_hz, duty_mpct))
}

/// Makes the CHGLED pin breathe. To breathe only during a charge, then set CK_AXP2585_LED_MODE.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP, CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_start_led_breathing(
    charger: *mut ck_charger_t,
    breathing: *const ck_axp2585_breathing_t,
) -> i32 {
    call(|| {
        let given = read_tagged(breathing)?;
        let mut breathing = Breathing::new(given.low_ms, given.rise_ms, given.high_ms, given.fall_ms);
        (breathing.min_duty_mpct, breathing.max_duty_mpct) = (given.min_duty_mpct, given.max_duty_mpct);
        axp2585::start_led_breathing(&mut *lock(charger)?, &breathing)
    })
}

/// Gives the chip's gauge the cell's capacity and internal resistance (in microohms), except where it already holds a
/// valid figure. Call it at each boot: what the gauge has learned stays. Writing the resistance also switches on its
/// measurement.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP, CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_seed_gauge(
    charger: *mut ck_charger_t,
    capacity_uah: i32,
    resistance_uohm: i32,
) -> i32 {
    call(|| axp2585::seed_gauge(&mut *lock(charger)?, capacity_uah, resistance_uohm))
}

/// Switches the chip's gauge off and on, so that it starts again from the cell's voltage.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_restart_gauge(charger: *mut ck_charger_t) -> i32 {
    call(|| axp2585::restart_gauge(&mut *lock(charger)?))
}

/// Gives the state of charge, in whole percent, at each of the gauge's open-circuit voltages from the lowest up. len
/// must be CK_AXP2585_OCV_TABLE_LEN.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_read_ocv_table(charger: *mut ck_charger_t, table_pct: *mut u8, len: usize) -> i32 {
    call(|| {
        let table_pct = output(table_pct.cast::<[u8; OCV_TABLE_LEN]>())?;
        if len != OCV_TABLE_LEN {
            return Err(Error::Argument);
        }
        axp2585::read_ocv_table(&mut *lock(charger)?).map(|table| table_pct.write(table))
    })
}

/// Replaces that table. len must be CK_AXP2585_OCV_TABLE_LEN. After a bus error, write it again.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP; CK_ERR_RANGE if the table falls anywhere or passes 100.
#[no_mangle]
pub unsafe extern "C" fn ck_axp2585_write_ocv_table(
    charger: *mut ck_charger_t,
    table_pct: *const u8,
    len: usize,
) -> i32 {
    call(|| {
        let table_pct = slice(table_pct, OCV_TABLE_LEN.min(len))?.first_chunk().filter(|_| len == OCV_TABLE_LEN);
        axp2585::write_ocv_table(&mut *lock(charger)?, table_pct.ok_or(Error::Argument)?)
    })
}

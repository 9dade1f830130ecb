//! Setting up a charger that is not one of the five chips.

use crate::charger_object::{ck_charger_t, init_other};
use crate::driver::{ck_driver_t, DriverCallbacks};
use crate::pins::{ck_pins_t, PinCallbacks};
use crate::pointer::call;

/// Sets up a charger on a driver of your own, which must outlive it. It calls only range. Afterwards the charger is
/// like any other, but what needs registers, flags or a thermistor network gives CK_ERR_UNSUPPORTED.
///
/// Errors: CK_ERR_UNSUPPORTED if the driver lacks what it must offer; CK_ERR_BUS if range fails or makes no sense.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_init_driver(charger: *mut ck_charger_t, driver: *const ck_driver_t) -> i32 {
    call(|| init_other(charger, DriverCallbacks::charger(driver)?))
}

/// Sets up a charger on status pins. It copies the struct, and touches no pin. Its properties are the two fixed limits
/// and CK_CHARGE_ENABLE. Give its supervisor the cell's voltage and temperature before each poll, and poll as soon as
/// that asks: full, a missing cell and a fault are inferred from how the pins and the voltage move.
///
/// Errors: CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_init_pins(charger: *mut ck_charger_t, pins: *const ck_pins_t) -> i32 {
    call(|| init_other(charger, PinCallbacks::charger(pins)?))
}

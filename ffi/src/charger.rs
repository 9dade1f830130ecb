//! The charger object: setting up, properties, actions and raw registers.

use cellkeeper_core::charger::control::Capable;
use cellkeeper_core::charger::{Charger, Chip, Property};
use cellkeeper_core::{Error, Result};

use crate::bus::{ck_bus_t, Callbacks};
pub use crate::charger_object::ck_charger_t;
use crate::charger_object::{init_chip, lock_held, on_any};
pub(crate) use crate::charger_object::{lock, pending};
pub use crate::charger_values::{ck_charger_status_t, ck_range_t};
use crate::chip::ck_chip_t;
use crate::object::Lock;
use crate::pointer::{call, output, slice, write_optional, TaggedOutput};

pub(crate) fn key<K: TryFrom<u32>>(property: u32) -> Result<K> {
    K::try_from(property).map_err(|_| Error::Unsupported)
}

/// Sets up a charger, identifies the chip where that is possible, and takes over its pending flags so that they do not
/// hold the interrupt line. It changes no charge setting. An address of 0 is the chip's default.
///
/// After CK_ERR_BUS or CK_ERR_WRONG_CHIP the object serves only ck_charger_bus_error and another init.
///
/// Uses the bus. Errors: CK_ERR_WRONG_CHIP.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_init(
    charger: *mut ck_charger_t,
    chip: *const ck_chip_t,
    bus: *const ck_bus_t,
    address: u8,
) -> i32 {
    call(|| {
        let (chip, bus) = (chip.cast::<Chip>().as_ref().ok_or(Error::Argument)?, Callbacks::new(bus)?);
        let address = if address == 0 { chip.default_address() } else { address };
        init_chip(charger, || Charger::new(chip, bus))?.init_at(address)
    })
}

/// Reads a common property, in the unit that its name ends in. A measurement turns on the ADC channel that it needs.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED, CK_ERR_NOT_READY until a measurement has a valid sample, CK_ERR_SENSOR,
/// CK_ERR_UNDOCUMENTED.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_get(charger: *mut ck_charger_t, property: u32, value: *mut i32) -> i32 {
    call(|| {
        let value = output(value)?;
        let (mut held, property) = (lock_held(charger)?, key::<Property>(property)?);
        on_any!(held, get(property)).map(|read| value.write(read))
    })
}

/// Sets a common property and changes no other. applied, which may be NULL, gets the value that the chip now holds.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED, also for a read-only property; CK_ERR_RANGE; CK_ERR_INTERLOCK; CK_ERR_VERIFY.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_set(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    applied: *mut i32,
) -> i32 {
    call(|| {
        let (mut held, property) = (lock_held(charger)?, key::<Property>(property)?);
        on_any!(held, set(property, value)).map(|value| write_optional(applied, value))
    })
}

/// Tells whether the chip has a common property, and the values that it can take. size is sizeof *range.
///
/// Errors: CK_ERR_UNSUPPORTED.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_range(
    charger: *mut ck_charger_t,
    property: u32,
    range: *mut ck_range_t,
    size: usize,
) -> i32 {
    call(|| {
        let output = TaggedOutput::new(range, size)?;
        let (mut held, property) = (lock_held(charger)?, key::<Property>(property)?);
        on_any!(held, range(property)).map(|range| output.write(ck_range_t::new(range)))
    })
}

/// Gives the value that ck_charger_set would apply, without setting it.
///
/// Errors: CK_ERR_UNSUPPORTED, CK_ERR_RANGE.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_round(
    charger: *mut ck_charger_t,
    property: u32,
    value: i32,
    rounded: *mut i32,
) -> i32 {
    call(|| {
        let rounded = output(rounded)?;
        let (mut held, property) = (lock_held(charger)?, key::<Property>(property)?);
        on_any!(held, round(property, value)).map(|value| rounded.write(value))
    })
}

/// Gives the chip's CK_FEATURE_ bits.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_features(charger: *mut ck_charger_t, features: *mut u32) -> i32 {
    call(|| {
        output(features)?.write(on_any!(lock_held(charger)?, abilities()).features.bits());
        Ok(())
    })
}

/// Restarts the watchdog's period.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_feed_watchdog(charger: *mut ck_charger_t) -> i32 {
    call(|| on_any!(lock_held(charger)?, feed_watchdog()))
}

/// Switches off what measuring keeps running: the BQ25630's ADC, the IP6301's, and the AXP2585's steady thermistor bias.
/// Call it before a sleep if there is no supervisor, which does this itself. The chip still guards the cell, and the next
/// measurement starts what it needs. With nothing to switch off it gives CK_OK.
///
/// Uses the bus.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_stop_measuring(charger: *mut ck_charger_t) -> i32 {
    call(|| match lock(charger) {
        Err(Error::Unsupported) => Ok(()),
        chip => chip?.stop_measuring(),
    })
}

/// Cuts the system off from the cell, until a plug or the button wakes it. The MCU may lose power in this call.
///
/// Uses the bus. Errors: CK_ERR_UNSUPPORTED; CK_ERR_INTERLOCK on a chip that cannot do it with an input present.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_enter_ship_mode(charger: *mut ck_charger_t) -> i32 {
    call(|| on_any!(lock_held(charger)?, enter_ship_mode()))
}

/// Gives the first register of the last transfer that failed, and what the callback returned. Either may be NULL.
///
/// Errors: CK_ERR_NOT_READY if no transfer has failed.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_bus_error(charger: *mut ck_charger_t, reg: *mut u8, code: *mut i32) -> i32 {
    call(|| {
        let error = on_any!(Lock::new(charger)?, bus_error()).ok_or(Error::NotReady)?;
        write_optional(reg, error.register);
        write_optional(code, error.code);
        Ok(())
    })
}

/// Reads 1 to 32 consecutive registers. Flags among them are kept as events. Some addresses must not be touched.
///
/// Uses the bus.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_read_registers(
    charger: *mut ck_charger_t,
    first: u8,
    bytes: *mut u8,
    len: usize,
) -> i32 {
    call(|| {
        let (bytes, mut buffer) = (output(bytes)?, [0; 32]);
        let buffer = buffer.get_mut(..len).ok_or(Error::Argument)?;
        lock(charger)?.read_registers(first, buffer)?;
        bytes.as_ptr().copy_from_nonoverlapping(buffer.as_ptr(), len);
        Ok(())
    })
}

/// Writes 1 to 32 consecutive registers, with no check of the values: a wrong one can overcharge the cell.
///
/// Uses the bus. Errors: CK_ERR_VERIFY.
#[no_mangle]
pub unsafe extern "C" fn ck_charger_write_registers(
    charger: *mut ck_charger_t,
    first: u8,
    bytes: *const u8,
    len: usize,
) -> i32 {
    call(|| lock(charger)?.write_registers(first, slice(bytes, len.min(256))?))
}

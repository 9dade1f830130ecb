//! Reaching into the chip: registers, fields, flags, outputs and resets.

use core::ffi::c_char;

use cellkeeper_sim::{Access, Field, Register, Simulator};

use crate::object::{apply, change, ck_sim_t, inspect};
use crate::result::{store, switch, text, Error, Result};

fn register_at(sim: &Simulator, address: u8) -> Result<&'static Register> {
    sim.chip().registers.iter().find(|register| register.address == address).ok_or(Error::Unsupported)
}

unsafe fn field_named(sim: &Simulator, name: *const c_char) -> Result<&'static Field> {
    sim.chip().field(unsafe { text(name) }?).ok_or(Error::Unsupported)
}

fn supported(is_supported: bool) -> Result {
    is_supported.then_some(()).ok_or(Error::Unsupported)
}

/// Stores the whole register, of 8 or 16 bits, that starts at `reg`. It clears no flag and counts as no transfer.
///
/// Errors: CK_ERR_UNSUPPORTED if no register starts there.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_peek(sim: *const ck_sim_t, reg: u8, value: *mut u16) -> i32 {
    unsafe { inspect(sim, |sim| store(value, || register_at(sim, reg).map(|_| sim.peek(reg)))) }
}

/// Overwrites a whole register with no side effect. The chip acts on it, and rewrites its status and ADC registers,
/// at the next write, change to the board or `ck_sim_advance_ms`, unless it is frozen.
///
/// Errors: CK_ERR_UNSUPPORTED if no register starts there. CK_ERR_RANGE if `value` is too wide for it.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_poke(sim: *mut ck_sim_t, reg: u8, value: u16) -> i32 {
    let poke = |sim: &mut Simulator| {
        if register_at(sim, reg)?.bits == 8 && value > 0xFF {
            return Err(Error::Range);
        }
        sim.poke(reg, value);
        Ok(())
    };
    unsafe { change(sim, poke) }
}

/// Like `ck_sim_peek`, for the code in the field that has this datasheet name, such as "VREG".
#[no_mangle]
pub unsafe extern "C" fn ck_sim_peek_field(sim: *const ck_sim_t, name: *const c_char, code: *mut u16) -> i32 {
    let peek = |sim: &Simulator| unsafe { field_named(sim, name) }.map(|field| field.code_in(sim.peek(field.address)));
    unsafe { inspect(sim, |sim| store(code, || peek(sim))) }
}

/// Like `ck_sim_poke`, for the field that has this datasheet name.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_poke_field(sim: *mut ck_sim_t, name: *const c_char, code: u16) -> i32 {
    let poke = |sim: &mut Simulator| {
        let field = unsafe { field_named(sim, name) }?;
        if code > field.code_in(u16::MAX) {
            return Err(Error::Range);
        }
        supported(sim.poke_field(field.name, code))
    };
    unsafe { change(sim, poke) }
}

/// Sets the flag that has this datasheet name as its event would, with the interrupt unless that is masked.
///
/// Errors: CK_ERR_UNSUPPORTED if the chip has no such field, or if it is a setting.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_raise_flag(sim: *mut ck_sim_t, name: *const c_char) -> i32 {
    let raise = |sim: &mut Simulator| {
        let field = unsafe { field_named(sim, name) }?;
        supported(!matches!(field.access, Access::Rw | Access::SelfClearing)).map(|()| sim.raise_flag(field))
    };
    unsafe { change(sim, raise) }
}

/// With 1, the chip ignores time and the board, so that poked status and ADC values stay. With 0, it runs again.
///
/// Errors: CK_ERR_RANGE for any other value.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_set_frozen(sim: *mut ck_sim_t, frozen: i32) -> i32 {
    unsafe { change(sim, |sim| switch(frozen).map(|frozen| sim.set_frozen(frozen))) }
}

/// Stores what a probe on one of the chip's outputs shows, such as "DCDC1": microvolts for a rail, 0 or 1 for a
/// logic pin, thousandths of a percent of duty for a LED string.
///
/// Errors: CK_ERR_UNSUPPORTED if the chip has no such output or is not driving it.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_output(sim: *mut ck_sim_t, name: *const c_char, value: *mut i32) -> i32 {
    unsafe { change(sim, |sim| store(value, || sim.output(text(name)?).ok_or(Error::Unsupported))) }
}

/// Resets the chip as a loss of all power would. The board and the clock stay.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_power_on_reset(sim: *mut ck_sim_t) -> i32 {
    unsafe { apply(sim, Simulator::power_on_reset) }
}

/// Makes the chip's watchdog run out now.
///
/// Errors: CK_ERR_UNSUPPORTED if it has none running.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_expire_watchdog(sim: *mut ck_sim_t) -> i32 {
    unsafe { change(sim, |sim| supported(sim.expire_watchdog())) }
}

/// With 1, sends the chip to sleep or standby. With 0, wakes it.
///
/// Errors: CK_ERR_UNSUPPORTED if it has no such state. CK_ERR_RANGE for any other value.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_set_asleep(sim: *mut ck_sim_t, asleep: i32) -> i32 {
    unsafe { change(sim, |sim| supported(sim.set_asleep(switch(asleep)?))) }
}

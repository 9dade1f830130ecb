//! The record of what the host did against the datasheet's rules.

use core::ffi::c_char;

use cellkeeper_sim::{Breach, Simulator};

use crate::object::{apply, ck_sim_t, inspect};
use crate::result::{store, Error, Result};

/// A write changed a reserved bit.
pub const CK_SIM_BREACH_RESERVED_BIT_CHANGED: u32 = 1;
/// A read or write touched an address that the datasheet does not give.
pub const CK_SIM_BREACH_UNDOCUMENTED_ADDRESS: u32 = 2;
/// A write covered only one byte of a 16-bit register.
pub const CK_SIM_BREACH_SPLIT_WRITE: u32 = 3;
/// A write held a code that is out of range, reserved or of unknown meaning.
pub const CK_SIM_BREACH_FORBIDDEN_CODE: u32 = 4;
/// A protected register was written without its unlock.
pub const CK_SIM_BREACH_LOCKED_WRITE: u32 = 5;
/// A register with no writable field was written.
pub const CK_SIM_BREACH_READ_ONLY_WRITE: u32 = 6;
/// A transfer covered several registers on a chip where that is not known to work.
pub const CK_SIM_BREACH_UNSUPPORTED_BURST: u32 = 7;
/// A step came out of the order, or outside the state, that the datasheet demands.
pub const CK_SIM_BREACH_WRONG_SEQUENCE: u32 = 8;
/// A transfer started too soon after the last start. It needs CK_SIM_BUS_CLOCK_HZ.
pub const CK_SIM_BREACH_START_TOO_SOON: u32 = 9;
/// The repeated start of a read came too soon, which only a slower clock or a pause in the callback cures.
pub const CK_SIM_BREACH_REPEATED_START_TOO_SOON: u32 = 10;

/// A buffer of this size holds any description of a breach.
pub const CK_SIM_BREACH_TEXT_SIZE: usize = 96;

fn breach_at(sim: &Simulator, index: u32) -> Result<Breach> {
    sim.breaches().get(index as usize).copied().ok_or(Error::Range)
}

/// Stores the CK_SIM_BREACH_* rule and the register of a breach, counted from 0. The first 16 are kept, and
/// CK_SIM_BREACHES counts them all.
///
/// Errors: CK_ERR_RANGE if no such breach is kept.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_breach(sim: *const ck_sim_t, index: u32, kind: *mut u32, reg: *mut u8) -> i32 {
    let read = |sim: &Simulator| unsafe {
        store(kind, || {
            store(reg, || breach_at(sim, index).map(|breach| breach.register))?;
            breach_at(sim, index).map(|breach| breach.kind as u32)
        })
    };
    unsafe { inspect(sim, read) }
}

/// Writes a breach as a terminated string, such as "register 0x04: half of a 16-bit register was written".
///
/// Errors: CK_ERR_RANGE if no such breach is kept. CK_ERR_ARGUMENT if `size` is too small for it.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_describe_breach(
    sim: *const ck_sim_t,
    index: u32,
    text: *mut c_char,
    size: usize,
) -> i32 {
    let describe = |sim: &Simulator| {
        if text.is_null() {
            return Err(Error::Argument);
        }
        let breach = breach_at(sim, index)?;
        let digit = |nibble: u8| if nibble < 10 { b'0' + nibble } else { b'A' + nibble - 10 };
        let address = [digit(breach.register >> 4), digit(breach.register & 0xF)];
        let parts: [&[u8]; 5] = [b"register 0x", &address, b": ", breach.kind.description().as_bytes(), b"\0"];
        if parts.iter().map(|part| part.len()).sum::<usize>() > size {
            return Err(Error::Argument);
        }
        for (offset, &byte) in parts.into_iter().flatten().enumerate() {
            // SAFETY: the buffer holds `size` bytes.
            unsafe { text.add(offset).write(byte as c_char) };
        }
        Ok(())
    };
    unsafe { inspect(sim, describe) }
}

/// Forgets the breaches.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_clear_breaches(sim: *mut ck_sim_t) -> i32 {
    unsafe { apply(sim, Simulator::clear_breaches) }
}

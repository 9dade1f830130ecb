//! The bus callbacks, injected faults and the interrupt line.

use core::ffi::c_void;
use core::slice;

use cellkeeper_sim::{Corruption, Failure, Simulator};

use crate::object::{apply, change, ck_sim_t};
use crate::result::{store, within, Error, Result};

/// The chip never sees the transfer.
pub const CK_SIM_FAIL_BEFORE: u32 = 1;
/// The chip acts on the transfer, and clears the flags that it reads, but the host gets an error.
pub const CK_SIM_FAIL_AFTER: u32 = 2;

/// The given bits are inverted.
pub const CK_SIM_CORRUPT_FLIP: u32 = 1;
/// They become 1.
pub const CK_SIM_CORRUPT_SET: u32 = 2;
/// They become 0.
pub const CK_SIM_CORRUPT_CLEAR: u32 = 3;
/// In place of a register's address: every data byte.
pub const CK_SIM_ANY_REGISTER: i32 = -1;

fn corruption(how: u32, bits: u8) -> Result<Corruption> {
    match how {
        CK_SIM_CORRUPT_FLIP => Ok(Corruption::Flip(bits)),
        CK_SIM_CORRUPT_SET => Ok(Corruption::Set(bits)),
        CK_SIM_CORRUPT_CLEAR => Ok(Corruption::Clear(bits)),
        _ => Err(Error::Argument),
    }
}

fn register(reg: i32) -> Result<Option<u8>> {
    within(reg, CK_SIM_ANY_REGISTER, 0xFF).map(|reg| reg.try_into().ok())
}

fn failure(how: u32) -> Result<Failure> {
    match how {
        CK_SIM_FAIL_BEFORE => Ok(Failure::Before),
        CK_SIM_FAIL_AFTER => Ok(Failure::After),
        _ => Err(Error::Argument),
    }
}

/// The `transfer` of a `ck_bus_t` whose `ctx` is a `ck_sim_t`: writes `tx`, then reads `rx` after a repeated start.
/// `address` has 7 bits. A buffer of length 0 may be NULL, and the two may overlap.
///
/// Errors: CK_ERR_BUS if no chip answers or a fault was injected. `rx` is then filled with 0xA5, so that a host that
/// uses it is found out. CK_ERR_RANGE if `tx` overlaps `rx` and is longer than 32 bytes.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_transfer(
    ctx: *mut c_void,
    address: u8,
    tx: *const u8,
    tx_len: usize,
    rx: *mut u8,
    rx_len: usize,
) -> i32 {
    let transfer = |sim: &mut Simulator| {
        if (tx.is_null() && tx_len > 0) || (rx.is_null() && rx_len > 0) {
            return Err(Error::Argument);
        }
        // SAFETY: each pointer is valid for its length. An overlapping `tx` is copied before `rx` is borrowed.
        let overlap = tx.addr() < rx.addr().wrapping_add(rx_len) && rx.addr() < tx.addr().wrapping_add(tx_len);
        let mut copy = [0; 32];
        let mut tx = if tx_len == 0 { &[] } else { unsafe { slice::from_raw_parts(tx, tx_len) } };
        if overlap {
            copy.iter_mut().zip(tx).for_each(|(slot, byte)| *slot = *byte);
            tx = copy.get(..tx_len).ok_or(Error::Range)?;
        }
        let rx = if rx_len == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(rx, rx_len) } };
        sim.transfer(address, tx, rx).map_err(|_| Error::Bus)
    };
    unsafe { change(ctx.cast(), transfer) }
}

/// The `delay_us` of a `ck_bus_t` whose `ctx` is a `ck_sim_t`: counts the delay and lets emulated time pass.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_delay_us(ctx: *mut c_void, us: u32) {
    unsafe { apply(ctx.cast(), |sim| sim.wait_us(us)) };
}

/// The `read` of a `ck_pins_t` whose `ctx` is a `ck_sim_t` of `ck_sim_pins`: stores the CK_PIN_* that are active.
/// Injected faults and the counters take it as a read of register 0.
///
/// Errors: CK_ERR_BUS on any other chip, or if a fault was injected.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_read_pins(ctx: *mut c_void, active: *mut u32) -> i32 {
    let read = |sim: &mut Simulator| {
        let pins = sim.read_pins().map_err(|_| Error::Bus)?;
        Ok(u32::from(pins.charging) | u32::from(pins.done) << 1 | u32::from(pins.input) << 2)
    };
    unsafe { change(ctx.cast(), |sim| store(active, || read(sim))) }
}

/// The `set_enable` of that `ck_pins_t`. It is taken as a write to register 1. The charger starts enabled.
///
/// Errors: as `ck_sim_read_pins`.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_set_enable(ctx: *mut c_void, enable: u32) -> i32 {
    unsafe { change(ctx.cast(), |sim| sim.set_enable_pin(enable != 0).map_err(|_| Error::Bus)) }
}

/// Lets `skip` transfers pass and breaks the next `count`, as `how` says: CK_SIM_FAIL_BEFORE or CK_SIM_FAIL_AFTER.
/// It replaces any earlier plan.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_fail_transfers(sim: *mut ck_sim_t, skip: u32, count: u32, how: u32) -> i32 {
    unsafe { change(sim, |sim| failure(how).map(|failure| sim.fail_transfers(skip, count, failure))) }
}

/// Breaks every transfer until `ms` have passed. It replaces any earlier plan.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_fail_for_ms(sim: *mut ck_sim_t, ms: u32, how: u32) -> i32 {
    unsafe { change(sim, |sim| failure(how).map(|failure| sim.fail_for_ms(ms, failure))) }
}

/// Lets `skip` reads pass and corrupts the next `count`, which still succeed. `how` is one of CK_SIM_CORRUPT_*. Unless
/// `reg` is CK_SIM_ANY_REGISTER, only the reads that cover it count, and only its byte changes. It replaces any
/// earlier plan for reads.
///
/// Errors: CK_ERR_RANGE if `reg` is no address.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_corrupt_reads(
    sim: *mut ck_sim_t,
    skip: u32,
    count: u32,
    reg: i32,
    how: u32,
    bits: u8,
) -> i32 {
    let plan = |sim: &mut Simulator| {
        sim.corrupt_reads(skip, count, register(reg)?, corruption(how, bits)?);
        Ok(())
    };
    unsafe { change(sim, plan) }
}

/// The same for the data of writes. It replaces any earlier plan to corrupt or drop writes.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_corrupt_writes(
    sim: *mut ck_sim_t,
    skip: u32,
    count: u32,
    reg: i32,
    how: u32,
    bits: u8,
) -> i32 {
    let plan = |sim: &mut Simulator| {
        sim.corrupt_writes(skip, count, register(reg)?, corruption(how, bits)?);
        Ok(())
    };
    unsafe { change(sim, plan) }
}

/// Like `ck_sim_corrupt_writes`, but the chip acknowledges the write and takes none of it.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_drop_writes(sim: *mut ck_sim_t, skip: u32, count: u32, reg: i32) -> i32 {
    unsafe { change(sim, |sim| register(reg).map(|register| sim.drop_writes(skip, count, register))) }
}

/// Drops the planned faults of every kind.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_heal_bus(sim: *mut ck_sim_t) -> i32 {
    unsafe { apply(sim, Simulator::heal_bus) }
}

/// Starts CK_SIM_TRANSFERS and the other counters of the bus again from zero.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_reset_counters(sim: *mut ck_sim_t) -> i32 {
    unsafe { apply(sim, Simulator::reset_counters) }
}

/// Stores 1 if the interrupt line has gone active since the last call, however briefly, and otherwise 0.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_take_interrupt(sim: *mut ck_sim_t, fired: *mut i32) -> i32 {
    unsafe { change(sim, |sim| store(fired, || Ok(sim.take_interrupt().into()))) }
}

//! The simulator object and its clock.

use core::mem::MaybeUninit;

use cellkeeper_sim::{Board, Chip, Simulator};

use crate::ck_sim_chip_t;
use crate::result::{code, Error, Result};

/// One emulated chip with its cell, plug, load and bus. It needs no clean-up, and a copy of it is a snapshot that
/// runs on by itself.
#[repr(C)]
pub struct ck_sim_t {
    /// Not for the caller.
    pub opaque: [u64; 256],
}

#[repr(C)]
struct Inner {
    magic: u32,
    sim: Simulator,
}

const MAGIC: u32 = u32::from_le_bytes(*b"ckSM");
const _: () = assert!(size_of::<Inner>() <= size_of::<ck_sim_t>() && align_of::<Inner>() <= align_of::<ck_sim_t>());

fn is_addressable(inner: *const Inner) -> bool {
    !inner.is_null() && inner.is_aligned()
}

unsafe fn initialised(sim: *const ck_sim_t) -> Result<*const Simulator> {
    let inner = sim.cast::<Inner>();
    // SAFETY: the caller's object is large enough, and only the magic is read until it vouches for the rest.
    if is_addressable(inner) && unsafe { (*inner).magic } == MAGIC {
        Ok(unsafe { &raw const (*inner).sim })
    } else {
        Err(Error::Argument)
    }
}

pub(crate) unsafe fn inspect(sim: *const ck_sim_t, action: impl FnOnce(&Simulator) -> Result) -> i32 {
    code(unsafe { initialised(sim) }.and_then(|sim| action(unsafe { &*sim })))
}

pub(crate) unsafe fn change(sim: *mut ck_sim_t, action: impl FnOnce(&mut Simulator) -> Result) -> i32 {
    code(unsafe { initialised(sim) }.and_then(|sim| action(unsafe { &mut *sim.cast_mut() })))
}

/// [`change`], for an action that cannot fail.
pub(crate) unsafe fn apply(sim: *mut ck_sim_t, action: impl FnOnce(&mut Simulator)) -> i32 {
    code(unsafe { initialised(sim) }.map(|sim| action(unsafe { &mut *sim.cast_mut() })))
}

/// Kept out of line, so that whatever stack it takes is free again before the chip runs.
#[inline(never)]
fn place<'a>(slot: &'a mut MaybeUninit<Simulator>, chip: &'static Chip) -> &'a mut Simulator {
    slot.write(Simulator::unpowered(chip, Board::default()))
}

/// Powers a chip on at time 0, with a half-full 2000 mAh cell at 25 degrees C, no source and no load.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_init(sim: *mut ck_sim_t, chip: *const ck_sim_chip_t) -> i32 {
    let inner = sim.cast::<Inner>();
    // SAFETY: a descriptor is a static `Chip`.
    match unsafe { chip.cast::<Chip>().as_ref() } {
        Some(chip) if is_addressable(inner) => unsafe {
            place(&mut *(&raw mut (*inner).sim).cast(), chip).power_on_reset();
            (&raw mut (*inner).magic).write(MAGIC);
            code(Ok(()))
        },
        _ => code(Err(Error::Argument)),
    }
}

/// Lets `ms` of emulated time pass. Any length is stable.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_advance_ms(sim: *mut ck_sim_t, ms: u32) -> i32 {
    unsafe { apply(sim, |sim| sim.advance_ms(ms)) }
}

/// The emulated time since `ck_sim_init`, delays included, as a clock that wraps. It is 0 for a bad object.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_now_ms(sim: *const ck_sim_t) -> u32 {
    unsafe { initialised(sim).map_or(0, |sim| (*sim).now_ms() as u32) }
}

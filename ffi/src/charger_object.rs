//! What a `ck_charger_t` holds, and the ways to take it.

use core::ffi::c_void;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use cellkeeper_core::charger::{Charger, Pending};
use cellkeeper_core::{Error, Result};

use crate::any_charger::AnyCharger;
use crate::bus::Callbacks;
use crate::object::{check_initialised, Lock, Object};

/// A charger. Its members are private.
#[repr(C)]
pub struct ck_charger_t {
    private_pointers: [*mut c_void; 6],
    private_words: [u32; 38],
}

impl Object for ck_charger_t {
    type Value = Held;
    const TAG: u32 = 0x6B43_C4A1;
    /// The word after the tag is the pending signal, which an interrupt handler sets while another call has the value.
    const HEADER_SIZE: usize = 2 * size_of::<u32>();
}

pub(crate) enum Kind {
    Chip(Charger<Callbacks>),
}

/// Picks one kind out. A `match` over them all would link them all.
type View = fn(&mut Kind) -> Option<&mut (dyn AnyCharger + 'static)>;

pub(crate) struct Held {
    pub view: View,
    pub kind: Kind,
}

/// Puts a charger into its object, with nothing pending.
pub(crate) unsafe fn init<'a>(
    charger: *mut ck_charger_t,
    value: impl FnOnce() -> Held,
) -> Result<Lock<'a, ck_charger_t>> {
    let locked = Lock::init(charger, value)?;
    signal(charger).write(Pending::new());
    Ok(locked)
}

/// The pending signal of an initialised charger, even one that is in use.
pub(crate) unsafe fn pending<'a>(charger: *mut ck_charger_t) -> Result<&'a Pending> {
    check_initialised(charger).map(|()| &*signal(charger))
}

unsafe fn signal(charger: *mut ck_charger_t) -> *mut Pending {
    charger.cast::<u32>().add(1).cast()
}

/// Takes a charger of any kind, even one whose init has failed.
pub(crate) unsafe fn lock_even_failed<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, dyn AnyCharger>> {
    let mut lock = Lock::new(charger)?;
    let charger = (lock.view)(&mut lock.kind).ok_or(Error::Argument)?.into();
    Ok(Taken { _lock: lock, charger })
}

/// Takes a charger of any kind whose init has succeeded.
pub(crate) unsafe fn lock_any<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, dyn AnyCharger>> {
    Some(lock_even_failed(charger)?).filter(|charger| charger.is_ready()).ok_or(Error::Argument)
}

/// Takes a charger that has registers.
pub(crate) unsafe fn lock<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, Charger<Callbacks>>> {
    let mut lock = Lock::new(charger)?;
    let charger = match &mut lock.kind {
        Kind::Chip(chip) if chip.is_initialised() => chip.into(),
        Kind::Chip(_) => return Err(Error::Argument),
    };
    Ok(Taken { _lock: lock, charger })
}

/// The sole use of the charger in an object.
pub(crate) struct Taken<'a, T: ?Sized> {
    _lock: Lock<'a, ck_charger_t>,
    charger: NonNull<T>,
}

impl<T: ?Sized> Deref for Taken<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: it points into the object, which the lock holds and nothing else reaches.
        unsafe { self.charger.as_ref() }
    }
}

impl<T: ?Sized> DerefMut for Taken<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { self.charger.as_mut() }
    }
}

//! What a `ck_charger_t` holds, and the ways to take it.

use core::ffi::c_void;
use core::ops::{Deref, DerefMut};

use cellkeeper_core::charger::{Charger, Pending};
use cellkeeper_core::{Error, Result};

use crate::bus::Callbacks;
use crate::object::{check_initialised, Lock, Object};

/// A charger. Its members are private.
#[repr(C)]
pub struct ck_charger_t {
    private_pointers: [*mut c_void; 6],
    private_words: [u32; 38],
}

impl Object for ck_charger_t {
    type Value = Charger<Callbacks>;
    const TAG: u32 = 0x6B43_C4A1;
    /// The word after the tag is the pending signal, which an interrupt handler sets while another call has the value.
    const HEADER_SIZE: usize = 2 * size_of::<u32>();
}

/// Puts a charger into its object, with nothing pending.
pub(crate) unsafe fn init<'a>(
    charger: *mut ck_charger_t,
    value: impl FnOnce() -> Charger<Callbacks>,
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

/// Takes a charger of any kind whose initialisation has succeeded.
pub(crate) unsafe fn lock_any<'a>(charger: *const ck_charger_t) -> Result<Lock<'a, ck_charger_t>> {
    Some(Lock::new(charger)?).filter(|charger| charger.is_initialised()).ok_or(Error::Argument)
}

/// Takes a charger that has registers.
pub(crate) unsafe fn lock<'a>(charger: *mut ck_charger_t) -> Result<ChipLock<'a>> {
    Ok(ChipLock(lock_any(charger)?, &*signal(charger)))
}

/// The sole use of one of the five chips.
pub(crate) struct ChipLock<'a>(Lock<'a, ck_charger_t>, &'a Pending);

impl ChipLock<'_> {
    pub fn pending(&self) -> &Pending {
        self.1
    }
}

impl Deref for ChipLock<'_> {
    type Target = Charger<Callbacks>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for ChipLock<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

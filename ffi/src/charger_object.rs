//! What a `ck_charger_t` holds, and the ways to take it.

use core::ffi::c_void;
use core::mem::MaybeUninit;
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

/// A charger of any kind. An enum would need a `match`, which would link every kind.
pub(crate) struct Held {
    /// Gives the room's address as that of the kind which is in it.
    view: fn(*mut Room) -> *mut dyn AnyCharger,
    room: Room,
}

/// All that is left of the C struct.
type Room = MaybeUninit<[usize; (size_of::<ck_charger_t>() - ck_charger_t::HEADER_SIZE) / size_of::<usize>() - 1]>;

/// Puts a charger into its object, with nothing pending.
pub(crate) unsafe fn init<'a, T: AnyCharger + 'static>(
    charger: *mut ck_charger_t,
    make: impl FnOnce() -> T,
) -> Result<Taken<'a, T>> {
    const { assert!(size_of::<T>() <= size_of::<Room>(), "the charger has outgrown its C struct") };
    const { assert!(align_of::<T>() <= align_of::<Room>()) };
    let mut lock = Lock::init(charger, || Held { view: |room| room.cast::<T>(), room: Room::uninit() })?;
    signal(charger).write(Pending::new());
    let charger = NonNull::from(&mut lock.room).cast();
    charger.write(make());
    Ok(Taken { _lock: lock, charger })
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
    let charger = NonNull::new_unchecked((lock.view)(&mut lock.room));
    Ok(Taken { _lock: lock, charger })
}

/// Takes a charger of any kind whose init has succeeded.
pub(crate) unsafe fn lock_any<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, dyn AnyCharger>> {
    let mut any = lock_even_failed(charger)?;
    any.chip().is_none_or(|chip| chip.is_initialised()).then_some(any).ok_or(Error::Argument)
}

/// Takes a charger that has registers.
pub(crate) unsafe fn lock<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, Charger<Callbacks>>> {
    let mut any = lock_any(charger)?;
    let charger = any.chip().ok_or(Error::Unsupported)?.into();
    Ok(Taken { _lock: any._lock, charger })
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

//! What a `ck_charger_t` holds, and the ways to take it.

use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use cellkeeper_core::charger::control::Control;
use cellkeeper_core::charger::{Charger, Pending};
use cellkeeper_core::{Error, Result};

use crate::any_charger::OtherCharger;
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

/// Gives the room's address as that of the kind which is in it. A `match` over the kinds would link them all.
type View = fn(*mut Room) -> *mut dyn OtherCharger;

pub(crate) struct Held {
    /// `None` for a chip, which is called directly. A table of its functions would bring its supervision into images
    /// that have no supervisor.
    view: Option<View>,
    room: Room,
}

pub(crate) enum Kind<'a> {
    Chip(&'a mut Charger<Callbacks>),
    Other(&'a mut (dyn OtherCharger + 'static)),
}

impl Held {
    pub fn kind(&mut self) -> Kind<'_> {
        // SAFETY: the view was stored with the charger, and says what the room holds.
        match self.view {
            None => Kind::Chip(unsafe { &mut *self.room.as_mut_ptr().cast() }),
            Some(view) => Kind::Other(unsafe { &mut *view(&mut self.room) }),
        }
    }
}

/// Calls a method that every kind has.
macro_rules! on_any {
    ($held:expr, $method:ident($($argument:expr),*)) => {
        match $held.kind() {
            $crate::charger_object::Kind::Chip(chip) => chip.$method($($argument),*),
            $crate::charger_object::Kind::Other(other) => other.$method($($argument),*),
        }
    };
}
pub(crate) use on_any;

/// All that is left of the C struct.
type Room = MaybeUninit<[usize; (size_of::<ck_charger_t>() - ck_charger_t::HEADER_SIZE) / size_of::<usize>() - 1]>;

/// Puts a chip into its object.
pub(crate) unsafe fn init_chip<'a>(
    charger: *mut ck_charger_t,
    make: impl FnOnce() -> Charger<Callbacks>,
) -> Result<Taken<'a, Charger<Callbacks>>> {
    init(charger, None, make)
}

/// Puts a charger of another kind into its object.
pub(crate) unsafe fn init_other<T: OtherCharger + 'static>(charger: *mut ck_charger_t, other: T) -> Result {
    init(charger, Some(|room| room.cast::<T>()), || other).map(drop)
}

unsafe fn init<'a, T>(
    charger: *mut ck_charger_t,
    view: Option<View>,
    make: impl FnOnce() -> T,
) -> Result<Taken<'a, T>> {
    const { assert!(size_of::<T>() <= size_of::<Room>(), "the charger has outgrown its C struct") };
    const { assert!(align_of::<T>() <= align_of::<Room>()) };
    let mut lock = Lock::init(charger, || Held { view, room: Room::uninit() })?;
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

/// Takes a charger of any kind whose init has succeeded.
pub(crate) unsafe fn lock_held<'a>(charger: *const ck_charger_t) -> Result<Lock<'a, ck_charger_t>> {
    let mut lock = Lock::new(charger)?;
    let has_failed = matches!(lock.kind(), Kind::Chip(chip) if !chip.is_initialised());
    (!has_failed).then_some(lock).ok_or(Error::Argument)
}

/// Takes a charger of any kind for a supervisor.
pub(crate) unsafe fn lock_any<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, dyn Control>> {
    let mut lock = lock_held(charger)?;
    let charger: NonNull<dyn Control> = match lock.kind() {
        Kind::Chip(chip) => NonNull::<Charger<Callbacks>>::from(chip),
        Kind::Other(other) => other.as_control().into(),
    };
    Ok(Taken { _lock: lock, charger })
}

/// Takes a charger that has registers.
pub(crate) unsafe fn lock<'a>(charger: *const ck_charger_t) -> Result<Taken<'a, Charger<Callbacks>>> {
    let mut lock = lock_held(charger)?;
    let Kind::Chip(chip) = lock.kind() else { return Err(Error::Unsupported) };
    let charger = chip.into();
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

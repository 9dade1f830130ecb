//! Caller-owned objects: the check that one is initialised, and the guard against re-entry.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::{fence, AtomicU32, Ordering};

use cellkeeper_core::charger::Pending;
use cellkeeper_core::{Error, Result};

use crate::pointer::output;

/// An opaque C struct, and the Rust value that lives in it.
pub(crate) trait Object: Sized {
    type Value;
    /// Marks an initialised object of this type. Its complement marks one that is in use.
    const TAG: u32;
}

#[repr(C)]
struct Slot<T> {
    tag: AtomicU32,
    pending: Pending,
    value: UnsafeCell<MaybeUninit<T>>,
}

/// The sole use of an object, until it is dropped.
pub(crate) struct Lock<'a, O: Object>(&'a Slot<O::Value>);

impl<'a, O: Object> Lock<'a, O> {
    /// Takes an initialised object.
    #[inline(always)]
    pub unsafe fn new(object: *const O) -> Result<Self> {
        acquire(object.cast(), O::TAG).map(|()| Self::held(object))
    }

    /// Stands for a lock that was taken and then forgotten.
    #[inline(always)]
    pub unsafe fn held(object: *const O) -> Self {
        Self(slot(object).unwrap_unchecked())
    }

    /// Puts a value into an object, whatever it held, unless a call on it has not returned.
    #[inline(always)]
    pub unsafe fn init(object: *mut O, value: impl FnOnce() -> O::Value) -> Result<Self> {
        let slot = slot(object)?;
        if slot.tag.load(Ordering::Relaxed) == !O::TAG {
            return Err(Error::Busy);
        }
        slot.tag.store(!O::TAG, Ordering::Relaxed);
        fence(Ordering::SeqCst);
        object.cast::<u8>().add(core::mem::offset_of!(Slot<O::Value>, pending)).cast::<Pending>().write(Pending::new());
        fill(&mut *slot.value.get(), value);
        Ok(Self(slot))
    }

    pub fn pending(&self) -> &'a Pending {
        &self.0.pending
    }
}

impl<O: Object> core::ops::Deref for Lock<'_, O> {
    type Target = O::Value;

    fn deref(&self) -> &O::Value {
        // SAFETY: the tag shows that the value was written, and that nobody else holds it.
        unsafe { (*self.0.value.get()).assume_init_ref() }
    }
}

impl<O: Object> core::ops::DerefMut for Lock<'_, O> {
    fn deref_mut(&mut self) -> &mut O::Value {
        // SAFETY: as in `deref`.
        unsafe { (*self.0.value.get()).assume_init_mut() }
    }
}

impl<O: Object> Drop for Lock<'_, O> {
    #[inline(always)]
    fn drop(&mut self) {
        release(&self.0.tag);
    }
}

/// Behind `&mut`, the place cannot overlap what the value is made from, so the value needs no copy on the stack.
#[inline(always)]
fn fill<T>(place: &mut MaybeUninit<T>, value: impl FnOnce() -> T) {
    place.write(value());
}

/// The pending signal of an initialised object, even one that is in use.
pub(crate) unsafe fn pending<'a, O: Object + 'a>(object: *const O) -> Result<&'a Pending> {
    let slot = slot(object)?;
    let tag = slot.tag.load(Ordering::Acquire);
    (tag == O::TAG || tag == !O::TAG).then_some(&slot.pending).ok_or(Error::Argument)
}

#[inline(always)]
unsafe fn slot<'a, O: Object>(object: *const O) -> Result<&'a Slot<O::Value>> {
    const {
        assert!(size_of::<Slot<O::Value>>() <= size_of::<O>(), "the value has outgrown its C struct");
        assert!(align_of::<Slot<O::Value>>() <= align_of::<O>());
    }
    object.cast::<Slot<O::Value>>().as_ref().ok_or(Error::Argument)
}

#[inline(never)]
unsafe fn acquire(word: *const u32, tag: u32) -> Result {
    // Only the exchange needs a critical section on small cores. Loads and stores are native.
    let word = portable_atomic::AtomicU32::from_ptr(output(word.cast_mut())?.as_ptr());
    match word.compare_exchange(tag, !tag, Ordering::Acquire, Ordering::Relaxed) {
        Ok(_) => Ok(()),
        Err(found) if found == !tag => Err(Error::Busy),
        Err(_) => Err(Error::Argument),
    }
}

#[inline(never)]
fn release(word: &AtomicU32) {
    word.store(!word.load(Ordering::Relaxed), Ordering::Release);
}

//! Caller-owned objects: the check that one is initialised, and the guard against re-entry.
//!
//! An object starts with a word that holds its tag, and its value follows.

use core::sync::atomic::{fence, AtomicU32, Ordering};

use cellkeeper_core::{Error, Result};

use crate::pointer::output;

/// An opaque C struct, and the Rust value that lives in it.
pub(crate) trait Object: Sized {
    type Value;
    /// Marks an initialised object of this type. Its complement marks one that is in use.
    const TAG: u32;
    /// The bytes before the value, which no lock covers.
    const HEADER_SIZE: usize = size_of::<AtomicU32>();
}

/// The sole use of an object, until it is dropped.
pub(crate) struct Lock<'a, O: Object> {
    tag: &'a AtomicU32,
    value: *mut O::Value,
}

impl<O: Object> Lock<'_, O> {
    /// Takes an initialised object.
    pub unsafe fn new(object: *const O) -> Result<Self> {
        let tag = tag_of(object)?;
        acquire(tag, O::TAG).map(|()| Self { tag, value: value_of(object) })
    }

    /// Puts a value into an object, whatever it held, unless a call on it has not returned. The value comes from a
    /// closure so that it can be built in place, and not on the stack.
    pub unsafe fn init(object: *mut O, make: impl FnOnce() -> O::Value) -> Result<Self> {
        let (tag, value) = (tag_of(object)?, value_of(object));
        if tag.load(Ordering::Relaxed) == !O::TAG {
            return Err(Error::Busy);
        }
        tag.store(!O::TAG, Ordering::Relaxed);
        fence(Ordering::SeqCst);
        value.write(make());
        Ok(Self { tag, value })
    }
}

impl<O: Object> core::ops::Deref for Lock<'_, O> {
    type Target = O::Value;

    fn deref(&self) -> &O::Value {
        // SAFETY: the tag shows that the value was written, and that nobody else holds it.
        unsafe { &*self.value }
    }
}

impl<O: Object> core::ops::DerefMut for Lock<'_, O> {
    fn deref_mut(&mut self) -> &mut O::Value {
        // SAFETY: as in `deref`.
        unsafe { &mut *self.value }
    }
}

impl<O: Object> Drop for Lock<'_, O> {
    fn drop(&mut self) {
        self.tag.store(O::TAG, Ordering::Release);
    }
}

/// Checks that an object is initialised, even one that is in use.
pub(crate) unsafe fn check_initialised<O: Object>(object: *const O) -> Result {
    let tag = tag_of(object)?.load(Ordering::Acquire);
    (tag == O::TAG || tag == !O::TAG).then_some(()).ok_or(Error::Argument)
}

unsafe fn tag_of<'a, O>(object: *const O) -> Result<&'a AtomicU32> {
    Ok(output(object.cast_mut())?.cast().as_ref())
}

unsafe fn value_of<O: Object>(object: *const O) -> *mut O::Value {
    let offset = const {
        let offset = O::HEADER_SIZE.next_multiple_of(align_of::<O::Value>());
        assert!(offset + size_of::<O::Value>() <= size_of::<O>(), "the value has outgrown its C struct");
        assert!(align_of::<O::Value>() <= align_of::<O>());
        offset
    };
    object.cast_mut().byte_add(offset).cast()
}

fn acquire(word: &AtomicU32, tag: u32) -> Result {
    // SAFETY: the word is only ever used atomically. Small cores need a critical section for the exchange alone.
    let word = unsafe { portable_atomic::AtomicU32::from_ptr(word.as_ptr()) };
    match word.compare_exchange(tag, !tag, Ordering::Acquire, Ordering::Relaxed) {
        Ok(_) => Ok(()),
        Err(found) if found == !tag => Err(Error::Busy),
        Err(_) => Err(Error::Argument),
    }
}

//! Results and pointer arguments. Outputs are checked before the work and written only after it has succeeded.

use core::ptr::NonNull;

use cellkeeper_core::{Error, Result};

/// Runs the body of a C function, and gives its result code.
#[inline(always)]
pub(crate) fn call(body: impl FnOnce() -> Result) -> i32 {
    match body() {
        Ok(()) => 0,
        Err(error) => error.into(),
    }
}

/// An output that must be there.
#[inline(always)]
pub(crate) fn output<T>(pointer: *mut T) -> Result<NonNull<T>> {
    NonNull::new(pointer).ok_or(Error::Argument)
}

/// Writes an output that may be null.
#[inline(always)]
pub(crate) unsafe fn write_optional<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        pointer.write(value);
    }
}

pub(crate) unsafe fn slice<'a, T>(first: *const T, len: usize) -> Result<&'a [T]> {
    Ok(core::slice::from_raw_parts(output(first.cast_mut())?.as_ptr(), len))
}

/// A C struct that starts with `uint32_t size` and may gain members at its end.
///
/// # Safety
///
/// It holds only integers and pointers, has no padding, and zero in a later member keeps the earlier behaviour.
pub(crate) unsafe trait Tagged: Sized {
    /// Its size in the first release. A struct that grows must state it.
    const FIRST_SIZE: usize = size_of::<Self>();
}

/// No struct will be larger. A size beyond it is an uninitialised one.
const LARGEST_SIZE: usize = 1024;

/// Reads a struct of any release. Members that the caller's lacks are zero; those that ours lacks must be.
#[inline(always)]
pub(crate) unsafe fn read_tagged<T: Tagged>(pointer: *const T) -> Result<T> {
    let mut value = core::mem::MaybeUninit::<T>::uninit();
    copy_in(pointer.cast(), value.as_mut_ptr().cast(), T::FIRST_SIZE, size_of::<T>())?;
    Ok(value.assume_init())
}

unsafe fn copy_in(from: *const u32, to: *mut u32, least: usize, ours: usize) -> Result {
    let theirs = *from.as_ref().ok_or(Error::Argument)? as usize;
    if theirs < least || theirs > LARGEST_SIZE {
        return Err(Error::Argument);
    }
    for index in 0..theirs.max(ours) / 4 {
        let word = if index < theirs / 4 { from.add(index).read() } else { 0 };
        if index < ours / 4 {
            to.add(index).write(word);
        } else if word != 0 {
            return Err(Error::Unsupported);
        }
    }
    Ok(())
}

/// A struct of any release to fill.
pub(crate) struct TaggedOutput<T>(NonNull<T>, usize);

impl<T: Tagged> TaggedOutput<T> {
    #[inline(always)]
    pub fn new(pointer: *mut T, size: usize) -> Result<Self> {
        if size < T::FIRST_SIZE || size > LARGEST_SIZE {
            return Err(Error::Argument);
        }
        output(pointer).map(|pointer| Self(pointer, size))
    }

    /// Fills what both sides know, zeroes the rest, and sets `size` to the caller's.
    #[inline(always)]
    pub unsafe fn write(self, value: T) {
        copy_out((&raw const value).cast(), self.0.as_ptr().cast(), size_of::<T>(), self.1);
    }
}

unsafe fn copy_out(from: *const u32, to: *mut u32, ours: usize, theirs: usize) {
    to.write(theirs as u32);
    for index in 1..theirs / 4 {
        to.add(index).write(if index < ours / 4 { from.add(index).read() } else { 0 });
    }
}

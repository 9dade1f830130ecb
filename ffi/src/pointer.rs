//! Results and pointer arguments. Outputs are checked before the work and written only after it has succeeded.

use core::mem::MaybeUninit;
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
    check_tagged(pointer.cast(), T::FIRST_SIZE, size_of::<T>())?;
    let theirs = pointer.cast::<u32>().read() as usize;
    if T::FIRST_SIZE == size_of::<T>() || theirs >= size_of::<T>() {
        return Ok(pointer.read());
    }
    let mut value = MaybeUninit::<T>::zeroed();
    value.as_mut_ptr().cast::<u32>().copy_from_nonoverlapping(pointer.cast(), theirs / 4);
    Ok(value.assume_init())
}

/// Like [`read_tagged`] with no copy, for a struct that has not grown yet.
#[inline(always)]
pub(crate) unsafe fn borrow_tagged<'a, T: Tagged>(pointer: *const T) -> Result<&'a T> {
    const { assert!(T::FIRST_SIZE == size_of::<T>(), "an older caller's struct is too short to borrow") };
    check_tagged(pointer.cast(), T::FIRST_SIZE, size_of::<T>()).map(|()| &*pointer)
}

#[inline(never)]
unsafe fn check_tagged(words: *const u32, least: usize, ours: usize) -> Result {
    let theirs = *words.as_ref().ok_or(Error::Argument)? as usize;
    if theirs < least || theirs > LARGEST_SIZE {
        return Err(Error::Argument);
    }
    for index in ours / 4..theirs / 4 {
        if words.add(index).read() != 0 {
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
        check_output(pointer.cast(), T::FIRST_SIZE, size)?;
        // SAFETY: that has refused a null pointer.
        Ok(Self(unsafe { NonNull::new_unchecked(pointer) }, size))
    }

    /// Fills what both sides know, zeroes the rest, and sets `size` to the caller's.
    #[inline(always)]
    pub unsafe fn write(self, value: T) {
        let words = self.0.as_ptr().cast::<u32>();
        if T::FIRST_SIZE == size_of::<T>() || self.1 >= size_of::<T>() {
            self.0.write(value);
        } else {
            words.copy_from_nonoverlapping((&raw const value).cast(), self.1 / 4);
        }
        finish_tagged(words, size_of::<T>(), self.1);
    }
}

#[inline(never)]
fn check_output(words: *mut u32, least: usize, theirs: usize) -> Result {
    if words.is_null() || theirs < least || theirs > LARGEST_SIZE {
        return Err(Error::Argument);
    }
    Ok(())
}

#[inline(never)]
unsafe fn finish_tagged(words: *mut u32, ours: usize, theirs: usize) {
    words.write(theirs as u32);
    for index in ours / 4..theirs / 4 {
        words.add(index).write(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A struct that has gained `later` since its first release.
    #[repr(C)]
    #[derive(Debug, PartialEq)]
    struct Grown {
        size: u32,
        first: u32,
        later: u32,
    }

    unsafe impl Tagged for Grown {
        const FIRST_SIZE: usize = 8;
    }

    #[test]
    fn a_struct_of_any_release_is_read() {
        let read = |words: [u32; 4]| unsafe { read_tagged::<Grown>(words.as_ptr().cast()) };
        assert_eq!(read([8, 1, 2, 3]), Ok(Grown { size: 8, first: 1, later: 0 }));
        assert_eq!(read([12, 1, 2, 3]), Ok(Grown { size: 12, first: 1, later: 2 }));
        assert_eq!(read([16, 1, 2, 0]), Ok(Grown { size: 16, first: 1, later: 2 }));
        assert_eq!(read([16, 1, 2, 3]), Err(Error::Unsupported));
        assert_eq!(read([4, 1, 2, 3]), Err(Error::Argument));
    }

    #[test]
    fn a_struct_of_any_release_is_filled_and_nothing_beyond_it() {
        for (size, expected) in [(8, [8, 1, 9, 9]), (12, [12, 1, 2, 9]), (16, [16, 1, 2, 0])] {
            let mut words = [9u32; 4];
            let output = TaggedOutput::new(words.as_mut_ptr().cast(), size).unwrap();
            unsafe { output.write(Grown { size: 0, first: 1, later: 2 }) };
            assert_eq!(words, expected);
        }
    }
}

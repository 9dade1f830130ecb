//! Results and pointer arguments. Outputs are checked before the work and written only after it has succeeded.

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use cellkeeper_core::{Error, Result};

/// Runs the body of a C function, and gives its result code.
pub(crate) fn call(body: impl FnOnce() -> Result) -> i32 {
    match body() {
        Ok(()) => 0,
        Err(error) => error.into(),
    }
}

/// An output that must be there.
pub(crate) fn output<T>(pointer: *mut T) -> Result<NonNull<T>> {
    NonNull::new(pointer).ok_or(Error::Argument)
}

/// Writes an output that may be null.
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
/// It holds only integers and pointers, has no padding at its end, and zero in a later member keeps the earlier behaviour.
pub(crate) unsafe trait Tagged: Sized {
    /// Its size in the first release. A struct that grows must state it.
    const FIRST_SIZE: usize = size_of::<Self>();
}

/// No struct will be larger. A size beyond it is an uninitialised one.
const LARGEST_SIZE: usize = 1024;

/// Reads a struct of any release. Members that the caller's lacks are zero; those that ours lacks must be.
pub(crate) unsafe fn read_tagged<T: Tagged>(pointer: *const T) -> Result<T> {
    let theirs = check_tagged(pointer.cast(), T::FIRST_SIZE, size_of::<T>())?;
    let mut value = MaybeUninit::<T>::zeroed();
    value.as_mut_ptr().cast::<u32>().copy_from_nonoverlapping(pointer.cast(), theirs.min(size_of::<T>()) / 4);
    Ok(value.assume_init())
}

/// Like [`read_tagged`] with no copy, for a struct that has not grown yet.
pub(crate) unsafe fn borrow_tagged<'a, T: Tagged>(pointer: *const T) -> Result<&'a T> {
    const { assert!(T::FIRST_SIZE == size_of::<T>(), "an older caller's struct is too short to borrow") };
    check_tagged(pointer.cast(), T::FIRST_SIZE, size_of::<T>()).map(|_| &*pointer)
}

/// Gives the size of the caller's struct.
unsafe fn check_tagged(words: *const u32, least: usize, ours: usize) -> Result<usize> {
    let theirs = *words.as_ref().ok_or(Error::Argument)? as usize;
    check_size(theirs, least)?;
    if (ours / 4..theirs / 4).any(|index| words.add(index).read() != 0) {
        return Err(Error::Unsupported);
    }
    Ok(theirs)
}

fn check_size(theirs: usize, least: usize) -> Result {
    (least..=LARGEST_SIZE).contains(&theirs).then_some(()).ok_or(Error::Argument)
}

/// A struct of any release to fill.
pub(crate) struct TaggedOutput<T> {
    pointer: NonNull<T>,
    size: usize,
}

impl<T: Tagged> TaggedOutput<T> {
    pub fn new(pointer: *mut T, size: usize) -> Result<Self> {
        check_size(size, T::FIRST_SIZE)?;
        Ok(Self { pointer: output(pointer)?, size })
    }

    /// Fills what both sides know, zeroes the rest, and sets `size` to the caller's.
    pub unsafe fn write(self, value: T) {
        fill_tagged(self.pointer.as_ptr().cast(), self.size, (&raw const value).cast(), size_of::<T>());
    }
}

unsafe fn fill_tagged(words: *mut u32, theirs: usize, value: *const u32, ours: usize) {
    words.write(theirs as u32);
    for index in 1..theirs / 4 {
        words.add(index).write(if index < ours / 4 { value.add(index).read() } else { 0 });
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

//! Results, and the checks on the pointers that carry them.

use core::ffi::{c_char, CStr};

/// The codes of `cellkeeper.h` that the emulators use. The C tests hold the two sides together.
#[derive(Clone, Copy)]
pub(crate) enum Error {
    Argument = -1,
    Range = -2,
    Unsupported = -3,
    Bus = -4,
    NotReady = -5,
}

pub(crate) type Result<T = ()> = core::result::Result<T, Error>;

pub(crate) fn code(result: Result) -> i32 {
    result.map_or_else(|error| error as i32, |()| 0)
}

/// Checks `output` before `value` runs, so that a bad call has no effect.
pub(crate) unsafe fn store<T>(output: *mut T, value: impl FnOnce() -> Result<T>) -> Result {
    if output.is_null() {
        return Err(Error::Argument);
    }
    let value = value()?;
    // SAFETY: the caller's pointer is valid, as it is not null.
    unsafe { output.write(value) };
    Ok(())
}

pub(crate) unsafe fn text<'a>(text: *const c_char) -> Result<&'a str> {
    if text.is_null() {
        return Err(Error::Argument);
    }
    // SAFETY: the caller's string is terminated, as it is not null.
    unsafe { CStr::from_ptr(text) }.to_str().map_err(|_| Error::Argument)
}

pub(crate) fn within(value: i32, least: i32, most: i32) -> Result<i32> {
    (least..=most).contains(&value).then_some(value).ok_or(Error::Range)
}

pub(crate) fn switch(value: i32) -> Result<bool> {
    within(value, 0, 1).map(|value| value == 1)
}

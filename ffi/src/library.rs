//! The library's version and its result codes.

use core::ffi::c_char;

use cellkeeper_core::Error;

/// The version of this header: the major number in bits 23:16, the minor in 15:8 and the patch in 7:0.
pub const CK_VERSION: u32 = 0x00_01_00;

/// The version of the linked library, in the form of CK_VERSION. It serves any header of the same or a lower version.
#[no_mangle]
pub extern "C" fn ck_version() -> u32 {
    CK_VERSION
}

/// A short description of a result, in static storage. It is never NULL.
#[no_mangle]
pub extern "C" fn ck_result_text(result: i32) -> *const c_char {
    match Error::try_from(result) {
        Ok(error) => error.text(),
        Err(_) if result == 0 => c"success",
        Err(_) => c"unknown result",
    }
    .as_ptr()
}

//! The descriptors of the chips.

use core::ffi::c_char;
use core::ptr;

use cellkeeper_sim::{chips, Chip};

use crate::result::text;

/// A kind of emulated chip. An image links only those that it names.
pub struct ck_sim_chip_t(());

fn descriptor(chip: &'static Chip) -> *const ck_sim_chip_t {
    ptr::from_ref(chip).cast()
}

/// The emulated TI BQ25630.
#[no_mangle]
pub extern "C" fn ck_sim_bq25630() -> *const ck_sim_chip_t {
    descriptor(&chips::BQ25630)
}

/// The emulated chip with this part number, such as "bq25630", in either case; NULL if there is none. It links
/// every chip.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_chip_by_name(name: *const c_char) -> *const ck_sim_chip_t {
    unsafe { text(name) }.ok().and_then(chips::by_name).map_or(ptr::null(), descriptor)
}

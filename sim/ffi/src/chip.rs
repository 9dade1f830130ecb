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

/// The emulated X-Powers AXP2585.
#[no_mangle]
pub extern "C" fn ck_sim_axp2585() -> *const ck_sim_chip_t {
    descriptor(&chips::AXP2585)
}

/// The emulated Toshiba TC7734FTG.
#[no_mangle]
pub extern "C" fn ck_sim_tc7734() -> *const ck_sim_chip_t {
    descriptor(&chips::TC7734)
}

/// The emulated Injoinic IP6301.
#[no_mangle]
pub extern "C" fn ck_sim_ip6301() -> *const ck_sim_chip_t {
    descriptor(&chips::IP6301)
}

/// The emulated Injoinic IP5312.
#[no_mangle]
pub extern "C" fn ck_sim_ip5312() -> *const ck_sim_chip_t {
    descriptor(&chips::IP5312)
}

/// An emulated charger with no bus: a TP4056 for 4.2 V and 500 mA, until CK_SIM_PINS_* say otherwise.
#[no_mangle]
pub extern "C" fn ck_sim_pins() -> *const ck_sim_chip_t {
    descriptor(&chips::PINS)
}

/// The emulated chip with this part number, such as "bq25630", or "pins", in either case; NULL if there is none. It
/// links every chip.
#[no_mangle]
pub unsafe extern "C" fn ck_sim_chip_by_name(name: *const c_char) -> *const ck_sim_chip_t {
    unsafe { text(name) }.ok().and_then(chips::by_name).map_or(ptr::null(), descriptor)
}

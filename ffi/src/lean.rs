//! The chips as an image sees them if it only gets and sets properties.
//!
//! A linker keeps all that a chip's description refers to, called or not. So the archive for an MCU holds its object
//! twice. The first copy offers only the functions that need no status, as weak symbols, with these in place of
//! `ck_bq25630` and its kin. A call to any other function brings in the second copy, which then replaces all of the first.
//! `cmake/build-archive.sh` makes the copies, and hides the names that are given here.

use cellkeeper_core::charger::Chip;
use cellkeeper_core::chips;

macro_rules! lean {
    ($($function:ident $chip:ident)*) => {$(
        #[no_mangle]
        extern "C" fn $function() -> *const Chip {
            static CHIP: Chip = chips::$chip::CHIP.for_properties_only();
            &CHIP
        }
    )*};
}

lean! {
    lean_ck_bq25630 bq25630
    lean_ck_axp2585 axp2585
    lean_ck_tc7734 tc7734
    lean_ck_ip6301 ip6301
    lean_ck_ip5312 ip5312
}

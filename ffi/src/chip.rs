//! The kinds of chip. Each is linked only if its function is called.

use cellkeeper_core::charger::Chip;
use cellkeeper_core::chips;

/// A kind of chip. An image holds only the drivers that it names.
pub struct ck_chip_t {
    _opaque: (),
}

fn handle(chip: &'static Chip) -> *const ck_chip_t {
    core::ptr::from_ref(chip).cast()
}

/// The Texas Instruments BQ25630, at address 0x6B. cellkeeper/bq25630.h has its own functions.
#[no_mangle]
pub extern "C" fn ck_bq25630() -> *const ck_chip_t {
    handle(&chips::bq25630::CHIP)
}

/// The X-Powers AXP2585, at address 0x34. cellkeeper/axp2585.h has its own functions.
#[no_mangle]
pub extern "C" fn ck_axp2585() -> *const ck_chip_t {
    handle(&chips::axp2585::CHIP)
}

/// The Toshiba TC7734FTG, at address 0x4E. cellkeeper/tc7734.h has its own functions.
#[no_mangle]
pub extern "C" fn ck_tc7734() -> *const ck_chip_t {
    handle(&chips::tc7734::CHIP)
}

/// The Injoinic IP6301, at address 0x30. cellkeeper/ip6301.h has its own functions.
#[no_mangle]
pub extern "C" fn ck_ip6301() -> *const ck_chip_t {
    handle(&chips::ip6301::CHIP)
}

/// The Injoinic IP5312, at address 0x75. cellkeeper/ip5312.h has its own functions.
#[no_mangle]
pub extern "C" fn ck_ip5312() -> *const ck_chip_t {
    handle(&chips::ip5312::CHIP)
}

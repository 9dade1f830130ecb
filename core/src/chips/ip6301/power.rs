//! Power-off and the watchdog.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Rounding, Scale};
use crate::charger::Charger;
use crate::chips::id::IP6301 as ID;
use crate::{Bus, Result};

/// Off, then the four codes of WDOG_TIM. A new period starts with a feed, since expiry cycles the system's power.
pub(super) const WATCHDOG: Scale = Scale::table(&[0, 500, 2000, 8000, 16_000]).rounding(Rounding::Timer).with(watchdog);

fn watchdog(device: &mut Device, _: Field, request: Option<i32>) -> i32 {
    const ON_AND_FED: i32 = (WDOG_EN.mask() | WDOG_CLR.mask()) as i32;
    match request {
        None => match device.read_byte(WDOG_TIM) {
            control if WDOG_EN.is_set(control) => 1 + WDOG_TIM.code_in(control.into()) as i32,
            _ => 0,
        },
        Some(0) => plain(device, WDOG_EN, request),
        Some(code) => plain(device, WDOG_EN.down_to(WDOG_TIM), Some(ON_AND_FED | (code - 1))),
    }
}

/// The chip has no button, so a plug-in must be able to wake it.
pub(super) fn enter_ship_mode(device: &mut Device) {
    device.write_field(VBUS_WKEN, 1);
    device.write_field(POFF_EN, 1);
}

/// Switches off the system rail and the bus. Only the LDO stays on.
///
/// Unlike [`Charger::enter_ship_mode`], it leaves [`Property::PowerOnByInputEnable`](super::Property) as it is.
pub fn power_off(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(POFF_EN, 1))
}

/// Forgets why the chip has switched off. Until then the reasons add up.
pub fn clear_power_off_reasons(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        const REASONS: Field = EN_POFF.with_next_register();
        let seen = device.read(REASONS);
        device.write(REASONS, seen);
    })
}

//! Power-off and the watchdog.

use super::registers::*;
use super::ID;
use crate::charger::device::Device;
use crate::charger::scale::{Hooks, Rounding, Scale};
use crate::charger::Charger;
use crate::{Bus, Result};

/// Off, then the four codes of WDOG_TIM. A new period starts with a feed, since expiry cycles the system's power.
pub(super) const WATCHDOG: Scale = Scale::table(&[0, 500, 2000, 8000, 16_000]).rounding(Rounding::Timer).with(&Hooks {
    read: |device, period| {
        let [control] = device.read_array(period.register)?;
        Ok(if WDOG_EN.is_set(control) { 1 + period.code_in(control.into()) as i32 } else { 0 })
    },
    write: |device, _, code| match code {
        0 => device.write_field(WDOG_EN, 0),
        _ => device.write_field(WDOG_EN.down_to(WDOG_TIM), (WDOG_EN.mask() | WDOG_CLR.mask()) as i32 | (code - 1)),
    },
});

/// The chip has no button, so a plug-in must be able to wake it.
pub(super) fn enter_ship_mode(device: &mut Device) -> Result {
    device.write_field(VBUS_WKEN, 1)?;
    device.write_field(POFF_EN, 1)
}

/// Switches off the system rail and the bus. Only the LDO stays on.
///
/// Unlike [`Charger::enter_ship_mode`], it leaves [`Property::PowerOnByInputEnable`](super::Property) as it is.
pub fn power_off(charger: &mut Charger<impl Bus>) -> Result {
    charger.device_of(ID)?.write_field(POFF_EN, 1)
}

/// Forgets why the chip has switched off. Until then the reasons add up.
pub fn clear_power_off_reasons(charger: &mut Charger<impl Bus>) -> Result {
    let device = &mut charger.device_of(ID)?;
    let [first, second] = device.read_array(EN_POFF.register)?;
    device.write(&[EN_POFF.register, first, second])
}

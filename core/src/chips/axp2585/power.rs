//! Ship mode, system power-off and reset.

use super::registers::*;
use super::ID;
use crate::charger::device::Device;
use crate::charger::Charger;
use crate::{Bus, Error, Result};

/// With an input present the system would run on, and only charging would stop.
pub(super) fn enter_ship_mode(device: &mut Device) -> Result {
    if device.is_set(VBUS_ATTACHED)? {
        return Err(Error::Interlock);
    }
    // After a wake by the button the bit is still set, and only setting it afresh opens the switch.
    if device.is_set(BATFET_DIS)? {
        device.write_field(BATFET_DIS, 0)?;
        device.bus.delay_us(10_000);
    }
    device.write_field(BATFET_DIS, 1)
}

/// Tells the power manager on the PWRON pin to switch the system off. Once it has, the chip resets as in
/// [`reset_registers`].
pub fn power_off(charger: &mut Charger<impl Bus>) -> Result {
    charger.device_of(ID)?.write_field(POWER_OFF, 1)
}

/// Enables the input, charging and termination, restarts the safety timers, and returns the timers, the watchdog, the
/// minimum system voltage, the boost and the LED's output to their defaults. The charge voltage and currents stay.
pub fn reset_registers(charger: &mut Charger<impl Bus>) -> Result {
    charger.device_of(ID)?.write_field(REG_RST, 1)
}

/// Forgets why the system was last switched off.
pub fn clear_power_off_reasons(charger: &mut Charger<impl Bus>) -> Result {
    const REASONS: u8 = OFF_BY_WD.write_as_zero;
    let device = &mut charger.device_of(ID)?;
    // The datasheet does not say whether 1 or 0 clears them, so both are tried.
    for kept in [0xFF, !REASONS] {
        let [seen] = device.read_array(OFF_BY_WD.register)?;
        if seen & REASONS != 0 {
            device.write(&[OFF_BY_WD.register, seen & kept])?;
        }
    }
    Ok(())
}

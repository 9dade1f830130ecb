//! Ship mode, system power-off and reset.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::Charger;
use crate::chips::id::AXP2585 as ID;
use crate::{Bus, Result};

/// With an input present the system would run on, and only charging would stop.
pub(super) fn enter_ship_mode(device: &mut Device) {
    device.require(VBUS_ATTACHED, false);
    // After a wake by the button the bit is still set, and only setting it afresh opens the switch.
    if withdraw_ship_request(device) {
        device.delay_us(10_000);
    }
    device.write_field(BATFET_DIS, 1);
}

/// Tells whether there was one.
pub(super) fn withdraw_ship_request(device: &mut Device) -> bool {
    let requested = device.is_set(BATFET_DIS);
    if requested {
        device.write_field(BATFET_DIS, 0);
    }
    requested
}

/// Tells the power manager on the PWRON pin to switch the system off. Once it has, the chip resets as in
/// [`reset_registers`].
pub fn power_off(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(POWER_OFF, 1))
}

/// Enables the input, charging and termination, restarts the safety timers, and returns the timers, the watchdog, the
/// minimum system voltage, the boost and the LED's output to their defaults. The charge voltage and currents stay.
pub fn reset_registers(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(REG_RST, 1))
}

/// Forgets why the system was last switched off.
pub fn clear_power_off_reasons(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        const REASONS: u32 = OFF_BY_WD.mask() | OFF_BY_SOFTWARE.mask();
        // The datasheet does not say whether 1 or 0 clears them, so both are tried.
        for kept in [0xFF, !REASONS] {
            let seen = device.read(OFF_BY_WD);
            if seen & REASONS != 0 {
                device.write(OFF_BY_WD, seen & kept);
            }
        }
    })
}

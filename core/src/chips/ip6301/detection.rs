//! The test for a battery, which the datasheet wants run before charging is enabled.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::{Charger, Presence};
use crate::chips::id::IP6301 as ID;
use crate::{Bus, Result};

/// The datasheet waits on a bit that is in no register. This is twice what other firmware waits.
const DETECTION_US: u32 = 100_000;

/// Tests whether there is a battery, and blocks for 100 ms. With charging enabled it is
/// [`Interlock`](crate::Error::Interlock).
pub fn detect_battery(charger: &mut Charger<impl Bus>) -> Result<Presence> {
    charger.run_on(ID, |device| {
        start(device);
        device.delay_us(DETECTION_US);
        finish(device)
    })
}

/// Starts that test without blocking. Let 100 ms pass before [`finish_battery_detection`].
pub fn start_battery_detection(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, start)
}

/// Ends the test, and gives its result. With no test under way it is [`Interlock`](crate::Error::Interlock), and also if
/// charging has been enabled since, which spoils the result.
pub fn finish_battery_detection(charger: &mut Charger<impl Bus>) -> Result<Presence> {
    charger.run_on(ID, finish)
}

fn start(device: &mut Device) {
    device.require(CHG_EN, false);
    device.write_field(BATEXT_GATE, 1);
    device.write_field(EN_BATEXT_DT, 1);
}

fn finish(device: &mut Device) -> Presence {
    device.require(EN_BATEXT_DT, true);
    let presence = if device.is_set(BATEXT_OK) { Presence::Present } else { Presence::Absent };
    device.write_field(EN_BATEXT_DT, 0);
    device.require(CHG_EN, false);
    presence
}

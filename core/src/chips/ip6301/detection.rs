//! The test for a battery, which the datasheet wants run before charging is enabled.

use super::registers::*;
use super::ID;
use crate::charger::device::Device;
use crate::charger::{Charger, Presence};
use crate::{Bus, Error, Result};

/// The datasheet waits on a bit that is in no register. This is twice what other firmware waits.
const DETECTION_US: u32 = 100_000;

/// Tests whether there is a battery, and blocks for 100 ms. With charging enabled it is [`Error::Interlock`].
pub fn detect_battery(charger: &mut Charger<impl Bus>) -> Result<Presence> {
    let device = &mut charger.device_of(ID)?;
    start(device)?;
    device.bus.delay_us(DETECTION_US);
    finish(device)
}

/// Starts that test without blocking. Let 100 ms pass before [`finish_battery_detection`].
pub fn start_battery_detection(charger: &mut Charger<impl Bus>) -> Result {
    start(&mut charger.device_of(ID)?)
}

/// Ends the test, and gives its result. With no test under way it is [`Error::Interlock`], and also if charging has
/// been enabled since, which spoils the result.
pub fn finish_battery_detection(charger: &mut Charger<impl Bus>) -> Result<Presence> {
    finish(&mut charger.device_of(ID)?)
}

fn start(device: &mut Device) -> Result {
    if device.is_set(CHG_EN)? {
        return Err(Error::Interlock);
    }
    device.write_field(BATEXT_GATE, 1)?;
    device.write_field(EN_BATEXT_DT, 1)
}

fn finish(device: &mut Device) -> Result<Presence> {
    if !device.is_set(EN_BATEXT_DT)? {
        return Err(Error::Interlock);
    }
    let present = device.is_set(BATEXT_OK)?;
    device.write_field(EN_BATEXT_DT, 0)?;
    if device.is_set(CHG_EN)? {
        return Err(Error::Interlock);
    }
    Ok(if present { Presence::Present } else { Presence::Absent })
}

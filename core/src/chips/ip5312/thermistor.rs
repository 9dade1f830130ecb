//! The thermistor, which gives a zone and no temperature.

use super::registers::*;
use super::Zone;
use crate::charger::device::Device;
use crate::charger::scale::{Hooks, Scale, GAP, SWITCH};
use crate::{Error, Result};

/// The codes of NTC_IN.
pub(super) const HOT: u32 = 0b000;
pub(super) const COLD: u32 = 0b111;

pub(super) const ZONE: Scale =
    Scale::choice(&[Zone::Hot as i32, GAP, GAP, GAP, Zone::Warm as i32, GAP, Zone::Normal as i32, Zone::Cold as i32])
        .with(&Hooks::reader(|device, field| {
            if !is_watched(device)? {
                return Err(Error::Interlock);
            }
            if !device.is_set(NTC_SC)? {
                return Err(Error::Sensor);
            }
            device.read_field(field)
        }));

/// It protects the cell only while the chip watches the pin at all. Off leaves the boost its protection.
pub(super) const ENABLE: Scale = SWITCH.with(&Hooks {
    read: |device, field| Ok((is_watched(device)? && device.is_set(field)?).into()),
    write: |device, field, on| {
        if on != 0 {
            if device.is_set(NTC_SEL)? {
                return Err(Error::Interlock);
            }
            device.write_field(EN_NTC, 1)?;
        }
        device.write_field(field, on)
    },
});

/// Whether the thermistor's status means anything.
pub(super) fn is_watched(device: &mut Device) -> Result<bool> {
    Ok(device.is_set(EN_NTC)? && !device.is_set(NTC_SEL)?)
}

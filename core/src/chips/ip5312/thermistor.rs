//! The thermistor, which gives a zone and no temperature.

use super::registers::*;
use super::values::Zone;
use crate::charger::access::device::Device;
use crate::charger::driver::scale::{plain, Scale, GAP, SWITCH};
use crate::Error;

/// The codes of NTC_IN.
pub(super) const HOT: u32 = 0b000;
pub(super) const COLD: u32 = 0b111;

pub(super) const ZONE: Scale =
    Scale::choice(&[Zone::Hot as i32, GAP, GAP, GAP, Zone::Warm as i32, GAP, Zone::Normal as i32, Zone::Cold as i32])
        .with(|device, field, _| {
            if !is_watched(device) {
                return device.fail(Error::Interlock);
            }
            if !device.is_set(NTC_SC) {
                return device.fail(Error::Sensor);
            }
            device.read_field(field)
        });

/// It protects the cell only while the chip watches the pin at all. Off leaves the boost its protection.
pub(super) const ENABLE: Scale = SWITCH.with(|device, field, request| {
    match request {
        None if !is_watched(device) => return 0,
        Some(1) => {
            device.require(NTC_SEL, false);
            device.write_field(EN_NTC, 1);
        }
        _ => {}
    }
    plain(device, field, request)
});

/// Whether the thermistor's status means anything.
pub(super) fn is_watched(device: &mut Device) -> bool {
    device.is_set(EN_NTC) && !device.is_set(NTC_SEL)
}

//! The limits that take more than one plain write.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale};
use crate::Error;

/// The chip's behaviour is undefined if a charge setting changes under way, so charging stops around the write. After a
/// failure it stays stopped.
pub(super) fn paused(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let held = device.read_field(field);
    if let Some(code) = request.filter(|&code| code != held) {
        let charging = device.is_set(CHG_EN);
        if charging {
            device.write_field(CHG_EN, 0);
        }
        device.write_field(field, code);
        if charging {
            device.write_field(CHG_EN, 1);
        }
    }
    held
}

/// The code in VBUSOCH_SET for no limit.
const UNLIMITED: i32 = 7;
const CLAMP_MA: [u16; UNLIMITED as usize] = [100, 500, 900, 1200, 1500, 1800, 2000];
/// For each of those, the highest code of ISET_VBUS that does not exceed it.
const LOOP_WITHIN_CLAMP: [u8; UNLIMITED as usize] = [0, 1, 2, 2, 3, 4, 4];

pub(super) const CLAMP_CURRENT: Scale = Scale::computed(
    |_, code| CLAMP_MA.get(code as usize).map_or(i32::MAX, |&ma| i32::from(ma) * 1000),
    0,
    UNLIMITED as i16 - 1,
);

pub(super) fn clamp_enable(device: &mut Device, clamp: Field, request: Option<i32>) -> i32 {
    device.switch_limit(clamp, UNLIMITED, 1, request)
}

/// The path's clamp bounds all that the chip draws. The charger's loop goes at or below it, to back off first. It shares
/// its registers with charge settings, which a spoilt write would change.
pub(super) const INPUT_CURRENT: Scale = CLAMP_CURRENT.with(|device, clamp, request| {
    if let Some(code) = request {
        let Some(&within) = LOOP_WITHIN_CLAMP.get(code as usize) else { return device.fail(Error::Range) };
        paused(device, ISET_VBUS, Some(within.into()));
        paused(device, EN_IBUSLP, Some(1));
    }
    plain(device, clamp, request)
});

/// The limit reads back from the clamp alone, so this restores the loop. It writes nothing if that is in place.
pub(super) fn match_loop_to_clamp(device: &mut Device) {
    if let Some(&within) = LOOP_WITHIN_CLAMP.get(device.read_field(VBUSOCH_SET) as usize) {
        paused(device, ISET_VBUS, Some(within.into()));
    }
}

pub(super) const LOOP_VOLTAGE: Scale = Scale::linear(4_650_000, 50_000, 0, 3);

/// The charger's loop acts at this voltage. The path's clamp goes at or below it: to 4.6, 4.7, 4.7 or 4.8 V.
pub(super) const INPUT_VOLTAGE: Scale = LOOP_VOLTAGE.with(|device, threshold, request| {
    let Some(code) = request else { return device.read_field(threshold) };
    device.write_field(EN_VBUSUV_SET, (code + 3) >> 1);
    device.write_field(threshold, code);
    device.write_field(EN_VILP, 1);
    code
});

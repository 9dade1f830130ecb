//! The limits that take more than one plain write.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale};
use crate::{Error, Result};

/// The chip's behaviour is undefined if a charge setting changes under way, so charging stops around the write. After a
/// failure it stays stopped.
pub(super) const PAUSED: Hooks = Hooks::writer(|device, field, code| {
    if device.read_field(field)? == code {
        return Ok(());
    }
    if !device.is_set(CHG_EN)? {
        return device.write_field(field, code);
    }
    device.write_field(CHG_EN, 0)?;
    device.write_field(field, code)?;
    device.write_field(CHG_EN, 1)
});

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

pub(super) const CLAMP_ENABLE: Hooks = Hooks {
    read: |device, clamp| Ok((device.read_field(clamp)? != UNLIMITED).into()),
    write: |device, clamp, on| match (on, device.read_field(clamp)?) {
        (0, _) => device.write_field(clamp, UNLIMITED),
        (_, UNLIMITED) => device.write_field(clamp, 1),
        _ => Ok(()),
    },
};

/// The path's clamp bounds all that the chip draws. The charger's loop goes at or below it, to back off first.
pub(super) const INPUT_CURRENT: Scale = CLAMP_CURRENT.with(&Hooks::writer(|device, clamp, code| {
    let within = LOOP_WITHIN_CLAMP.get(code as usize).ok_or(Error::Range)?;
    write_loop(device, ISET_VBUS, (*within).into(), EN_IBUSLP)?;
    device.write_field(clamp, code)
}));

/// The limit reads back from the clamp alone, so this restores the loop. It writes nothing if that is in place.
pub(super) fn match_loop_to_clamp(device: &mut Device) -> Result {
    match LOOP_WITHIN_CLAMP.get(device.read_field(VBUSOCH_SET)? as usize).map(|&code| code.into()) {
        Some(within) if device.read_field(ISET_VBUS)? != within => device.write_field(ISET_VBUS, within),
        _ => Ok(()),
    }
}

pub(super) const LOOP_VOLTAGE: Scale = Scale::linear(4_650_000, 50_000, 0, 3);

/// The charger's loop acts at this voltage. The path's clamp goes at or below it: to 4.6, 4.7, 4.7 or 4.8 V.
pub(super) const INPUT_VOLTAGE: Scale = LOOP_VOLTAGE.with(&Hooks::writer(|device, threshold, code| {
    device.write_field(EN_VBUSUV_SET, (code + 3) >> 1)?;
    write_loop(device, threshold, code, EN_VILP)
}));

fn write_loop(device: &mut Device, threshold: Field, code: i32, enable: Field) -> Result {
    device.write_field(threshold, code)?;
    device.write_field(enable, 1)
}

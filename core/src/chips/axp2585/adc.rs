//! The ADC: switching channels on, and knowing when they have a sample.
//!
//! There is no done bit and the driver has no clock, so the time of a first conversion is counted in delays.

use super::registers::*;
use super::WAITS_OWED;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, SWITCH};
use crate::{Error, Result};

pub(super) const FULL_SCALE: i16 = 0xFFF;
pub(super) const PIN_STEP_UV: i32 = 800;
const CURRENT_STEP_UA: i32 = 2000;

/// One period at the slowest rate. The die temperature takes four.
const WAIT_US: u32 = 10_000;

pub(super) const ENABLE: Scale = SWITCH.with(&Hooks::writer(|device, channel, on| match on {
    0 => device.write_field(channel, 0),
    _ => switch_on(device, channel.mask() as u8).map(drop),
}));

pub(super) const BATTERY_VOLTAGE: Scale = Scale::linear(0, 1200, 0, FULL_SCALE)
    .with(&Hooks::reader(|device, high| converted(sample(device, VBAT_ADC_EN.mask() as u8, high)?)));

pub(super) const DIE_TEMPERATURE: Scale =
    Scale::computed(|_, code| (code.wrapping_mul(425) >> 2) - 267_700, 0, FULL_SCALE)
        .with(&Hooks::reader(|device, high| converted(sample(device, TDIE_ADC_EN.mask() as u8, high)?)));

/// Both directions are read in one transfer, so that they belong to the same moment.
pub(super) const BATTERY_CURRENT: Scale = {
    const MAX_UA: i32 = CURRENT_STEP_UA * FULL_SCALE as i32;
    Scale::direct(-MAX_UA, MAX_UA).with(&Hooks::reader(|device, high| {
        settle(device, (ICHG_ADC_EN.mask() | IDCHG_ADC_EN.mask()) as u8)?;
        let [in_high, in_low, out_high, out_low] = device.read_array(high.register)?;
        Ok((join(in_high, in_low) - join(out_high, out_low)) * CURRENT_STEP_UA)
    }))
};

pub(super) const PIN_VOLTAGE: Scale = Scale::linear(0, PIN_STEP_UV, 0, FULL_SCALE).with(&Hooks::reader(sample_pin));

/// The result for the TS or the GPADC pin.
pub(super) fn sample_pin(device: &mut Device, high: Field) -> Result<i32> {
    sample(device, if high.register == TS_H.register { TS_ADC_EN.mask() } else { GPADC_EN.mask() } as u8, high)
}

/// A 12-bit result. The chip wants the high byte read first.
pub(super) fn read_result(device: &mut Device, high: Field) -> Result<i32> {
    device.read_array(high.register).map(|[high, low]| join(high, low))
}

/// For a result that is zero only before the first conversion.
pub(super) fn converted(code: i32) -> Result<i32> {
    Some(code).filter(|&code| code != 0).ok_or(Error::NotReady)
}

/// Switches on these bits of the enable register, and tells whether any was off.
pub(super) fn switch_on(device: &mut Device, channels: u8) -> Result<bool> {
    let [enabled] = device.read_array(TS_ADC_EN.register)?;
    let off = channels & !enabled;
    if off != 0 {
        // Before the write, which may take effect even if it fails.
        device.state.memory[WAITS_OWED] |= if TDIE_ADC_EN.is_set(off) { 0b1111 } else { 0b1 };
        device.write(&[TS_ADC_EN.register, enabled | channels])?;
    }
    Ok(off != 0)
}

fn join(high: u8, low: u8) -> i32 {
    i32::from(high) << 4 | VBAT_L.code_in(low.into()) as i32
}

fn sample(device: &mut Device, channel: u8, high: Field) -> Result<i32> {
    settle(device, channel)?;
    read_result(device, high)
}

fn settle(device: &mut Device, channels: u8) -> Result {
    if switch_on(device, channels)? {
        return Err(Error::NotReady);
    }
    if device.state.memory[WAITS_OWED] != 0 {
        device.drop_snapshot();
        device.bus.delay_us(WAIT_US);
        device.state.memory[WAITS_OWED] >>= 1;
    }
    match device.state.memory[WAITS_OWED] {
        0 => Ok(()),
        _ => Err(Error::NotReady),
    }
}

//! The ADC. It has no done bit, but a battery channel that has a sample is never at its reset code of 0.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, SWITCH};
use crate::{Error, Result};

const STEP_UV: i32 = 15_625;
/// The datasheet gives only the 500 kHz clock. This is 1000 of its periods.
const CONVERSION_US: u32 = 2000;
const ADC_FUNCTION: i32 = 0;

pub(super) const ENABLE: Scale = SWITCH.with(&Hooks::writer(|device, channel, on| match on {
    0 => device.write_field(channel, 0),
    _ => switch_on(device, channel.mask() as u8).map(drop),
}));

pub(super) const BATTERY_VOLTAGE: Scale =
    Scale::linear(500_000 + STEP_UV / 2, STEP_UV, 1, 255).with(&Hooks::reader(|device, result| {
        require_on(device, VBAT_ADC_EN.mask() as u8)?;
        Some(device.read_field(result)?).filter(|&code| code != 0).ok_or(Error::NotReady)
    }));

pub(super) const BATTERY_CURRENT: Scale =
    Scale::direct(-discharge_ua(255), charge_ua(255)).with(&Hooks::reader(|device, _| {
        require_on(device, (IBAT_ADC_EN.mask() | ICHG_ADC_EN.mask()) as u8)?;
        match device.read_array(ADC_DATA_IBAT.register)? {
            [0, 0] => Err(Error::NotReady),
            [discharge, charge] => Ok(charge_ua(charge) - discharge_ua(discharge)),
        }
    }));

const PIN: Hooks = Hooks::reader(sample_pin);
/// The printed formula adds 500 mV, as for the cell, but only taking it away gives the pin's stated range.
pub(super) const PIN_VOLTAGE: Scale = Scale::linear(STEP_UV / 2 - 500_000, STEP_UV, 0, 255).with(&PIN);
pub(super) const PIN_COUNT: Scale = Scale::codes(255).with(&PIN);

const fn charge_ua(code: u8) -> i32 {
    (twice_above_uv(code, 750_000) / 6) as i32
}

const fn discharge_ua(code: u8) -> i32 {
    (twice_above_uv(code, 1_100_000) * 100 / 99) as i32
}

/// Twice the height of a code's middle above a channel's zero. Each current channel measures one direction only.
const fn twice_above_uv(code: u8, zero_uv: u32) -> u32 {
    (STEP_UV as u32 * (2 * code as u32 + 1)).saturating_sub(2 * zero_uv)
}

fn sample_pin(device: &mut Device, result: Field) -> Result<i32> {
    if device.read_field(IO1_MFP)? != ADC_FUNCTION {
        return Err(Error::Interlock);
    }
    require_on(device, GP1_ADC_EN.mask() as u8)?;
    device.read_field(result)
}

fn require_on(device: &mut Device, channels: u8) -> Result {
    match switch_on(device, channels)? {
        true => Err(Error::NotReady),
        false => Ok(()),
    }
}

/// Switches on these bits of the enable register, and tells whether any was off. It waits out any older result.
fn switch_on(device: &mut Device, channels: u8) -> Result<bool> {
    let [enabled] = device.read_array(VBAT_ADC_EN.register)?;
    let was_off = channels & !enabled != 0;
    if was_off {
        let written = device.write(&[VBAT_ADC_EN.register, enabled | channels]);
        device.bus.delay_us(CONVERSION_US);
        written?;
    }
    Ok(was_off)
}

//! The ADC. It has no done bit, but a battery channel that has a sample is never at its reset code of 0.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale, SWITCH};
use crate::Error;

const STEP_UV: i32 = 15_625;
/// The datasheet gives only the 500 kHz clock. This is 1000 of its periods.
const CONVERSION_US: u32 = 2000;
const ADC_FUNCTION: i32 = 0;

pub(super) const ENABLE: Scale = SWITCH.with(|device, channel, request| match request {
    Some(1) => switch_on(device, channel.mask()).into(),
    _ => plain(device, channel, request),
});

/// Its codes are one less than the chip's.
pub(super) const BATTERY_VOLTAGE: Scale =
    Scale::linear(500_000 + STEP_UV / 2 + STEP_UV, STEP_UV, 0, 254).with(|device, result, _| {
        require_on(device, VBAT_ADC_EN.mask());
        match device.read_field(result) {
            0 => device.fail(Error::NotReady),
            code => code - 1,
        }
    });

pub(super) const BATTERY_CURRENT: Scale = Scale::direct(-discharge_ua(255), charge_ua(255)).with(|device, _, _| {
    require_on(device, IBAT_ADC_EN.mask() | ICHG_ADC_EN.mask());
    match device.read_run(ADC_DATA_IBAT, 2).to_le_bytes() {
        [0, 0, ..] => device.fail(Error::NotReady),
        [discharge, charge, ..] => charge_ua(charge) - discharge_ua(discharge),
    }
});

/// The printed formula adds 500 mV, as for the cell, but only taking it away gives the pin's stated range.
pub(super) const PIN_VOLTAGE: Scale = Scale::linear(STEP_UV / 2 - 500_000, STEP_UV, 0, 255).with(sample_pin);
pub(super) const PIN_COUNT: Scale = Scale::codes(255).with(sample_pin);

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

fn sample_pin(device: &mut Device, result: Field, _: Option<i32>) -> i32 {
    if device.read_field(IO1_MFP) != ADC_FUNCTION {
        return device.fail(Error::Interlock);
    }
    require_on(device, GP1_ADC_EN.mask());
    device.read_field(result)
}

/// A supervisor on battery switches the channels off at each poll, so a later call might never find one on.
fn require_on(device: &mut Device, channels: u32) {
    if switch_on(device, channels) && !device.state.is_sparing {
        device.fail(Error::NotReady);
    }
}

/// Switches on these bits of the enable register, and tells whether any was off. It waits out any older result.
pub(super) fn switch_on(device: &mut Device, channels: u32) -> bool {
    let enabled = device.read(VBAT_ADC_EN);
    let was_off = channels & !enabled != 0 && device.is_ok();
    if was_off {
        device.write_bits(VBAT_ADC_EN, channels, channels);
        device.delay_even_after_failure_us(CONVERSION_US);
    }
    was_off
}

pub(super) fn stop(device: &mut Device) {
    device.hold(GP1_ADC_EN.down_to(VBAT_ADC_EN), 0);
}

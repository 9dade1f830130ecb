//! The ADC: switching channels on, and knowing when they have a sample.
//!
//! There is no done bit and the driver has no clock, so the time of a first conversion is counted in delays.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::access::state::Note;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale, SWITCH};
use crate::Error;

pub(super) const FULL_SCALE: i16 = 0xFFF;
pub(super) const PIN_STEP_UV: i32 = 800;
const CURRENT_STEP_UA: i32 = 2000;

/// One period at the slowest rate. The die temperature takes four.
const WAIT_US: u32 = 10_000;

/// A bit for each wait that remains until every channel that is on has a sample.
const WAITS_OWED: Note = Note(0);

pub(super) const ENABLE: Scale = SWITCH.with(|device, channel, request| match request {
    Some(1) => switch_on(device, channel.mask()) as i32,
    _ => plain(device, channel, request),
});

pub(super) const BATTERY_VOLTAGE: Scale = Scale::linear(0, 1200, 0, FULL_SCALE).with(sample_inner);

pub(super) const DIE_TEMPERATURE: Scale =
    Scale::computed(|_, code| (code.wrapping_mul(425) >> 2) - 267_700, 0, FULL_SCALE).with(sample_inner);

/// Both directions are read in one transfer, so that they belong to the same moment.
pub(super) const BATTERY_CURRENT: Scale = {
    const MAX_UA: i32 = CURRENT_STEP_UA * FULL_SCALE as i32;
    Scale::direct(-MAX_UA, MAX_UA).with(|device, both, _| {
        let word = sample(device, both, 4, ICHG_ADC_EN.mask() | IDCHG_ADC_EN.mask());
        (code_of(word) - code_of(word >> 16)) * CURRENT_STEP_UA
    })
};

pub(super) const PIN_VOLTAGE: Scale =
    Scale::linear(0, PIN_STEP_UV, 0, FULL_SCALE).with(|device, result, _| sample_pin(device, result));

/// The result for the TS or the GPADC pin.
pub(super) fn sample_pin(device: &mut Device, result: Field) -> i32 {
    code_of(sample(
        device,
        result,
        2,
        if result.register == TS_H.register { TS_ADC_EN.mask() } else { GPADC_EN.mask() },
    ))
}

/// The result for the cell's voltage or the die's temperature.
fn sample_inner(device: &mut Device, result: Field, _: Option<i32>) -> i32 {
    let channel = if result.register == VBAT_H.register { VBAT_ADC_EN.mask() } else { TDIE_ADC_EN.mask() };
    let word = sample(device, result, 2, channel);
    converted(device, word)
}

/// The 12 bits in the registers of a result.
pub(super) fn code_of(word: u32) -> i32 {
    ((word & 0xFF) << 4 | VBAT_L.code_in(word >> 8)) as i32
}

/// Like [`code_of`], for a result that is zero only before the first conversion.
pub(super) fn converted(device: &mut Device, word: u32) -> i32 {
    match code_of(word) {
        0 => device.fail(Error::NotReady),
        code => code,
    }
}

/// Switches on these bits of the enable register, and gives those that were off.
pub(super) fn switch_on(device: &mut Device, channels: u32) -> u32 {
    let enabled = device.read(TS_ADC_EN);
    let off = channels & !enabled;
    if off != 0 {
        // Before the write, which may take effect even if it fails.
        owe_waits(device, if off & TDIE_ADC_EN.mask() != 0 { 0b1111 } else { 0b1 });
        device.write_bits(TS_ADC_EN, channels, channels);
    }
    off
}

pub(super) fn owe_waits(device: &mut Device, waits: u16) {
    device.set_note(WAITS_OWED, device.note(WAITS_OWED) | waits);
}

/// Reads the `len` registers of a result, once these channels have settled. The chip wants the high byte read first.
fn sample(device: &mut Device, result: Field, len: usize, channels: u32) -> u32 {
    let mut settled = switch_on(device, channels) == 0;
    let owed = device.note(WAITS_OWED);
    if settled && owed != 0 {
        device.delay_us(WAIT_US);
        device.set_note(WAITS_OWED, owed >> 1);
        settled = owed >> 1 == 0;
    }
    device.fail_if(!settled, Error::NotReady);
    device.read_run(result, len)
}

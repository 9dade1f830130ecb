//! The ADC: starting it, and knowing when a result register holds a valid sample.
//!
//! Continuous conversion has no done bit, so the ADC always starts with one one-shot conversion, and runs on from there.

use super::registers::*;
use crate::charger::device::{plain, Device};
use crate::charger::field::Field;
use crate::charger::scale::{Scale, INVERTED};
use crate::charger::thermistor::{MAX_MDEGC, MIN_MDEGC};
use crate::Error;

pub(super) const LOW_VOLTAGE: Scale = Scale::linear(0, 1250, 0, 4000).with(sample);
pub(super) const HIGH_VOLTAGE: Scale = Scale::linear(0, 5000, 0, 4000).with(sample);
pub(super) const TEMPERATURE: Scale = Scale::direct(MIN_MDEGC, MAX_MDEGC).with(|device, field, request| {
    let code = sample(device, field, request);
    device.temperature_mdegc(|_, network| network.divider_ohm(code as u32, 1024))
});

pub(super) fn enable(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    if request != Some(1) {
        return plain(device, field, request);
    }
    let control = device.read(EN_ADC);
    start(device, control, 0);
    1
}

pub(super) const CHANNEL_SWITCH: Scale = INVERTED.with(discard_results_on_write);

pub(super) fn discard_results_on_write(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    if request.is_some() {
        note_channels(device, 0, !0);
    }
    plain(device, field, request)
}

/// The chip's own rate bit is also set during the first conversion, so the caller's choice is kept here.
pub(super) fn one_shot(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    if request == Some(1) {
        device.write_field(field, 1);
    }
    if let (Some(on), Some(memory)) = (request, device.memory()) {
        memory[WANTS_ONE_SHOT] = on;
    }
    device.state.memory()[WANTS_ONE_SHOT]
}

const WANTS_ONE_SHOT: usize = 0;
/// The channels whose result of the last one-shot conversion has not been handed out.
const UNREAD: usize = 1;
/// The channels that have been off since it began, whose result is old even if they are on again.
const OLD: usize = 2;
/// The last voltage's code, and how often it has repeated.
const LAST_VBAT: usize = 3;
const REPEATS: usize = 4;

const CONTROL_AND_CHANNELS: Field = span(EN_ADC, 3);
const CHANNELS: Field = span(DIS_TS_ADC, 2);

const RUN: u32 = EN_ADC.mask();
const SINGLE: u32 = ADC_RATE.mask();
const TS: u32 = DIS_TS_ADC.mask();
const VBAT: u32 = DIS_VBAT_ADC.mask();

/// The position of each channel's bit in the two disable registers, in the order of the result registers.
static DISABLE_BITS: [u8; 10] = [
    8 + DIS_CC1_ADC.lsb(),
    8 + DIS_CC2_ADC.lsb(),
    DIS_IBUS_ADC.lsb(),
    DIS_IBAT_ADC.lsb(),
    DIS_VBUS_ADC.lsb(),
    DIS_VPMID_ADC.lsb(),
    DIS_VBAT_ADC.lsb(),
    DIS_VSYS_ADC.lsb(),
    DIS_TS_ADC.lsb(),
    DIS_TDIE_ADC.lsb(),
];

/// On a battery below 3.2 V the whole ADC freezes if the TS channel is on. This code is 3.5 V, to allow for load steps.
const LOWEST_VBAT_WITH_TS: i32 = 2800;
/// In the register's word: the current changed direction during the conversion.
const IBAT_ABORTED: i32 = -0x8000;
/// How often a voltage must repeat to be taken as frozen.
const FROZEN_REPEATS: i32 = 7;

pub(super) fn sample(device: &mut Device, field: Field, _: Option<i32>) -> i32 {
    let index = usize::from(field.register() / 2).wrapping_sub(usize::from(CC1_ADC.register() / 2));
    let Some(channel) = DISABLE_BITS.get(index).map(|&bit| 1u32.wrapping_shl(bit.into())) else { return 0 };
    if u32::from(device.state.snapshot.note) & channel == 0 && !prepare(device, channel) {
        device.fail(Error::NotReady);
    }
    // The signed results are those that reach bit 15.
    let code = i32::from((device.read_field(field) << field.lsb()) as i16);
    device.fail_if(code == IBAT_ABORTED && field.register() == IBAT_ADC.register(), Error::NotReady);
    code >> field.lsb()
}

/// Brings the ADC a step closer to a valid result for this channel, and tells whether there is one.
#[inline(always)]
fn prepare(device: &mut Device, channel: u32) -> bool {
    let status = device.read(PG_STAT);
    let control = device.read(CONTROL_AND_CHANNELS);
    let disabled = control >> 8 & 0xFFFF;

    let mut wanted = disabled & !channel;
    if status & PG_STAT.mask() == 0 && wanted & TS == 0 {
        wanted = wanted & !VBAT | thermistor_ban(device, channel, control & (RUN | SINGLE));
    }
    let Some(memory) = device.memory() else { return false };
    // A plug-in turns the thermistor channel on by itself.
    memory[OLD] |= (disabled | wanted) as i32;
    if wanted != disabled {
        device.write(CHANNELS, wanted);
    }

    let Some(memory) = device.memory() else { return false };
    let finished = control & (RUN | SINGLE) == SINGLE
        && status & ADC_DONE_STAT.mask() != 0
        && memory[UNREAD] as u32 & channel != 0;
    if memory[OLD] as u32 & !wanted != 0 || (control & RUN == 0 && !finished) {
        start(device, control, wanted);
        return false;
    }
    if finished {
        memory[UNREAD] ^= channel as i32;
        if memory[WANTS_ONE_SHOT] == 0 {
            device.write(EN_ADC, control ^ (RUN | SINGLE));
        }
    } else if control & SINGLE != 0 {
        return false;
    } else if device.state.snapshot.is_valid() {
        // The rest of this poll can take any running channel as it is.
        device.state.snapshot.note = !disabled as u16;
    }
    wanted & channel == 0
}

/// On the battery alone: the bit that turns the thermistor channel off, if the ADC could freeze with it on.
///
/// A load step can take the cell past both voltages between two reads. Only a result that never changes shows that.
/// The suspicion lasts through one read of another channel, so that the voltage gets time to move before TS is tried.
#[inline(never)]
fn thermistor_ban(device: &mut Device, channel: u32, mode: u32) -> u32 {
    let vbat = device.read_field(VBAT_ADC);
    let Some(memory) = device.memory() else { return 0 };
    let (repeats, is_voltage_read) = (memory[REPEATS], channel == VBAT && mode == RUN);
    if is_voltage_read || repeats >= FROZEN_REPEATS {
        memory[REPEATS] = if is_voltage_read && memory[LAST_VBAT] == vbat { repeats.wrapping_add(1) } else { 0 };
        memory[LAST_VBAT] = vbat;
    }
    if mode == 0 || vbat < LOWEST_VBAT_WITH_TS || repeats >= FROZEN_REPEATS {
        TS
    } else {
        0
    }
}

/// Stops the ADC first, since a conversion under way may have passed a channel that was off.
#[inline(always)]
fn start(device: &mut Device, control: u32, disabled: u32) {
    note_channels(device, 0, !0);
    device.write(EN_ADC, control & !RUN);
    device.write(EN_ADC, control | RUN | SINGLE);
    note_channels(device, !0, disabled);
}

#[inline(always)]
fn note_channels(device: &mut Device, unread: u32, old: u32) {
    if let Some(memory) = device.memory() {
        (memory[UNREAD], memory[OLD]) = (unread as i32, old as i32);
    }
}

pub(super) fn stop(device: &mut Device) {
    note_channels(device, 0, !0);
    if device.is_set(EN_ADC) {
        device.write_field(EN_ADC, 0);
    }
}

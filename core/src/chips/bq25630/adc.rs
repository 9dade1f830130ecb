//! The ADC: starting it, and knowing when a result register holds a valid sample.
//!
//! Continuous conversion has no done bit, so the ADC always starts with one one-shot conversion, and runs on from there.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::access::state::Note;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{self, plain, temperature_mdegc, Scale, INVERTED};
use crate::Error;

pub(super) const LOW_VOLTAGE: Scale = Scale::linear(0, 1250, 0, 4000).with(sample);
pub(super) const HIGH_VOLTAGE: Scale = Scale::linear(0, 5000, 0, 4000).with(sample);
pub(super) const TEMPERATURE: Scale = scale::TEMPERATURE.with(|device, field, request| {
    let code = sample(device, field, request);
    temperature_mdegc(device, device.state.thermistor.divider_ohm(code as u32, 1024))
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
        discard_results(device);
    }
    plain(device, field, request)
}

/// The chip's own rate bit is also set during the first conversion, so the caller's choice is kept here.
pub(super) fn one_shot(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    if request == Some(1) {
        device.write_field(field, 1);
    }
    if let Some(on) = request {
        device.set_note(WANTS_ONE_SHOT, on as u16);
    }
    device.note(WANTS_ONE_SHOT).into()
}

const WANTS_ONE_SHOT: Note = Note(0);
/// The channels whose result of the last one-shot conversion has not been handed out.
pub(super) const UNREAD: Note = Note(1);
/// The channels that have been off since it began, whose result is old even if they are on again.
const OLD: Note = Note(2);
/// The last voltage's code, and how often it has repeated.
pub(super) const LAST_VBAT: Note = Note(3);
const REPEATS: Note = Note(4);
/// The channels that a direct read is waiting for, while a supervisor keeps the ADC off.
pub(super) const ASKED: Note = Note(5);
/// Zero unless the last conversion is one that such a supervisor has yet to fetch.
pub(super) const SHOT: Note = Note(6);
/// The time from the last start to the last poll. It saturates.
pub(super) const AGE_MS: Note = Note(7);

/// The two disable registers, which follow that of EN_ADC.
pub(super) const CHANNELS: Field = DIS_TS_ADC.with_next_register();

pub(super) const RUN: u32 = EN_ADC.mask();
pub(super) const SINGLE: u32 = ADC_RATE.mask();
pub(super) const TS: u32 = DIS_TS_ADC.mask();
pub(super) const VBAT: u32 = DIS_VBAT_ADC.mask();
pub(super) const IBAT: u32 = DIS_IBAT_ADC.mask();

/// The position of each channel's bit in the two disable registers, in the order of the result registers.
static DISABLE_BITS: [u8; 10] = [
    8 + DIS_CC1_ADC.lsb,
    8 + DIS_CC2_ADC.lsb,
    DIS_IBUS_ADC.lsb,
    DIS_IBAT_ADC.lsb,
    DIS_VBUS_ADC.lsb,
    DIS_VPMID_ADC.lsb,
    DIS_VBAT_ADC.lsb,
    DIS_VSYS_ADC.lsb,
    DIS_TS_ADC.lsb,
    DIS_TDIE_ADC.lsb,
];

/// On a battery below 3.2 V the whole ADC freezes if the TS channel is on. This code is 3.5 V, to allow for load steps.
const LOWEST_VBAT_WITH_TS: u16 = 2800;
/// In the register's word: the current changed direction during the conversion.
const IBAT_ABORTED: i32 = -0x8000;
/// How often a voltage must repeat to be taken as frozen.
const FROZEN_REPEATS: u16 = 7;

pub(super) fn sample(device: &mut Device, field: Field, _: Option<i32>) -> i32 {
    let index = usize::from(field.register / 2).wrapping_sub(usize::from(CC1_ADC.register / 2));
    let Some(channel) = DISABLE_BITS.get(index).map(|&bit| 1u32.wrapping_shl(bit.into())) else { return 0 };
    let is_ready = match device.ready_channels {
        Some(ready) => u32::from(ready) & channel != 0,
        None => prepare(device, channel),
    };
    if device.state.is_sparing && device.ready_channels.is_none() {
        let others = device.note(ASKED) & !channel as u16;
        device.set_note(ASKED, if is_ready { others } else { others | channel as u16 });
    }
    device.fail_if(!is_ready, Error::NotReady);
    // The signed results are those that reach bit 15.
    let code = i32::from((device.read_field(field) << field.lsb) as i16);
    device.fail_if(code == IBAT_ABORTED && field.register == IBAT_ADC.register, Error::NotReady);
    if channel == VBAT && device.state.is_sparing {
        device.set_note(LAST_VBAT, (code >> field.lsb) as u16);
    }
    code >> field.lsb
}

/// Brings the ADC a step closer to a valid result for this channel, and tells whether there is one.
fn prepare(device: &mut Device, channel: u32) -> bool {
    let status = device.read(PG_STAT);
    let control = device.read_run(EN_ADC, 3);
    let (mode, disabled) = (control & (RUN | SINGLE), control >> 8);

    let mut wanted = disabled & !channel;
    if status & PG_STAT.mask() == 0 && wanted & TS == 0 {
        wanted = wanted & !VBAT | thermistor_ban(device, channel, mode);
    }
    // A plug-in turns the thermistor channel on by itself.
    let old = u32::from(device.note(OLD)) | disabled | wanted;
    device.set_note(OLD, old as u16);
    if wanted != disabled {
        device.write_bits(CHANNELS, wanted ^ disabled, wanted);
    }

    let unread = u32::from(device.note(UNREAD));
    let finished = mode == SINGLE && status & ADC_DONE_STAT.mask() != 0 && unread & channel != 0;
    if old & !wanted != 0 || (mode & RUN == 0 && !finished) {
        let control = device.read_surely(EN_ADC);
        start(device, control, wanted);
        return false;
    }
    if finished {
        device.set_note(UNREAD, (unread & !channel) as u16);
        if device.note(WANTS_ONE_SHOT) == 0 && !device.state.is_sparing {
            device.write_bits(EN_ADC, RUN | SINGLE, RUN);
        }
    } else if mode != RUN {
        return false;
    } else if !device.snapshot.is_empty() && wanted & (VBAT | IBAT | TS) == 0 {
        // The rest of this poll can take its channels as they are.
        device.ready_channels = Some(!wanted as u16);
    }
    wanted & channel == 0
}

/// On the battery alone: the bit that turns the thermistor channel off, if the ADC could freeze with it on.
///
/// A load step can take the cell past both voltages between two reads. Only a result that never changes shows that.
/// The suspicion lasts through one read of another channel, so that the voltage gets time to move before TS is tried.
fn thermistor_ban(device: &mut Device, channel: u32, mode: u32) -> u32 {
    let vbat = device.read_field(VBAT_ADC) as u16;
    let (repeats, is_voltage_read) = (device.note(REPEATS), channel == VBAT && mode == RUN);
    if is_voltage_read || repeats >= FROZEN_REPEATS {
        let has_repeated = is_voltage_read && device.note(LAST_VBAT) == vbat;
        device.set_note(REPEATS, if has_repeated { repeats.saturating_add(1) } else { 0 });
        device.set_note(LAST_VBAT, vbat);
    }
    if mode == 0 || vbat < LOWEST_VBAT_WITH_TS || repeats >= FROZEN_REPEATS {
        TS
    } else {
        0
    }
}

/// Starts one conversion. One that is under way is stopped first, since it may have passed a channel that was off.
///
/// The chip clears EN_ADC at the end, so this is not read back. A start that is lost shows at the next measurement.
pub(super) fn start(device: &mut Device, control: u32, disabled: u32) {
    discard_results(device);
    if control & RUN != 0 {
        device.state.is_brisk = false;
        device.write_field(EN_ADC, 0);
    }
    device.write(EN_ADC, control | RUN | SINGLE);
    device.set_note(UNREAD, u16::MAX);
    device.set_note(OLD, disabled as u16);
    device.set_note(AGE_MS, 0);
}

/// Whether this poll has started a conversion, which outlasts the poll on any bus that is fast enough to need pauses.
pub(super) fn has_just_started(device: &mut Device) -> bool {
    device.note(AGE_MS) == 0 && device.is_set(EN_ADC)
}

/// Without the rate bit, the next start knows that the last voltage may be of any age.
pub(super) fn stop(device: &mut Device) {
    discard_results(device);
    device.state.is_brisk = false;
    device.hold(EN_ADC.down_to(ADC_RATE), 0);
}

fn discard_results(device: &mut Device) {
    device.set_note(UNREAD, 0);
    device.set_note(OLD, u16::MAX);
    device.set_note(SHOT, 0);
}

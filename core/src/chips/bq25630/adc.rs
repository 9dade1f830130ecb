//! The ADC: starting it, and knowing when a result register holds a valid sample.
//!
//! Continuous conversion has no done bit, so the ADC always starts with one one-shot conversion, and runs on from there.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, INVERTED};
use crate::charger::thermistor::{MAX_MDEGC, MIN_MDEGC};
use crate::{Error, Result};

pub(super) const SAMPLE: Hooks = Hooks::reader(sample);
pub(super) const LOW_VOLTAGE: Scale = Scale::linear(0, 1250, 0, 4000).with(&SAMPLE);
pub(super) const HIGH_VOLTAGE: Scale = Scale::linear(0, 5000, 0, 4000).with(&SAMPLE);
pub(super) const TEMPERATURE: Scale = Scale::direct(MIN_MDEGC, MAX_MDEGC).with(&Hooks::reader(|device, field| {
    let code = sample(device, field)?;
    device.state.thermistor.divider_mdegc(code as u32, 1024)
}));

pub(super) const ENABLE: Hooks = Hooks::writer(|device, field, on| {
    if on == 0 {
        return device.write_field(field, 0);
    }
    let control = device.read_word(EN_ADC.register, 1)?;
    start(device, control)
});

pub(super) const CHANNEL_SWITCH: Scale = INVERTED.with(&Hooks::writer(write_and_discard_results));

pub(super) fn write_and_discard_results(device: &mut Device, field: Field, code: i32) -> Result {
    device.state.memory[UNREAD] = !ALL_FRESH;
    device.write_field(field, code)
}

/// The chip's own rate bit is also set during the first conversion, so the caller's choice is kept here.
pub(super) const ONE_SHOT: Hooks = Hooks {
    read: |device, _| Ok(device.state.memory[WANTS_ONE_SHOT]),
    write: |device, field, on| {
        if on != 0 {
            device.write_field(field, 1)?;
        }
        device.state.memory[WANTS_ONE_SHOT] = on;
        Ok(())
    },
};

const WANTS_ONE_SHOT: usize = 0;
/// In the low half, the channels whose result of the last one-shot conversion has not been handed out. In the high
/// half, those that have been off since it began, whose result is old even if they are on again.
const UNREAD: usize = 1;
const ALL_FRESH: i32 = 0xFFFF;
/// In the low half, the last voltage's code. In the high half, how often it has repeated.
const LAST_VBAT: usize = 2;
const REPEAT: i32 = 1 << 16;

const RUN: u32 = EN_ADC.mask();
const SINGLE: u32 = ADC_RATE.mask();
const TS: u32 = DIS_TS_ADC.mask();
const VBAT: u32 = DIS_VBAT_ADC.mask();

/// The position of each channel's bit in the two disable registers, in the order of the result registers.
const DISABLE_BITS: [u8; 10] = [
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
const LOWEST_VBAT_WITH_TS: i32 = 2800;
/// The word 0x8000: the current changed direction during the conversion.
const IBAT_ABORTED: i32 = 0x1000;

fn sample(device: &mut Device, field: Field) -> Result<i32> {
    let index = usize::from(field.register).wrapping_sub(CC1_ADC.register.into()) >> 1;
    let channel = 1u32.wrapping_shl((*DISABLE_BITS.get(index).ok_or(Error::Unsupported)?).into());
    let is_on = u32::from(device.state.snapshot.note) & channel != 0 || prepare(device, channel)?;
    match device.read_field(field)? {
        _ if !is_on => Err(Error::NotReady),
        IBAT_ABORTED if field.register == IBAT_ADC.register => Err(Error::NotReady),
        code => Ok(code),
    }
}

/// Succeeds once the results are valid, and tells whether this channel is among them.
#[inline(always)]
fn prepare(device: &mut Device, channel: u32) -> Result<bool> {
    let status = device.read_word(PG_STAT.register, 1)?;
    let control = device.read_word(EN_ADC.register, 3)?;
    let (mode, disabled) = (control & (RUN | SINGLE), control >> 8);

    let mut wanted = disabled & !channel;
    if status & PG_STAT.mask() == 0 && wanted & TS == 0 {
        wanted &= !VBAT;
        let vbat = device.read_field(VBAT_ADC)?;
        let frozen = seems_frozen(&mut device.state.memory[LAST_VBAT], vbat, channel == VBAT && mode == RUN);
        if mode == 0 || vbat < LOWEST_VBAT_WITH_TS || frozen {
            wanted |= TS;
        }
    }
    // A plug-in turns the thermistor channel on by itself.
    device.state.memory[UNREAD] |= ((disabled | wanted) << 16) as i32;
    if wanted != disabled {
        device.write_word(DIS_TS_ADC.register, 2, wanted)?;
    }

    let unread = device.state.memory[UNREAD] as u32 & channel;
    let finished = mode == SINGLE && status & ADC_DONE_STAT.mask() != 0 && unread != 0;
    let old = device.state.memory[UNREAD] as u32 >> 16;
    if old & !wanted != 0 || (mode & RUN == 0 && !finished) {
        start(device, control)?;
        device.state.memory[UNREAD] |= (wanted << 16) as i32;
        return Err(Error::NotReady);
    }
    if finished {
        device.state.memory[UNREAD] ^= unread as i32;
        if device.state.memory[WANTS_ONE_SHOT] == 0 {
            device.write_word(EN_ADC.register, 1, control ^ (RUN | SINGLE))?;
        }
    } else if mode != RUN {
        return Err(Error::NotReady);
    } else if device.state.snapshot.is_valid() {
        // The rest of this poll can take any running channel as it is.
        device.state.snapshot.note = !disabled as u16;
    }
    Ok(wanted & channel == 0)
}

/// A load step can take the cell past both voltages between two reads. Only a result that never changes shows that.
/// The suspicion lasts through one read of another channel, so that the voltage gets time to move before TS is tried.
#[inline(always)]
fn seems_frozen(last: &mut i32, vbat: i32, is_voltage_read: bool) -> bool {
    let frozen = *last >= 7 * REPEAT;
    if is_voltage_read && *last & (REPEAT - 1) == vbat {
        *last = last.wrapping_add(REPEAT);
    } else if is_voltage_read || frozen {
        *last = vbat;
    }
    frozen
}

/// Stops the ADC first, since a conversion under way may have passed a channel that was off.
fn start(device: &mut Device, control: u32) -> Result {
    device.state.memory[UNREAD] = !ALL_FRESH;
    device.write_word(EN_ADC.register, 1, control & !RUN)?;
    device.write_word(EN_ADC.register, 1, control | RUN | SINGLE)?;
    device.state.memory[UNREAD] = ALL_FRESH;
    Ok(())
}

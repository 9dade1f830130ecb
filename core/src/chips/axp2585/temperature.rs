//! The TS and GPADC pins as temperatures. The chip drives a bias current into a thermistor and compares the voltage.

use super::adc::{self, FULL_SCALE, PIN_STEP_UV};
use super::registers::*;
use super::{BIAS_CHANGE, WAITS_OWED};
use crate::charger::device::{Device, State};
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Rounding, Scale, SWITCH};
use crate::charger::thermistor::{MAX_MDEGC, MIN_MDEGC};
use crate::{Error, Result};

const BIAS_STEP_UA: i32 = 20;
const RESET_BIAS: i32 = 2;
/// A limit is compared with the high byte of a result.
pub(super) const LIMIT_STEP_UV: i32 = 16 * PIN_STEP_UV;

pub(super) const MEASURED: Scale = Scale::direct(MIN_MDEGC, MAX_MDEGC).with(&Hooks::reader(|device, high| {
    let control = refresh_bias(device)?;
    let biased =
        if high.register == TS_H.register { TS_BIAS_MODE.is_set(control) } else { !GPADC_BIAS_DIS.is_set(control) };
    if !biased {
        return Err(Error::Interlock);
    }
    match adc::sample_pin(device, high)? {
        code if code == FULL_SCALE.into() => Err(Error::Sensor),
        code => device.state.thermistor.measured_mdegc(pin_ohm(device.state, code)),
    }
}));

pub(super) const HOT_LIMIT: Scale =
    Scale::computed(|state, code| state.thermistor.mdegc(pin_ohm(state, code << 4)), 4, 255).with(&LIMIT);
pub(super) const COLD_LIMIT: Scale = HOT_LIMIT.rounding(Rounding::Up);

const LIMIT: Hooks = Hooks {
    read: |device, limit| refresh_bias(device).and_then(|_| device.read_field(limit)),
    write: |device, limit, code| {
        // A reset of the chip may have changed the bias for which this code was worked out.
        let assumed = device.state.memory[BIAS_CHANGE];
        refresh_bias(device)?;
        if device.state.memory[BIAS_CHANGE] != assumed {
            return Err(Error::NotReady);
        }
        device.write_field(limit, code)
    },
};

pub(super) const BIAS: Scale = Scale::linear(BIAS_STEP_UA, BIAS_STEP_UA, 0, 3).with(&Hooks::writer(change_bias));
pub(super) const BIAS_MODE: Scale = Scale::codes(3).with(&Hooks::writer(change_bias));
pub(super) const GPADC_BIAS_ENABLE: Scale = Scale::choice(&[1, 0]).with(&Hooks::writer(change_bias));

/// The limits protect the cell only while the pin is also biased and converted.
pub(super) const PROTECTION: Scale = SWITCH.with(&Hooks {
    read: |device, _| {
        let [channels, control] = device.read_array(TS_ADC_EN.register)?;
        Ok((TS_ADC_EN.is_set(channels) && TS_BIAS_MODE.is_set(control) && !TS_IGNORE.is_set(control)).into())
    },
    write: |device, ignore, on| {
        if on != 0 {
            adc::switch_on(device, TS_ADC_EN.mask() as u8)?;
            if !device.is_set(TS_BIAS_MODE)? {
                change_bias(device, TS_BIAS_MODE, 1)?;
            }
        }
        device.write_field(ignore, on ^ 1)
    },
});

/// Notes the bias current, and returns the register that holds it.
pub(super) fn refresh_bias(device: &mut Device) -> Result<u8> {
    let [control] = device.read_array(TS_BIAS.register)?;
    device.state.memory[BIAS_CHANGE] = TS_BIAS.code_in(control.into()) as i32 - RESET_BIAS;
    Ok(control)
}

/// The last result was taken with the old bias, so the next measurement waits for another.
fn change_bias(device: &mut Device, field: Field, code: i32) -> Result {
    device.state.memory[WAITS_OWED] |= 1;
    device.write_field(field, code)?;
    refresh_bias(device).map(drop)
}

fn pin_ohm(state: &State, code: i32) -> u32 {
    let bias_steps = state.memory[BIAS_CHANGE].wrapping_add(RESET_BIAS + 1) as u32;
    (code as u32).wrapping_mul((PIN_STEP_UV / BIAS_STEP_UA) as u32).checked_div(bias_steps).unwrap_or(0)
}

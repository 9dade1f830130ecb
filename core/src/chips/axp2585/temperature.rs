//! The TS and GPADC pins as temperatures. The chip drives a bias current into a thermistor and compares the voltage.

use core::num::NonZeroU32;

use super::adc::{self, FULL_SCALE, PIN_STEP_UV};
use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::access::state::{Note, State};
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, temperature_mdegc, Rounding, Scale, SWITCH, TEMPERATURE};
use crate::Error;

const BIAS_STEP_UA: i32 = 20;
const RESET_BIAS: u16 = 2;
/// The bits in which TS_BIAS differs from its reset code. Temperature limits depend on it.
const BIAS_CHANGE: Note = Note(1);
/// A limit is compared with the high byte of a result.
pub(super) const LIMIT_STEP_UV: i32 = 16 * PIN_STEP_UV;

pub(super) const MEASURED: Scale = TEMPERATURE.with(|device, result, _| {
    let control = refresh_bias(device);
    let biased =
        if result.register == TS_H.register { TS_BIAS_MODE.is_set(control) } else { !GPADC_BIAS_DIS.is_set(control) };
    if !biased {
        return device.fail(Error::Interlock);
    }
    match adc::sample_pin(device, result) {
        code if code == FULL_SCALE.into() => device.fail(Error::Sensor),
        code => temperature_mdegc(device, pin_ohm(device.state, code)),
    }
});

/// Its codes are the register's negated, since a scale rises.
pub(super) const HOT_LIMIT: Scale =
    Scale::computed(|state, code| state.thermistor.mdegc(pin_ohm(state, code.wrapping_mul(-16))), -255, -4).with(limit);
pub(super) const COLD_LIMIT: Scale = HOT_LIMIT.rounding(Rounding::Up);

fn limit(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let assumed = device.note(BIAS_CHANGE);
    refresh_bias(device);
    // A reset of the chip may have changed the bias for which a code was worked out.
    if request.is_some() && device.note(BIAS_CHANGE) != assumed {
        return device.fail(Error::NotReady);
    }
    plain(device, field, request.map(i32::wrapping_neg)).wrapping_neg()
}

pub(super) const BIAS: Scale = Scale::linear(BIAS_STEP_UA, BIAS_STEP_UA, 0, 3).with(bias);
pub(super) const BIAS_MODE: Scale = Scale::codes(3).with(bias);
pub(super) const GPADC_BIAS_ENABLE: Scale = Scale::choice(&[1, 0]).with(bias);

/// The limits protect the cell only while the pin is also biased and converted.
pub(super) const PROTECTION: Scale = SWITCH.with(|device, ignore, request| {
    let Some(on) = request else {
        let [channels, control, ..] = device.read_run(TS_ADC_EN, 2).to_le_bytes();
        return (TS_ADC_EN.is_set(channels) & TS_BIAS_MODE.is_set(control) & !TS_IGNORE.is_set(control)).into();
    };
    if on != 0 {
        adc::switch_on(device, TS_ADC_EN.mask());
        if !device.is_set(TS_BIAS_MODE) {
            change_bias(device, TS_BIAS_MODE, 1);
        }
    }
    device.write_field(ignore, on ^ 1);
    on
});

/// Notes the bias current, and returns the register that holds it.
pub(super) fn refresh_bias(device: &mut Device) -> u8 {
    let control = device.read_byte(TS_BIAS);
    device.set_note(BIAS_CHANGE, TS_BIAS.code_in(control.into()) as u16 ^ RESET_BIAS);
    control
}

fn bias(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let Some(code) = request else { return device.read_field(field) };
    change_bias(device, field, code);
    code
}

/// The last result was taken with the old bias, so the next measurement waits for another.
fn change_bias(device: &mut Device, field: Field, code: i32) {
    adc::owe_waits(device, 1);
    device.write_field(field, code);
    refresh_bias(device);
}

fn pin_ohm(state: &State, code: i32) -> u32 {
    let bias_steps = NonZeroU32::MIN.saturating_add(((state.note(BIAS_CHANGE) ^ RESET_BIAS) & 3).into());
    (code as u32).wrapping_mul((PIN_STEP_UV / BIAS_STEP_UA) as u32) / bias_steps
}

/// Lets the bias flow only during a conversion, which still measures and protects.
pub(super) fn pulse_bias(device: &mut Device) {
    const PULSED: i32 = 2;
    if !matches!(device.read_field(TS_BIAS_MODE), 0 | PULSED) {
        device.write_field(TS_BIAS_MODE, PULSED);
    }
}

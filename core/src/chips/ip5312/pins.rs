//! The six pins that can leave their own jobs. Each property's field is the pin's function selector.

use super::registers::*;
use super::values::PinMode;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale, GAP, INVERTED, SWITCH};
use crate::Error;

/// The codes of a selector. Only VSET_SEL has the last.
const NATIVE_FUNCTION: i32 = 0;
const GPIO_FUNCTION: i32 = 1;
pub(super) const ADC_FUNCTION: i32 = 2;

/// In IOPIN_CTL.
const BOOST_SIGNAL: i32 = 1;

fn access_mode(device: &mut Device, selector: Field, request: Option<i32>) -> i32 {
    match request.map(PinMode::try_from) {
        None => mode(device, selector).into(),
        Some(Ok(mode)) => {
            set_mode(device, selector, mode);
            mode.into()
        }
        Some(Err(error)) => device.fail(error),
    }
}

pub(super) const MODE: Scale = Scale::codes(PinMode::High as i16).with(access_mode);
pub(super) const MODE_WITH_SIGNAL: Scale = Scale::codes(PinMode::BoostSignal as i16).with(access_mode);
pub(super) const MODE_WITH_ADC: Scale = Scale::choice(&[0, 1, 2, 3, 4, GAP, 6]).with(access_mode);

pub(super) const LEVEL: Scale = SWITCH.with(|device, selector, _| match mode(device, selector) {
    PinMode::Input | PinMode::Low | PinMode::High => device.read_field(GPIO_DATA.bit(number(selector))),
    _ => device.fail(Error::Interlock),
});

pub(super) const RESISTANCE_PIN_ENABLE: Scale = SWITCH.with(|device, field, request| {
    if request == Some(1) {
        device.require(RSET_SEL, false);
    }
    plain(device, field, request)
});

/// The chip wakes with charging on, so VSET must be back at its own job by then.
pub(super) const RETENTION_ENABLE: Scale = INVERTED.with(|device, field, resets| {
    if resets == Some(0) {
        device.require(VSET_SEL, false);
    }
    plain(device, field, resets)
});

/// A pin's number as a GPIO.
fn number(selector: Field) -> u8 {
    match selector.lsb {
        lsb if lsb == VSET_SEL.lsb => 4,
        lsb if lsb == NTC_SEL.lsb => 5,
        lsb => lsb,
    }
}

fn mode(device: &mut Device, selector: Field) -> PinMode {
    let pin = number(selector);
    match device.read_field(selector) {
        NATIVE_FUNCTION => PinMode::Native,
        ADC_FUNCTION => PinMode::Adc,
        GPIO_FUNCTION if device.is_set(IOPIN_EN.bit(pin)) => PinMode::BoostSignal,
        GPIO_FUNCTION if device.is_set(GPIO_OEN.bit(pin)) => match device.is_set(GPIO_DATA.bit(pin)) {
            true => PinMode::High,
            false => PinMode::Low,
        },
        GPIO_FUNCTION if device.is_set(GPIO_IEN.bit(pin)) => PinMode::Input,
        GPIO_FUNCTION => PinMode::Off,
        _ => {
            device.fail(Error::Undocumented);
            PinMode::Off
        }
    }
}

/// The level comes before the output enable and the selector last, so that the pin never drives a stale level.
fn set_mode(device: &mut Device, selector: Field, mode: PinMode) {
    let pin = number(selector);
    if device.is_set(CHG_OUT) && device.is_set(IOPIN_EN.bit(pin)) {
        // It guards the pass-through.
        device.fail(Error::Interlock);
    }
    if selector == VSET_SEL && mode != PinMode::Native && (device.is_set(EN_CHG) || !device.is_set(RESET_CONFIG)) {
        // Whatever is then on the pin could select up to 4.428 V, now or at the next wake.
        device.fail(Error::Interlock);
    }
    let drives = matches!(mode, PinMode::Low | PinMode::High);
    if drives {
        device.write_field(GPIO_DATA.bit(pin), (mode == PinMode::High).into());
    }
    device.write_field(GPIO_OEN.bit(pin), drives.into());
    device.write_field(GPIO_IEN.bit(pin), (mode == PinMode::Input).into());
    if mode == PinMode::BoostSignal {
        device.write_field(IOPIN_CTL, BOOST_SIGNAL);
        return route_signal(device, selector);
    }
    device.write_field(IOPIN_EN.bit(pin), 0);
    let function = match mode {
        PinMode::Native => NATIVE_FUNCTION,
        PinMode::Adc => ADC_FUNCTION,
        _ => GPIO_FUNCTION,
    };
    select(device, selector, function);
}

/// Puts the signal that IOPIN_CTL selects on a pin.
pub(super) fn route_signal(device: &mut Device, selector: Field) {
    let pin = number(selector);
    // The datasheet does not say whether the signal would win over a level that the pin already drives.
    device.write_field(GPIO_OEN.bit(pin), 0);
    device.write_field(IOPIN_EN.bit(pin), 1);
    select(device, selector, GPIO_FUNCTION);
}

fn select(device: &mut Device, selector: Field, function: i32) {
    if selector == RSET_SEL && function != NATIVE_FUNCTION {
        // The chip must no longer take the cell's resistance from this pin.
        device.write_field(RSET_EXTERNAL, 0);
    }
    device.write_field(selector, function);
}

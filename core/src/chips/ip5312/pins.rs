//! The six pins that can leave their own jobs. Each property's field is the pin's function selector.

use super::registers::*;
use super::PinMode;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, GAP, SWITCH};
use crate::{Error, Result};

/// The codes of a selector. Only VSET_SEL has the last.
const NATIVE_FUNCTION: i32 = 0;
const GPIO_FUNCTION: i32 = 1;
pub(super) const ADC_FUNCTION: i32 = 2;

/// In IOPIN_CTL.
const BOOST_SIGNAL: i32 = 1;

const MODE_HOOKS: Hooks = Hooks {
    read: |device, selector| mode(device, selector).map(i32::from),
    write: |device, selector, code| set_mode(device, selector, PinMode::try_from(code)?),
};

pub(super) const MODE: Scale = Scale::codes(PinMode::High as i16).with(&MODE_HOOKS);
pub(super) const MODE_WITH_SIGNAL: Scale = Scale::codes(PinMode::BoostSignal as i16).with(&MODE_HOOKS);
pub(super) const MODE_WITH_ADC: Scale = Scale::choice(&[0, 1, 2, 3, 4, GAP, 6]).with(&MODE_HOOKS);

pub(super) const LEVEL: Scale = SWITCH.with(&Hooks::reader(|device, selector| match mode(device, selector)? {
    PinMode::Input | PinMode::Low | PinMode::High => device.read_field(GPIO_DATA.bit(number(selector))),
    _ => Err(Error::Interlock),
}));

/// A pin's number as a GPIO.
fn number(selector: Field) -> u8 {
    match selector.lsb {
        lsb if lsb == VSET_SEL.lsb => 4,
        lsb if lsb == NTC_SEL.lsb => 5,
        lsb => lsb,
    }
}

fn mode(device: &mut Device, selector: Field) -> Result<PinMode> {
    let pin = number(selector);
    Ok(match device.read_field(selector)? {
        NATIVE_FUNCTION => PinMode::Native,
        ADC_FUNCTION => PinMode::Adc,
        GPIO_FUNCTION if device.is_set(IOPIN_EN.bit(pin))? => PinMode::BoostSignal,
        GPIO_FUNCTION if device.is_set(GPIO_OEN.bit(pin))? => match device.is_set(GPIO_DATA.bit(pin))? {
            true => PinMode::High,
            false => PinMode::Low,
        },
        GPIO_FUNCTION if device.is_set(GPIO_IEN.bit(pin))? => PinMode::Input,
        GPIO_FUNCTION => PinMode::Off,
        _ => return Err(Error::Undocumented),
    })
}

/// The level comes before the output enable and the selector last, so that the pin never drives a stale level.
fn set_mode(device: &mut Device, selector: Field, mode: PinMode) -> Result {
    let pin = number(selector);
    if device.is_set(CHG_OUT)? && device.is_set(IOPIN_EN.bit(pin))? {
        // It guards the pass-through.
        return Err(Error::Interlock);
    }
    let drives = matches!(mode, PinMode::Low | PinMode::High);
    if drives {
        device.write_field(GPIO_DATA.bit(pin), (mode == PinMode::High).into())?;
    }
    device.write_field(GPIO_OEN.bit(pin), drives.into())?;
    device.write_field(GPIO_IEN.bit(pin), (mode == PinMode::Input).into())?;
    if mode == PinMode::BoostSignal {
        device.write_field(IOPIN_CTL, BOOST_SIGNAL)?;
        return route_signal(device, selector);
    }
    device.write_field(IOPIN_EN.bit(pin), 0)?;
    let function = match mode {
        PinMode::Native => NATIVE_FUNCTION,
        PinMode::Adc => ADC_FUNCTION,
        _ => GPIO_FUNCTION,
    };
    device.write_field(selector, function)
}

/// Puts the signal that IOPIN_CTL selects on a pin.
pub(super) fn route_signal(device: &mut Device, selector: Field) -> Result {
    if selector == RSET_SEL {
        // The chip must no longer take the cell's resistance from this pin.
        device.write_field(RSET_EXTERNAL, 0)?;
    }
    device.write_field(IOPIN_EN.bit(number(selector)), 1)?;
    device.write_field(selector, GPIO_FUNCTION)
}

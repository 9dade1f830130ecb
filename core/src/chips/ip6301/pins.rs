//! What can take the chip off the bus: the functions of its I2C pins, and its address.

use super::registers::*;
use super::values::PinFunction;
use crate::charger::access::device::Device;
use crate::charger::driver::scale::{Scale, GAP};
use crate::charger::Charger;
use crate::chips::id::IP6301 as ID;
use crate::{Bus, Error, Result};

const I2C: i32 = PinFunction::I2c as i32;
const GPIO: i32 = PinFunction::Gpio as i32;
const LED: i32 = PinFunction::Led as i32;

pub(super) const GPIO1: Scale = Scale::choice(&[PinFunction::Adc as i32, LED, GAP, GPIO, PinFunction::Clock as i32]);
/// Code 1 of both I2C pins enables an LDO that this chip does not have.
pub(super) const GPIO4: Scale = Scale::choice(&[I2C, GAP, LED, GPIO]);
pub(super) const GPIO5: Scale = Scale::choice(&[I2C, GAP, GAP, GPIO]);
pub(super) const GPIO10: Scale = Scale::choice(&[PinFunction::Reset as i32, GAP, GAP, GPIO]);

/// Gives SCK (GPIO4) and SDA (GPIO5) other functions, in one write. Unless `I2cForceEnable` is set, the chip then answers
/// no transfer until it is reset, and nothing can stop its charge or feed its watchdog.
///
/// SCK can be the LED or a GPIO, and SDA a GPIO. Any other function but I2C is [`Error::Range`].
pub fn force_i2c_pins(charger: &mut Charger<impl Bus>, sck: PinFunction, sda: PinFunction) -> Result {
    let device = &mut charger.device_of(ID)?;
    let (sck, sda) = (GPIO4.round(device.state, sck.into())?, GPIO5.round(device.state, sda.into())?);
    device.write_field(IO5_MFP.down_to(IO4_MFP), sda.code << IO5_MFP.lsb | sck.code);
    device.take_result()
}

/// There is no part number, but a register holds the chip's own bus address.
pub(super) fn check_address(device: &mut Device) {
    let address = device.read_byte(ADDR) >> ADDR.lsb;
    device.fail_if(address != device.state.address, Error::WrongChip);
}

/// Moves the chip to a 7-bit address that differs from its own in the low three bits: 0x30 to 0x37. The charger follows
/// it. The chip returns to its first address when it loses power, and may also at a power-off or a watchdog expiry.
pub fn set_address(charger: &mut Charger<impl Bus>, address: u8) -> Result {
    let device = &mut charger.device_of(ID)?;
    let old = device.state.address;
    if (address ^ old) >> ADDR.width != 0 {
        return Err(Error::Range);
    }
    let control = device.read_byte(ADDR);
    device.take_result()?;
    device.write(ADDR, (address << ADDR.lsb | control & 1).into());
    device.state.address = address;
    let Err(error) = device.take_result() else { return Ok(()) };
    // A write that failed may still have moved the chip.
    check_address(device);
    device.take_result().map_err(|_| {
        device.state.address = old;
        error
    })
}

//! The Injoinic IP6301: a 1 A linear charger with a power path, an LDO, an ADC and four GPIOs.
//!
//! It powers up with charging off and a charge voltage of 4.228 V. Look for a battery, set the limits, then enable
//! charging. It has no interrupt pin and no thermistor input, and its bus runs at 200 kHz at most.

mod adc;
mod common;
mod detection;
mod flags;
mod limits;
mod pins;
mod power;
mod properties;
mod registers;
mod status;
mod supervision;
mod values;

pub use detection::{detect_battery, finish_battery_detection, start_battery_detection};
pub use flags::flag;
pub use pins::{force_i2c_pins, set_address};
pub use power::{clear_power_off_reasons, power_off};
pub use properties::Property;
use registers::{ADDR, WDOG_CLR};
pub use values::*;

use crate::charger::device::Device;
use crate::charger::{Chip, Features, Thermistor};
use crate::Error;

const ID: u8 = 4;

/// The IP6301, at address 0x30.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x30,
    burst_reads: true,
    burst_writes: true,
    features: Features::WATCHDOG.union(Features::SHIP_MODE),
    identify,
    write: Some(status::write_noting_plugs),
    status: Some(status::read),
    watchdog_restart: WDOG_CLR,
    enter_ship_mode: Some(power::enter_ship_mode),
    stop_measuring: adc::stop,
    flags: flags::FLAGS,
    supervision: supervision::SUPERVISION,
    thermistor: Thermistor::AT103,
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: crate::describe::ChipInfo = crate::describe::ChipInfo {
    name: "ip6301",
    chip: &CHIP,
    registers: registers::REGISTERS,
    own_properties: properties::PROPERTIES,
    sets: &[Property::DESCRIPTION, PinFunction::DESCRIPTION, LedMode::DESCRIPTION, flags::FlagNames::DESCRIPTION],
};

fn identify(device: &mut Device) {
    check_address(device);
    status::guess_input(device);
}

/// There is no part number, but a register holds the chip's own bus address.
fn check_address(device: &mut Device) {
    let address = device.read_byte(ADDR) >> ADDR.lsb();
    device.fail_if(address != device.state.link.address, Error::WrongChip);
}

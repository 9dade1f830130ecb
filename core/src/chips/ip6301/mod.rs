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
use registers::WDOG_CLR;
pub use values::*;

use crate::charger::access::device::{Device, Protocol};
#[cfg(feature = "describe")]
use crate::charger::driver::info::ChipInfo;
use crate::charger::{Chip, Features, Thermistor};
use crate::chips::id::IP6301 as ID;

/// The IP6301, at address 0x30.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x30,
    protocol: Protocol {
        burst_reads: true,
        burst_writes: true,
        mixed: &registers::MIXED,
        flags: flags::FLAGS,
        polled: supervision::POLLED,
        write: Some(status::write_noting_plugs),
        pause: None,
    },
    features: Features::WATCHDOG.union(Features::SHIP_MODE),
    identify,
    status: status::read,
    feed_watchdog: Some(|device| device.feed(WDOG_CLR)),
    enter_ship_mode: Some(power::enter_ship_mode),
    stop_measuring: adc::stop,
    supervision: supervision::SUPERVISION,
    thermistor: Thermistor::AT103,
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: ChipInfo = ChipInfo {
    name: "ip6301",
    chip: &CHIP,
    registers: registers::REGISTERS,
    own_properties: properties::PROPERTIES,
    sets: &[Property::DESCRIPTION, PinFunction::DESCRIPTION, LedMode::DESCRIPTION, flags::FlagNames::DESCRIPTION],
};

fn identify(device: &mut Device) {
    pins::check_address(device);
    status::recall_input(device);
}

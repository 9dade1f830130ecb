//! The Injoinic IP5312: a power bank's switching charger and boost, with quick-charge protocols and 14-bit ADCs.
//!
//! A strap on the VSET pin selects the charge voltage, and software cannot change or read it: declare it with
//! [`StrapVoltageUv`](crate::charger::Property::StrapVoltageUv). Unplugged with a light load the chip sleeps, so
//! [`Error::Bus`](crate::Error::Bus) may mean no more than that. It wakes with its defaults: charging on, at up to 4 A.

mod adc;
mod boost;
mod charge;
mod common;
mod flags;
mod indicator;
mod pins;
mod properties;
mod registers;
mod status;
mod supervision;
mod thermistor;
mod values;

pub use boost::{
    adjust_boost_current_limit, adjust_boost_voltage, disable_pass_through, enable_pass_through, start_boost,
};
pub use flags::flag;
pub use properties::Property;
use registers::{EN_FORCE_LIGHT, EN_FORCE_RESTART, EN_LIGHT, FORCE_LIGHT, FORCE_RESET, LIGHT_SEL};
pub use values::*;

use crate::charger::access::device::Protocol;
#[cfg(feature = "describe")]
use crate::charger::driver::info::ChipInfo;
use crate::charger::{Charger, Chip, Features, Thermistor};
use crate::chips::id::IP5312 as ID;
use crate::{Bus, Result};

/// The IP5312, at address 0x75.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x75,
    protocol: Protocol {
        burst_reads: false,
        burst_writes: false,
        mixed: &registers::MIXED,
        flags: flags::FLAGS,
        polled: supervision::POLLED,
        write: None,
        pause: None,
    },
    features: Features::BOOST.union(Features::SLEEP),
    // It has no identity to read. Taking over its flags shows that something answers.
    identify: |_| (),
    status: status::read,
    feed_watchdog: None,
    enter_ship_mode: None,
    // It stops its ADCs by itself, when it sleeps.
    stop_measuring: |_| (),
    supervision: supervision::SUPERVISION,
    // Nothing is worked out from it: the chip reports zones alone.
    thermistor: Thermistor::AT103,
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: ChipInfo = ChipInfo {
    name: "ip5312",
    chip: &CHIP,
    registers: registers::REGISTERS,
    own_properties: properties::PROPERTIES,
    sets: &[
        Property::DESCRIPTION,
        Zone::DESCRIPTION,
        Gesture::DESCRIPTION,
        PinMode::DESCRIPTION,
        Guard::DESCRIPTION,
        flags::FlagNames::DESCRIPTION,
    ],
};

/// Restarts the chip with its defaults: charging on, at up to 4 A. Its outputs may drop, and the MCU's power with them.
pub fn reset_system(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        device.write_field(EN_FORCE_RESTART, 1);
        device.write_field(FORCE_RESET, 1);
    })
}

/// Lights the torch, or ends such a request.
///
/// Lighting it is [`Error::Interlock`](crate::Error::Interlock) if [`Property::TorchEnable`] is off or its pin has another job.
pub fn set_torch(charger: &mut Charger<impl Bus>, on: bool) -> Result {
    charger.run_on(ID, |device| {
        if on {
            device.require(EN_LIGHT, true);
            device.require(LIGHT_SEL, false);
        }
        for step in if on { [EN_FORCE_LIGHT, FORCE_LIGHT] } else { [FORCE_LIGHT, EN_FORCE_LIGHT] } {
            device.write_field(step, on.into());
        }
    })
}

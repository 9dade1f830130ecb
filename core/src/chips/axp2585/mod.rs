//! The X-Powers AXP2585: a 3 A switching charger with a boost, USB detection, an ADC and its own fuel gauge.
//!
//! It powers up charging to 4.256 V, so set the charge voltage first. A watchdog expiry, a register reset and a system
//! power-off each enable charging again.

mod adc;
mod common;
mod flags;
mod gauge;
mod led;
mod power;
mod properties;
mod registers;
mod status;
mod supervision;
mod temperature;
mod values;

pub use flags::flag;
pub use gauge::{read_ocv_table, restart_gauge, seed_gauge, write_ocv_table, OCV_TABLE_LEN};
pub use led::{start_led_breathing, start_led_pwm, Breathing};
pub use power::{clear_power_off_reasons, power_off, reset_registers};
pub use properties::Property;
use registers::{CC_RUN, ID_HIGH, ID_LOW, INTERFACE, WD_RST};
pub use values::*;

use crate::charger::access::device::{Device, Protocol};
#[cfg(feature = "describe")]
use crate::charger::driver::info::ChipInfo;
use crate::charger::{Charger, Chip, Features, Thermistor};
use crate::chips::id::AXP2585 as ID;
use crate::{Bus, Error, Result};

/// The AXP2585, at address 0x34.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x34,
    protocol: Protocol {
        burst_reads: true,
        // No such write is documented.
        burst_writes: false,
        mixed: &registers::MIXED,
        flags: flags::FLAGS,
        polled: supervision::POLLED,
        write: None,
        pause: None,
    },
    features: Features::INTERRUPT
        .union(Features::WATCHDOG)
        .union(Features::SHIP_MODE)
        .union(Features::BOOST)
        .union(Features::SOURCE_DETECTION)
        .union(Features::BATTERY_DETECTION),
    identify,
    status: status::read,
    feed_watchdog: Some(|device| device.feed(WD_RST)),
    enter_ship_mode: Some(power::enter_ship_mode),
    stop_measuring: temperature::pulse_bias,
    supervision: supervision::SUPERVISION,
    thermistor: Thermistor::AT103,
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: ChipInfo = ChipInfo {
    name: "axp2585",
    chip: &CHIP,
    registers: registers::REGISTERS,
    own_properties: properties::PROPERTIES,
    sets: &[
        Property::DESCRIPTION,
        PowerSignal::DESCRIPTION,
        BiasMode::DESCRIPTION,
        Bc12::DESCRIPTION,
        Rid::DESCRIPTION,
        Role::DESCRIPTION,
        Preference::DESCRIPTION,
        TypeCState::DESCRIPTION,
        LedMode::DESCRIPTION,
        LedOutput::DESCRIPTION,
        flags::FlagNames::DESCRIPTION,
    ],
};

fn identify(device: &mut Device) {
    let id = device.read(ID_LOW) & (ID_HIGH.mask() | ID_LOW.mask());
    device.fail_if(!matches!(id, 0x46 | 0x49), Error::WrongChip);
    // The request for ship mode outlasts the wake, and would keep the cell cut off.
    power::withdraw_ship_request(device);
    temperature::refresh_bias(device);
}

/// Resets the Type-C logic, which then detects the port's partner afresh.
pub fn reset_type_c(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        device.write_field(CC_RUN, 0);
        device.write_field(CC_RUN, 1);
    })
}

/// Switches the chip from I2C to Allwinner's Reduced Serial Bus, until its next power-on reset.
///
/// The charger is then uninitialised. With a [`Bus`] that speaks RSB, initialise it again.
pub fn switch_to_rsb(charger: &mut Charger<impl Bus>) -> Result {
    const RSB: u32 = 0x7C;
    charger.run_on(ID, |device| device.write(INTERFACE, RSB))?;
    charger.uninitialise();
    Ok(())
}

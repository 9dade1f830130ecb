//! The Texas Instruments BQ25630: a 5 A switching charger with USB-C detection and an ADC.
//!
//! The first write starts the chip's 40 s watchdog. Its expiry halves the charge current, enables charging and stops the
//! ADC, so feed it or switch it off.

mod adc;
mod common;
mod flags;
mod limits;
mod properties;
mod registers;
mod status;
mod supervision;
mod values;

pub use flags::flag;
pub use properties::Property;
use registers::{BATFET_CTRL, PN, REG_RST, SYS_RESET, WD_RST};
pub use values::*;

use crate::charger::device::Device;
use crate::charger::{Charger, Chip, Faults, Features, Thermistor};
use crate::{Bus, Error, Result};

const ID: u8 = 1;

/// The BQ25630, at address 0x6B.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x6B,
    burst_reads: true,
    burst_writes: true,
    features: Features::INTERRUPT
        .union(Features::WATCHDOG)
        .union(Features::SHIP_MODE)
        .union(Features::BOOST)
        .union(Features::SOURCE_DETECTION),
    identify,
    write: None,
    status: Some(status::read),
    watchdog_restart: WD_RST,
    enter_ship_mode: Some(|device| device.write_field(BATFET_CTRL, BatfetMode::Ship as i32)),
    stop_measuring: adc::stop,
    flags: flags::FLAGS,
    supervision: supervision::SUPERVISION,
    thermistor: Thermistor::AT103.in_divider(5230, 30_100),
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: crate::describe::ChipInfo = crate::describe::ChipInfo {
    name: "bq25630",
    chip: &CHIP,
    registers: registers::REGISTERS,
    own_properties: properties::PROPERTIES,
    sets: &[
        Property::DESCRIPTION,
        BatfetMode::DESCRIPTION,
        Ico::DESCRIPTION,
        Zone::DESCRIPTION,
        ZoneCurrent::DESCRIPTION,
        Vbus::DESCRIPTION,
        Role::DESCRIPTION,
        Preference::DESCRIPTION,
        Cc::DESCRIPTION,
        DataLine::DESCRIPTION,
        LiquidPins::DESCRIPTION,
        flags::FlagNames::DESCRIPTION,
    ],
};

/// The part number is 0, so a bus that reads all zeros passes too.
fn identify(device: &mut Device) {
    if device.is_set(PN) {
        device.fail(Error::WrongChip);
    }
}

/// Returns most settings to their defaults: charging on, at 4.2 V and 2 A.
pub fn reset_registers(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(REG_RST, 1))
}

/// Cycles the system's power after [`Property::BatfetDelayMs`], and resets every register.
///
/// With an input present this is [`Error::Interlock`], since the chip would ignore it, unless
/// [`Property::BatfetWithInputEnable`] is on.
pub fn reset_system(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        let status = device.status();
        let has_input = status.has_input() || status.faults().intersects(Faults::INPUT_OVER_VOLTAGE);
        if has_input {
            device.require(registers::BATFET_CTRL_WVBUS, true);
        }
        device.write_field(SYS_RESET, 1);
    })
}

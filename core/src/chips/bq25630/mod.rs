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
mod standby;
mod status;
mod supervision;
mod values;

pub use flags::flag;
pub use properties::Property;
use registers::{BATFET_CTRL, EN_HIZ, PG_STAT, PN, REG_RST, SYS_RESET, WD_RST};
pub use values::*;

use crate::charger::access::device::{Device, Pause, Protocol};
#[cfg(feature = "describe")]
use crate::charger::driver::info::ChipInfo;
use crate::charger::{Charger, Chip, Faults, Features, Thermistor};
use crate::chips::id::BQ25630 as ID;
use crate::{Bus, Error, Result};

/// The BQ25630, at address 0x6B.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x6B,
    protocol: Protocol {
        burst_reads: true,
        burst_writes: true,
        mixed: &registers::MIXED,
        flags: flags::FLAGS,
        polled: supervision::POLLED,
        write: None,
        pause: Some(PAUSE),
    },
    features: Features::INTERRUPT
        .union(Features::WATCHDOG)
        .union(Features::SHIP_MODE)
        .union(Features::BOOST)
        .union(Features::SOURCE_DETECTION),
    identify,
    status: status::read,
    feed_watchdog: Some(|device| device.feed(WD_RST)),
    enter_ship_mode: Some(|device| device.write_field(BATFET_CTRL, BatfetMode::Ship as i32)),
    stop_measuring: adc::stop,
    supervision: supervision::SUPERVISION,
    thermistor: Thermistor::AT103.in_divider(5230, 30_100),
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: ChipInfo = ChipInfo {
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

/// In high-impedance mode, and on battery with the ADC off, the chip's siblings need 128 µs from one start condition to
/// the next.
const PAUSE: Pause = Pause {
    us: 128,
    is_needless: |device| !device.is_set(EN_HIZ) && (device.is_set(PG_STAT) || adc::has_just_started(device)),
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
        let status = status::read(device);
        let has_input = status.input_present || status.faults.intersects(Faults::INPUT_OVER_VOLTAGE);
        if has_input {
            device.require(registers::BATFET_CTRL_WVBUS, true);
        }
        device.write_field(SYS_RESET, 1);
    })
}

//! The Toshiba TC7734FTG: a 1.5 A switching charger with four bucks, three LDOs and a backlight driver. It has no ADC.
//!
//! The chip reloads its defaults whenever it enters or leaves standby or off: charging on, at 4.2 V and up to 1.5 A.

mod common;
mod flags;
mod limits;
mod properties;
mod protection;
mod registers;
mod status;
mod supervision;
mod values;

pub use flags::flag;
pub use properties::Property;
use registers::{ACTIVE, CHGTMCLR, OFF, PRODUCT_CODE, SFTRST, SW_STANDBY};
pub use values::*;

use crate::charger::access::device::{Device, Protocol};
#[cfg(feature = "describe")]
use crate::charger::driver::info::ChipInfo;
use crate::charger::{Charger, Chip, Features, Thermistor};
use crate::chips::id::TC7734 as ID;
use crate::{Bus, Error, Result};

/// The TC7734, at address 0x4E.
pub static CHIP: Chip = Chip {
    id: ID,
    address: 0x4E,
    protocol: Protocol {
        burst_reads: false,
        burst_writes: false,
        mixed: &registers::MIXED,
        flags: flags::FLAGS,
        polled: supervision::POLLED,
        write: Some(protection::write),
        pause: None,
    },
    features: Features::INTERRUPT.union(Features::SOURCE_DETECTION),
    identify,
    status: status::read,
    feed_watchdog: None,
    enter_ship_mode: None,
    stop_measuring: |_| (),
    supervision: supervision::SUPERVISION,
    thermistor: Thermistor::new(10_000, 3435).in_divider(4700, 0),
    properties: common::COMMON,
};

#[cfg(feature = "describe")]
pub(super) static DESCRIPTION: ChipInfo = ChipInfo {
    name: "tc7734",
    chip: &CHIP,
    registers: registers::REGISTERS,
    own_properties: properties::PROPERTIES,
    sets: &[Property::DESCRIPTION, ChargeTimer::DESCRIPTION, Sequence::DESCRIPTION, flags::FlagNames::DESCRIPTION],
};

/// The product code is 0, so a bus that reads all zeros passes too.
fn identify(device: &mut Device) {
    if device.is_set(PRODUCT_CODE) {
        device.fail(Error::WrongChip);
    }
}

/// Returns the charger's settings to their defaults: charging on, at 4.2 V and up to 1.5 A. The rails keep theirs.
pub fn reset_charger(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        device.write_field(SFTRST, 1);
        // The datasheet does not say that the bit clears itself.
        device.write_field(SFTRST, 0);
    })
}

/// Restarts both safety timers and clears their fault. After a timeout, charging must be enabled again as well.
pub fn restart_timers(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(CHGTMCLR, 1))
}

/// Turns off every rail but LDO3, and may reload the defaults. The MCU may lose power in this call.
pub fn enter_standby(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(SW_STANDBY, 1))
}

/// Brings the rails up from standby, and reloads the defaults. It waits 100 µs.
pub fn leave_standby(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        device.write_field(ACTIVE, 1);
        // The chip takes no transfer for about 40 µs.
        device.delay_us(100);
    })
}

/// Switches the chip off, until a plug or the button wakes it with its defaults. LDO3 and the system rail stay up. The
/// MCU may lose power in this call.
pub fn power_off(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(OFF, 1))
}

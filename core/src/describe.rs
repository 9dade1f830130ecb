//! The names and meanings of registers, properties and constants, for host tools. Firmware builds leave this out.

pub use crate::charger::bits::info::{FieldInfo, RegisterInfo};
pub use crate::charger::driver::info::{ChipInfo, PropertyInfo};
use crate::charger::{Events, Faults, Features, Phase, Presence, Property, Regulation, Source};
pub use crate::constants::{Constant, ConstantSet, Kind};
use crate::{chips, Error};

/// The constants that belong to no one chip.
pub static COMMON_SETS: &[ConstantSet] = &[
    Error::DESCRIPTION,
    Property::DESCRIPTION,
    Features::DESCRIPTION,
    Source::DESCRIPTION,
    Presence::DESCRIPTION,
    Phase::DESCRIPTION,
    Regulation::DESCRIPTION,
    Faults::DESCRIPTION,
    Events::DESCRIPTION,
    crate::any_charger::PinSet::DESCRIPTION,
    crate::gauge::ChargerState::DESCRIPTION,
    crate::gauge::Origin::DESCRIPTION,
    crate::supervisor::State::DESCRIPTION,
    crate::supervisor::Reason::DESCRIPTION,
    crate::supervisor::EventKind::DESCRIPTION,
    crate::supervisor::BatteryLevel::DESCRIPTION,
    crate::supervisor::Sensor::DESCRIPTION,
    crate::supervisor::ConfigField::DESCRIPTION,
];

/// Every chip.
pub static CHIPS: &[&ChipInfo] = chips::DESCRIPTIONS;

/// The chip with this part number, in either case.
pub fn chip_named(name: &str) -> Option<&'static ChipInfo> {
    CHIPS.iter().copied().find(|info| info.name.eq_ignore_ascii_case(name))
}

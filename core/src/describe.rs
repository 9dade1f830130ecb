//! The names and meanings of registers, properties and constants, for host tools. Firmware builds leave this out.

use crate::charger::field::{Access, Field};
use crate::charger::property::{Entry, Locate};
use crate::charger::{Chip, Events, Faults, Features, Key, Phase, Presence, Property, Regulation, Source};
use crate::{chips, Error, Result};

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

/// What the constants of a set are in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Values of an `int32_t`.
    Value,
    /// Properties, which are `uint32_t`.
    Property,
    /// Bits of a `uint32_t`.
    Bit,
    /// A chip's flags, which are bits of a `uint64_t`.
    Flag,
}

/// Constants that belong together.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ConstantSet {
    /// What stands between `CK_` and each name in C. It may be empty.
    pub prefix: &'static str,
    /// What the set is for.
    pub doc: &'static str,
    /// The type of its members.
    pub kind: Kind,
    /// Its members.
    pub constants: &'static [Constant],
}

/// A named number.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Constant {
    /// Its name in Rust.
    pub name: &'static str,
    /// Its meaning.
    pub doc: &'static str,
    /// Its value.
    pub value: i64,
}

/// A chip as its driver knows it.
#[non_exhaustive]
pub struct ChipInfo {
    /// The part number in lower case.
    pub name: &'static str,
    /// The driver.
    pub chip: &'static Chip,
    /// Its registers, by rising address.
    pub registers: &'static [RegisterInfo],
    /// The properties that only this chip has.
    pub own_properties: &'static [PropertyInfo],
    /// Its constants: properties, their values, and flags.
    pub sets: &'static [ConstantSet],
}

impl ChipInfo {
    /// The common properties that the chip supports, then its own.
    pub fn properties(&self) -> impl Iterator<Item = PropertyInfo> + '_ {
        let common = Property::DESCRIPTION.constants.iter().filter_map(|constant| {
            let entry = Property::try_from(constant.value as u32).ok()?.locate(self.chip).ok()?;
            Some(PropertyInfo { constant: *constant, values: None, chip: self.chip.id, entry })
        });
        common.chain(self.own_properties.iter().copied())
    }
}

/// A property of one chip. It can be passed to [`Charger::get`](crate::charger::Charger::get) and its kin.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct PropertyInfo {
    /// Its name, meaning and number. The name ends in the unit.
    pub constant: Constant,
    /// The names of its values, if they have any.
    pub values: Option<&'static ConstantSet>,
    pub(crate) chip: u8,
    pub(crate) entry: Entry,
}

impl PropertyInfo {
    /// The register of its main field. Some properties use further fields.
    pub fn register(&self) -> u8 {
        self.entry.field.register()
    }

    /// The bits of that field.
    pub fn mask(&self) -> u16 {
        self.entry.field.mask() as u16
    }

    /// Whether it can be set.
    pub fn is_writable(&self) -> bool {
        self.entry.is_writable()
    }

    /// Whether setting it starts an action, so that it does not read back as written.
    pub fn is_command(&self) -> bool {
        self.is_writable() && self.mask() & u16::from(self.entry.field.write_as_zero()) != 0
    }
}

impl Key for PropertyInfo {}

impl Locate for PropertyInfo {
    fn locate(self, chip: &Chip) -> Result<Entry> {
        chip.require(self.chip).map(|()| self.entry)
    }
}

/// A register.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct RegisterInfo {
    /// Its name.
    pub name: &'static str,
    /// Its address. A 16-bit register has its low byte here and its high byte at the next address.
    pub address: u8,
    /// 8 or 16.
    pub bits: u8,
    /// Its value after power-on, unless that is unknown or varies.
    pub reset: Option<u16>,
    /// The bits of `reset` that are known. A chip may have any value in the others.
    pub reset_mask: u16,
    /// Its documented fields.
    pub fields: &'static [FieldInfo],
}

/// A group of bits in a register.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct FieldInfo {
    /// Its name in the datasheet.
    pub name: &'static str,
    pub(crate) field: Field,
    pub(crate) access: Access,
}

impl FieldInfo {
    /// Its bits.
    pub fn mask(&self) -> u16 {
        self.field.mask() as u16
    }

    /// Its code within a value of its register.
    pub fn code_in(&self, register_value: u16) -> u16 {
        self.field.code_in(register_value.into()) as u16
    }

    /// Whether it holds a setting, as opposed to a status, a flag or a command.
    pub fn is_setting(&self) -> bool {
        self.access == Access::Rw
    }
}

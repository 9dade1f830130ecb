//! A chip and its properties by name, for host tools.

use super::chip::Chip;
use super::entry::Entry;
use super::key::{Key, Locate};
use crate::charger::bits::field::Access;
use crate::charger::bits::info::RegisterInfo;
use crate::charger::terms::property::Property;
use crate::constants::{Constant, ConstantSet};
use crate::Result;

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
        self.entry.field.register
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
        self.entry.field.access == Access::Command
    }
}

impl Key for PropertyInfo {}

impl Locate for PropertyInfo {
    fn locate(self, chip: &Chip) -> Result<Entry> {
        chip.require(self.chip).map(|()| self.entry)
    }
}

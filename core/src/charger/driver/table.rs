//! A chip's table of common properties.

use super::entry::Entry;
use crate::charger::terms::property::Property;
use crate::{Error, Result};

const COUNT: usize = Property::StrapVoltageUv as usize + 1;

/// The common properties that a chip has.
pub(crate) struct CommonTable([Option<Entry>; COUNT]);

impl CommonTable {
    /// It runs at compile time, where an index out of bounds fails the build.
    #[allow(clippy::indexing_slicing)]
    pub const fn new(mut lines: &[(Property, Entry)]) -> Self {
        let mut entries = [None; COUNT];
        while let [(property, entry), rest @ ..] = lines {
            entries[*property as usize] = Some(*entry);
            lines = rest;
        }
        Self(entries)
    }

    pub fn entry(&self, property: Property) -> Result<Entry> {
        self.0.get(property as usize).copied().flatten().ok_or(Error::Unsupported)
    }
}

/// Makes a [`CommonTable`] from lines of `Property: FIELD, scale;`.
macro_rules! common_properties {
    ($($name:ident: $field:expr, $scale:expr;)*) => {
        $crate::charger::driver::table::CommonTable::new(&[
            $(($crate::charger::Property::$name, $crate::charger::driver::entry::entry!($field, $scale))),*
        ])
    };
}
pub(crate) use common_properties;

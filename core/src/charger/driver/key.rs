//! From a property to its entry on a chip.

use super::chip::Chip;
use super::entry::Entry;
use crate::charger::terms::property::Property;
use crate::Result;

/// A property of any chip: a common [`Property`], or one from a chip's own module.
pub trait Key: Copy + Locate {}

/// Seals [`Key`].
pub trait Locate {
    fn locate(self, chip: &Chip) -> Result<Entry>;
}

impl Key for Property {}

impl Locate for Property {
    fn locate(self, chip: &Chip) -> Result<Entry> {
        chip.properties.entry(self)
    }
}

/// Declares a chip's own `Property` from documented lines of `Name: FIELD, scale;`, with `=> Values` before the
/// semicolon where an enum names the values. Only append: the order gives the numbers.
macro_rules! chip_properties {
    ($(#[doc = $doc:literal])+ $prefix:literal, $chip:expr;
        $($(#[doc = $item_doc:literal])+ $name:ident: $field:expr, $scale:expr $(=> $values:ty)?;)*) => {
        $crate::charger::terms::property::property_enum! {
            $(#[doc = $doc])+ $prefix, $chip as u32 * 0x1000, $($(#[doc = $item_doc])+ $name,)*
        }

        const ENTRIES: &[$crate::charger::driver::entry::Entry] =
            &[$($crate::charger::driver::entry::entry!($field, $scale)),*];

        impl $crate::charger::Key for Property {}

        impl $crate::charger::driver::key::Locate for Property {
            fn locate(self, chip: &$crate::charger::Chip) -> $crate::Result<$crate::charger::driver::entry::Entry> {
                chip.require($chip)?;
                ENTRIES.get(self as usize).copied().ok_or($crate::Error::Unsupported)
            }
        }

        #[cfg(feature = "describe")]
        #[allow(clippy::indexing_slicing)]
        pub(super) const PROPERTIES: &[$crate::charger::driver::info::PropertyInfo] =
            &[$($crate::charger::driver::info::PropertyInfo {
            constant: Property::DESCRIPTION.constants[Property::$name as usize],
            values: [$(Some(&<$values>::DESCRIPTION),)? None][0],
            chip: $chip,
            entry: ENTRIES[Property::$name as usize],
        }),*];
    };
}
pub(crate) use chip_properties;

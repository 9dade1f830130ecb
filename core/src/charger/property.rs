//! The properties that the chips have in common, and the macros that bind properties to fields.

use super::field::{Access, Field};
use super::scale::Scale;
use super::Chip;
use crate::{Error, Result};

/// Declares an enum of properties. Their numbers count up from `$first` and are part of the ABI: only append.
macro_rules! property_enum {
    ($(#[doc = $doc:literal])+ $prefix:literal, $first:expr, $($(#[doc = $item_doc:literal])+ $name:ident,)*) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Property {
            $($(#[doc = $item_doc])+ $name,)*
        }

        impl Property {
            const FIRST: u32 = $first;
            const ALL: &'static [Self] = &[$(Self::$name),*];
        }

        impl From<Property> for u32 {
            /// The property's number in C.
            fn from(property: Property) -> u32 {
                Property::FIRST + property as u32
            }
        }

        impl TryFrom<u32> for Property {
            type Error = $crate::Error;

            fn try_from(number: u32) -> $crate::Result<Self> {
                Self::ALL.get(number.wrapping_sub(Self::FIRST) as usize).copied().ok_or($crate::Error::Unsupported)
            }
        }

        impl $crate::charger::Key for Property {}

        $crate::constants::description! {
            Property, $prefix, Property, [$($doc)+],
            $([$($item_doc)+] $name = (Property::FIRST + Property::$name as u32) as i64,)*
        }
    };
}
pub(crate) use property_enum;

property_enum! {
    /// What a charger can be asked or told. A switch is 0 or 1. A setting rounds down unless stated.
    "", 1,
    /// Whether the chip may charge.
    ChargeEnable,
    /// The voltage that the cell is charged to, any hidden offset included.
    ChargeVoltageUv,
    /// The fast-charge current.
    ChargeCurrentUa,
    /// The current into a deeply discharged cell.
    PrechargeCurrentUa,
    /// The current at which a charge ends.
    TerminationCurrentUa,
    /// The most that the chip draws from the input. Source detection may overwrite it.
    InputCurrentLimitUa,
    /// The cell's voltage, measured.
    BatteryVoltageUv,
    /// The current into the cell, measured.
    BatteryCurrentUa,
    /// The thermistor's temperature, measured.
    BatteryTemperatureMdegc,
    /// The input's voltage, measured.
    InputVoltageUv,
    /// The current from the input, measured.
    InputCurrentUa,
    /// The system rail's voltage, measured.
    SystemVoltageUv,
    /// The chip's own temperature, measured.
    DieTemperatureMdegc,
    /// Whether the chip may draw from the input at all.
    InputEnable,
    /// The input voltage below which the chip draws less.
    InputVoltageLimitUv,
    /// The voltage that the system rail keeps with a flat cell.
    SystemMinVoltageUv,
    /// The cell voltage at which precharge gives way to fast charge.
    PrechargeVoltageUv,
    /// Whether a charge ends at the termination current.
    TerminationEnable,
    /// How far below the charge voltage a full cell falls before it is charged again.
    RechargeOffsetUv,
    /// Whether the chip's timers end a charge that takes too long.
    SafetyTimerEnable,
    /// The time allowed for a charge.
    SafetyTimerS,
    /// The time allowed for precharge.
    PrechargeTimerS,
    /// The watchdog's period, or 0 for off. No other request rounds to 0.
    WatchdogMs,
    /// The die temperature at which the chip reduces the current.
    ThermalRegulationMdegc,
    /// Whether the chip stops charging outside the cold and hot limits.
    ThermistorEnable,
    /// The thermistor temperature below which the chip stops charging. Rounds up.
    ColdLimitMdegc,
    /// The thermistor temperature above which the chip stops charging.
    HotLimitMdegc,
    /// Whether the boost (OTG) output is on.
    BoostEnable,
    /// The boost output's voltage.
    BoostVoltageUv,
    /// The boost output's current limit.
    BoostCurrentLimitUa,
    /// The charge voltage that the board selects with a strap, where the chip cannot report it. Setting it only tells
    /// the driver.
    StrapVoltageUv,
}

/// A property of any chip: a common [`Property`], or one from a chip's own module.
pub trait Key: Copy + Locate {}

/// The private half of [`Key`].
pub trait Locate {
    fn locate(self, chip: &Chip) -> Result<Entry>;
}

impl Locate for Property {
    fn locate(self, chip: &Chip) -> Result<Entry> {
        chip.properties.get(self as usize).copied().flatten().ok_or(Error::Unsupported)
    }
}

/// The values that a property can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The lowest.
    pub min: i32,
    /// The highest.
    pub max: i32,
    /// The distance between neighbours, or 0 where it may vary.
    pub step: i32,
    /// Whether the property can be set.
    pub writable: bool,
}

/// A property on one chip.
#[derive(Clone, Copy)]
pub struct Entry {
    pub(crate) field: Field,
    pub(crate) scale: &'static Scale,
}

impl Entry {
    pub(crate) fn is_writable(&self) -> bool {
        self.field.access() != Access::Ro
    }
}

/// A chip's entry for each common property.
pub(crate) type CommonTable = [Option<Entry>; Property::ALL.len()];

/// Makes a [`CommonTable`] from lines of `Property: FIELD, scale;`.
macro_rules! common_properties {
    ($($name:ident: $field:expr, $scale:expr;)*) => {{
        let mut table: $crate::charger::property::CommonTable = [None; $crate::charger::property::COMMON_COUNT];
        $(#[allow(clippy::indexing_slicing)]
        let slot = &mut table[$crate::charger::Property::$name as usize];
        *slot = Some($crate::charger::property::Entry { field: $field, scale: &const { $scale } });)*
        table
    }};
}
pub(crate) use common_properties;

pub(crate) const COMMON_COUNT: usize = Property::ALL.len();

/// Declares a chip's own `Property` from documented lines of `Name: FIELD, scale;`, with `=> Values` before the
/// semicolon where an enum names the values. Only append: the order gives the numbers.
macro_rules! chip_properties {
    ($(#[doc = $doc:literal])+ $prefix:literal, $chip:expr;
        $($(#[doc = $item_doc:literal])+ $name:ident: $field:expr, $scale:expr $(=> $values:ty)?;)*) => {
        $crate::charger::property::property_enum! {
            $(#[doc = $doc])+ $prefix, $chip as u32 * 0x1000, $($(#[doc = $item_doc])+ $name,)*
        }

        const ENTRIES: &[$crate::charger::property::Entry] =
            &[$($crate::charger::property::Entry { field: $field, scale: &const { $scale } }),*];

        impl $crate::charger::property::Locate for Property {
            fn locate(self, chip: &$crate::charger::Chip) -> $crate::Result<$crate::charger::property::Entry> {
                chip.require($chip)?;
                ENTRIES.get(self as usize).copied().ok_or($crate::Error::Unsupported)
            }
        }

        #[cfg(feature = "describe")]
        #[allow(clippy::indexing_slicing)]
        pub(super) const PROPERTIES: &[$crate::describe::PropertyInfo] = &[$($crate::describe::PropertyInfo {
            constant: Property::DESCRIPTION.constants[Property::$name as usize],
            values: [$(Some(&<$values>::DESCRIPTION),)? None][0],
            chip: $chip,
            entry: ENTRIES[Property::$name as usize],
        }),*];
    };
}
pub(crate) use chip_properties;

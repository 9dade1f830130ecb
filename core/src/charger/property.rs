//! The properties that the chips have in common, and the macros that bind properties to fields.

use super::device::State;
use super::field::Field;
use super::scale::{Scale, Setting};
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
        }

        impl From<Property> for u32 {
            /// The property's number in C.
            fn from(property: Property) -> u32 {
                Property::FIRST + property as u32
            }
        }

        impl TryFrom<u32> for Property {
            type Error = $crate::Error;

            #[inline(always)]
            fn try_from(number: u32) -> $crate::Result<Self> {
                // A match on a range of numbers compiles to one comparison, where a look-up would need its table.
                match number.wrapping_sub(Self::FIRST) {
                    $(place if place == Self::$name as u32 => Ok(Self::$name),)*
                    _ => Err($crate::Error::Unsupported),
                }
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
    /// The cell voltage at which precharge gives way to fast charge. Rounds up.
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

impl Property {
    /// The property at this place in the list.
    #[inline(always)]
    pub(crate) fn at(place: u8) -> Option<Self> {
        Self::try_from(Self::FIRST + u32::from(place)).ok()
    }
}

impl Locate for Property {
    #[inline(always)]
    fn locate(self, chip: &Chip) -> Result<Entry> {
        let (table, place) = (&chip.properties, self as usize);
        let scale = table.scale_places.get(place).and_then(|&scale| table.scales.get(usize::from(scale)));
        scale.zip(table.fields.get(place)).map(|(scale, &field)| Entry { field, scale }).ok_or(Error::Unsupported)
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

/// The field and the scale of a property on one chip.
#[derive(Clone, Copy)]
pub struct Entry {
    pub(crate) field: Field,
    pub(crate) scale: &'static Scale,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn is_writable(&self) -> bool {
        self.field.is_writable()
    }

    /// The setting that a request gets.
    #[inline(always)]
    pub(crate) fn round(&self, state: &State, request: i32) -> Result<Setting> {
        if !self.is_writable() {
            return Err(Error::Unsupported);
        }
        self.scale.round(state, request)
    }
}

/// Makes an [`Entry`], with its table of values moved into a static. Small constants share one section with those of
/// every other chip, which a linker cannot split.
macro_rules! entry {
    ($field:expr, $scale:expr) => {{
        const GIVEN: $crate::charger::scale::Scale = $scale;
        const _: () = assert!(GIVEN.has_codes() || !$field.is_writable());
        static COPY: [i32; GIVEN.values().len()] = *GIVEN.values().first_chunk().unwrap();
        $crate::charger::property::Entry { field: $field, scale: &const { GIVEN.on(&COPY) } }
    }};
}
pub(crate) use entry;

/// Declares a chip's own `Property` from documented lines of `Name: FIELD, scale;`, with `=> Values` before the
/// semicolon where an enum names the values. Only append: the order gives the numbers.
macro_rules! chip_properties {
    ($(#[doc = $doc:literal])+ $prefix:literal, $chip:expr;
        $($(#[doc = $item_doc:literal])+ $name:ident: $field:expr, $scale:expr $(=> $values:ty)?;)*) => {
        $crate::charger::property::property_enum! {
            $(#[doc = $doc])+ $prefix, $chip as u32 * 0x1000, $($(#[doc = $item_doc])+ $name,)*
        }

        const ENTRIES: &[$crate::charger::property::Entry] = &[$($crate::charger::property::entry!($field, $scale)),*];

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

//! The properties that chargers have in common.

/// Declares an enum of properties. Their numbers count up from `$first` and are part of the ABI: only append.
macro_rules! property_enum {
    ($(#[doc = $doc:literal])+ $prefix:literal, $first:expr, $($(#[doc = $item_doc:literal])+ $name:ident,)*) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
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

            // Inlined, the match comes to one comparison, which saves 150 B.
            #[inline(always)]
            fn try_from(number: u32) -> $crate::Result<Self> {
                match number.wrapping_sub(Self::FIRST) {
                    $(place if place == Self::$name as u32 => Ok(Self::$name),)*
                    _ => Err($crate::Error::Unsupported),
                }
            }
        }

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

/// The values that a property can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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

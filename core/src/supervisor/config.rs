//! A supervisor's configuration, and the range of each field.

use core::ffi::CStr;

use crate::constants::{named, values};
use crate::Error;

/// In [`Config::watchdog_ms`]: switch the chip's watchdog off.
pub const WATCHDOG_OFF: i32 = -1;
/// In [`Config::watchdog_ms`]: the firmware sets and feeds the chip's watchdog itself.
pub const WATCHDOG_CALLER: i32 = -2;

/// A cell that charges to no more than this is iron phosphate, for which the default thresholds are lower.
const HIGHEST_LFP_UV: i32 = 3_650_000;

const MOST_UA: i32 = 20_000_000;
const MOST_UV: i32 = 4_800_000;
const WEEK_S: i32 = 604_800;
const HOUR_MS: i32 = 3_600_000;

values! {
    /// Where a supervisor gets the cell's temperature.
    pub enum Sensor: "SENSOR" {
        /// From the thermistor on the chip's pin, until the board gives a reading. The chip watches the pin either way.
        Auto = 0,
        /// From the board alone. The chip is told to ignore its pin, where it can be.
        Board = 1,
        /// The chip cannot measure its thermistor, and its own thresholds are good enough for the cell.
        ChipThresholds = 2,
        /// The board has no sensor, and charges at any temperature.
        None = 3,
    }
}

const fn c_text(bytes: &'static str) -> &'static CStr {
    match CStr::from_bytes_until_nul(bytes.as_bytes()) {
        Ok(text) => text,
        Err(_) => c"",
    }
}

/// Declares the fields from lines of `number Constant name: type = default, lowest, highest;`. Only append.
macro_rules! fields {
    ($($(#[doc = $doc:literal])+ $number:literal $constant:ident $name:ident: $type:ty = $default:expr, $min:expr, $max:expr;)*) => {
        /// The limits and habits of a supervisor. A current or voltage is a ceiling: the chip gets the nearest setting at
        /// or below it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        pub struct Config {
            $($(#[doc = $doc])+ pub $name: $type,)*
        }

        named! {
            u8;
            /// A field of a supervisor's configuration.
            pub enum ConfigField: "CONFIG" {
                $($(#[doc = $doc])+ $constant = $number: (const { c_text(concat!(stringify!($name), "\0")) }),)*
            }
        }

        impl Config {
            /// Safe defaults. The charge voltage, the charge current and the input current limit remain to be filled.
            pub const DEFAULT: Self = Self { $($name: $default,)* };

            /// The first field that is out of its range, whatever the charger.
            pub(super) fn out_of_range(&self) -> Option<ConfigField> {
                const RANGES: &[(ConfigField, i32, i32)] = &[$((ConfigField::$constant, $min, $max)),*];
                let values = [$(self.$name as i32),*];
                let mut fields = values.iter().zip(RANGES);
                fields.find(|(value, (_, min, max))| *value < min || *value > max).map(|(_, range)| range.0)
            }
        }
    };
}

fields! {
    /// The voltage that the cell is charged to.
    1 ChargeVoltageUv charge_voltage_uv: i32 = 0, 3_400_000, MOST_UV;
    /// The fast-charge current.
    2 ChargeCurrentUa charge_current_ua: i32 = 0, 1, MOST_UA;
    /// The most that is drawn from any source.
    3 InputCurrentLimitUa input_current_limit_ua: i32 = 0, 1, MOST_UA;
    /// The voltage that the board's strap selects, on a chip that has one.
    4 StrapVoltageUv strap_voltage_uv: i32 = 0, 0, MOST_UV;
    /// The current into a deeply discharged cell.
    5 PrechargeCurrentUa precharge_current_ua: i32 = 0, 0, MOST_UA;
    /// The current at which a charge ends.
    6 TerminationCurrentUa termination_current_ua: i32 = 0, 0, MOST_UA;
    /// The current in slow mode.
    7 SlowCurrentUa slow_current_ua: i32 = 0, 0, MOST_UA;
    /// The current in the cool zone.
    8 CoolCurrentUa cool_current_ua: i32 = 0, 0, MOST_UA;
    /// The current in the warm zone.
    9 WarmCurrentUa warm_current_ua: i32 = 0, 0, MOST_UA;
    /// The charge voltage in the warm zone.
    10 WarmVoltageUv warm_voltage_uv: i32 = 0, 0, MOST_UV;
    /// The cell voltage above which a fault latches.
    11 OverVoltageUv over_voltage_uv: i32 = 0, 0, 5_000_000;
    /// Where the temperature comes from.
    12 Sensor sensor: Sensor = Sensor::Auto, 0, 3;
    /// No charging below this.
    13 ColdMdegc cold_mdegc: i32 = 0, -40_000, 85_000;
    /// The cool zone lies below this.
    14 CoolMdegc cool_mdegc: i32 = 10_000, -40_000, 85_000;
    /// The warm zone lies above this.
    15 WarmMdegc warm_mdegc: i32 = 45_000, -40_000, 85_000;
    /// No charging above this.
    16 HotMdegc hot_mdegc: i32 = 45_000, -40_000, 85_000;
    /// How far the temperature must come back before a zone is left.
    17 HysteresisMdegc hysteresis_mdegc: i32 = 2000, 0, 10_000;
    /// The time allowed for precharge.
    18 PrechargeTimeoutS precharge_timeout_s: i32 = 3600, 1, WEEK_S;
    /// The time allowed for a whole charge.
    19 ChargeTimeoutS charge_timeout_s: i32 = 43_200, 1, WEEK_S;
    /// The time in which fast charge must lift the cell by 10 mV.
    20 RiseTimeoutS rise_timeout_s: i32 = 3600, 0, WEEK_S;
    /// The gauge's display at which the battery is low.
    21 LowMpct low_mpct: i32 = 10_000, 0, 100_000;
    /// The gauge's display at which the battery is critical.
    22 CriticalMpct critical_mpct: i32 = 3000, 0, 100_000;
    /// The voltage at which the battery is low, whatever the gauge says.
    23 LowVoltageUv low_voltage_uv: i32 = 3_400_000, 0, MOST_UV;
    /// The voltage at which the battery is critical, whatever the gauge says.
    24 CriticalVoltageUv critical_voltage_uv: i32 = 3_200_000, 0, MOST_UV;
    /// The age at which a reading from the board is stale.
    25 ReadingTimeoutMs reading_timeout_ms: i32 = 60_000, 100, 24 * HOUR_MS;
    /// The period of the chip's watchdog.
    26 WatchdogMs watchdog_ms: i32 = 0, WATCHDOG_CALLER, HOUR_MS;
    /// The time between polls with an input.
    27 PollMs poll_ms: i32 = 1000, 100, 30_000;
    /// The time between polls with no input.
    28 IdlePollMs idle_poll_ms: i32 = 5000, 100, HOUR_MS;
    /// How far below the charge voltage a full cell falls before it is charged again.
    29 RechargeOffsetUv recharge_offset_uv: i32 = 150_000, 50_000, 1_000_000;
}

impl Config {
    /// The defaults, with the three limits that have none.
    pub const fn new(charge_voltage_uv: i32, charge_current_ua: i32, input_current_limit_ua: i32) -> Self {
        Self { charge_voltage_uv, charge_current_ua, input_current_limit_ua, ..Self::DEFAULT }
    }

    /// Holds a current to a reduced one, which is half the charge current unless it is set.
    pub(super) fn reduce(&self, current_ua: i32, field_ua: i32) -> i32 {
        current_ua.min(or(field_ua, self.charge_current_ua >> 1))
    }

    pub(super) fn warm_uv(&self) -> i32 {
        or(self.warm_voltage_uv, self.charge_voltage_uv - 100_000).min(self.charge_voltage_uv)
    }

    /// The default spares a full 4.2 V cell when the charge voltage is lowered.
    pub(crate) fn over_uv(&self) -> i32 {
        let full_uv = if self.is_lfp() { HIGHEST_LFP_UV } else { self.charge_voltage_uv.max(4_200_000) };
        or(self.over_voltage_uv, full_uv + 100_000)
    }

    pub(super) fn low_uv(&self) -> i32 {
        self.for_chemistry(self.low_voltage_uv, Self::DEFAULT.low_voltage_uv, 3_000_000)
    }

    pub(super) fn critical_uv(&self) -> i32 {
        self.for_chemistry(self.critical_voltage_uv, Self::DEFAULT.critical_voltage_uv, 2_800_000)
    }

    /// Iron phosphate comes to rest near 3.35 V from any charge voltage.
    pub(super) fn recharge_drop_uv(&self) -> i32 {
        let lfp_uv = (self.charge_voltage_uv - 3_330_000).max(Self::DEFAULT.recharge_offset_uv);
        self.for_chemistry(self.recharge_offset_uv, Self::DEFAULT.recharge_offset_uv, lfp_uv)
    }

    /// The firmware has asked to be left in peace while it is unplugged.
    pub(super) fn idles_long(&self) -> bool {
        self.idle_poll_ms >= 30_000
    }

    pub(super) fn chip_watches_thermistor(&self) -> bool {
        matches!(self.sensor, Sensor::Auto | Sensor::ChipThresholds)
    }

    fn is_lfp(&self) -> bool {
        self.charge_voltage_uv <= HIGHEST_LFP_UV
    }

    /// A field that was left at its default follows the charge voltage.
    fn for_chemistry(&self, field: i32, default: i32, lfp: i32) -> i32 {
        if self.is_lfp() && field == default {
            lfp
        } else {
            field
        }
    }
}

fn or(field: i32, derived: i32) -> i32 {
    if field == 0 {
        derived
    } else {
        field
    }
}

impl From<ConfigField> for Error {
    fn from(_: ConfigField) -> Self {
        Self::Config
    }
}

impl core::error::Error for ConfigField {}

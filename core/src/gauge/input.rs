//! What the caller gives the gauge.

use super::fixed::{fixed, Fixed};
use super::profile::Profile;
use crate::{Error, Result};

/// The least that the charge voltage lies above the cut-off.
pub(super) const LEAST_SPAN_UV: i32 = 300_000;

/// The settings of a gauge. A zero takes the profile's value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The charge of a new cell from 0 to 100 %, from 1 mAh to 1,000 Ah. The whole profile scales with it.
    pub capacity_uah: i32,
    /// The voltage under load at which the device stops, where the display shows 0. At least 2 V.
    pub cutoff_voltage_uv: i32,
    /// The voltage at which a charge ends, where the display shows 100. From 0.3 V above the cut-off up to 4.8 V.
    pub charge_voltage_uv: i32,
    /// The current at which a charge ends. At most 1C.
    pub termination_current_ua: i32,
    /// What the device draws while it sleeps, as a positive number. At most 1C. Zero means nothing.
    pub sleep_current_ua: i32,
}

impl Config {
    /// These settings, checked, with each zero replaced from `profile`.
    pub(super) fn resolve(&self, profile: &Profile) -> Result<Self> {
        let or = |own: i32, default: i32| if own == 0 { default } else { own };
        let capacity_uah = or(self.capacity_uah, profile.capacity_uah);
        let usual_termination_ua = fixed!(0.001).times(profile.termination_rate_mc.into()).of(capacity_uah);
        let resolved = Self {
            capacity_uah,
            cutoff_voltage_uv: or(self.cutoff_voltage_uv, profile.cutoff_voltage_uv),
            charge_voltage_uv: or(self.charge_voltage_uv, profile.charge_voltage_uv),
            termination_current_ua: or(self.termination_current_ua, usual_termination_ua),
            sleep_current_ua: self.sleep_current_ua,
        };
        let valid = matches!(capacity_uah, 1_000..=1_000_000_000)
            && matches!(resolved.charge_voltage_uv, 0..=4_800_000)
            && resolved.cutoff_voltage_uv >= 2_000_000
            && resolved.cutoff_voltage_uv <= resolved.charge_voltage_uv - LEAST_SPAN_UV
            && (0..=capacity_uah).contains(&resolved.termination_current_ua)
            && (0..=capacity_uah).contains(&resolved.sleep_current_ua);
        valid.then_some(resolved).ok_or(Error::Config)
    }

    /// A current in units of 1C.
    pub(super) fn rate_of(&self, current_ua: i32) -> Fixed {
        Fixed::ratio(current_ua, self.capacity_uah)
    }
}

/// One reading of the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Sample {
    /// The time since the last sample that the gauge accepted.
    pub elapsed_ms: u32,
    /// The voltage now, from 1 to 5 V.
    pub voltage_uv: i32,
    /// The mean current since the last sample, or else the current now. Positive charges the cell. At most 30C.
    pub current_ua: Option<i32>,
    /// From -60 to 125 °C. Without one, the last known temperature holds, or 25 °C.
    pub temperature_mdegc: Option<i32>,
    /// The device slept through `elapsed_ms` on [`Config::sleep_current_ua`], and `current_ua` began on waking.
    pub slept: bool,
}

impl Sample {
    /// A sample of the voltage alone.
    pub const fn new(elapsed_ms: u32, voltage_uv: i32) -> Self {
        Self { elapsed_ms, voltage_uv, current_ua: None, temperature_mdegc: None, slept: false }
    }

    /// This sample with a current.
    pub const fn with_current_ua(self, current_ua: i32) -> Self {
        Self { current_ua: Some(current_ua), ..self }
    }

    /// This sample with a temperature.
    pub const fn with_temperature_mdegc(self, temperature_mdegc: i32) -> Self {
        Self { temperature_mdegc: Some(temperature_mdegc), ..self }
    }

    /// This sample, marked as the first after a sleep.
    pub const fn after_sleep(self) -> Self {
        Self { slept: true, ..self }
    }
}

crate::constants::values! {
    /// What a gauge is told that the charger is doing.
    pub enum ChargerState: "CHARGER_STATE" {
        /// Nobody tells the gauge. It infers charging and its completion from the samples.
        Unknown = 0,
        /// No charge flows in: unplugged, paused, held at a limit or faulted. The display does not rise.
        NotCharging = 1,
        /// The charger is charging.
        Charging = 2,
        /// The charger has terminated at the gauge's charge voltage and is still plugged in. The display shows 100,
        /// until the cell is seen to drain.
        Complete = 3,
    }
}

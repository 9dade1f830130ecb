//! What a supervisor tells the caller.

use super::names::{BatteryLevel, Reason, State};
use crate::charger::{Faults, Phase, Regulation, Source};

/// How things stood at the last poll, and what the user has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Report {
    /// What the supervisor is doing.
    pub state: State,
    /// Why.
    pub reason: Reason,
    /// How near the battery is to empty.
    pub battery_level: BatteryLevel,
    /// False once the cell is found to be missing.
    pub battery_present: bool,
    /// What is plugged in.
    pub source: Source,
    /// The chip's own phase.
    pub phase: Phase,
    /// The chip's loops that hold the current down.
    pub regulation: Regulation,
    /// The chip's own faults.
    pub faults: Faults,
    /// The cell's voltage.
    pub voltage_uv: Option<i32>,
    /// The current into the cell.
    pub current_ua: Option<i32>,
    /// The cell's temperature.
    pub temperature_mdegc: Option<i32>,
    /// The charge voltage in force.
    pub charge_voltage_uv: Option<i32>,
    /// The fast-charge current in force.
    pub charge_current_ua: Option<i32>,
    /// The precharge current in force, where it can be set.
    pub precharge_current_ua: Option<i32>,
    /// The termination current in force, where it can be set.
    pub termination_current_ua: Option<i32>,
    /// The input current limit in force, where there is one.
    pub input_current_limit_ua: Option<i32>,
    /// Whether the caller allows charging.
    pub charge_enable: bool,
    /// Whether slow mode is on.
    pub slow_mode: bool,
    /// Whether a one-off full charge is still to complete.
    pub full_charge: bool,
    /// Whether the cell is clear of the low thresholds, so that firmware which starts now will not have to stop again.
    /// It is false until the first reading, and true where nothing measures the cell.
    pub enough_to_start: bool,
}

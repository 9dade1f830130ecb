//! What a supervisor tells the caller.

use super::sense::{CURRENT, TEMPERATURE, VOLTAGE};
use super::{BatteryLevel, Reason, State, Supervisor};
use crate::charger::{Faults, Phase, Property, Regulation, Source};

/// How things stood at the last poll, and what the user has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

impl Supervisor {
    /// How things stood at the last poll. It does not touch the bus.
    #[inline(always)]
    pub fn report(&self) -> Report {
        let known = |value: i32| (value != 0).then_some(value);
        Report {
            state: self.state,
            reason: if self.started { self.reason } else { Reason::Starting },
            battery_level: self.level,
            battery_present: !self.cycle.absent,
            source: self.status.source(),
            phase: self.status.phase(),
            regulation: self.status.regulation(),
            faults: self.status.faults(),
            voltage_uv: self.channels[VOLTAGE].known(),
            current_ua: self.channels[CURRENT].known(),
            temperature_mdegc: self.channels[TEMPERATURE].known(),
            charge_voltage_uv: known(self.applied.in_force(Property::ChargeVoltageUv)),
            charge_current_ua: known(self.applied.in_force(Property::ChargeCurrentUa)),
            precharge_current_ua: known(self.applied.in_force(Property::PrechargeCurrentUa)),
            termination_current_ua: known(self.applied.in_force(Property::TerminationCurrentUa)),
            input_current_limit_ua: known(self.applied.in_force(Property::InputCurrentLimitUa)),
            charge_enable: !self.disabled,
            slow_mode: self.slow,
            full_charge: self.limiter.lifted,
        }
    }
}

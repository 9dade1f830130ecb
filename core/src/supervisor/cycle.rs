//! One charge from plug to full: the cell's presence, completion, the timers and the faults that latch.

use super::sense::{CURRENT, VOLTAGE};
use super::{EventKind, Reason, State, Supervisor, SETTLE_MS, UNKNOWN};
use crate::charger::{Faults, Phase, Presence, Property};

/// With the charger off, the battery pin falls below this if it has no cell.
const LEAST_CELL_UV: i32 = 1_000_000;
const LEAST_RISE_UV: i32 = 10_000;
/// The timers count in half milliseconds, so that half speed loses nothing.
const TICKS_PER_S: u32 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fill {
    Open,
    /// The chip has terminated, as it also does with no cell. The voltage with the charger off will tell.
    Terminated,
    Full,
}

#[derive(Debug)]
#[repr(C)]
pub(super) struct Cycle {
    pub fault: Reason,
    pub fill: Fill,
    /// The fill was reached at the whole charge voltage.
    pub complete: bool,
    pub absent: bool,
    /// A fault was cleared, and the chip may show its timeout until charging has been switched off and on.
    pub restarting: bool,
}

#[derive(Debug)]
pub(super) struct Timers {
    charge_ticks: u32,
    precharge_ticks: u32,
    rise_ticks: u32,
    /// The lowest voltage since the cell last rose.
    rise_from_uv: i32,
}

impl Cycle {
    pub const NEW: Self =
        Self { fault: Reason::None, fill: Fill::Open, complete: false, absent: false, restarting: false };

    pub fn reopen(&mut self) {
        self.fill = Fill::Open;
    }

    pub fn is_complete(&self) -> bool {
        self.fill == Fill::Full && self.complete
    }
}

impl Timers {
    pub const ZERO: Self = Self { charge_ticks: 0, precharge_ticks: 0, rise_ticks: 0, rise_from_uv: 0 };

    fn restart(&mut self) {
        (self.charge_ticks, self.precharge_ticks, self.rise_ticks) = (0, 0, 0);
    }
}

impl Supervisor {
    /// Clears a latched fault, so that charging starts afresh if its cause has gone. The history stays.
    pub fn clear_fault(&mut self) {
        if self.cycle.fault != Reason::None {
            (self.cycle.fault, self.cycle.restarting) = (Reason::None, true);
            self.timers.restart();
            self.noted.add(EventKind::SaveNeeded);
        }
    }

    #[inline(never)]
    pub(super) fn follow_cycle(&mut self, elapsed_ms: u32, chip_timed_out: bool) {
        let settled = u32::from(self.applied.since_switch_ms) >= SETTLE_MS;
        let at_rest = self.channels[VOLTAGE].is_known() && (!self.seen.input || (settled && !self.seen.enabled));
        self.follow_presence(settled, at_rest);
        if self.seen.input {
            self.follow_fill(at_rest);
            self.count_time(elapsed_ms);
            let fault = self.find_fault(chip_timed_out);
            if self.cycle.fault == Reason::None && fault != Reason::None {
                self.cycle.fault = fault;
                self.noted.add(EventKind::SaveNeeded);
            }
        } else {
            self.cycle.reopen();
            self.clear_fault();
            self.cycle.restarting = false;
        }
        if !self.seen.input || self.cycle.absent || self.cycle.fill != Fill::Open || self.limiter.holding {
            self.timers.restart();
        }
    }

    fn follow_presence(&mut self, settled: bool, at_rest: bool) {
        let status = self.status;
        let absent = match status.phase() {
            Phase::Trickle | Phase::Precharge | Phase::Fast => false,
            _ if status.battery_is(Presence::Absent) => true,
            _ if at_rest => self.channels[VOLTAGE].value < LEAST_CELL_UV,
            _ if status.battery_is(Presence::Present) => false,
            // With no voltage to go by, a chip that switches itself off and names no fault has found no cell.
            _ if self.channels[VOLTAGE].value == UNKNOWN && self.seen.input && self.applied.is_enabled() && settled => {
                !self.seen.enabled && self.status.faults().is_empty()
            }
            _ => return,
        };
        if core::mem::replace(&mut self.cycle.absent, absent) != absent {
            // A termination from before a change of cell was the empty holder's.
            self.cycle.reopen();
            self.noted.add(if absent { EventKind::BatteryRemoved } else { EventKind::BatteryInserted });
        }
    }

    /// With a voltage to go by, the supervisor keeps the charger off at full and starts the recharge itself.
    fn follow_fill(&mut self, at_rest: bool) {
        let terminated = self.seen.enabled && self.status.phase() == Phase::Full;
        let cycle = &mut self.cycle;
        if cycle.fill == Fill::Open {
            cycle.complete = self.applied.in_force(Property::ChargeVoltageUv) >= self.reach.full_uv;
        }
        cycle.fill = match cycle.fill {
            // The first poll cannot tell at what voltage the chip terminated.
            Fill::Open if !terminated || !self.started => Fill::Open,
            _ if self.channels[VOLTAGE].value == UNKNOWN && terminated => Fill::Full,
            _ if self.channels[VOLTAGE].value == UNKNOWN => Fill::Open,
            Fill::Open => Fill::Terminated,
            fill if !at_rest => fill,
            _ if self.channels[VOLTAGE].value
                < self.applied.in_force(Property::ChargeVoltageUv) - self.config.recharge_offset_uv =>
            {
                Fill::Open
            }
            _ => Fill::Full,
        };
    }

    fn count_time(&mut self, elapsed_ms: u32) {
        if !self.state.is_charging() || self.status.phase() == Phase::NotCharging {
            return;
        }
        // As on the chips, the time counts half while something holds the current down.
        let ticks = if self.reason == Reason::None { elapsed_ms << 1 } else { elapsed_ms };
        let timers = &mut self.timers;
        timers.charge_ticks = timers.charge_ticks.saturating_add(ticks);
        if self.state == State::Precharge && matches!(self.status.phase(), Phase::Trickle | Phase::Precharge) {
            timers.precharge_ticks = timers.precharge_ticks.saturating_add(ticks);
        }

        // A load or a weak source may starve the cell, and then it has no cause to rise.
        let starved =
            self.channels[CURRENT].known().is_some_and(|ua| ua < self.applied.in_force(Property::ChargeCurrentUa) >> 1);
        let is_pushed = self.status.phase() == Phase::Fast && self.status.regulation().is_empty() && !starved;
        let uv = self.channels[VOLTAGE].value;
        if !is_pushed || !self.channels[VOLTAGE].is_known() || uv >= timers.rise_from_uv.saturating_add(LEAST_RISE_UV) {
            (timers.rise_ticks, timers.rise_from_uv) = (0, uv);
        } else {
            // A late poll saw nothing of the time between, so it counts as one poll.
            timers.rise_ticks += ticks.min(self.config.poll_ms as u32 * 4).min(u32::MAX - timers.rise_ticks);
            timers.rise_from_uv = timers.rise_from_uv.min(uv);
        }
    }

    fn find_fault(&self, chip_timed_out: bool) -> Reason {
        let (cycle, timers, config) = (&self.cycle, &self.timers, &self.config);
        let ran_out = |ticks: u32, timeout_s: i32| ticks >= (timeout_s as u32).wrapping_mul(TICKS_PER_S);
        // The chip's own threshold follows a lowered charge voltage, so it counts only where there is no reading.
        let over_voltage = match self.channels[VOLTAGE].value {
            UNKNOWN => self.status.faults().intersects(Faults::BATTERY_OVER_VOLTAGE),
            uv => uv > config.over_uv(),
        };
        if over_voltage {
            Reason::OverVoltage
        } else if chip_timed_out && !cycle.restarting {
            Reason::ChipTimeout
        } else if cycle.fill != Fill::Open {
            Reason::None
        } else if ran_out(timers.precharge_ticks, config.precharge_timeout_s) {
            Reason::PrechargeTimeout
        } else if ran_out(timers.charge_ticks, config.charge_timeout_s) {
            Reason::ChargeTimeout
        } else if config.rise_timeout_s != 0 && ran_out(timers.rise_ticks, config.rise_timeout_s) {
            Reason::NotRising
        } else {
            Reason::None
        }
    }
}

//! A latched fault, and the evidence on which a cell that was only slow gets another charge.

use super::facts::{Facts, Millivolts, DEEP_UV};
use super::names::Reason;

/// By then the charge has stopped lifting the voltage.
const REST_S: u16 = 1800;
/// The rest is saved in such steps, and a reboot counts as one, since it may hide any time at all.
const REST_STEP_S: u16 = 300;
/// A cell that rests this far above where it began has kept its charge.
const LEAST_GAIN_UV: i32 = 20_000;
/// The most that a cell is taken to relax after its charge has stopped. A further fall is a discharge.
const RELAXATION_UV: i32 = 100_000;
/// A cell that is stopped this near to the charge voltage was in its taper.
const TOP_UV: i32 = 50_000;
/// How far above the low voltage a cell is rescued, so that the firmware is still running.
const RESCUE_MARGIN_UV: i32 = 100_000;
/// A current sensor has to show this much discharge. Without that, a fall is a leak in the cell.
const LEAST_DRAIN_S: u16 = 10;
/// With no voltage to go by, a cell is rescued after this much discharge.
const BLIND_DRAIN_S: u16 = 3600;

/// What a cell that was given up has shown since.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Appeal {
    None,
    /// It stores charge, so it is charged on.
    Healthy,
    /// It is running flat. It gets another try while it has a chance left.
    RunningFlat,
}

#[derive(Debug)]
pub(super) struct Verdict {
    pub reason: Reason,
    /// The voltage just after the charge was stopped.
    pub stopped: Millivolts,
    /// It counts only after a timeout. A cell that has stopped rising is not cleared by what it gained before.
    rested_s: u16,
    drained_s: u16,
}

impl Verdict {
    pub fn new(reason: Reason, stopped: Millivolts, rested_s: u32) -> Self {
        Self { reason, stopped, rested_s: rested_s.min(REST_S.into()) as u16, drained_s: 0 }
    }

    pub fn rested_s(&self) -> u16 {
        self.rested_s
    }

    /// A number that changes whenever the verdict is worth saving.
    pub fn checkpoint(&self) -> u16 {
        self.rested_s / REST_STEP_S + u16::from(self.stopped != Millivolts::NONE)
    }

    /// `start` is the level at which the charge began.
    pub fn follow(&mut self, facts: &Facts, start: Millivolts) -> Appeal {
        if matches!(self.reason, Reason::ChargeTimeout | Reason::ChipTimeout) {
            let hidden_s = if facts.is_first { REST_STEP_S } else { 0 };
            self.rested_s = (u32::from(self.rested_s + hidden_s) + facts.elapsed.s).min(REST_S.into()) as u16;
        } else if self.reason != Reason::NotRising {
            return Appeal::None;
        }
        if facts.is_draining() {
            facts.elapsed.add_to(&mut self.drained_s);
        }
        let Some(voltage) = facts.voltage else {
            let is_spent = facts.lacks_voltage() && self.drained_s >= BLIND_DRAIN_S;
            return if is_spent { Appeal::RunningFlat } else { Appeal::None };
        };
        match self.stopped.uv() {
            None if voltage.is_rested => self.stopped = Millivolts::from_uv(voltage.high_uv()),
            Some(stopped_uv) if stopped_uv >= DEEP_UV => return self.weigh(facts, voltage.level_uv, stopped_uv, start),
            _ => {}
        }
        Appeal::None
    }

    /// Each appeal that is free needs a higher level than the last, or a cell that reached the top. So a shorted cell
    /// cannot win one after another.
    fn weigh(&self, facts: &Facts, level_uv: i32, stopped_uv: i32, start: Millivolts) -> Appeal {
        let recharge_uv = facts.config.charge_voltage_uv - facts.config.recharge_drop_uv();
        let has_gained = |uv: i32| start.uv().is_some_and(|start_uv| uv >= start_uv + LEAST_GAIN_UV);
        // In a short life on waking, a drain that is seen at all has to do.
        let was_drained = self.drained_s >= LEAST_DRAIN_S || facts.is_draining() || facts.current_ua().is_none();
        let has_fallen = was_drained && level_uv <= stopped_uv - RELAXATION_UV;

        // A cell that was stopped at the very top needs no more, and may have a leak that kept it from terminating.
        let was_on_its_way = stopped_uv < facts.config.charge_voltage_uv - TOP_UV;
        let is_healthy = (was_on_its_way && self.rested_s >= REST_S && has_gained(level_uv))
            || (stopped_uv >= recharge_uv && has_fallen && level_uv < recharge_uv);
        let is_running_flat = has_fallen && level_uv <= facts.config.low_uv() + RESCUE_MARGIN_UV;
        match (is_healthy, is_running_flat) {
            (true, _) => Appeal::Healthy,
            (_, true) if has_gained(stopped_uv - RELAXATION_UV) => Appeal::Healthy,
            (_, true) => Appeal::RunningFlat,
            _ => Appeal::None,
        }
    }
}

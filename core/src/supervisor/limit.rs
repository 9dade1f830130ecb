//! The charge limit and the one-off full charge.

use super::allowance::Restarts;
use super::facts::{Facts, Voltage};
use super::names::Reason;
use crate::charger::control::Reading;
use crate::{Error, Result};

const LEAST_GAP_MPCT: i32 = 1000;
const LEAST_GAP_UV: i32 = 50_000;
/// A chip that is set to the limit's voltage ends the charge itself. This allows for its error and the ADC's.
const REGULATION_MARGIN_UV: i32 = 40_000;
/// A low cell that the gauge calls full is charged until it is this far above the low voltage.
const RESCUE_UV: i32 = 300_000;
/// A cell's voltage goes on falling for ten minutes after a charge.
const RELAXATION_STEPS: u8 = 60;
const RELAXATION_STEP_MS: u32 = 10_000;

/// Where charging stops short of full, and where it resumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Limit {
    /// Charge to full.
    None,
    /// By the gauge's display.
    Gauge {
        /// At most 100 %.
        stop_mpct: i32,
        /// At least 1 %, and at least 1 % below the stop.
        resume_mpct: i32,
    },
    /// By the cell's voltage.
    Voltage {
        /// At most 4.8 V.
        stop_uv: i32,
        /// At least 3 V, and at least 50 mV below the stop.
        resume_uv: i32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Basis {
    None,
    Gauge,
    Voltage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hold {
    Open,
    /// The cell is low, and is charged whatever the gauge says.
    Rescuing,
    /// Holding, while the voltage still falls from where the charge had lifted it.
    Relaxing {
        steps_left: u8,
    },
    Holding,
}

#[derive(Debug)]
pub(super) struct Limiter {
    basis: Basis,
    stop: i32,
    resume: i32,
    /// At or below `resume`. A cell that relaxes to near `resume` when its current stops must fall further.
    release: i32,
    hold: Hold,
    /// A one-off full charge overrides the limit.
    pub is_lifted: bool,
}

impl Limiter {
    pub const OFF: Self =
        Self { basis: Basis::None, stop: 0, resume: 0, release: 0, hold: Hold::Open, is_lifted: false };

    pub fn new(limit: Limit) -> Result<Self> {
        let (basis, stop, resume, (lowest, gap, highest)) = match limit {
            Limit::None => return Ok(Self::OFF),
            Limit::Gauge { stop_mpct, resume_mpct } => {
                (Basis::Gauge, stop_mpct, resume_mpct, (LEAST_GAP_MPCT, LEAST_GAP_MPCT, 100_000))
            }
            Limit::Voltage { stop_uv, resume_uv } => {
                (Basis::Voltage, stop_uv, resume_uv, (3_000_000, LEAST_GAP_UV, 4_800_000))
            }
        };
        let is_valid = resume >= lowest && stop <= highest && stop >= resume.saturating_add(gap);
        is_valid.then_some(Self { basis, stop, resume, release: resume, ..Self::OFF }).ok_or(Error::Range)
    }

    pub fn limit(&self) -> Limit {
        match self.basis {
            Basis::None => Limit::None,
            Basis::Gauge => Limit::Gauge { stop_mpct: self.stop, resume_mpct: self.resume },
            Basis::Voltage => Limit::Voltage { stop_uv: self.stop, resume_uv: self.resume },
        }
    }

    /// Holds until the level has fallen to `release`, or to the resume level if that is lower.
    pub fn hold_until(&mut self, release: i32) {
        if self.basis != Basis::None {
            (self.hold, self.release) = (Hold::Holding, release.min(self.resume));
        }
    }

    pub fn is_holding(&self) -> bool {
        matches!(self.hold, Hold::Relaxing { .. } | Hold::Holding)
    }

    pub fn release(&self) -> i32 {
        self.release
    }

    /// The release level as far as it is worth saving, which is once it has come to rest.
    pub fn settled_release(&self) -> i32 {
        if self.hold == Hold::Holding {
            self.release
        } else {
            self.resume
        }
    }

    /// Whether the limit can stop a charge.
    pub fn applies(&self) -> bool {
        self.basis != Basis::None && !self.is_lifted
    }

    /// The voltage at which the limit stops a charge, if it goes by voltage.
    pub fn stop_uv(&self) -> Option<i32> {
        (self.basis == Basis::Voltage && !self.is_lifted).then_some(self.stop)
    }

    /// After an unplug the cell has no need to fall from where it relaxed to.
    pub fn forget_relaxation(&mut self) {
        if self.is_holding() {
            self.hold_until(self.resume);
        }
    }

    /// Says why the limit forbids charging, if it does. `is_full` is whether the chip has ended the charge.
    pub fn follow(&mut self, facts: &Facts, display: Option<i32>, is_full: bool, restarts: &mut Restarts) -> Reason {
        let has_level = match (self.basis, facts.voltage) {
            _ if !self.applies() || facts.abilities.unstoppable => {
                self.hold = Hold::Open;
                true
            }
            (Basis::Voltage, Some(voltage)) => {
                self.follow_voltage(facts, &voltage, is_full, restarts);
                true
            }
            (Basis::Voltage, None) => false,
            _ => self.follow_gauge(facts, display, restarts),
        };
        match has_level {
            true if self.is_holding() => Reason::Limit,
            true => Reason::None,
            false if facts.seen.voltage_uv == Reading::Pending => Reason::Starting,
            false => Reason::NoLevel,
        }
    }

    /// It is false if there is no level to go by.
    fn follow_gauge(&mut self, facts: &Facts, display_mpct: Option<i32>, restarts: &mut Restarts) -> bool {
        let low_uv = facts.config.low_uv();
        let would_stop = display_mpct.is_none_or(|mpct| mpct > self.resume);
        // A wrong gauge must not leave the cell flat.
        let is_rescuing = facts.voltage.is_some_and(|voltage| match self.hold {
            Hold::Rescuing => voltage.low_uv() < low_uv + RESCUE_UV,
            _ => would_stop && voltage.high_uv() <= low_uv && restarts.take_urgently(),
        });
        self.hold = match display_mpct {
            _ if is_rescuing => Hold::Rescuing,
            None if self.hold == Hold::Rescuing && facts.voltage.is_some() => Hold::Holding,
            None => return false,
            Some(mpct) if mpct >= self.stop || (self.is_holding() && would_stop) => Hold::Holding,
            Some(_) => Hold::Open,
        };
        is_rescuing || display_mpct.is_some()
    }

    fn follow_voltage(&mut self, facts: &Facts, voltage: &Voltage, is_full: bool, restarts: &mut Restarts) {
        let (low_uv, high_uv) = (facts.config.low_uv(), voltage.high_uv());
        match self.hold {
            Hold::Open | Hold::Rescuing => {
                self.release = self.resume;
                if self.is_reached(facts, voltage, is_full) {
                    self.hold = Hold::Relaxing { steps_left: RELAXATION_STEPS };
                }
            }
            Hold::Relaxing { steps_left } if high_uv > low_uv => {
                self.release = (high_uv - (self.stop - self.resume)).max(low_uv).min(self.resume);
                self.hold = match u32::from(steps_left).saturating_sub(facts.elapsed.ticks::<RELAXATION_STEP_MS>()) {
                    0 => Hold::Holding,
                    left => Hold::Relaxing { steps_left: left as u8 },
                };
            }
            _ if high_uv > self.release => {}
            _ if !facts.has_input() || restarts.take() || (high_uv <= low_uv && restarts.take_urgently()) => {
                (self.hold, self.release) = (Hold::Open, self.resume);
            }
            _ => {}
        }
    }

    fn is_reached(&self, facts: &Facts, voltage: &Voltage, is_full: bool) -> bool {
        let chip_regulates = (1..=self.stop).contains(&facts.in_force.charge_voltage_uv);
        let stop_uv = if chip_regulates { self.stop + REGULATION_MARGIN_UV } else { self.stop };
        (chip_regulates && is_full) || voltage.low_uv() >= stop_uv
    }
}

//! The charge limit and the one-off full charge.

use super::cycle::Fill;
use super::sense::{is_reading, NOT_READY, VOLTAGE};
use super::{EventKind, Reason, Supervisor};
use crate::charger::Property;
use crate::{Error, Result};

const LEAST_GAP_MPCT: i32 = 1000;
const LEAST_GAP_UV: i32 = 50_000;
/// A chip that is set to the limit's voltage ends the charge itself. This allows for its error and the ADC's.
const REGULATION_MARGIN_UV: i32 = 40_000;
/// How long a cell's voltage goes on falling after a charge.
const RELAXATION_MS: u32 = 600_000;

/// Where charging stops short of full, and where it resumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
pub(super) enum Basis {
    None = 0,
    Gauge = 1,
    Voltage = 2,
}

#[derive(Debug)]
#[repr(C)]
pub(super) struct Limiter {
    pub basis: Basis,
    pub holding: bool,
    /// A one-off full charge overrides the limit.
    pub lifted: bool,
    /// `release` has moved since the last call for a save.
    unsaved: bool,
    pub stop: i32,
    pub resume: i32,
    /// At or below `resume`. A cell that relaxes to near `resume` when its current stops must fall further.
    pub release: i32,
    relaxing_ms: u32,
}

impl Limiter {
    pub const OFF: Self = Self {
        basis: Basis::None,
        holding: false,
        lifted: false,
        unsaved: false,
        stop: 0,
        resume: 0,
        release: 0,
        relaxing_ms: 0,
    };

    #[inline(never)]
    pub fn new(basis: Basis, stop: i32, resume: i32) -> Result<Self> {
        let (lowest, gap, highest) = match basis {
            Basis::None => (0, 0, 0),
            Basis::Gauge => (LEAST_GAP_MPCT, LEAST_GAP_MPCT, 100_000),
            Basis::Voltage => (3_000_000, LEAST_GAP_UV, 4_800_000),
        };
        let valid = resume >= lowest && stop <= highest && stop >= resume.saturating_add(gap);
        valid.then_some(Self { basis, stop, resume, release: resume, ..Self::OFF }).ok_or(Error::Range)
    }

    pub fn let_settle(&mut self, elapsed_ms: u32) {
        self.relaxing_ms = self.relaxing_ms.saturating_sub(elapsed_ms);
    }

    /// The most that the limit lets the chip charge to.
    pub fn ceiling_uv(&self) -> i32 {
        // While holding, a lowered setting could only trip the chip's over-voltage comparator.
        if self.basis == Basis::Voltage && !self.lifted && !self.holding {
            self.stop
        } else {
            i32::MAX
        }
    }
}

impl Supervisor {
    /// Sets the charge limit. Setting the same one again changes nothing.
    ///
    /// One that is set before the first poll waits for the resume level, so that reboots do not top the cell up.
    pub fn set_limit(&mut self, limit: Limit) -> Result {
        let mut limiter = match limit {
            Limit::None => Limiter::OFF,
            Limit::Gauge { stop_mpct, resume_mpct } => Limiter::new(Basis::Gauge, stop_mpct, resume_mpct)?,
            Limit::Voltage { stop_uv, resume_uv } => Limiter::new(Basis::Voltage, stop_uv, resume_uv)?,
        };
        if limit != self.limit() {
            limiter.holding = !self.started && limit != Limit::None;
            self.limiter = limiter;
            self.noted.add(EventKind::SaveNeeded);
        }
        Ok(())
    }

    /// The charge limit.
    pub fn limit(&self) -> Limit {
        let Limiter { basis, stop, resume, .. } = self.limiter;
        match basis {
            Basis::None => Limit::None,
            Basis::Gauge => Limit::Gauge { stop_mpct: stop, resume_mpct: resume },
            Basis::Voltage => Limit::Voltage { stop_uv: stop, resume_uv: resume },
        }
    }

    /// Lifts the charge limit until the next charge has completed, or takes that back.
    pub fn set_full_charge(&mut self, wanted: bool) {
        if core::mem::replace(&mut self.limiter.lifted, wanted) != wanted {
            self.noted.add(EventKind::SaveNeeded);
        }
    }

    /// Says why the limit forbids charging, if it does.
    #[inline(never)]
    pub(super) fn follow_limit(&mut self, display_mpct: i32) -> Reason {
        let limiter = &mut self.limiter;
        if limiter.lifted && self.cycle.is_complete() {
            limiter.lifted = false;
            self.noted.add(EventKind::SaveNeeded);
        }
        if limiter.basis == Basis::None {
            return Reason::None;
        }
        let (was_holding, mut unsaved) = (limiter.holding, false);
        if !self.seen.input {
            unsaved = limiter.release != limiter.resume;
            (limiter.release, limiter.relaxing_ms) = (limiter.resume, 0);
        }
        let has_level = self.follow_hold(display_mpct);
        let limiter = &mut self.limiter;
        // The release level is worth saving once it has come to rest.
        unsaved |= limiter.relaxing_ms == 0 && core::mem::take(&mut limiter.unsaved);
        if unsaved || limiter.holding != was_holding {
            self.noted.add(EventKind::SaveNeeded);
        }
        match has_level {
            true if limiter.holding => Reason::Limit,
            true => Reason::None,
            false if self.channels[VOLTAGE].value == NOT_READY => Reason::Starting,
            false => Reason::NoLevel,
        }
    }

    /// Starts or ends a hold. It is false if that needs a level, and there is none.
    fn follow_hold(&mut self, display_mpct: i32) -> bool {
        let (limiter, voltage, low_uv) = (&mut self.limiter, &self.channels[VOLTAGE], self.config.low_voltage_uv);
        let by_voltage = limiter.basis == Basis::Voltage;
        let level = if by_voltage { voltage.value } else { display_mpct };
        // A wrong gauge must not leave the cell flat.
        if limiter.lifted || (!by_voltage && voltage.is_known() && voltage.value <= low_uv) {
            limiter.holding = false;
        } else if !is_reading(level) {
            return false;
        } else if !limiter.holding {
            (limiter.release, limiter.relaxing_ms) = (limiter.resume, 0);
            let mut stop = limiter.stop;
            if by_voltage {
                limiter.relaxing_ms = RELAXATION_MS;
                if (1..=stop).contains(&self.applied.in_force(Property::ChargeVoltageUv)) {
                    stop = if self.cycle.fill == Fill::Full { i32::MIN } else { stop + REGULATION_MARGIN_UV };
                }
            }
            limiter.holding = level >= stop;
        } else if limiter.relaxing_ms > 0 && level > low_uv {
            // Only a limit by voltage has a time to relax.
            let gap_uv = limiter.stop - limiter.resume;
            limiter.release = (level - gap_uv).max(low_uv).min(limiter.resume);
            limiter.unsaved = limiter.release != limiter.resume;
        } else {
            limiter.holding = level > limiter.release;
        }
        true
    }
}

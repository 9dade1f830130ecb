//! Tells the kinds of log apart by what the current does.

use super::run::Run;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rest,
    Charge,
    /// Slow enough to trace the rest voltage.
    SlowDischarge,
    SteadyDischarge,
    Pulses,
    VaryingLoad,
}

impl Kind {
    pub fn of(run: &Run, capacity_ah: f64) -> Self {
        let (mut drawn, mut added, mut rate_by_charge, mut resting_s, mut total_s) = (0.0, 0.0, 0.0, 0.0, 0.0);
        let (mut changes, mut level) = (0.0, 0.0_f64);
        for step in &run.steps {
            let rate = step.current_a / capacity_ah;
            let moved = rate * step.elapsed_s / 3600.0;
            drawn -= moved.min(0.0);
            added += moved.max(0.0);
            rate_by_charge += rate.min(0.0) * moved;
            total_s += step.elapsed_s;
            resting_s += if rate.abs() < 0.01 { step.elapsed_s } else { 0.0 };
            if (rate.min(0.0) - level).abs() > 0.05 + 0.25 * level.abs() {
                (changes, level) = (changes + 1.0, rate.min(0.0));
            }
        }
        if drawn.max(added) < 0.005 {
            Self::Rest
        } else if drawn < 0.1 * added {
            Self::Charge
        } else if changes > 8.0 * drawn.max(1.0) {
            if resting_s > 0.5 * total_s {
                Self::Pulses
            } else {
                Self::VaryingLoad
            }
        } else if rate_by_charge < 0.12 * drawn {
            Self::SlowDischarge
        } else {
            Self::SteadyDischarge
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Rest => "rest",
            Self::Charge => "charge",
            Self::SlowDischarge => "slow discharge",
            Self::SteadyDischarge => "steady discharge",
            Self::Pulses => "pulses",
            Self::VaryingLoad => "varying load",
        }
    }

    /// Whether it shows how the voltage drop divides between the three resistances.
    pub fn shows_dynamics(self) -> bool {
        matches!(self, Self::Pulses | Self::VaryingLoad)
    }

    /// Whether it shows the rest voltage apart from the resistances.
    pub fn shows_rest_voltage(self) -> bool {
        self == Self::SlowDischarge || self.shows_dynamics()
    }
}

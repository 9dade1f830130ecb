//! Gathers samples into windows of a few seconds. The rest of the gauge runs once a window, on its means, so its
//! behaviour and most of its cost do not depend on how often samples come.

use super::fixed::Fixed;
use super::model::charge;

pub const WINDOW_MS: u32 = 7_168;
/// The arithmetic takes time as an `i32`. This is 24 days.
pub const LONGEST_MS: u32 = 2_130_000_000;

/// Where a rate comes from. A window takes the best of its samples'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// The model is solved for the rate that gives the voltage.
    #[default]
    Solved,
    /// One voltage cannot give both the charge and the load, so after a gap the load is a guess.
    Assumed,
    Measured,
}

/// Time in which the cell may have been charged or drained unseen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    #[default]
    None,
    Timed,
    /// The device was off, and nobody says for how long.
    Untimed,
}

/// One sample's interval, or several added up.
#[derive(Clone, Debug, Default)]
pub struct Window {
    pub elapsed_ms: u32,
    pub source: Source,
    pub gap: Gap,
    pub voltage: Fixed,
    /// The rate that goes with the voltage.
    pub rate: Fixed,
    /// The rate that moves charge. It differs from `rate` after a gap.
    pub counted_rate: Fixed,
    /// How far `counted_rate` may be out, in the same direction all the time.
    pub doubted_rate: Fixed,
    /// The share of the time that lies before the last sample.
    pub before_last: Fixed,
}

impl Window {
    pub fn add(&mut self, next: &Self) {
        let before_ms = self.elapsed_ms;
        self.elapsed_ms += next.elapsed_ms;
        self.source = self.source.max(next.source);
        self.gap = self.gap.max(next.gap);
        self.before_last = Fixed::ratio(before_ms as i32, self.elapsed_ms as i32);
        let share = Fixed::ONE - self.before_last;
        self.voltage.approach(next.voltage, share);
        self.rate.approach(next.rate, share);
        self.counted_rate.approach(next.counted_rate, share);
        self.doubted_rate.approach(next.doubted_rate, share);
    }

    /// The means stay until the next sample replaces them.
    pub fn restart(&mut self) {
        (self.elapsed_ms, self.source, self.gap) = (0, Source::Solved, Gap::None);
    }

    /// The charge moved, in capacities of a new cell.
    pub fn moved(&self) -> Fixed {
        self.charge_at(self.counted_rate)
    }

    /// The charge that `rate` moves in this time, up to one capacity.
    pub fn charge_at(&self, rate: Fixed) -> Fixed {
        charge(rate, self.elapsed_ms).bounded(Fixed::ONE)
    }

    pub fn is_due(&self) -> bool {
        self.elapsed_ms >= WINDOW_MS
    }
}

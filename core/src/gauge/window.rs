//! Gathers samples into windows of a few seconds. The rest of the gauge runs once a window, on its means, so its
//! behaviour and most of its cost do not depend on how often samples come.

use super::fixed::Fixed;
use super::model::charge;

const WINDOW_MS: u32 = 7_168;
/// The arithmetic takes time as an `i32`. This is 24 days.
const LONGEST_MS: u32 = 0x7f00_0000;

#[derive(Clone, Debug, Default)]
pub struct Window {
    /// The last sample had a current.
    pub measured: bool,
    pub elapsed_ms: u32,
    pub voltage: Fixed,
    /// The rate that goes with the voltage.
    pub rate: Fixed,
    /// The rate that moves charge. It differs from `rate` after a sleep.
    pub counted_rate: Fixed,
    /// The share of the time that lies before the last sample.
    pub before_last: Fixed,
}

impl Window {
    pub fn add(&mut self, elapsed_ms: u32, voltage: Fixed, rate: Fixed, counted_rate: Fixed) {
        let elapsed_ms = elapsed_ms.min(LONGEST_MS);
        let before_ms = self.elapsed_ms;
        self.elapsed_ms += elapsed_ms;
        self.before_last = Fixed::ratio(before_ms as i32, self.elapsed_ms as i32);
        let share = Fixed::ONE - self.before_last;
        self.voltage.approach(voltage, share);
        self.rate.approach(rate, share);
        self.counted_rate.approach(counted_rate, share);
    }

    /// The charge moved, in capacities of a new cell.
    pub fn moved(&self) -> Fixed {
        charge(self.counted_rate, self.elapsed_ms).bounded(Fixed::ONE)
    }

    pub fn is_due(&self) -> bool {
        self.elapsed_ms >= WINDOW_MS
    }
}

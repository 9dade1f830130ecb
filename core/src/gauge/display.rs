//! The percentage that a user sees. It follows the estimate, but in one direction at a time and without jumps.

use super::fixed::{fixed, Fixed};

/// A charge stays this far short of 100 % until it is complete.
const SHORT_OF_FULL: Fixed = fixed!(0.01);

#[derive(Clone, Debug, Default)]
pub struct Display {
    pub shown: Fixed,
    /// The least that has lately been left to go. Noise above it moves nothing.
    least_left: Fixed,
}

impl Display {
    /// Moves towards `usable`, the estimated share, by `limit` at most.
    pub fn follow(&mut self, usable: Fixed, charging: bool, limit: Fixed) {
        // Charging is discharging in a mirror: what is left is the way to full.
        let (mut shown_left, mut left, mut floor) = (self.shown, usable, Fixed::ZERO);
        if charging {
            (shown_left, left, floor) = (Fixed::ONE - shown_left, Fixed::ONE - left, SHORT_OF_FULL);
        }
        let progress = self.least_left - left;
        // Ahead of the estimate, it slows down rather than stalls.
        let least_step = (shown_left * progress.over(self.least_left)).half();
        if progress > Fixed::ZERO || progress < fixed!(-0.03125) {
            self.least_left = left;
        }
        let step = (shown_left - left).max(least_step).min(limit).min(shown_left - floor).max(Fixed::ZERO);
        self.shown += if charging { step } else { -step };
    }
}

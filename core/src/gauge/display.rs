//! The percentage that a user sees. It follows the estimate, but in one direction at a time and without jumps.

use super::fixed::{fixed, Fixed};
use super::model::charge;

/// A charge stays this far short of 100 % until it is complete.
const SHORT_OF_FULL: Fixed = fixed!(0.01);
/// A display that has run this far ahead of the estimate turns back, once it has been so for `PATIENCE_S`.
const FAR_AHEAD: Fixed = fixed!(0.08);
pub const PATIENCE_S: u16 = 1200;
/// It turns back by this much in an hour, until it is as near as `CAUGHT_UP`.
const RETURN_RATE: Fixed = fixed!(0.2);
const CAUGHT_UP: Fixed = fixed!(0.01);

/// What one window gives the display.
pub struct Lead {
    /// The estimated share that is left.
    pub usable: Fixed,
    pub charging: bool,
    /// The most that the display may move with the current.
    pub limit: Fixed,
    /// The rate of the last minutes, in either direction.
    pub activity: Fixed,
    pub elapsed_ms: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Display {
    pub shown: Fixed,
    /// The least that has lately been left to go. Noise above it moves nothing.
    least_left: Fixed,
    /// How long it has been far ahead of the estimate, up to `PATIENCE_S`.
    pub ahead_s: u16,
}

impl Display {
    pub fn follow(&mut self, lead: &Lead) {
        // Charging is discharging in a mirror: what is left is the way to full.
        let (mut shown_left, mut left, mut floor) = (self.shown, lead.usable, Fixed::ZERO);
        if lead.charging {
            (shown_left, left, floor) = (Fixed::ONE - shown_left, Fixed::ONE - left, SHORT_OF_FULL);
        }
        let progress = self.least_left - left;
        // Ahead of the estimate, it slows down rather than stalls.
        let least_step = (shown_left * progress.over(self.least_left)).half();
        if progress > Fixed::ZERO || progress < fixed!(-0.03) {
            self.least_left = left;
        }
        let step = if self.turns_back(shown_left, left, lead) {
            (shown_left - left).max(-charge(RETURN_RATE, lead.elapsed_ms))
        } else {
            (shown_left - left).max(least_step).min(lead.limit).min(shown_left - floor).max(Fixed::ZERO)
        };
        self.shown += if lead.charging { step } else { -step };
    }

    /// Under a steady current, slowing down closes the gap, unless the display has less than half the way left.
    fn turns_back(&mut self, shown_left: Fixed, left: Fixed, lead: &Lead) -> bool {
        let is_stranded = shown_left < left.half() && !lead.charging;
        let is_calm = lead.activity < if is_stranded { fixed!(0.3) } else { fixed!(0.05) };
        let is_ahead = left - shown_left > if self.ahead_s < PATIENCE_S { FAR_AHEAD } else { CAUGHT_UP };
        let ahead_s = if is_calm && is_ahead { u32::from(self.ahead_s) + lead.elapsed_ms / 1000 } else { 0 };
        self.ahead_s = ahead_s.min(PATIENCE_S.into()) as u16;
        self.ahead_s == PATIENCE_S
    }
}

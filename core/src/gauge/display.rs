//! The percentage that a user sees. It follows the estimate, but in one direction at a time and without jumps.

use super::estimator::{charge, Reading};
use super::fixed::{fixed, Fixed};

/// A charge shows this at most until it is complete.
const NEARLY_FULL: Fixed = fixed(0.99);
/// With no current, the display may still move this much in an hour.
const CREEP_RATE: Fixed = fixed(0.05);
/// A dip to the cut-off voltage that is shorter than this is a load spike, not the end.
const CUTOFF_MS: u32 = 5_000;

/// The part of the state of charge that the device can use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Range {
    /// Where the present load reaches the cut-off voltage.
    pub empty: Fixed,
    /// Where a charge ends.
    pub full: Fixed,
}

impl Range {
    pub fn span(&self) -> Fixed {
        (self.full - self.empty).max(Fixed::ZERO)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Display {
    pub shown: Fixed,
    /// The furthest that the state of charge has gone in the present direction. Noise around it moves nothing.
    furthest: Fixed,
    /// One more than the time since the first of an unbroken run of samples at the cut-off voltage, or zero.
    at_cutoff_ms: u32,
}

impl Display {
    /// Shows the estimate as it is.
    pub fn jump(&mut self, soc: Fixed, range: &Range) {
        self.shown = (soc - range.empty).over(range.span()).within(Fixed::ZERO, Fixed::ONE);
    }

    /// Moves towards the estimate. `moved` is the charge since the last call.
    #[inline(never)]
    pub fn follow(&mut self, soc: Fixed, range: &Range, charging: bool, moved: Fixed, elapsed_ms: u32) {
        // Charging is discharging in a mirror: what is left is the way to full.
        let (shown_left, left, progress, moved) = if charging {
            (NEARLY_FULL - self.shown, range.full - soc, soc - self.furthest, moved)
        } else {
            (self.shown, soc - range.empty, self.furthest - soc, -moved)
        };
        let per_span = Fixed::ONE.over(range.span().max(const { fixed(0.125) }));
        let mut step = shown_left - left * per_span;
        if charging {
            step += const { Fixed(Fixed::ONE.0 - NEARLY_FULL.0) };
        }
        if progress > Fixed::ZERO {
            self.furthest = soc;
            if step < progress {
                // Ahead of the estimate, it slows down rather than stalls.
                step = step.max(shown_left * progress.over(left + progress).half());
            }
        }
        let limit = moved.max(Fixed::ZERO) * (Fixed::ONE + per_span) + charge(CREEP_RATE, elapsed_ms);
        let step = step.min(limit).min(shown_left).max(Fixed::ZERO);
        self.shown += if charging { step } else { -step };
    }

    /// Marks a change of direction.
    pub fn turn(&mut self, soc: Fixed) {
        self.furthest = soc;
    }

    /// Shows 0 once the voltage has stayed at the cut-off.
    pub fn watch_cutoff(&mut self, reading: &Reading, at_cutoff: bool) {
        self.at_cutoff_ms = match (at_cutoff, self.at_cutoff_ms) {
            (false, _) => 0,
            (true, 0) => 1,
            (true, ms) => ms.saturating_add(reading.elapsed_ms),
        };
        if self.at_cutoff_ms > CUTOFF_MS || at_cutoff && self.shown < const { fixed(0.01) } {
            self.shown = Fixed::ZERO;
        }
    }
}

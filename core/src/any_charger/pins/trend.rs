//! The course of the cell's voltage: whether it is rising, and whether it has levelled off at the top of a charge.

use super::part::Part;

/// Noise and bursts of load are smoothed over this time, or over eight readings if they come sooner.
const SMOOTHING_MS: u32 = 16_000;
/// A rise is counted in steps of this size.
const STEP_UV: i32 = 20_000;
/// A fall by this much ends a rise.
const FALL_UV: i32 = 30_000;
/// Steps that come sooner than this after the last are a load that has ended, or a plug, and count as one.
const SHORTEST_STEP_MS: u32 = 60_000;
/// A cell that only recovers from a load rarely makes this many steps.
const STEPS_OF_A_CHARGE: u8 = 3;
/// The constant-voltage phase lasts at least this long, and four times as long as the last step took.
const SHORTEST_PLATEAU_MS: u32 = 5 * 60_000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trend {
    smooth_uv: Option<i32>,
    /// Where the last step or fall ended.
    mark_uv: i32,
    since_step_ms: u32,
    /// How long the last step took.
    step_ms: u32,
    /// How many there have been with no fall.
    steps: u8,
}

impl Trend {
    pub fn update(&mut self, voltage_uv: Option<i32>, elapsed_ms: u32) {
        let (Some(voltage_uv), Some(before_uv)) = (voltage_uv, self.smooth_uv) else {
            *self = Self { smooth_uv: voltage_uv, mark_uv: voltage_uv.unwrap_or(0), ..Self::default() };
            return;
        };
        let eighths = (elapsed_ms.min(SMOOTHING_MS) * 8).div_ceil(SMOOTHING_MS) as i32;
        let smooth_uv = before_uv + (voltage_uv - before_uv) / 8 * eighths;
        self.smooth_uv = Some(smooth_uv);
        self.since_step_ms = self.since_step_ms.saturating_add(elapsed_ms);

        if smooth_uv >= self.mark_uv + STEP_UV {
            if self.since_step_ms >= SHORTEST_STEP_MS {
                self.steps = self.steps.saturating_add(1);
            }
            (self.mark_uv, self.step_ms, self.since_step_ms) = (smooth_uv, self.since_step_ms, 0);
        } else if smooth_uv <= self.mark_uv - FALL_UV {
            (self.mark_uv, self.steps) = (smooth_uv, 0);
        }
    }

    /// A pin has changed, so the course so far says nothing of what follows.
    pub fn restart(&mut self) {
        (self.since_step_ms, self.step_ms, self.steps) = (0, 0, 0);
    }

    pub fn voltage_uv(&self) -> Option<i32> {
        self.smooth_uv
    }

    pub fn level_for_ms(&self) -> u32 {
        self.since_step_ms
    }

    /// Whether it has risen for longer than anything but a charge makes it.
    pub fn is_rising(&self) -> bool {
        self.steps >= STEPS_OF_A_CHARGE
    }

    /// The voltage, if it is that of a charge in its constant-voltage phase. Through a divider that is off, only the
    /// shape tells: a rise that has stopped, and not turned into the fall of a fading source.
    pub fn top_uv(&self, part: &Part) -> Option<i32> {
        let has_levelled =
            self.steps > 0 && self.since_step_ms >= SHORTEST_PLATEAU_MS.max(self.step_ms.saturating_mul(4));
        self.smooth_uv.filter(|&uv| part.is_at_top(uv) || (has_levelled && part.may_be_at_top(uv)))
    }
}

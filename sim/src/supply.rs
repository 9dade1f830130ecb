//! Sources that change by themselves: a cable that drops out, and a solar panel.

use crate::{Board, Source};

const HOUR_MS: u32 = 3_600_000;
const DAY_MS: u32 = 24 * HOUR_MS;
const DAWN_MS: u32 = 6 * HOUR_MS;
const DAYLIGHT_MS: u32 = 12 * HOUR_MS;
const SUN_STEP_MS: u32 = 60_000;
/// The share of full sun at which a panel has half its voltage. It then has four fifths at 1 %.
const HALF_VOLTAGE_LIGHT: f32 = 0.0025;

/// What rewrites [`Board::source`] as time passes.
#[derive(Clone, Copy, Default)]
pub(crate) enum Supply {
    #[default]
    Steady,
    Flickering {
        on_ms: u32,
        off_ms: u32,
        /// The source, while it has dropped out.
        away: Option<Source>,
        change_ms: u64,
    },
    Solar {
        at_noon: Source,
        /// The time of day at the next step.
        time_of_day_ms: u32,
        light: f32,
        change_ms: u64,
    },
}

impl Supply {
    /// The source at its best, even if the board is without it now.
    pub fn source(&self, board: &Board) -> Option<Source> {
        match *self {
            Self::Steady => board.source,
            Self::Flickering { away, .. } => board.source.or(away),
            Self::Solar { at_noon, .. } => Some(at_noon),
        }
    }

    pub fn next_change_ms(&self) -> u64 {
        match *self {
            Self::Steady => u64::MAX,
            Self::Flickering { change_ms, .. } | Self::Solar { change_ms, .. } => change_ms,
        }
    }

    pub fn update(&mut self, board: &mut Board, now_ms: u64) {
        let is_due = now_ms >= self.next_change_ms();
        match self {
            Self::Flickering { on_ms, off_ms, away, change_ms } if is_due => {
                core::mem::swap(away, &mut board.source);
                *change_ms = now_ms + u64::from(if away.is_some() { *off_ms } else { *on_ms });
            }
            Self::Solar { at_noon, time_of_day_ms, light, change_ms } => {
                if is_due {
                    *light = sunlight(*time_of_day_ms % DAY_MS);
                    *time_of_day_ms = *time_of_day_ms % DAY_MS + SUN_STEP_MS;
                    *change_ms = now_ms + u64::from(SUN_STEP_MS);
                }
                board.source = panel(at_noon, *light * (1.0 - board.shade_mpct as f32 / 100_000.0));
            }
            _ => {}
        }
    }
}

/// A parabola from dawn to dusk, which is 1 at noon.
fn sunlight(time_of_day_ms: u32) -> f32 {
    match time_of_day_ms.checked_sub(DAWN_MS).filter(|&ms| ms < DAYLIGHT_MS) {
        Some(since_dawn_ms) => {
            let share = since_dawn_ms as f32 / DAYLIGHT_MS as f32;
            4.0 * share * (1.0 - share)
        }
        None => 0.0,
    }
}

/// The current follows the light, while the voltage holds up until it is nearly dark.
fn panel(at_noon: &Source, light: f32) -> Option<Source> {
    let voltage_share = light * (1.0 + HALF_VOLTAGE_LIGHT) / (light + HALF_VOLTAGE_LIGHT);
    (light > 0.0).then_some(Source {
        voltage_uv: (at_noon.voltage_uv as f32 * voltage_share) as i32,
        max_current_ua: (at_noon.max_current_ua as f32 * light) as i32,
        ..*at_noon
    })
}

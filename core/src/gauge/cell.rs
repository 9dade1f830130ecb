//! All that is known of the cell, and how each window keeps the usage, the range and the display in step with it.

use core::num::NonZeroU16;

use super::display::{Display, Lead};
use super::estimator::Estimator;
use super::filter::State;
use super::fixed::{fixed, Fixed};
use super::input::{ChargerState, Config};
use super::model::{charge, from_uv, Model};
use super::plateau;
use super::range::Range;
use super::usage::Usage;
use super::window::{Gap, Source, Window};

/// With no current, the display may still move as if at this rate.
const CREEP_RATE: Fixed = fixed!(0.025);
const RELAXATION_S: u16 = 600;
const SAG_MV: u16 = 40;
/// The time that the display takes a gap of unknown length for.
const UNTIMED_MS: u32 = 60_000;
/// A rise by this much across a gap is a charge that nobody saw.
const UNSEEN_CHARGE: Fixed = fixed!(0.04);
/// An empty display takes less than this for the voltage's rebound.
const REBOUND: Fixed = fixed!(0.2);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charge {
    #[default]
    Unfinished,
    /// The charger says that it has ended, but the voltage is not that of a full cell. This holds the level then, in %.
    Claimed(u8),
    /// The charge has ended, and the cell is still full.
    Complete,
    /// The cell has been drawn on since, whatever the charger says.
    Spent,
}

/// What a window's verdict is worked out in.
pub struct Setting<'a> {
    pub model: &'a Model<'a>,
    pub config: &'a Config,
    pub charger: ChargerState,
    pub window: &'a Window,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub estimator: Estimator,
    pub usage: Usage,
    pub range: Range,
    pub display: Display,
    pub charge: Charge,
    at_cutoff: bool,
    /// The time that the voltage still gets to relax after a charge, and where that has left it.
    relaxing_s: u16,
    relaxed_mv: Option<NonZeroU16>,
}

impl Cell {
    /// The share of the usable range that is left.
    pub fn usable(&self) -> Fixed {
        self.range.share_of(self.estimator.soc() - self.range.empty).share()
    }

    /// Moves the display after a window that raised the state of charge by `risen`, and whose last rate was `rate`.
    pub fn track_display(&mut self, window: &Window, rate: Fixed, risen: Fixed) {
        let (usable, charging) = (self.usable(), self.usage.charging);
        let elapsed_ms = if window.gap == Gap::Untimed { UNTIMED_MS } else { window.elapsed_ms };
        let mut pace = (window.moved().abs() + charge(CREEP_RATE, window.elapsed_ms)) * self.estimator.gain();
        if window.gap != Gap::None {
            if risen > UNSEEN_CHARGE && (self.display.shown > Fixed::ZERO || usable > REBOUND) {
                self.display.shown = self.display.shown.max(usable.min(fixed!(0.99)));
            }
            // A restart as such moves nothing.
            if (usable - self.display.shown).abs() > fixed!(0.01) {
                pace = pace.max(risen.abs() + charge(CREEP_RATE, elapsed_ms));
            }
        }
        // The trend lags behind an unplugging, and the display must not rise meanwhile.
        if !charging || rate > Fixed::ZERO {
            let limit = pace.share() + self.range.share_of(pace.share());
            let activity = self.usage.average_rate.abs().max(window.counted_rate.abs().half());
            self.display.follow(&Lead { usable, charging, limit, activity, elapsed_ms });
        }
    }

    /// Returns whether a second window has confirmed the cut-off.
    pub fn track_cutoff(&mut self, setting: &Setting) -> bool {
        let Setting { model, config, window, .. } = *setting;
        let at_cutoff = !self.usage.charging && window.voltage <= from_uv(config.cutoff_voltage_uv);
        // One low window may be a load spike.
        if at_cutoff && (self.at_cutoff || self.display.shown < fixed!(0.01)) {
            self.display.shown = Fixed::ZERO;
            // Under a steady and moderate load, it is the cell that has run out, whatever the profile thinks is left.
            let drop = model.typical_resistance() * self.estimator.resistance() * -window.rate;
            if self.estimator.slow_trend() <= self.estimator.trend().half() && drop < fixed!(0.125) {
                self.estimator.filter.set_value(State::Soc, self.estimator.soc().min(self.range.empty + fixed!(0.02)));
            }
        }
        core::mem::replace(&mut self.at_cutoff, at_cutoff) && at_cutoff
    }

    pub fn track_completion(&mut self, setting: &Setting) {
        let Setting { model, config, charger, window } = *setting;
        let has_ended = match charger {
            ChargerState::Unknown => self.has_tapered(model, config, window),
            told => told == ChargerState::Complete,
        };
        let is_draining = window.source == Source::Measured && self.estimator.trend() < fixed!(-0.02);
        let may_be_spent = self.has_sagged(window, has_ended) || is_draining;
        let soc_pct = self.estimator.soc().of(100) as u8;
        self.charge = match self.charge {
            Charge::Unfinished | Charge::Claimed(_) if has_ended && self.looks_full(model, config, window.voltage) => {
                self.estimator.anchor(self.range.full);
                Charge::Complete
            }
            Charge::Unfinished if has_ended => Charge::Claimed(soc_pct),
            Charge::Claimed(pct) if has_ended && may_be_spent && soc_pct + 3 < pct => Charge::Spent,
            Charge::Complete
                if !has_ended && (charger != ChargerState::Unknown || self.display.shown < fixed!(0.995)) =>
            {
                Charge::Unfinished
            }
            Charge::Complete
                if may_be_spent && self.usable() < if is_draining { fixed!(0.97) } else { fixed!(0.93) } =>
            {
                Charge::Spent
            }
            Charge::Claimed(_) | Charge::Spent if !has_ended => Charge::Unfinished,
            same => same,
        };
        if has_ended && self.charge == Charge::Complete {
            self.display.shown = Fixed::ONE;
        }
    }

    /// The voltage's fall just after a charge looks like a load that no sensor sees. Only a further fall is one.
    fn has_sagged(&mut self, window: &Window, has_ended: bool) -> bool {
        let mv = fixed!(1.0 / 16_000.0).of(window.voltage.0) as u16;
        if self.charge == Charge::Unfinished && has_ended {
            self.relaxing_s = RELAXATION_S;
        }
        if self.relaxing_s > 0 {
            self.relaxing_s = u32::from(self.relaxing_s).saturating_sub(window.elapsed_ms / 1000) as u16;
            self.relaxed_mv = NonZeroU16::new(mv);
        }
        self.relaxed_mv.is_none_or(|relaxed| mv + SAG_MV < relaxed.get())
    }

    /// The current has tapered at the charge voltage, or has just stopped there.
    fn has_tapered(&self, model: &Model, config: &Config, window: &Window) -> bool {
        let (termination, rate) = (config.rate_of(config.termination_current_ua), window.counted_rate);
        let slack = if rate < termination.half() { fixed!(0.04) } else { fixed!(0.01) };
        // A table of iron phosphate may end on the plateau, and its default charge voltage with it.
        self.usage.charging
            && (!model.is_flat() || window.voltage > plateau::FULL_VOLTAGE)
            && from_uv(config.charge_voltage_uv) - window.voltage < slack
            && rate <= termination
            && self.estimator.trend() <= termination.times(4)
    }

    /// A charger that reports the end far below its voltage has stopped for another reason.
    fn looks_full(&self, model: &Model, config: &Config, voltage: Fixed) -> bool {
        // Iron phosphate falls to its plateau within minutes.
        let settled = model.ocv(self.range.full - fixed!(0.05));
        voltage > settled.min(from_uv(config.charge_voltage_uv) - fixed!(0.1))
    }
}

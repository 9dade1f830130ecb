//! Takes each window through the estimator, and keeps the usage, the usable range and the display in step with it.

use super::display::Display;
use super::estimator::Estimator;
use super::fixed::{fixed, Fixed};
use super::input::{ChargerState, Config, Sample};
use super::model::{charge, from_uv, Model};
use super::profile::Profile;
use super::range::Range;
use super::report::Origin;
use super::tuning;
use super::usage::Usage;
use super::window::Window;
use crate::{Error, Result};

/// After a gap of nine minutes, the cell may have been charged or drained unseen.
const GAP_MS: u32 = 540_000;
/// The least load that a start assumes.
const LIGHT_LOAD: Fixed = fixed!(0.05);
/// With no current, the display may still move as if at this rate.
const CREEP_RATE: Fixed = fixed!(0.025);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Unstarted,
    /// Saved state is loaded, and waits for a sample to confirm it.
    Restored,
    Running,
}

/// All that is known of the cell.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub estimator: Estimator,
    pub usage: Usage,
    pub range: Range,
    pub display: Display,
    pub complete: bool,
    at_cutoff: bool,
}

/// A gauge, but for its profile.
#[derive(Clone, Debug)]
pub struct Tracker {
    pub config: Config,
    pub charger: ChargerState,
    pub phase: Phase,
    pub origin: Origin,
    temperature_mdegc: i32,
    /// The time off that the next sample ends.
    pub off_ms: u32,
    /// The rate of the last sample, measured or else estimated.
    pub rate: Fixed,
    pub window: Window,
    pub cell: Cell,
}

impl Tracker {
    pub fn new(config: Config) -> Self {
        Self {
            config,
            charger: ChargerState::Unknown,
            phase: Phase::Unstarted,
            origin: Origin::Fresh,
            temperature_mdegc: 25_000,
            off_ms: 0,
            rate: Fixed::ZERO,
            window: Window::default(),
            cell: Cell::default(),
        }
    }

    pub fn reset(&mut self) {
        (self.phase, self.origin, self.window.elapsed_ms) = (Phase::Unstarted, Origin::Fresh, 0);
        self.cell = Cell::default();
    }

    pub fn model<'p>(&self, profile: &'p Profile) -> Model<'p> {
        let mut model = Model::new(profile);
        model.set_temperature(self.temperature_mdegc);
        model
    }

    pub fn find_full(&mut self, profile: &Profile) {
        self.cell.range.find_full(&Model::new(profile), &self.config);
    }

    pub fn update(&mut self, profile: &Profile, sample: &Sample) -> Result {
        let mut rate = self.config.rate_of(sample.current_ua.unwrap_or(0));
        let temperature_mdegc = sample.temperature_mdegc.unwrap_or(self.temperature_mdegc);
        if !matches!(sample.voltage_uv, 1_000_000..=5_000_000)
            || !matches!(temperature_mdegc, -60_000..=125_000)
            || rate.abs() > fixed!(30.125)
        {
            return Err(Error::Sample);
        }
        self.temperature_mdegc = temperature_mdegc;
        let (mut measured, mut elapsed_ms) = (sample.current_ua.is_some(), sample.elapsed_ms);
        if self.phase != Phase::Running {
            // The first voltage cannot give both the charge and the load.
            if !measured {
                rate = if self.charger == ChargerState::Charging { fixed!(0.25) } else { tuning::START_UNKNOWN_RATE };
            }
            (measured, elapsed_ms) = (true, 0);
        }
        let off_ms = core::mem::take(&mut self.off_ms);
        let slept = self.phase != Phase::Unstarted && (off_ms > 0 || sample.slept) && measured;
        let counted_rate = if slept { self.config.rate_of(-self.config.sleep_current_ua) } else { rate };
        if slept {
            elapsed_ms = elapsed_ms.saturating_add(off_ms);
        }
        if measured {
            self.rate = rate;
        }
        self.window.measured = measured;
        self.window.add(elapsed_ms, from_uv(sample.voltage_uv), rate, counted_rate);
        if self.phase != Phase::Running || self.window.is_due() {
            self.close_window(&self.model(profile));
        }
        Ok(())
    }

    fn close_window(&mut self, model: &Model) {
        let (estimator, window) = (&mut self.cell.estimator, &mut self.window);
        let passage = estimator.advance(model, window);
        if !window.measured {
            self.rate = window.counted_rate;
        }
        let plausible = estimator.correct(model, window, &passage);
        let located = match self.phase {
            Phase::Unstarted => true,
            Phase::Restored => !plausible,
            Phase::Running => !plausible && window.elapsed_ms >= GAP_MS,
        };
        if located || self.phase != Phase::Running {
            self.start(model, located);
        }
        let cell = &mut self.cell;
        cell.usage.track(&self.window, &cell.estimator, self.charger);
        cell.range.find_empty(model, &self.config, &cell.estimator, &cell.usage);
        self.track_display(located);
        self.track_completion();
        self.window.elapsed_ms = 0;
    }

    /// With `locate`, the voltage gives the state of charge.
    fn start(&mut self, model: &Model, locate: bool) {
        if self.phase != Phase::Running && locate {
            if self.phase == Phase::Restored {
                self.origin = Origin::Contradicted;
            }
            self.cell = Cell::default();
            self.cell.estimator.assume_new_cell(model.profile);
            self.cell.usage.load = LIGHT_LOAD.max(-self.rate);
        }
        self.phase = Phase::Running;
        self.find_full(model.profile);
        self.cell.estimator.start(model, &self.window, !locate);
    }

    fn track_display(&mut self, jump: bool) {
        let (cell, window) = (&mut self.cell, &self.window);
        let usable = cell.range.share_of(cell.estimator.soc() - cell.range.empty).share();
        if jump {
            cell.display.shown = usable;
        }
        // The trend lags behind an unplugging, and the display must not rise meanwhile.
        if !cell.usage.charging || self.rate > Fixed::ZERO {
            let pace = ((window.moved().abs() + charge(CREEP_RATE, window.elapsed_ms)) * cell.estimator.gain()).share();
            cell.display.follow(usable, cell.usage.charging, pace + cell.range.share_of(pace));
        }
        // One low window may be a load spike.
        let at_cutoff = !cell.usage.charging && window.voltage <= from_uv(self.config.cutoff_voltage_uv);
        if at_cutoff && (cell.at_cutoff || cell.display.shown < fixed!(0.01)) {
            cell.display.shown = Fixed::ZERO;
        }
        cell.at_cutoff = at_cutoff;
    }

    fn track_completion(&mut self) {
        let termination = self.config.rate_of(self.config.termination_current_ua);
        let (cell, rate) = (&mut self.cell, self.window.counted_rate);
        let shortfall = from_uv(self.config.charge_voltage_uv) - self.window.voltage;
        let mut complete = self.charger == ChargerState::Complete;
        if self.charger == ChargerState::Unknown {
            // The current has tapered at the charge voltage, or has just stopped there.
            let slack = if rate < termination.half() { fixed!(0.04) } else { fixed!(0.01) };
            let tapered = rate <= termination && cell.estimator.trend() <= termination.times(4);
            complete = cell.usage.charging && shortfall < slack && tapered;
            if !complete && cell.display.shown > fixed!(0.995) {
                return;
            }
        }
        if complete {
            cell.display.shown = Fixed::ONE;
            // A charger that says so far below its voltage has stopped for another reason.
            if !cell.complete && shortfall < fixed!(0.1) {
                cell.estimator.anchor(cell.range.full);
            }
        }
        cell.complete = complete;
    }
}

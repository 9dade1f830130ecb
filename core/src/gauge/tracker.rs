//! Takes each sample into a window, and each window through the estimator to the display.

use super::cell::{Cell, Charge, Setting};
use super::fixed::{fixed, Fixed};
use super::input::{ChargerState, Config, Sample};
use super::intake::{Before, Intake, GAP_MS};
use super::model::Model;
use super::profile::Profile;
use super::report::Origin;
use super::rumour::{is_false_start, Reading, Rumour};
use super::tuning;
use super::window::{Gap, Source, Window};
use crate::{Error, Result};

/// The load that a start assumes lies in this range.
const LIGHT_LOAD: Fixed = fixed!(0.05);
const HEAVY_LOAD: Fixed = fixed!(2.0);
/// A sample that steps the voltage by this much, and moves the level by this much, needs the next to confirm it.
const RUMOUR_VOLTAGE: Fixed = fixed!(0.05);
const RUMOUR_SOC: Fixed = fixed!(0.01);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Unstarted,
    /// Saved state is loaded, and waits for a sample to confirm it.
    Restored,
    /// All that is known comes from one sample, until the first window closes.
    Started,
    Running,
}

/// A gauge, but for its profile.
#[derive(Clone, Debug)]
pub struct Tracker {
    pub config: Config,
    /// The highest charge voltage that has been set, which is taken for the cell's own.
    top_mv: u16,
    temperature_cdegc: i16,
    pub charger: ChargerState,
    pub phase: Phase,
    pub origin: Origin,
    pub intake: Intake,
    pub window: Window,
    pub rumour: Option<Rumour>,
    pub cell: Cell,
}

impl Tracker {
    pub fn new(config: Config) -> Self {
        Self {
            config,
            top_mv: 0,
            temperature_cdegc: 2500,
            charger: ChargerState::Unknown,
            phase: Phase::Unstarted,
            origin: Origin::Fresh,
            intake: Intake::default(),
            window: Window::default(),
            rumour: None,
            cell: Cell::default(),
        }
    }

    pub fn reset(&mut self) {
        (self.phase, self.origin, self.rumour) = (Phase::Unstarted, Origin::Fresh, None);
        self.window.restart();
        self.cell = Cell::default();
    }

    pub fn has_estimates(&self) -> bool {
        matches!(self.phase, Phase::Started | Phase::Running)
    }

    /// The charger says that the charge is complete, and the cell has not been drawn on since.
    pub fn is_held_full(&self) -> bool {
        self.charger == ChargerState::Complete && self.cell.charge != Charge::Spent
    }

    pub fn shown(&self) -> Fixed {
        if self.is_held_full() {
            Fixed::ONE
        } else {
            self.cell.display.shown
        }
    }

    pub fn model<'p>(&self, profile: &'p Profile) -> Model<'p> {
        let mut model = Model::new(profile);
        model.set_temperature(i32::from(self.temperature_cdegc) * 10);
        model.set_top_voltage(i32::from(self.top_mv) * 1000);
        model
    }

    pub fn find_full(&mut self, profile: &Profile) {
        self.top_mv = self.top_mv.max((self.config.charge_voltage_uv / 1000) as u16);
        self.cell.range.find_full(&self.model(profile), &self.config);
    }

    /// Takes a sample, or refuses it and changes nothing. Returns the rate that it counted.
    pub fn update(&mut self, profile: &Profile, sample: &Sample) -> Result<Fixed> {
        let rate = sample.current_ua.map(|current_ua| self.config.rate_of(current_ua));
        if !matches!(sample.voltage_uv, 1_000_000..=5_000_000)
            || !matches!(sample.temperature_mdegc, None | Some(-60_000..=125_000))
            || rate.is_some_and(|rate| rate.abs() > fixed!(30.125))
        {
            return Err(Error::Sample);
        }
        let last = self.reading();
        if let Some(mdegc) = sample.temperature_mdegc {
            self.temperature_cdegc = (mdegc / 10) as i16;
        }
        if !self.has_estimates() {
            self.find_full(profile);
        }
        let model = &self.model(profile);
        let needs_resistance = rate.is_some() || self.phase == Phase::Started;
        let before = Before {
            config: &self.config,
            charger: self.charger,
            is_first: !self.has_estimates(),
            is_settled: self.phase == Phase::Running,
            was_charging: self.cell.usage.charging,
            resistance: if needs_resistance { model.typical_resistance().min(Fixed::ONE) } else { Fixed::ZERO },
        };
        let interval = self.intake.take(sample, rate, &before);

        let now = self.reading();
        // Only the second sample can disown the first, but a change of the charge current may take longer to show.
        let may_restart = self.window.elapsed_ms == 0 || (rate.is_none() && self.charger == ChargerState::Charging);
        if self.phase == Phase::Started && may_restart && is_false_start(&last, &now, &interval, &before) {
            self.reset();
            self.find_full(profile);
        }
        if let Some(rumour) = self.rumour.take().filter(|rumour| rumour.is_denied(&last, &now)) {
            rumour.undo(&mut self.cell);
            self.cell.estimator.guess_history(&interval, Fixed::ZERO);
        }
        self.window.add(&interval);
        if self.phase == Phase::Unstarted {
            self.start(model);
        } else if self.phase == Phase::Restored || self.window.is_due() {
            self.close_window(model, last.inner_voltage);
        }
        Ok(interval.counted_rate)
    }

    fn reading(&self) -> Reading {
        Reading { inner_voltage: self.intake.inner_voltage, rate: self.intake.rate, cdegc: self.temperature_cdegc }
    }

    /// Begins with a cell never seen before.
    fn start(&mut self, model: &Model) {
        let (cell, window) = (&mut self.cell, &mut self.window);
        if window.source != Source::Measured {
            window.rate = match self.charger {
                ChargerState::Charging => self.intake.charging_rate(window.voltage, &self.config),
                _ => tuning::START_UNKNOWN_RATE,
            };
            (window.source, self.intake.rate) = (Source::Assumed, window.rate);
        }
        (window.elapsed_ms, window.gap, window.counted_rate) = (0, Gap::None, window.rate);
        cell.usage.load = (-window.rate).within(LIGHT_LOAD, HEAVY_LOAD);
        cell.estimator.assume_new_cell(model.profile);
        cell.estimator.locate(model, window);
        self.phase = Phase::Started;
        self.settle(model, Fixed::ZERO, None);
    }

    fn close_window(&mut self, model: &Model, last_voltage: Fixed) {
        let (cell, window) = (&mut self.cell, &mut self.window);
        let is_restored = self.phase == Phase::Restored;
        if is_restored {
            let doubt = (window.counted_rate.abs() * fixed!(4.0)).share();
            cell.estimator.guess_history(window, doubt);
        }
        let (mut rumour, soc_before) = (Rumour::note(cell, last_voltage), cell.estimator.soc());
        let passage = cell.estimator.advance(model, window);
        let (has_gap, is_long) = (window.gap != Gap::None, window.elapsed_ms >= GAP_MS);
        if has_gap || (is_long && window.source == Source::Measured) {
            rumour = Rumour::note(cell, self.intake.inner_voltage - cell.estimator.surprise(model, window));
        }
        let is_bridged = !has_gap || cell.estimator.bridge(model, window, hidden_load(window, cell.usage.load));
        // A short gap leaves no time for the level to have become another.
        let is_lost = !is_bridged && (is_restored || is_long);
        let mut residual = Fixed::ZERO;
        if is_lost {
            cell.estimator.locate(model, window);
        } else {
            residual = cell.estimator.correct(model, window, &passage);
        }

        let risen = cell.estimator.soc() - soc_before;
        let rests_on_voltage = has_gap || is_long || window.source == Source::Solved;
        let step = (self.intake.inner_voltage - rumour.expected_voltage).abs();
        if rests_on_voltage && step > RUMOUR_VOLTAGE && risen.abs() > RUMOUR_SOC {
            self.rumour = Some(rumour);
        }
        if is_lost && is_restored {
            self.origin = Origin::Contradicted;
        }
        self.phase = Phase::Running;
        self.settle(model, residual, (!is_lost).then_some(risen));
    }

    /// Brings the rest in step with the estimator. `risen` is the change of the level, or `None` if it was found anew.
    #[inline(never)] // Its stack frame must not add to the estimator's.
    fn settle(&mut self, model: &Model, residual: Fixed, risen: Option<Fixed>) {
        let (cell, window) = (&mut self.cell, &self.window);
        if window.source == Source::Solved {
            self.intake.rate = window.rate;
        }
        let shown_before = cell.display.shown;
        cell.usage.track(window, &cell.estimator, self.charger);
        cell.range.find_empty(model, &self.config, &cell.estimator, &cell.usage, residual);
        match risen {
            Some(risen) => cell.track_display(window, self.intake.rate, risen),
            None => cell.display.shown = cell.usable(),
        }
        let fallen = (shown_before - cell.display.shown) * (cell.range.full - cell.range.empty);
        match (&self.rumour, window.source) {
            (None, _) => cell.usage.draw(window, fallen),
            (Some(_), Source::Solved) => {}
            (Some(_), _) => cell.usage.draw(window, Fixed::ZERO),
        }
        let setting = Setting { model, config: &self.config, charger: self.charger, window };
        if cell.track_cutoff(&setting) {
            self.rumour = None;
        }
        cell.track_completion(&setting);
        self.window.restart();
    }
}

/// The load that may be pulling the voltage down after a gap, beyond the window's own rate.
fn hidden_load(window: &Window, usual_load: Fixed) -> Fixed {
    match (window.source, window.gap) {
        (Source::Measured, Gap::Untimed) => usual_load.half(),
        (Source::Measured, _) => Fixed::ZERO,
        (_, Gap::Untimed) => usual_load.times(2),
        _ => HEAVY_LOAD,
    }
}

//! Takes each window through the estimator, and keeps the load, the usable range and the display in step with it.

use super::fixed::{about, fixed, Fixed};
use super::model::{charge, from_uv, ALONG_SOC, SOC};
use super::{tuning, ChargerState, Gauge, Origin, Phase, Sample};
use crate::{Error, Result};

/// After a gap of about nine minutes, the cell may have been charged or drained unseen.
const GAP_MS: u32 = 1 << 19;
const DISCHARGE_AVERAGE_MS: u32 = 5 << 16;
/// Short, because the current tapers.
const CHARGE_AVERAGE_MS: u32 = 1 << 14;
/// The display reaches 0 this much state of charge before the cut-off that the model expects.
const RESERVE: Fixed = about(0.004);
/// The load is averaged over the last 1/48 of the capacity drawn, so rests do not dilute it.
const LOAD_RENEWALS: Fixed = about(48.0);
/// The least load that a start assumes.
const LIGHT_LOAD: Fixed = about(0.05);
/// A lower rate than this is no load at all.
const IDLE_RATE: Fixed = about(0.0005);
/// With no current, the display may still move as if at this rate.
const CREEP_RATE: Fixed = about(0.025);

impl Gauge<'_> {
    /// Takes a sample. One that is refused changes nothing.
    ///
    /// The estimates move when about 7 s of samples have gathered.
    pub fn update(&mut self, sample: &Sample) -> Result {
        let rate = self.rate(sample.current_ua.unwrap_or(0));
        if !matches!(sample.voltage_uv, 1_000_000..=5_000_000) || rate.abs() > fixed!(30.125) {
            return Err(Error::Sample);
        }
        match sample.temperature_mdegc {
            Some(mdegc @ -60_000..=125_000) => self.model.set_temperature(mdegc),
            Some(_) => return Err(Error::Sample),
            None => {}
        }
        let (running, measured) = (self.phase == Phase::Running, sample.current_ua.is_some());
        let counted_rate = if sample.slept && measured { -self.rate(self.config.sleep_current_ua) } else { rate };
        let elapsed_ms = if running { sample.elapsed_ms } else { 0 };
        self.window.add(elapsed_ms, from_uv(sample.voltage_uv), rate, counted_rate);
        if !running || self.window.is_due() {
            self.close_window(measured);
        }
        self.cell.rate = if measured {
            rate
        } else if self.window.elapsed_ms == 0 {
            self.window.counted_rate
        } else {
            self.cell.rate
        };
        Ok(())
    }

    #[inline(never)]
    pub(super) fn rate(&self, current_ua: i32) -> Fixed {
        Fixed::ratio(current_ua, self.config.capacity_uah)
    }

    #[inline(never)]
    fn close_window(&mut self, measured: bool) {
        let plausible = self.cell.estimator.step(&self.model, &mut self.window, measured);
        let keep_soc = plausible && self.phase != Phase::Unstarted;
        let starting = self.phase != Phase::Running || !plausible && self.window.elapsed_ms >= GAP_MS;
        if starting {
            self.start(measured, keep_soc);
        }
        self.track_load(measured);
        self.find_empty();
        self.track_display(starting && !keep_soc);
        self.window.elapsed_ms = 0;
    }

    fn start(&mut self, measured: bool, keep_soc: bool) {
        if self.phase != Phase::Running && !keep_soc {
            if self.phase == Phase::Restored {
                self.origin = Origin::Contradicted;
            }
            self.forget();
            self.cell.estimator.assume_new_cell(self.model.profile);
        }
        self.phase = Phase::Running;
        self.find_full();
        let window = &mut self.window;
        let mut rate = window.rate;
        window.counted_rate = rate;
        if !measured {
            rate = if self.charger == ChargerState::Charging { fixed!(0.25) } else { tuning::START_UNKNOWN_RATE };
        }
        self.cell.load = self.cell.load.max(LIGHT_LOAD).max(-rate);
        self.cell.estimator.start(&self.model, window.voltage, rate, keep_soc);
    }

    fn track_load(&mut self, measured: bool) {
        let cell = &mut self.cell;
        let (elapsed_ms, rate) = (self.window.elapsed_ms, self.window.counted_rate);
        let trend = cell.estimator.trend();
        let charging = match self.charger {
            ChargerState::NotCharging => false,
            // The thresholds stand above a sensor's offset, and above the model's error when there is no sensor.
            ChargerState::Unknown => trend > if measured { fixed!(0.015) } else { fixed!(0.1) },
            // A weak source may not cover the load.
            _ => trend.max(rate) > Fixed::ZERO,
        };
        // The average reaches back no further than the start of the charge or of the load.
        if charging != cell.charging || cell.average_rate.abs() < IDLE_RATE {
            cell.averaged_ms = 0;
        }
        cell.charging = charging;
        let before_ms = cell.averaged_ms.min(if charging { CHARGE_AVERAGE_MS } else { DISCHARGE_AVERAGE_MS });
        cell.averaged_ms = before_ms + elapsed_ms;
        cell.average_rate.approach(rate, Fixed::ONE - Fixed::ratio(before_ms as i32, cell.averaged_ms as i32));

        let drawn = (-charge(rate, elapsed_ms)).share();
        cell.load.approach(-rate, (drawn * LOAD_RENEWALS).share());
        let drawn = (cell.drawn_rest + drawn).0;
        (cell.drawn, cell.drawn_rest) = (cell.drawn.wrapping_add(drawn as u32 >> 12), Fixed(drawn & 0xfff));
    }

    /// Finds where the load reaches the cut-off.
    #[inline(never)]
    fn find_empty(&mut self) {
        let (cell, model) = (&mut self.cell, &self.model);
        let resistance = cell.estimator.resistance();
        let mean = cell.average_rate.within(-cell.load, -cell.load >> 1) * resistance;
        let mut end = [cell.empty - RESERVE, -cell.load * resistance, mean, mean, mean];
        // With the model's present error taken in, the range ends just as the real voltage reaches the cut-off.
        cell.model_error.approach(cell.estimator.residual, fixed!(0.25));
        model.solve(&mut end, &ALONG_SOC, from_uv(self.config.cutoff_voltage_uv) - cell.model_error);
        cell.empty = (end[SOC] + RESERVE).share();
    }

    /// Finds where a charge ends.
    #[inline(never)]
    pub(super) fn find_full(&mut self) {
        let model = &self.model;
        let lowered = from_uv(model.profile.charge_voltage_uv.wrapping_sub(self.config.charge_voltage_uv));
        let mut rest = [Fixed::ONE, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO];
        model.solve(&mut rest, &ALONG_SOC, model.ocv(Fixed::ONE) - lowered);
        self.cell.full = rest[SOC].share();
    }

    fn track_display(&mut self, jump: bool) {
        let termination = self.rate(self.config.termination_current_ua);
        let (cell, window) = (&mut self.cell, &self.window);
        let rate = window.counted_rate;
        let per_span = Fixed::ONE.over((cell.full - cell.empty).max(fixed!(0.125)));
        let usable = ((cell.estimator.soc() - cell.empty) * per_span).share();
        if jump {
            cell.display.shown = usable;
        }
        // The trend lags behind an unplugging, and the display must not rise meanwhile.
        let pace = if cell.charging { rate + CREEP_RATE.min(rate) } else { CREEP_RATE - rate };
        let limit = charge(pace, window.elapsed_ms) * cell.estimator.gain() * (Fixed::ONE + per_span);
        cell.display.follow(usable, cell.charging, limit);

        // One low window may be a load spike.
        let at_cutoff = !cell.charging && window.voltage <= from_uv(self.config.cutoff_voltage_uv);
        if at_cutoff && cell.at_cutoff {
            cell.display.shown = Fixed::ZERO;
        }
        cell.at_cutoff = at_cutoff;

        let shortfall = from_uv(self.config.charge_voltage_uv) - window.voltage;
        // Unless it is told, a charge is complete when the current has tapered at the charge voltage, or stops there.
        let slack = if rate < termination >> 1 { fixed!(0.04) } else { fixed!(0.01) };
        let tapered = cell.charging && shortfall < slack && rate.max(cell.estimator.trend() >> 2) <= termination;
        let complete = self.charger == ChargerState::Complete || self.charger == ChargerState::Unknown && tapered;
        if complete {
            // A charger that says so far below its voltage has stopped for another reason.
            if !cell.complete && shortfall < fixed!(0.1) {
                cell.estimator.anchor(cell.full);
            }
            (cell.display.shown, cell.complete) = (Fixed::ONE, true);
        }
        cell.complete &= cell.display.shown > fixed!(0.995) && self.charger != ChargerState::NotCharging;
    }
}

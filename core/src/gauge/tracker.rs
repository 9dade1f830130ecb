//! Takes each window through the estimator, and keeps the load, the usable range and the display in step with it.
//!
//! The stages are kept out of line so that their stack frames do not add up.

use super::fixed::{about, fixed, Fixed};
use super::model::{charge, from_uv, ALONG_SOC};
use super::{tuning, ChargerState, Gauge, Origin, Phase, Sample};
use crate::{Error, Result};

/// After a gap of about nine minutes, the cell may have been charged or drained unseen.
const GAP_MS: u32 = 1 << 19;
const AVERAGE_MS: u32 = 5 << 16;
/// The load is averaged over the last 1/64 of the capacity drawn, so rests do not dilute it.
const LOAD_RENEWAL_BITS: u32 = 6;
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
    #[inline(never)]
    pub fn update(&mut self, sample: &Sample) -> Result {
        let rate = self.rate_of(sample.current_ua.unwrap_or(0));
        if !matches!(sample.voltage_uv, 1_000_000..=5_000_000) || rate.abs() > fixed!(30.125) {
            return Err(Error::Sample);
        }
        match sample.temperature_mdegc {
            Some(mdegc @ -60_000..=125_000) => self.model.set_temperature(mdegc),
            Some(_) => return Err(Error::Sample),
            None => {}
        }
        let (mut rate, mut measured, mut elapsed_ms) = (rate, sample.current_ua.is_some(), sample.elapsed_ms);
        let mut counted_rate = rate;
        if self.phase != Phase::Running {
            // The first voltage cannot give both the charge and the load.
            if !measured {
                rate = if self.charger == ChargerState::Charging { fixed!(0.25) } else { tuning::START_UNKNOWN_RATE };
            }
            (counted_rate, measured, elapsed_ms) = (rate, true, 0);
        } else if sample.slept && measured {
            counted_rate = self.rate_of(-self.config.sleep_current_ua);
        }
        if measured {
            self.rate = rate;
        }
        self.window.measured = measured;
        self.window.add(elapsed_ms, from_uv(sample.voltage_uv), rate, counted_rate);
        if self.phase != Phase::Running || self.window.is_due() {
            self.close_window();
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn rate_of(&self, current_ua: i32) -> Fixed {
        Fixed::ratio(current_ua, self.config.capacity_uah)
    }

    #[cfg_attr(thumb1, inline(never))]
    fn close_window(&mut self) {
        let (estimator, window) = (&mut self.cell.estimator, &mut self.window);
        let passage = estimator.advance(&self.model, window);
        window.moved = charge(window.counted_rate, window.elapsed_ms).bounded::<1>();
        if !window.measured {
            self.rate = window.counted_rate;
        }
        let plausible = estimator.correct(&self.model, window, &passage);
        let located = match self.phase {
            Phase::Unstarted => true,
            Phase::Restored => !plausible,
            Phase::Running => !plausible && window.elapsed_ms >= GAP_MS,
        };
        if located || self.phase != Phase::Running {
            self.start(located);
        }
        self.track_load();
        self.find_empty();
        self.track_display(located);
        self.track_completion();
        self.window.elapsed_ms = 0;
    }

    /// With `locate`, the voltage gives the state of charge.
    fn start(&mut self, locate: bool) {
        if self.phase != Phase::Running && locate {
            if self.phase == Phase::Restored {
                self.origin = Origin::Contradicted;
            }
            self.forget();
            self.cell.estimator.assume_new_cell(self.model.profile);
            self.cell.load = LIGHT_LOAD.max(-self.rate);
        }
        self.phase = Phase::Running;
        self.find_full();
        self.cell.estimator.start(&self.model, &self.window, !locate);
    }

    #[inline(never)]
    fn track_load(&mut self) {
        let cell = &mut self.cell;
        let (elapsed_ms, rate) = (self.window.elapsed_ms, self.window.counted_rate);
        let trend = cell.estimator.trend();
        let charging = match self.charger {
            ChargerState::NotCharging => false,
            ChargerState::Unknown if cell.charging => trend > fixed!(0.004),
            // It must stand above a sensor's offset.
            ChargerState::Unknown if self.window.measured => trend > fixed!(0.015),
            // With no sensor, it must outlast the rebound of the voltage after a load.
            ChargerState::Unknown => (trend >> 1).min(cell.estimator.slow_trend()) > fixed!(0.05),
            // A weak source may not cover the load.
            _ => trend.max(rate) > Fixed::ZERO,
        };
        // The average reaches back no further than the start of the load. A charge tapers, so it is not averaged.
        if charging || cell.charging || cell.average_rate.abs() < IDLE_RATE {
            cell.averaged_ms = 0;
        }
        cell.charging = charging;
        let before_ms = cell.averaged_ms.min(AVERAGE_MS);
        cell.averaged_ms = before_ms + elapsed_ms;
        cell.average_rate.approach(rate, Fixed::ONE - Fixed::ratio(before_ms as i32, cell.averaged_ms as i32));

        let drawn = (-self.window.moved).share();
        cell.load.approach(-rate, (drawn << LOAD_RENEWAL_BITS).share());
        let drawn = (cell.drawn_rest + drawn).0;
        (cell.drawn, cell.drawn_rest) = (cell.drawn.wrapping_add(drawn as u32 >> 12), Fixed(drawn & 0xfff));
    }

    /// Finds where the load reaches the cut-off.
    #[inline(never)]
    fn find_empty(&mut self) {
        let (cell, model) = (&mut self.cell, &self.model);
        let resistance = cell.estimator.resistance();
        let mean = cell.average_rate.within(-cell.load, -cell.load >> 1) * resistance;
        let mut end = [cell.empty, -cell.load * resistance, mean, mean, mean];
        // With the model's present error taken in, the range ends just as the real voltage reaches the cut-off.
        // That error does not last, so it counts only over the last 1/8 of the capacity.
        cell.model_error += (cell.estimator.residual - cell.model_error) >> 2;
        let nearness = (Fixed::ONE - ((cell.estimator.soc() - cell.empty) << 3)).share();
        let cutoff = from_uv(self.config.cutoff_voltage_uv) - cell.model_error * nearness;
        // The knee is steeper than the tables can show, so a reserve builds up as it nears.
        cell.empty = model.solve(&mut end, &ALONG_SOC, cutoff) + (nearness >> 6);
    }

    /// Finds where a charge ends.
    pub(super) fn find_full(&mut self) {
        let model = &self.model;
        let lowered = from_uv(model.profile.charge_voltage_uv.wrapping_sub(self.config.charge_voltage_uv));
        self.cell.full = model.solve(&mut { ALONG_SOC }, &ALONG_SOC, model.ocv(Fixed::ONE) - lowered);
    }

    #[inline(never)]
    fn track_display(&mut self, jump: bool) {
        let (cell, window) = (&mut self.cell, &self.window);
        let per_span = Fixed::ONE.over((cell.full - cell.empty).max(fixed!(0.125)));
        let usable = ((cell.estimator.soc() - cell.empty) * per_span).share();
        if jump {
            cell.display.shown = usable;
        }
        // The trend lags behind an unplugging, and the display must not rise meanwhile.
        if !cell.charging || self.rate > Fixed::ZERO {
            let pace = (window.moved.abs() + charge(CREEP_RATE, window.elapsed_ms)) * cell.estimator.gain();
            cell.display.follow(usable, cell.charging, pace * (Fixed::ONE + per_span));
        }
        // One low window may be a load spike.
        let at_cutoff = !cell.charging && window.voltage <= from_uv(self.config.cutoff_voltage_uv);
        if at_cutoff && (cell.at_cutoff || cell.display.shown < fixed!(0.01)) {
            cell.display.shown = Fixed::ZERO;
        }
        cell.at_cutoff = at_cutoff;
    }

    #[inline(never)]
    fn track_completion(&mut self) {
        let termination = self.rate_of(self.config.termination_current_ua);
        let (cell, rate) = (&mut self.cell, self.window.counted_rate);
        let shortfall = from_uv(self.config.charge_voltage_uv) - self.window.voltage;
        let mut complete = self.charger == ChargerState::Complete;
        if self.charger == ChargerState::Unknown {
            // The current has tapered at the charge voltage, or has just stopped there.
            let slack = if rate < termination >> 1 { fixed!(0.04) } else { fixed!(0.01) };
            complete = cell.charging && shortfall < slack && rate.max(cell.estimator.trend() >> 2) <= termination;
            if !complete && cell.display.shown > fixed!(0.995) {
                return;
            }
        }
        if complete {
            cell.display.shown = Fixed::ONE;
            // A charger that says so far below its voltage has stopped for another reason.
            if !cell.complete && shortfall < fixed!(0.1) {
                cell.estimator.anchor(cell.full);
            }
        }
        cell.complete = complete;
    }
}

//! Takes each sample through the estimator, and keeps the load, the usable range and the display in step with it.

use super::estimator::{charge, Reading};
use super::filter::{variance, GAIN, RESISTANCE, SOC};
use super::fixed::{fixed, Fixed};
use super::model::{Load, Temperature};
use super::{ChargerState, Gauge, Origin, Phase, Sample};
use crate::{Error, Result};

/// After a gap this long, the cell may have been charged or drained unseen.
const GAP_MS: u32 = 600_000;
const DISCHARGE_AVERAGE_MS: u32 = 300_000;
/// Short, because the current tapers.
const CHARGE_AVERAGE_MS: u32 = 15_000;
/// The display reaches 0 this much state of charge before the cut-off that the model expects.
const RESERVE: Fixed = fixed(0.005);
/// The load is averaged over the last 1/50 of the capacity drawn, so rests do not dilute it.
const LOAD_RENEWALS: Fixed = fixed(50.0);
/// The least load that a start assumes.
const LIGHT_LOAD: Fixed = fixed(0.05);
/// A lower rate than this is no load at all.
const IDLE_RATE: Fixed = fixed(0.0005);

pub fn volts(uv: i32) -> Fixed {
    Fixed(uv) * const { fixed((1 << 24) as f64 / 1e6) }
}

impl Gauge<'_> {
    /// Takes a sample. One that is refused changes nothing.
    pub fn update(&mut self, sample: &Sample) -> Result {
        self.read(sample)?;
        if self.cell.phase != Phase::Running {
            self.start();
        }
        let cell = &mut self.cell;
        let plausible = cell.estimator.advance(self.profile, &mut cell.reading);
        if !plausible && cell.reading.elapsed_ms >= GAP_MS {
            self.start_from_voltage();
        }
        self.track_direction();
        if self.cell.estimator.window_is_due() {
            self.close_window();
        }
        self.track_completion();
        self.track_display();
        Ok(())
    }

    /// Checks a sample and makes it the present reading.
    #[inline(never)]
    fn read(&mut self, sample: &Sample) -> Result {
        let rate = self.rate(sample.current_ua.unwrap_or(0));
        let possible = (1_000_000..=5_000_000).contains(&sample.voltage_uv)
            && rate.abs() <= const { fixed(30.01) }
            && sample.temperature_mdegc.is_none_or(|mdegc| (-60_000..=125_000).contains(&mdegc));
        if !possible {
            return Err(Error::Sample);
        }
        let measured = sample.current_ua.is_some();
        self.cell.reading = Reading {
            elapsed_ms: sample.elapsed_ms,
            voltage: volts(sample.voltage_uv),
            rate,
            mean_rate: if sample.slept && measured { -self.rate(self.config.sleep_current_ua) } else { rate },
            measured,
            temperature: sample.temperature_mdegc.map_or(self.cell.reading.temperature, Temperature::from_mdegc),
        };
        Ok(())
    }

    pub(super) fn rate(&self, current_ua: i32) -> Fixed {
        Fixed::ratio(current_ua, self.config.capacity_uah)
    }

    /// Takes the first sample, after saved state or after nothing.
    #[inline(never)]
    fn start(&mut self) {
        let cell = &mut self.cell;
        cell.reading.elapsed_ms = 0;
        cell.reading.mean_rate = cell.reading.rate;
        cell.average_rate = cell.reading.rate;
        if cell.phase == Phase::Restored {
            cell.estimator.start(self.profile, &cell.reading, true);
            if cell.estimator.advance(self.profile, &mut cell.reading) {
                // Some charge may have come or gone while the gauge was off.
                let doubt = variance(const { fixed(0.01) } + cell.estimator.residual.abs());
                cell.estimator.filter.covariance[SOC][SOC] += doubt;
                cell.phase = Phase::Running;
                cell.reading.rate = cell.average_rate;
                cell.reading.mean_rate = cell.average_rate;
                return self.find_range();
            }
            self.origin = Origin::Contradicted;
            cell.drawn = 0;
            cell.load = Fixed::ZERO;
            cell.estimator.filter = Default::default();
        }
        cell.phase = Phase::Running;
        let resistance_spread = const { fixed(0.01) }.times(self.profile.resistance_error_pct.into());
        cell.estimator.filter.assume_new_cell(resistance_spread);
        self.start_from_voltage();
    }

    #[inline(never)]
    fn start_from_voltage(&mut self) {
        let cell = &mut self.cell;
        if !cell.reading.measured {
            cell.reading.rate = match self.charger {
                ChargerState::Charging => const { fixed(0.3) },
                ChargerState::Complete => Fixed::ZERO,
                _ => super::tuning::START_UNKNOWN_RATE,
            };
        }
        cell.estimator.start(self.profile, &cell.reading, false);
        cell.load = cell.load.max(LIGHT_LOAD).max(-cell.reading.rate);
        if !cell.reading.measured {
            cell.reading.rate = Fixed::ZERO;
        }
        (cell.reading.elapsed_ms, cell.reading.mean_rate) = (0, cell.reading.rate);
        cell.complete = false;
        self.find_range();
        let cell = &mut self.cell;
        cell.display.jump(cell.estimator.soc, &cell.range);
    }

    /// Finds where a charge ends and where the load reaches the cut-off.
    #[inline(never)]
    pub(super) fn find_range(&mut self) {
        let profile = self.profile;
        let lowered = volts(profile.charge_voltage_uv - self.config.charge_voltage_uv);
        let rest = profile.steady_voltage(Fixed::ONE, &Load::REST) - lowered;
        self.cell.range.full = profile.soc_at(rest, &Load::REST, Fixed::ONE);
        self.cell.display.turn(self.cell.estimator.soc);
        self.find_empty();
    }

    #[inline(never)]
    fn find_empty(&mut self) {
        let cell = &mut self.cell;
        let cutoff = volts(self.config.cutoff_voltage_uv) - cell.model_error;
        let resistance = cell.estimator.filter.state[RESISTANCE];
        let mean = cell.average_rate.within(-cell.load, -cell.load.half());
        let load =
            Load { peak: -cell.load * resistance, mean: mean * resistance, temperature: cell.reading.temperature };
        cell.range.empty = self.profile.soc_at(cutoff, &load, cell.range.empty - RESERVE) + RESERVE;
    }

    fn track_direction(&mut self) {
        let cell = &mut self.cell;
        let (trend, rate) = (cell.estimator.trend(), cell.reading.mean_rate);
        let charging = match self.charger {
            ChargerState::NotCharging => false,
            // A weak source may not cover the load.
            ChargerState::Charging => trend.max(rate) > Fixed::ZERO,
            // The thresholds stand above a sensor's offset, and above the model's error when it has no sensor.
            _ if cell.reading.measured => trend > const { fixed(0.015) },
            _ => trend.min(cell.estimator.slow_trend().times(2)) > const { fixed(0.08) },
        };
        if charging != cell.charging {
            (cell.charging, cell.averaged_ms, cell.average_rate) = (charging, 0, rate);
            cell.display.turn(cell.estimator.soc);
        }
    }

    #[inline(never)]
    fn close_window(&mut self) {
        let cell = &mut self.cell;
        let (window_ms, rate) = (cell.estimator.window_ms, cell.estimator.window_rate());
        let drawn = (cell.drawn_rest + (-charge(rate, window_ms)).within(Fixed::ZERO, Fixed::ONE)).0;
        (cell.drawn, cell.drawn_rest) = (cell.drawn.wrapping_add(drawn as u32 >> 12), Fixed(drawn & 0xfff));

        // The average reaches back no further than the start of the load.
        if cell.average_rate.abs() < IDLE_RATE {
            cell.averaged_ms = 0;
        }
        let horizon_ms = if cell.charging { CHARGE_AVERAGE_MS } else { DISCHARGE_AVERAGE_MS };
        let added_ms = window_ms.min(horizon_ms);
        cell.averaged_ms = (cell.averaged_ms + added_ms).min(horizon_ms);
        cell.average_rate.approach(rate, Fixed::ratio(added_ms as i32, cell.averaged_ms as i32));

        // With the model's present error taken in, the range ends just as the real voltage reaches the cut-off.
        let error = if cell.charging { Fixed::ZERO } else { cell.estimator.residual };
        cell.model_error.approach(error, const { fixed(0.5) });
        cell.estimator.close_window(self.profile, cell.reading.measured);
        self.find_empty();
    }

    fn track_completion(&mut self) {
        let termination = self.rate(self.config.termination_current_ua);
        let cell = &mut self.cell;
        let shortfall = volts(self.config.charge_voltage_uv) - cell.reading.voltage;
        let rate = cell.reading.rate;
        let complete = match self.charger {
            ChargerState::Complete => true,
            ChargerState::Unknown if cell.complete => cell.display.shown > const { fixed(0.995) },
            ChargerState::Unknown => {
                // Either the current has tapered away at the charge voltage, or it has just stopped there.
                let slack = if rate < termination.half() { const { fixed(0.04) } } else { const { fixed(0.01) } };
                cell.charging && shortfall < slack && rate.max(cell.estimator.trend().half().half()) <= termination
            }
            _ => false,
        };
        if complete && !cell.complete {
            cell.display.shown = Fixed::ONE;
            // A charger that says so far below its voltage has stopped for another reason.
            if shortfall < const { fixed(0.1) } {
                cell.estimator.anchor(cell.range.full);
            }
        }
        cell.complete = complete;
    }

    fn track_display(&mut self) {
        let cell = &mut self.cell;
        let moved = charge(cell.reading.mean_rate, cell.reading.elapsed_ms);
        if moved < Fixed::ZERO {
            cell.load.approach(-cell.reading.mean_rate, (-moved * LOAD_RENEWALS).min(Fixed::ONE));
        }
        if self.charger == ChargerState::Complete {
            cell.display.shown = Fixed::ONE;
            return cell.display.turn(cell.estimator.soc);
        }
        let moved = moved * cell.estimator.filter.state[GAIN];
        // The trend lags behind an unplugging, and the display must not rise meanwhile.
        let elapsed_ms = if cell.charging && moved <= Fixed::ZERO { 0 } else { cell.reading.elapsed_ms };
        cell.display.follow(cell.estimator.soc, &cell.range, cell.charging, moved, elapsed_ms);
        let at_cutoff = !cell.charging && cell.reading.voltage <= volts(self.config.cutoff_voltage_uv);
        cell.display.watch_cutoff(&cell.reading, at_cutoff);
    }
}

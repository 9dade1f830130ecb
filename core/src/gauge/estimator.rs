//! Follows the state of charge, the capacity and the resistance.

use super::filter::State::{Bias, Gain, Resistance, Soc};
use super::filter::{variance, Filter};
use super::fixed::{fixed, Fixed};
use super::model::{charge, Condition, Model};
use super::profile::Profile;
use super::tuning;
use super::window::Window;

#[derive(Clone, Debug, Default)]
pub struct Estimator {
    /// The model's state. Its rates are the cell's times the resistance factor.
    condition: Condition,
    /// The measured less the modelled voltage in the last window.
    pub residual: Fixed,
    /// How much of the lags is still a guess at the load before the start, from 1 down to 0.
    guessed: Fixed,
    pub filter: Filter,
}

/// What the time of a window has done.
pub struct Passage {
    /// The share of the lasting error that it renewed.
    renewed: Fixed,
    /// The factor on the passing error: a longer window stands for more measurements.
    noisiness: Fixed,
    /// How far the fast lag has moved since the moment that the window's mean voltage belongs to.
    fast_since: Fixed,
}

impl Estimator {
    pub fn soc(&self) -> Fixed {
        self.filter.value(Soc)
    }

    pub fn gain(&self) -> Fixed {
        self.filter.value(Gain)
    }

    pub fn resistance(&self) -> Fixed {
        self.filter.value(Resistance)
    }

    /// About the rate over the last two minutes.
    pub fn trend(&self) -> Fixed {
        self.condition.diffusion
    }

    /// About the rate over the last twenty minutes.
    pub fn slow_trend(&self) -> Fixed {
        self.condition.slow
    }

    /// Sets what is believed of a cell never seen before.
    pub fn assume_new_cell(&mut self, profile: &Profile) {
        self.filter.assume(Gain, Fixed::ONE, variance(tuning::START_GAIN_SPREAD));
        self.assume_resistance_of(profile);
        // Wear that takes capacity adds resistance, and a gain error in the current sensor looks like both.
        self.filter.mix(Resistance, Gain, Fixed::ONE);
        self.filter.set_value(Resistance, Fixed::ONE);
    }

    pub fn assume_resistance_of(&mut self, profile: &Profile) {
        self.filter.assume(Resistance, Fixed::ONE, variance(fixed!(0.01).times(profile.resistance_error_pct.into())));
    }

    /// Starts the model, with a guess at the load before now. Unless `keep_soc`, the voltage gives the state of charge.
    pub fn start(&mut self, model: &Model, window: &Window, keep_soc: bool) {
        let (rate, resistance) = (window.rate * self.resistance(), model.typical_resistance());
        // The current may have just begun or have run for long. A cell that is still full has not been under load.
        let headroom = model.ocv(Fixed::ONE) - window.voltage + resistance * rate.half();
        self.guessed = if rate < fixed!(0.0625) { (headroom * fixed!(8.0)).share() } else { Fixed::ONE };
        let mean = rate.bounded(Fixed::ONE) * self.guessed.half();
        self.condition = Condition { rate, ..Condition::steady(fixed!(0.5), mean) };
        // Some charge may have come or gone while the gauge was off.
        let (mut soc, mut spread) = (self.soc(), self.residual.abs() + fixed!(0.01));
        if !keep_soc {
            soc = model.solve(&mut self.condition, &Condition::ALONG_SOC, window.voltage);
            spread = tuning::START_FULL_SPREAD + self.guessed * tuning::START_SOC_SPREAD;
        }
        self.residual = Fixed::ZERO;
        self.filter.assume(Soc, soc, variance(spread));
        let history = resistance * self.guessed * tuning::START_HISTORY_RATE;
        self.filter.assume(Bias, Fixed::ZERO, variance(model.ocv_error() + history));
    }

    /// Takes the model through the window. With no current sensor, it fills in the window's counted rate.
    pub fn advance(&mut self, model: &Model, window: &mut Window) -> Passage {
        let [fast_ms, diffusion_ms, slow_ms] = Profile::TIME_CONSTANTS_MS;
        let hours = charge(Fixed::ONE, window.elapsed_ms);
        // What a rate of 1C does to the condition in this time.
        let effect = Condition {
            soc: hours,
            rate: Fixed::ONE,
            fast: Fixed::settling(window.elapsed_ms, fast_ms),
            diffusion: Fixed::settling(window.elapsed_ms, diffusion_ms),
            slow: Fixed::settling(window.elapsed_ms, slow_ms),
        };
        let (soc, resistance) = (self.soc(), self.resistance());
        let (condition, rate) = (&mut self.condition, (window.counted_rate * resistance).bounded(fixed!(32.0)));
        let fast_before = condition.fast;
        condition.fast.approach(rate, effect.fast);
        condition.diffusion.approach(rate, effect.diffusion);
        condition.slow.approach(rate, effect.slow);
        // The load since the start says more about the load before it than the first sample did.
        condition.slow.approach(condition.diffusion, (self.guessed * effect.diffusion).half());
        let settled = self.guessed * effect.slow;
        self.guessed -= settled;
        let passage = Passage {
            renewed: settled + hours * tuning::BIAS_RENEWAL_PER_HOUR,
            noisiness: fixed!(1.25) - effect.fast,
            fast_since: (condition.fast - fast_before) * window.before_last.half(),
        };

        (condition.soc, condition.rate) = (soc, window.rate * resistance);
        if !window.measured {
            // The search spans 8C, or else the whole capacity.
            let mut direction = Condition::default();
            direction.shift(&effect, Fixed::ONE.over(hours + fixed!(0.125)));
            model.solve(condition, &direction, window.voltage);
            window.counted_rate = condition.rate.over(resistance).bounded(fixed!(16.0));
        }
        passage
    }

    /// Counts the window's charge and corrects it from the voltage. Returns whether the model can explain that.
    pub fn correct(&mut self, model: &Model, window: &Window, passage: &Passage) -> bool {
        let (filter, moved) = (&mut self.filter, window.moved());
        // A faint current may be the sensor's offset. It is counted, but with doubt, and teaches nothing of capacity.
        let mut doubt = tuning::SOC_DRIFT;
        if window.counted_rate.abs() < tuning::FAINT_RATE {
            filter.set_value(Soc, filter.value(Soc) + moved * filter.value(Gain));
            doubt += window.counted_rate.abs().times(2);
        } else {
            filter.mix(Soc, Gain, moved);
        }
        let soc = filter.value(Soc).share();
        let condition = Condition { soc, fast: self.condition.fast - passage.fast_since, ..self.condition };
        let (voltage, slope) = model.voltage_and_slope(&condition, &Condition::ALONG_SOC);
        self.residual = (window.voltage - voltage).bounded(fixed!(2.0));
        let (drop, slope) = ((voltage - model.ocv(soc)).bounded(fixed!(2.0)), slope.min(fixed!(4.0)));

        let hysteresis = if condition.slow > tuning::FAINT_RATE { tuning::BIAS_CHARGING } else { Fixed::ZERO };
        let bias_spread =
            model.ocv_error() + drop.abs() * tuning::BIAS_PER_DROP + slope * tuning::BIAS_ALONG_SOC + hysteresis;
        let bias_variance = variance(bias_spread);
        let throughput = moved.abs();
        let renewed = (throughput.over(model.ocv_error() * tuning::BIAS_THROUGHPUT_PER_VOLT) + passage.renewed).share();
        filter.mix(Bias, Bias, -renewed);
        filter.blur(Bias, bias_variance * renewed.times(2).share());

        // A count that is made from the voltage is no better than the voltage, and says nothing of the capacity.
        let (mut drift, mut plausible) = (variance(tuning::UNMEASURED_SOC_DRIFT), moved < fixed!(0.125));
        let (mut surprise, mut drop_per_factor) = (Fixed::ZERO, Fixed::ZERO);
        if window.measured {
            let explained = bias_spread + drop.abs().half() + model.typical_resistance() + fixed!(0.0625);
            plausible = self.residual.abs() < explained;
            drop_per_factor = drop.over(filter.value(Resistance));
            // An error beyond the model's own means that the count or the capacity is further out than was thought.
            let excess = (variance(filter.value(Bias).half()) - bias_variance).share();
            drift = variance(doubt) + excess;
            filter.blur(Gain, (variance(tuning::GAIN_DRIFT) + excess.times(32)) * throughput);
            filter.blur(Resistance, variance(tuning::RESISTANCE_DRIFT) * throughput);
            surprise = self.residual - filter.value(Bias);
        }
        filter.blur(Soc, charge(drift, window.elapsed_ms).share());
        let noise = (tuning::NOISE_VOLTAGE + drop.abs()) * passage.noisiness;
        filter.observe(&[(Soc, slope), (Resistance, drop_per_factor), (Bias, Fixed::ONE)], surprise, variance(noise));
        plausible
    }

    /// Takes the end of a charge as a measurement of the state of charge.
    pub fn anchor(&mut self, full_soc: Fixed) {
        self.filter.observe(&[(Soc, Fixed::ONE)], full_soc - self.soc(), variance(tuning::FULL_SPREAD));
    }
}

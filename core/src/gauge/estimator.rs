//! Follows the state of charge, the capacity and the resistance.

use super::filter::State::{Bias, Gain, Resistance, Soc};
use super::filter::{spread, variance, Filter};
use super::fixed::{fixed, Fixed};
use super::model::{charge, Condition, Model};
use super::plateau;
use super::profile::Profile;
use super::tuning;
use super::window::{Gap, Source, Window};

#[derive(Clone, Debug, Default)]
pub struct Estimator {
    /// The rate through the model's lags, times the resistance factor.
    fast: Fixed,
    diffusion: Fixed,
    slow: Fixed,
    /// How much of the lags is still a guess at the load before the start, from 1 down to 0.
    guessed: Fixed,
    pub filter: Filter,
}

/// What the time of a window has done.
pub struct Passage {
    /// The share of the lags that has ceased to be a guess.
    settled: Fixed,
    /// The factor on the passing error: a longer window stands for more measurements.
    noisiness: Fixed,
    /// How far the fast lag has moved since the moment that the window's mean voltage belongs to.
    fast_since: Fixed,
    /// The state of charge before the window.
    soc_before: Fixed,
}

impl Estimator {
    pub fn soc(&self) -> Fixed {
        self.filter.value(Soc)
    }

    pub fn soc_spread(&self) -> Fixed {
        spread(self.filter.variance(Soc))
    }

    pub fn gain(&self) -> Fixed {
        self.filter.value(Gain)
    }

    pub fn resistance(&self) -> Fixed {
        self.filter.value(Resistance)
    }

    /// About the rate over the last two minutes.
    pub fn trend(&self) -> Fixed {
        self.diffusion
    }

    /// About the rate over the last twenty minutes.
    pub fn slow_trend(&self) -> Fixed {
        self.slow
    }

    fn condition(&self, window: &Window) -> Condition {
        let Self { fast, diffusion, slow, .. } = *self;
        Condition { soc: self.soc().share(), rate: window.rate * self.resistance(), fast, diffusion, slow }
    }

    /// Sets what is believed of a cell never seen before.
    pub fn assume_new_cell(&mut self, profile: &Profile) {
        self.filter.assume(Gain, Fixed::ONE, variance(tuning::START_GAIN_SPREAD));
        self.assume_resistance_of(profile);
        // Wear that takes capacity adds resistance, and a gain error in the current sensor looks like both. On a plateau,
        // nothing would correct a capacity that was wrongly inferred so.
        if Model::new(profile).is_flat() {
            self.filter.blur(Resistance, variance(tuning::START_GAIN_SPREAD));
        } else {
            self.filter.mix(Resistance, Gain, Fixed::ONE);
            self.filter.set_value(Resistance, Fixed::ONE);
        }
    }

    pub fn assume_resistance_of(&mut self, profile: &Profile) {
        self.filter.assume(Resistance, Fixed::ONE, variance(fixed!(0.01).times(profile.resistance_error_pct.into())));
    }

    /// Guesses the load before now: the present one may have just begun, or have run for long. `doubt` is from 0 to 1.
    pub fn guess_history(&mut self, window: &Window, doubt: Fixed) {
        let mean = (window.rate * self.resistance()).bounded(Fixed::ONE) * doubt.half();
        (self.fast, self.diffusion, self.slow, self.guessed) = (mean, mean, mean, doubt);
    }

    /// Takes the state of charge from the voltage alone. What is known of the capacity and the resistance stays.
    pub fn locate(&mut self, model: &Model, window: &Window) {
        let (rate, resistance) = (window.rate * self.resistance(), model.typical_resistance());
        // A cell that is still full has not been under load.
        let shortfall = if model.is_flat() {
            (plateau::FULL_REST_VOLTAGE - window.voltage + resistance * rate.max(-Fixed::ONE).half()) * fixed!(48.0)
        } else {
            (model.ocv(Fixed::ONE) - window.voltage + resistance * rate.half()) * fixed!(8.0)
        };
        self.guess_history(window, if rate < fixed!(0.0625) { shortfall.share() } else { Fixed::ONE });
        let error = curve_error(model) + resistance * self.guessed * tuning::START_HISTORY_RATE;
        // On a plateau, the voltage leaves a wide range, whose middle is the best guess.
        let margin = if model.is_flat() {
            (error.times(2) + resistance * rate.abs().half()) * self.guessed
        } else {
            Fixed::ZERO
        };
        let [low, high] = [-margin, margin].map(|offset| {
            let mut condition = Condition { soc: fixed!(0.5), ..self.condition(window) };
            model.solve(&mut condition, &Condition::ALONG_SOC, window.voltage + offset)
        });
        let spread = tuning::START_FULL_SPREAD + self.guessed * tuning::START_SOC_SPREAD;
        let is_charged = model.is_flat() && window.voltage > plateau::FULL_REST_VOLTAGE && self.guessed == Fixed::ZERO;
        self.filter.assume(Soc, if is_charged { Fixed::ONE } else { (low + high).half() }, variance(spread));
        self.filter.assume(Bias, Fixed::ZERO, variance(error));
    }

    /// Takes the model through the window, and counts its charge. With no current sensor, it finds the window's rate.
    #[inline(never)] // Its stack frame must not add to that of `correct`.
    pub fn advance(&mut self, model: &Model, window: &mut Window) -> Passage {
        let [fast_ms, diffusion_ms, slow_ms] = Profile::TIME_CONSTANTS_MS;
        // What a rate of 1C does to the condition in this time.
        let effect = Condition {
            soc: charge(Fixed::ONE, window.elapsed_ms),
            rate: Fixed::ONE,
            fast: Fixed::settling(window.elapsed_ms, fast_ms),
            diffusion: Fixed::settling(window.elapsed_ms, diffusion_ms),
            slow: Fixed::settling(window.elapsed_ms, slow_ms),
        };
        if window.source == Source::Solved {
            (window.rate, window.counted_rate) = (Fixed::ZERO, Fixed::ZERO);
        }
        let (rate, fast_before) = ((window.counted_rate * self.resistance()).bounded(fixed!(32.0)), self.fast);
        self.fast.approach(rate, effect.fast);
        self.diffusion.approach(rate, effect.diffusion);
        self.slow.approach(rate, effect.slow);
        // The load since the start says more about the load before it than the first sample did.
        self.slow.approach(self.diffusion, (self.guessed * effect.diffusion).half());
        let passage = Passage {
            settled: self.guessed * effect.slow,
            noisiness: if window.gap == Gap::None { fixed!(1.25) - effect.fast } else { fixed!(0.25) },
            fast_since: (self.fast - fast_before) * window.before_last.half(),
            soc_before: self.soc(),
        };
        self.guessed -= passage.settled;
        if window.source == Source::Solved {
            self.solve_rate(model, window, &effect);
        }
        // A count that may be the sensor's offset, or a guess, teaches nothing of the capacity.
        if window.counted_rate.abs() < tuning::FAINT_RATE || window.doubted_rate > window.counted_rate.abs().times(2) {
            self.filter.set_value(Soc, self.soc() + window.moved() * self.gain());
        } else {
            self.filter.mix(Soc, Gain, window.moved());
        }
        passage
    }

    fn solve_rate(&mut self, model: &Model, window: &mut Window, effect: &Condition) {
        // The search spans 8C, or else the whole capacity.
        let (mut condition, mut direction) = (self.condition(window), Condition::default());
        direction.shift(effect, Fixed::ONE.over(effect.soc + fixed!(0.125)));
        model.solve(&mut condition, &direction, window.voltage - self.filter.value(Bias));
        (self.fast, self.diffusion, self.slow) = (condition.fast, condition.diffusion, condition.slow);
        window.rate = condition.rate.over(self.resistance()).bounded(fixed!(16.0));
        window.counted_rate = window.rate;
    }

    /// The window's voltage less the one that is expected.
    pub fn surprise(&self, model: &Model, window: &Window) -> Fixed {
        window.voltage - model.voltage(&self.condition(window)) - self.filter.value(Bias)
    }

    /// After a gap, moves the state of charge as far as the voltage demands, or returns false if the voltage
    /// contradicts it. `hidden_load` is the rate that may be pulling the voltage down unknown to the gauge.
    pub fn bridge(&mut self, model: &Model, window: &Window, hidden_load: Fixed) -> bool {
        let (mut condition, bias) = (self.condition(window), self.filter.value(Bias));
        let resistance = (model.typical_resistance() * self.resistance()).min(Fixed::ONE);
        let unsure_rate = if window.source == Source::Measured { window.rate.half() } else { window.rate };
        let slack = tuning::GAP_SLACK + plateau::hysteresis(model) + resistance * unsure_rate.abs();
        // An error that was found under load may have gone with the load.
        let (above, below) = (bias.max(Fixed::ZERO) + slack, bias - slack - resistance * hidden_load);
        let residual = self.surprise(model, window) + bias;
        let explained = residual.max(below).min(above);
        if (residual - explained).abs() > model.ocv_error() + resistance + tuning::CONTRADICTION {
            return false;
        }
        let soc = model.solve(&mut condition, &Condition::ALONG_SOC, window.voltage - explained);
        let untimed = match window.gap {
            Gap::Untimed if window.rate > tuning::FAINT_RATE => tuning::UNTIMED_CHARGE_SPREAD,
            Gap::Untimed => tuning::UNTIMED_SPREAD,
            _ => Fixed::ZERO,
        };
        self.filter.blur(Soc, variance((soc - self.soc()).abs().half() + untimed));
        self.filter.set_value(Soc, soc);
        true
    }

    /// Corrects the states from the voltage. Returns the measured less the modelled voltage.
    #[inline(never)] // Its stack frame must not add to that of `advance`.
    pub fn correct(&mut self, model: &Model, window: &Window, passage: &Passage) -> Fixed {
        let mut condition = Condition { fast: self.fast - passage.fast_since, ..self.condition(window) };
        if model.is_flat() {
            condition.soc = condition.soc.min(plateau::END);
        }
        let (voltage, slope) = model.voltage_and_slope(&condition, &Condition::ALONG_SOC);
        let residual = (window.voltage - voltage).bounded(fixed!(2.0));
        let (drop, mut slope) = ((voltage - model.ocv(condition.soc)).bounded(fixed!(2.0)), slope.min(fixed!(4.0)));
        let bias_variance = variance(self.bias_spread(model, drop, slope));
        self.drift(model, window, bias_variance);
        // How far a doubtful count has really taken the cell shows only after the correction.
        let is_doubtful =
            window.source != Source::Solved && (window.gap != Gap::None || window.doubted_rate > Fixed::ZERO);
        let counted = window.moved().abs();
        self.renew_bias(model, window, if is_doubtful { Fixed::ZERO } else { counted }, passage.settled, bias_variance);

        if model.is_flat() {
            let least = plateau::least_soc(model, window.voltage, drop, self.slow);
            if window.source == Source::Measured && least > self.soc() {
                // In steps, since one window may be wrong.
                self.filter.set_value(Soc, least.min(self.soc() + fixed!(0.01)));
            }
            if self.soc() > plateau::END && residual > Fixed::ZERO {
                self.filter.assume(Bias, self.filter.value(Bias), bias_variance);
                return Fixed::ZERO;
            }
            slope = plateau::slope(model, condition.soc, self.soc_spread(), least);
        }
        let mut noise = (tuning::NOISE_VOLTAGE + drop.abs()) * passage.noisiness;
        if window.gap != Gap::None {
            // Nobody saw for how long this current has flowed.
            noise += drop.abs().times(2) * self.guessed;
        }
        let (soc, bias) = (self.soc(), self.filter.value(Bias));
        let (surprise, drop_per_factor, noise) = match window.source {
            Source::Measured => (residual - bias, drop.over(self.resistance()), noise),
            Source::Assumed => (residual - bias, Fixed::ZERO, noise.max(model.typical_resistance())),
            // The voltage is in the count already, so it only bounds the uncertainty.
            Source::Solved => (Fixed::ZERO, Fixed::ZERO, noise),
        };
        let sensitivities = [(Soc, slope), (Resistance, drop_per_factor), (Bias, Fixed::ONE)];
        self.filter.observe(&sensitivities, surprise, variance(noise));
        if window.source == Source::Assumed {
            // An unknown load is neither an error of the model, nor more than a sleep at a known current can take.
            self.filter.set_value(Bias, bias);
            if window.counted_rate < Fixed::ZERO {
                self.filter.set_value(Soc, self.soc().max(soc - window.charge_at(window.doubted_rate)));
            }
        }
        if is_doubtful {
            let found = (self.soc() - passage.soc_before).abs();
            let travelled = if window.gap == Gap::None { found.min(counted) } else { found };
            self.renew_bias(model, window, travelled, Fixed::ZERO, bias_variance);
        }
        residual
    }

    /// How large the model's lasting error may be under this voltage drop, and at this slope of the curve.
    fn bias_spread(&self, model: &Model, drop: Fixed, slope: Fixed) -> Fixed {
        let (per_drop, along_soc) = match model.is_flat() {
            true => (plateau::BIAS_PER_DROP, model.ocv_error().half()),
            false => (tuning::BIAS_PER_DROP, tuning::BIAS_ALONG_SOC),
        };
        let charging = if self.slow > tuning::FAINT_RATE { tuning::BIAS_CHARGING } else { Fixed::ZERO };
        curve_error(model) + drop.abs() * per_drop + slope * along_soc + charging
    }

    /// Lets the states grow less certain through a window.
    fn drift(&mut self, model: &Model, window: &Window, bias_variance: Fixed) {
        if window.source == Source::Solved {
            self.filter.blur(
                Soc,
                window.charge_at(variance(
                    tuning::UNMEASURED_SOC_DRIFT + model.ocv_error() * tuning::UNMEASURED_DRIFT_PER_VOLT,
                )),
            );

            return;
        }
        // An offset errs the same way all the time, so it adds to the spread and not to the variance.
        let doubt = window.charge_at(window.doubted_rate).min(fixed!(0.25));
        if doubt > Fixed::ZERO {
            self.filter.blur(Soc, doubt.times(16) * (self.soc_spread().times(2) + doubt));
            self.filter.blur(Bias, bias_variance * doubt * tuning::BIAS_RENEWAL_PER_DOUBT);
        }
        // An error beyond the model's own means that the count or the capacity is further out than was thought.
        let excess = (variance(self.filter.value(Bias).half()) - bias_variance).share();
        let throughput = window.moved().abs();
        self.filter.blur(Soc, window.charge_at(variance(tuning::SOC_DRIFT) + excess));
        self.filter.blur(Gain, (variance(tuning::GAIN_DRIFT) + excess.times(32)) * throughput);
        self.filter.blur(Resistance, variance(tuning::RESISTANCE_DRIFT) * throughput);
    }

    /// The model's error belongs to a place on the curve. It gives way to another as the state of charge moves on.
    fn renew_bias(&mut self, model: &Model, window: &Window, travelled: Fixed, settled: Fixed, bias_variance: Fixed) {
        let mut reach = model.ocv_error() * tuning::BIAS_THROUGHPUT_PER_VOLT;
        if model.is_flat() && self.soc() > plateau::START {
            // A rough profile misses the whole plateau by about the same.
            reach += reach * reach.times(6);
        } else if window.counted_rate.min(self.slow) > Fixed::ZERO && !model.is_flat() {
            // All curves meet at full.
            reach = reach.min(fixed!(1.05) - self.soc());
        }
        let renewed = (travelled.over(reach) + settled).share();
        self.filter.mix(Bias, Bias, -renewed);
        self.filter.blur(Bias, bias_variance * renewed.times(2).share());
    }

    /// Takes the end of a charge as a measurement of the state of charge.
    pub fn anchor(&mut self, full_soc: Fixed) {
        self.filter.observe(&[(Soc, Fixed::ONE)], full_soc - self.soc(), variance(tuning::FULL_SPREAD));
        self.filter.set_value(Soc, self.soc().max(full_soc - tuning::FULL_SPREAD.times(3)));
    }
}

/// How far the cell's rest voltage may be from the profile's .
fn curve_error(model: &Model) -> Fixed {
    model.ocv_error() + plateau::hysteresis(model).half()
}

//! Follows the state of charge, the capacity and the resistance.

use super::filter::{constant_variance, variance, Filter, BIAS, GAIN, RESISTANCE, SOC, VALUE};
use super::fixed::{fixed, Fixed};
use super::model::{charge, Condition, Model, ALONG_SOC, DIFFUSION, FAST, RATE, SLOW};
use super::window::Window;
use super::{tuning, Profile};

#[derive(Clone, Debug)]
#[repr(C)]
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
    pub const ZERO: Self = Self {
        condition: [Fixed::ZERO; 5],
        residual: Fixed::ZERO,
        guessed: Fixed::ZERO,
        filter: Filter([[Fixed::ZERO; 5]; 4]),
    };

    pub fn soc(&self) -> Fixed {
        self.filter.0[SOC][VALUE]
    }

    pub fn gain(&self) -> Fixed {
        self.filter.0[GAIN][VALUE]
    }

    pub fn resistance(&self) -> Fixed {
        self.filter.0[RESISTANCE][VALUE]
    }

    /// About the rate over the last two minutes.
    pub fn trend(&self) -> Fixed {
        self.condition[DIFFUSION]
    }

    /// About the rate over the last twenty minutes.
    pub fn slow_trend(&self) -> Fixed {
        self.condition[SLOW]
    }

    /// Sets what is believed of a cell never seen before.
    pub fn assume_new_cell(&mut self, profile: &Profile) {
        let filter = &mut self.filter;
        filter.assume(GAIN, Fixed::ONE, tuning::START_GAIN_SPREAD);
        filter.assume(RESISTANCE, Fixed::ZERO, fixed!(0.01).times(profile.resistance_error_pct.into()));
        // Wear that takes capacity adds resistance, and a gain error in the current sensor looks like both.
        filter.mix(RESISTANCE, GAIN, Fixed::ONE);
    }

    /// Starts the model, with a guess at the load before now. Unless `keep_soc`, the voltage gives the state of charge.
    #[inline(never)]
    pub fn start(&mut self, model: &Model, window: &Window, keep_soc: bool) {
        let (rate, resistance) = (window.rate * self.resistance(), model.typical_resistance());
        // The current may have just begun or have run for long. A cell that is still full has not been under load.
        let headroom = model.ocv(Fixed::ONE) - window.voltage + resistance * (rate >> 1);
        let guessed = if rate < fixed!(0.0625) { (headroom * fixed!(8.0)).share() } else { Fixed::ONE };
        let mean = rate.bounded::<1>() * (guessed >> 1);
        (self.guessed, self.condition) = (guessed, [fixed!(0.5), rate, mean, mean, mean]);
        // Some charge may have come or gone while the gauge was off.
        let (mut soc, mut spread) = (self.soc(), self.residual.abs() + fixed!(0.01));
        if !keep_soc {
            soc = model.solve(&mut self.condition, &ALONG_SOC, window.voltage);
            spread = tuning::START_FULL_SPREAD + (guessed >> tuning::START_SOC_BITS);
        }
        self.residual = Fixed::ZERO;
        self.filter.assume(SOC, soc, spread);
        self.filter.assume(BIAS, Fixed::ZERO, model.ocv_error() + resistance * (guessed >> tuning::START_HISTORY_BITS));
    }

    /// Takes the model through the window. With no current sensor, it fills in the window's counted rate.
    #[inline(never)]
    pub fn advance(&mut self, model: &Model, window: &mut Window) -> Passage {
        // What a rate of 1C does to the condition in this time.
        let mut effect = [charge(Fixed::ONE, window.elapsed_ms), Fixed::ONE, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO];
        let rate = window.counted_rate * self.resistance();
        let fast_before = self.condition[FAST];
        let [_, _, lags @ ..] = &mut self.condition;
        let [_, _, shares @ ..] = &mut effect;
        for ((lag, share), &time_constant_ms) in lags.iter_mut().zip(shares).zip(&Profile::TIME_CONSTANTS_MS) {
            *share = Fixed::settling(window.elapsed_ms, time_constant_ms);
            lag.approach(rate, *share);
        }
        // The load since the start says more about the load before it than the first sample did.
        let trend = self.trend();
        self.condition[SLOW].approach(trend, (self.guessed * effect[DIFFUSION]) >> 1);
        let settled = self.guessed * effect[SLOW];
        self.guessed -= settled;
        let passage = Passage {
            renewed: settled + (effect[SOC] >> tuning::BIAS_HOURS_BITS),
            noisiness: fixed!(1.25) - effect[FAST],
            fast_since: (self.condition[FAST] - fast_before) * (window.before_last >> 1),
        };

        self.condition[SOC] = self.soc();
        self.condition[RATE] = window.rate * self.resistance();
        if !window.measured {
            // The search spans 8C, or else the whole capacity.
            let scale = Fixed::ONE.over(effect[SOC] + fixed!(0.125));
            for part in &mut effect {
                *part = *part * scale;
            }
            model.solve(&mut self.condition, &effect, window.voltage);
            window.counted_rate = self.condition[RATE].over(self.resistance()).bounded::<16>();
        }
        passage
    }

    /// Counts the window's charge and corrects it from the voltage. Returns whether the model can explain that.
    #[inline(never)]
    pub fn correct(&mut self, model: &Model, window: &Window, passage: &Passage) -> bool {
        let filter = &mut self.filter;
        // A faint current may be the sensor's offset. It is counted, but with doubt, and teaches nothing of capacity.
        let mut doubt = tuning::SOC_DRIFT;
        if window.counted_rate.abs() < tuning::FAINT_RATE {
            filter.0[SOC][VALUE] += window.moved * filter.0[GAIN][VALUE];
            doubt += window.counted_rate.abs() << 1;
        } else {
            filter.mix(SOC, GAIN, window.moved);
        }
        self.condition[SOC] = filter.0[SOC][VALUE].share();
        self.condition[FAST] -= passage.fast_since;
        let (voltage, slope) = model.voltage_and_slope(&mut self.condition, &ALONG_SOC);
        self.condition[FAST] += passage.fast_since;
        self.residual = (window.voltage - voltage).bounded::<2>();
        let drop = (voltage - model.ocv(self.condition[SOC])).bounded::<2>();
        let mut sensitivity = [slope.bounded::<4>(), Fixed::ZERO, Fixed::ZERO, Fixed::ONE];

        let hysteresis = if self.condition[SLOW] > tuning::FAINT_RATE { tuning::BIAS_CHARGING } else { Fixed::ZERO };
        let bias_spread = model.ocv_error()
            + (drop.abs() >> tuning::BIAS_PER_DROP_BITS)
            + (sensitivity[SOC] >> tuning::BIAS_SOC_BITS)
            + hysteresis;
        let bias_variance = variance(bias_spread);
        let throughput = window.moved.abs();
        let renewed = (throughput.over(model.ocv_error() << tuning::BIAS_RENEWAL_BITS) + passage.renewed).share();
        filter.mix(BIAS, BIAS, -renewed);
        filter.0[BIAS][BIAS] += bias_variance * (renewed << 1).share();

        // A count that is made from the voltage is no better than the voltage, and says nothing of the capacity.
        let (mut drift, mut surprise, mut plausible) = (fixed!(1.0 / 32.0), Fixed::ZERO, window.moved < fixed!(0.125));
        if window.measured {
            let explained = bias_spread + (drop.abs() >> 1) + model.typical_resistance() + fixed!(0.0625);
            plausible = self.residual.abs() < explained;
            sensitivity[RESISTANCE] = drop.over(filter.0[RESISTANCE][VALUE]);
            // An error beyond the model's own means that the count or the capacity is further out than was thought.
            let excess = (variance(filter.0[BIAS][VALUE] >> 1) - bias_variance).share();
            drift = variance(doubt) + excess;
            filter.0[GAIN][GAIN] += (const { constant_variance(tuning::GAIN_DRIFT) } + (excess << 5)) * throughput;
            filter.0[RESISTANCE][RESISTANCE] += const { constant_variance(tuning::RESISTANCE_DRIFT) } * throughput;
            surprise = self.residual - filter.0[BIAS][VALUE];
        }
        filter.0[SOC][SOC] += charge(drift, window.elapsed_ms).share();
        let noise = (tuning::NOISE_VOLTAGE + drop.abs()) * passage.noisiness;
        filter.observe(&sensitivity, surprise, variance(noise));
        plausible
    }

    /// Takes the end of a charge as a measurement of the state of charge.
    pub fn anchor(&mut self, full_soc: Fixed) {
        let [sensitivity @ .., _] = &ALONG_SOC;
        self.filter.observe(sensitivity, full_soc - self.soc(), const { constant_variance(tuning::FULL_SPREAD) });
    }
}

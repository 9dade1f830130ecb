//! Follows the state of charge, the capacity and the resistance.

use super::filter::{constant_variance, variance, Filter, BIAS, GAIN, RESISTANCE, SOC, VALUE};
use super::fixed::{add_scaled, fixed, Fixed};
use super::model::{charge, Condition, Model, ALONG_SOC, DIFFUSION, MILLIVOLT, RATE, SLOW};
use super::window::Window;
use super::{tuning, Profile};

#[derive(Clone, Debug, Default)]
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

impl Estimator {
    pub fn soc(&self) -> Fixed {
        self.filter.0[SOC][VALUE]
    }

    pub fn gain(&self) -> Fixed {
        self.filter.0[GAIN][VALUE]
    }

    pub fn resistance(&self) -> Fixed {
        self.filter.0[RESISTANCE][VALUE]
    }

    /// About the rate over the last minute.
    pub fn trend(&self) -> Fixed {
        self.condition[DIFFUSION]
    }

    /// Sets what is believed of a cell never seen before. The filter must be all zeros.
    pub fn assume_new_cell(&mut self, profile: &Profile) {
        let filter = &mut self.filter;
        filter.0[GAIN][VALUE] = Fixed::ONE;
        filter.0[GAIN][GAIN] = const { constant_variance(tuning::START_GAIN_SPREAD) };
        filter.0[RESISTANCE][RESISTANCE] = variance(fixed!(0.01).times(profile.resistance_error_pct.into()));
        // Wear that takes capacity adds resistance, and a gain error in the current sensor looks like both.
        filter.mix(RESISTANCE, GAIN, Fixed::ONE);
    }

    /// Starts the model at `rate`, with a guess at the load before now. Unless `keep_soc`, the voltage gives the
    /// state of charge.
    pub fn start(&mut self, model: &Model, voltage: Fixed, rate: Fixed, keep_soc: bool) {
        let (rate, resistance) = (rate * self.resistance(), model.typical_resistance());
        // A charger has usually run for long. A load may have just begun, and surely has if the cell is still full.
        let (mut guessed, mut mean) = (Fixed::ONE, rate);
        if rate < fixed!(0.0625) {
            guessed = ((model.ocv(Fixed::ONE) - voltage + ((resistance * rate) >> 1)) * fixed!(8.0)).share();
            mean = (rate >> 1).max(fixed!(-0.5)) * guessed;
        }
        (self.guessed, self.condition) = (guessed, [self.soc(), rate, mean, mean, mean]);
        // Some charge may have come or gone while the gauge was off.
        let mut spread = self.residual.abs() + fixed!(0.01);
        if !keep_soc {
            self.condition[SOC] = fixed!(0.5);
            model.solve(&mut self.condition, &ALONG_SOC, voltage);
            spread = tuning::START_FULL_SPREAD + tuning::START_SOC_SPREAD * guessed;
        }
        let filter = &mut self.filter;
        filter.mix(SOC, SOC, -Fixed::ONE);
        filter.mix(BIAS, BIAS, -Fixed::ONE);
        filter.0[SOC][VALUE] = self.condition[SOC].share();
        filter.0[SOC][SOC] = variance(spread);
        filter.0[BIAS][BIAS] = variance(ocv_error(model) + resistance * guessed * tuning::START_HISTORY_SPREAD);
        self.residual = Fixed::ZERO;
    }

    /// Takes the model through the window. With no current sensor, it fills in the window's counted rate.
    fn advance(&mut self, model: &Model, window: &mut Window, measured: bool) -> Fixed {
        // What a rate of 1C does to the condition in this time.
        let mut effect = [charge(Fixed::ONE, window.elapsed_ms), Fixed::ONE, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO];
        let rate = window.counted_rate * self.resistance();
        let [_, _, lags @ ..] = &mut self.condition;
        let [_, _, shares @ ..] = &mut effect;
        for ((lag, share), &time_constant_ms) in lags.iter_mut().zip(shares).zip(&Profile::TIME_CONSTANTS_MS) {
            *share = Fixed::settling(window.elapsed_ms, time_constant_ms);
            lag.approach(rate, *share);
        }
        (self.condition[SOC], self.condition[RATE]) = (self.soc(), window.rate * self.resistance());
        if !measured {
            // One direction may span 8C, or else the whole capacity.
            let mut direction = Condition::default();
            add_scaled(&mut direction, &effect, Fixed::ONE.over(effect[SOC] + fixed!(0.125)));
            model.solve(&mut self.condition, &direction, window.voltage);
            window.counted_rate = self.condition[RATE].over(self.resistance()).within(fixed!(-16.0), fixed!(16.0));
        }
        // The load since the start says more about the load before it than the first sample did.
        let trend = self.trend();
        self.condition[SLOW].approach(trend, (self.guessed * effect[DIFFUSION]) >> 1);
        let settled = self.guessed * effect[SLOW];
        self.guessed -= settled;
        settled + (effect[SOC] >> 3)
    }

    /// Follows the cell through a window. Returns whether the model can explain its voltage.
    pub fn step(&mut self, model: &Model, window: &mut Window, measured: bool) -> bool {
        let renewed_by_time = self.advance(model, window, measured);
        let moved = charge(window.counted_rate, window.elapsed_ms).within(-Fixed::ONE, Fixed::ONE);
        let filter = &mut self.filter;
        filter.mix(SOC, GAIN, moved);
        self.condition[SOC] = filter.0[SOC][VALUE].share();
        let (voltage, slope) = model.voltage_and_slope(&mut self.condition, &ALONG_SOC);
        let slope = slope.min(fixed!(4.0));
        let drop = (voltage - model.ocv(self.condition[SOC])).within(fixed!(-2.0), fixed!(2.0));
        self.residual = (window.voltage - voltage).within(fixed!(-2.0), fixed!(2.0));

        let hysteresis = if self.condition[SLOW] > Fixed::ZERO { tuning::BIAS_CHARGING } else { Fixed::ZERO };
        let bias_spread = ocv_error(model) + drop.abs() * tuning::BIAS_PER_DROP + slope * tuning::BIAS_SOC + hysteresis;
        let bias_variance = variance(bias_spread);
        let throughput = moved.abs();
        let renewed = (throughput * tuning::BIAS_RENEWAL.over(ocv_error(model)) + renewed_by_time).share();
        filter.mix(BIAS, BIAS, -renewed);
        filter.0[BIAS][BIAS] += bias_variance * (renewed << 1).share();

        let mut sensitivity = [slope, Fixed::ZERO, Fixed::ZERO, Fixed::ONE];
        let mut surprise = Fixed::ZERO;
        // A count that is made from the voltage is no better than the voltage, and says nothing of the capacity.
        let mut drift = fixed!(0.125);
        if measured {
            sensitivity[RESISTANCE] = drop.over(filter.0[RESISTANCE][VALUE]);
            surprise = self.residual - filter.0[BIAS][VALUE];
            // An error beyond the model's own means that the count or the capacity is further out than was thought.
            let excess = (variance(filter.0[BIAS][VALUE] >> 1) - bias_variance).share();
            drift = const { constant_variance(tuning::SOC_DRIFT) } + excess;
            filter.0[GAIN][GAIN] += (const { constant_variance(tuning::GAIN_DRIFT) } + (excess << 5)) * throughput;
            filter.0[RESISTANCE][RESISTANCE] += const { constant_variance(tuning::RESISTANCE_DRIFT) } * throughput;
        }
        filter.0[SOC][SOC] += charge(drift, window.elapsed_ms).share();
        let noise = variance(tuning::NOISE_VOLTAGE + drop.abs() * tuning::NOISE_PER_DROP);
        let plausible = self.residual.abs()
            < fixed!(0.0625) + (bias_spread << 1) + (model.typical_resistance() + (drop.abs() >> 1));
        filter.observe(&sensitivity, surprise, noise);
        plausible
    }

    /// Takes the end of a charge as a measurement of the state of charge.
    pub fn anchor(&mut self, full_soc: Fixed) {
        let [sensitivity @ .., _] = &ALONG_SOC;
        self.filter.observe(sensitivity, full_soc - self.soc(), const { constant_variance(tuning::FULL_SPREAD) });
    }
}

#[inline(always)]
fn ocv_error(model: &Model) -> Fixed {
    MILLIVOLT.times(model.profile.ocv_error_mv.into())
}

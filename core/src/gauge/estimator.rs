//! Follows the state of charge, the capacity and the resistance.
//!
//! Each sample runs the model. The filter runs once a window, on the window's means, so its behaviour and most of
//! its cost do not depend on how often samples come.

use super::filter::{variance, Filter, BIAS, GAIN, RESISTANCE, SOC};
use super::fixed::{fixed, Fixed};
use super::model::{Load, Point, Temperature};
use super::{tuning, Profile};

const WINDOW_MS: u32 = 15_000;
const SLOW_MS: u32 = Profile::TIME_CONSTANTS_MS[2];

const FAST: usize = 0;
const DIFFUSION: usize = 1;
const SLOW: usize = 2;
const WINDOW: usize = 3;

/// A sample in the model's units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub elapsed_ms: u32,
    pub voltage: Fixed,
    /// The rate now. With no current sensor, the estimator fills it in.
    pub rate: Fixed,
    /// The mean rate since the last reading.
    pub mean_rate: Fixed,
    pub measured: bool,
    pub temperature: Temperature,
}

/// The charge that `rate` moves in this time.
#[inline(never)]
pub fn charge(rate: Fixed, elapsed_ms: u32) -> Fixed {
    const HOURS_PER_ONE: Fixed = fixed((1 << 24) as f64 / 3.6e6);
    // Beyond 18 hours, the time alone would saturate.
    let (rate, ms) =
        if elapsed_ms >> 26 == 0 { (rate, elapsed_ms) } else { (rate * const { fixed(64.0) }, elapsed_ms >> 6) };
    rate * (Fixed(ms as i32) * HOURS_PER_ONE)
}

#[derive(Clone, Debug, Default)]
pub struct Estimator {
    /// The filter's state of charge, with the charge of the open window.
    pub soc: Fixed,
    /// The rate through the model's three lags, then its mean over the window.
    lags: [Fixed; 4],
    pub window_ms: u32,
    /// The window's mean of the measured less the modelled voltage.
    pub residual: Fixed,
    /// The window's mean of the modelled less the rest voltage.
    drop: Fixed,
    slope: Fixed,
    /// How much of the lags is still a guess at the load before the start, from 1 down to 0.
    guessed: Fixed,
    pub filter: Filter,
}

impl Estimator {
    /// The rate over about the last minute.
    pub fn trend(&self) -> Fixed {
        self.lags[DIFFUSION]
    }

    /// The rate over about the last ten minutes.
    pub fn slow_trend(&self) -> Fixed {
        self.lags[SLOW]
    }

    pub fn window_rate(&self) -> Fixed {
        self.lags[WINDOW]
    }

    pub fn window_is_due(&self) -> bool {
        self.window_ms >= WINDOW_MS
    }

    /// Starts the model, with a guess at the load before now. Unless `keep_soc`, the voltage gives the state of
    /// charge. The capacity and the resistance stay.
    #[inline(never)]
    pub fn start(&mut self, profile: &Profile, reading: &Reading, keep_soc: bool) {
        let (filter, rate) = (&mut self.filter, reading.rate);
        let full = profile.point(Fixed::ONE, reading.temperature);
        // A discharging cell at the top of its curve cannot have been under load for long.
        let headroom = full.ocv - reading.voltage + full.instant * rate.half();
        let charging = rate > const { fixed(0.05) };
        self.guessed =
            if charging { Fixed::ONE } else { (headroom * const { fixed(8.0) }).within(Fixed::ZERO, Fixed::ONE) };
        // A charger has usually run for long. A load may have just begun, and a heavy one seldom lasts.
        let mean = if charging { rate } else { rate.half().max(tuning::START_MOST_MEAN_RATE) * self.guessed };
        if !keep_soc {
            let resistance = filter.state[RESISTANCE];
            let load = Load { peak: rate * resistance, mean: mean * resistance, temperature: reading.temperature };
            filter.mix(SOC, SOC, -Fixed::ONE);
            filter.state[SOC] = profile.soc_at(reading.voltage, &load, const { fixed(0.5) });
            filter.covariance[SOC][SOC] = variance(tuning::START_FULL_SPREAD + tuning::START_SOC_SPREAD * self.guessed);
        }
        filter.mix(BIAS, BIAS, -Fixed::ONE);
        let history = full.instant * self.guessed * tuning::START_HISTORY_SPREAD;
        filter.covariance[BIAS][BIAS] = variance(ocv_error(profile) + history);
        (self.soc, self.lags) = (filter.state[SOC], [mean, mean, mean, rate]);
        (self.window_ms, self.residual) = (0, Fixed::ZERO);
    }

    /// Runs the model up to `reading`. Returns whether the model can explain its voltage.
    #[inline(never)]
    pub fn advance(&mut self, profile: &Profile, reading: &mut Reading) -> bool {
        self.window_ms = self.window_ms.saturating_add(reading.elapsed_ms);
        let mut shares = [Fixed::ONE; 4];
        for (share, time_constant_ms) in shares.iter_mut().zip(&Profile::TIME_CONSTANTS_MS) {
            *share = Fixed::settling(reading.elapsed_ms, *time_constant_ms);
        }
        if reading.elapsed_ms < self.window_ms {
            shares[WINDOW] = Fixed::ratio((reading.elapsed_ms / 2) as i32, (self.window_ms / 2) as i32);
        }
        // The load since the start says more about the load before it than the first sample did.
        let hurry = self.guessed * shares[DIFFUSION] * tuning::START_HURRY;
        shares[SLOW] = shares[SLOW].max(hurry);
        self.pass(&shares, reading.mean_rate, Fixed::ONE);

        let resistance = self.filter.state[RESISTANCE];
        let diffusion = profile.diffusion(reading.temperature);
        let lead = diffusion * self.lags[DIFFUSION] * resistance;
        let point = profile.point(self.soc + lead, reading.temperature);
        let slow = self.lags[SLOW] * resistance;
        let drop = point.drop(reading.rate * resistance, self.lags[FAST] * resistance, slow);
        let mut residual = (reading.voltage - point.ocv - drop).within(const { fixed(-2.0) }, const { fixed(2.0) });
        let plausible = residual.abs() < tolerance(profile, &point, drop);

        if !reading.measured {
            // The rate that closes the gap, through the resistances and through the charge that it moves.
            let lagging = point.drop(Fixed::ONE, shares[FAST], Fixed::ZERO) + point.slow_at(slow) * shares[SLOW];
            let moved = charge(self.filter.state[GAIN], reading.elapsed_ms);
            let impedance = (lagging + point.slope * diffusion * shares[DIFFUSION]) * resistance + point.slope * moved;
            reading.rate = residual.over(impedance).within(const { fixed(-10.0) }, const { fixed(10.0) });
            reading.mean_rate = reading.rate;
            self.pass(&shares, reading.rate, Fixed::ZERO);
            residual = Fixed::ZERO;
        }
        self.slope = point.slope.min(const { fixed(4.0) });
        self.residual.approach(residual, shares[WINDOW]);
        self.drop
            .approach((drop + self.slope * lead).within(const { fixed(-2.0) }, const { fixed(2.0) }), shares[WINDOW]);
        plausible
    }

    /// Lets `rate` flow. With a `decay` of zero, it adds to what has flowed in the same time.
    #[inline(never)]
    fn pass(&mut self, shares: &[Fixed; 4], rate: Fixed, decay: Fixed) {
        for (lag, share) in self.lags.iter_mut().zip(shares) {
            *lag += (if decay == Fixed::ZERO { rate } else { rate - *lag }) * *share;
        }
        let counted = charge(self.lags[WINDOW], self.window_ms) * self.filter.state[GAIN];
        self.soc = (self.filter.state[SOC] + counted).within(Fixed::ZERO, Fixed::ONE);
    }

    /// Corrects the estimates from the window, and opens the next.
    #[inline(never)]
    pub fn close_window(&mut self, profile: &Profile, measured: bool) {
        let filter = &mut self.filter;
        let moved = charge(self.lags[WINDOW], self.window_ms).within(-Fixed::ONE, Fixed::ONE);
        let hours = charge(Fixed::ONE, self.window_ms);
        let settling = self.guessed * Fixed::settling(self.window_ms, SLOW_MS) * tuning::START_SETTLE;
        self.guessed -= settling;

        let mut bias_spread =
            ocv_error(profile) + self.drop.abs() * tuning::BIAS_PER_DROP + self.slope * tuning::BIAS_SOC;
        if self.lags[SLOW] > Fixed::ZERO {
            bias_spread += tuning::BIAS_CHARGING;
        }
        let bias_variance = variance(bias_spread);
        let renewed = (moved.abs() * tuning::BIAS_RENEWALS.over(ocv_error(profile)) + settling + Fixed(hours.0 >> 3))
            .min(Fixed::ONE);
        filter.mix(SOC, GAIN, moved);
        filter.mix(BIAS, BIAS, -renewed);
        filter.state[SOC] = self.soc;
        filter.covariance[BIAS][BIAS] += bias_variance * renewed * (const { fixed(2.0) } - renewed);
        filter.covariance[SOC][SOC] += variance(tuning::SOC_DRIFT) * hours;

        let mut sensitivity = [self.slope, Fixed::ZERO, Fixed::ZERO, Fixed::ONE];
        let mut surprise = Fixed::ZERO;
        if measured {
            sensitivity[RESISTANCE] = self.drop.over(filter.state[RESISTANCE]);
            surprise = self.residual - filter.state[BIAS];
            // An error beyond the model's own means that the count or the capacity is further out than was thought.
            let excess = (variance(filter.state[BIAS].half()) - bias_variance).max(Fixed::ZERO) * renewed;
            filter.covariance[SOC][SOC] += excess;
            filter.covariance[GAIN][GAIN] +=
                excess * tuning::EXCESS_GAIN + variance(tuning::GAIN_DRIFT * filter.state[GAIN]) * moved.abs();
            filter.covariance[RESISTANCE][RESISTANCE] += variance(tuning::RESISTANCE_DRIFT) * moved.abs();
        } else {
            // The count is made from the voltage, so it is no better than the voltage and says nothing of capacity.
            filter.covariance[SOC][SOC] += bias_variance * (hours * const { fixed(16.0) }).min(Fixed::ONE);
        }
        filter.confine();
        let noise = variance(tuning::NOISE_VOLTAGE + self.drop.abs() * tuning::NOISE_PER_DROP);
        filter.observe(&sensitivity, surprise, noise);
        (self.soc, self.window_ms) = (filter.state[SOC], 0);
    }

    /// Takes the end of a charge as a measurement of the state of charge.
    pub fn anchor(&mut self, full_soc: Fixed) {
        let before = self.filter.state[SOC];
        let sensitivity = const { &[Fixed::ONE, Fixed::ZERO, Fixed::ZERO, Fixed::ZERO] };
        self.filter.observe(sensitivity, full_soc - self.soc, variance(tuning::FULL_SPREAD));
        self.soc = (self.soc + self.filter.state[SOC] - before).within(Fixed::ZERO, Fixed::ONE);
    }
}

fn ocv_error(profile: &Profile) -> Fixed {
    (const { fixed(1e-3) }).times(profile.ocv_error_mv.into())
}

/// The largest residual that the model's error and an unknown earlier load can explain.
fn tolerance(profile: &Profile, point: &Point, drop: Fixed) -> Fixed {
    ocv_error(profile)
        + const { fixed(0.06) }
        + (point.instant + point.slow + drop.abs()).half()
        + Fixed(point.slope.0 >> 6)
}

//! Gathers samples into readings of a few seconds, and compares each with the model.

use super::point::Point;
use crate::gauge::fixed::{fixed, Fixed};
use crate::gauge::model::{charge, Condition, Model};
use crate::gauge::Profile;

const READING_MS: u32 = 8_000;

/// The means of some samples.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub elapsed_ms: u32,
    pub voltage: Fixed,
    pub rate: Fixed,
    /// The rate through each of the model's lags.
    lags: [Fixed; 3],
}

impl Reading {
    /// About the rate over the last two minutes.
    pub fn trend(&self) -> Fixed {
        self.lags[1]
    }

    /// About the rate over the last twenty minutes.
    pub fn slow_trend(&self) -> Fixed {
        self.lags[2]
    }

    /// The charge that went either way.
    pub fn moved(&self) -> Fixed {
        charge(self.rate.abs(), self.elapsed_ms).share()
    }

    /// Compares the voltage with the model's at `level`.
    pub fn compare(&self, model: &Model, level: Fixed, depth: Fixed) -> Point {
        let [fast, diffusion, slow] = self.lags;
        let condition = Condition { soc: level, rate: self.rate, fast, diffusion, slow };
        let with_quick = model.voltage(&Condition { diffusion: Fixed::ZERO, slow: Fixed::ZERO, ..condition });
        let with_all = model.voltage(&condition);
        Point {
            depth,
            error: (self.voltage - with_all).bounded(fixed!(2.0)),
            quick: (with_quick - model.ocv(level)).bounded(fixed!(2.0)),
            slow: (with_all - with_quick).bounded(fixed!(2.0)),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Gatherer {
    lags: [Fixed; 3],
    reading: Reading,
}

impl Gatherer {
    /// Lets time pass at this rate.
    pub fn advance(&mut self, elapsed_ms: u32, rate: Fixed) {
        for (lag, time_constant_ms) in self.lags.iter_mut().zip(&Profile::TIME_CONSTANTS_MS) {
            lag.approach(rate, Fixed::settling(elapsed_ms, *time_constant_ms));
        }
    }

    /// Takes the sample at the end of that time. Gives a reading once there are enough.
    pub fn add(&mut self, elapsed_ms: u32, voltage: Fixed, rate: Fixed) -> Option<Reading> {
        let reading = &mut self.reading;
        let before = Fixed::ratio(reading.elapsed_ms as i32, (reading.elapsed_ms + elapsed_ms) as i32);
        let share = Fixed::ONE - before;
        reading.elapsed_ms += elapsed_ms;
        reading.voltage.approach(voltage, share);
        reading.rate.approach(rate, share);
        for (mean, &lag) in reading.lags.iter_mut().zip(&self.lags) {
            mean.approach(lag, share);
        }
        (reading.elapsed_ms >= READING_MS).then(|| core::mem::take(reading))
    }
}

//! The Kalman filter that corrects the charge count from the voltage.
//!
//! A cell model's error is not white: it lasts for a good part of a discharge. A filter that ignores this averages it
//! down to nothing and then trusts it. So the error is a state of its own, renewed by throughput rather than by time.

use super::fixed::{fixed, Fixed};
use super::tuning;

/// The state of charge.
pub const SOC: usize = 0;
/// The capacity when new over the capacity now.
pub const GAIN: usize = 1;
/// The cell's resistance over the profile's.
pub const RESISTANCE: usize = 2;
/// The model's lasting voltage error.
pub const BIAS: usize = 3;

pub type Vector = [Fixed; 4];

const LOWEST: Vector = [fixed(0.0), fixed(0.7), fixed(0.25), fixed(-1.0)];
const HIGHEST: Vector = [fixed(1.0), fixed(5.0), fixed(8.0), fixed(1.0)];
const LEAST_VARIANCE: Fixed = fixed(1e-5);
const MOST_VARIANCE: Fixed = fixed(17.0);

/// Variances are held 64 times too large, which keeps small ones clear of the rounding step.
#[inline(never)]
pub fn variance(spread: Fixed) -> Fixed {
    (spread * const { fixed(8.0) }).squared()
}

pub fn spread(variance: Fixed) -> Fixed {
    Fixed(variance.sqrt().0 >> 3)
}

#[derive(Clone, Debug, Default)]
pub struct Filter {
    pub state: Vector,
    pub covariance: [Vector; 4],
}

impl Filter {
    /// Sets what is believed of a cell never seen before.
    pub fn assume_new_cell(&mut self, resistance_spread: Fixed) {
        // Wear that takes capacity adds resistance, and a gain error in the current sensor looks like both.
        let shared = variance(tuning::START_GAIN_SPREAD);
        (self.state[GAIN], self.state[RESISTANCE]) = (Fixed::ONE, Fixed::ONE);
        self.covariance[GAIN][GAIN] = shared;
        self.covariance[GAIN][RESISTANCE] = shared;
        self.covariance[RESISTANCE][GAIN] = shared;
        self.covariance[RESISTANCE][RESISTANCE] = shared + variance(resistance_spread);
    }

    /// Adds `share` of one state to another, or to itself, and carries the covariance along.
    #[inline(never)]
    pub fn mix(&mut self, to: usize, from: usize, share: Fixed) {
        let (to, from) = (to % 4, from % 4);
        let add = |vector: &mut Vector| {
            let part = vector.get(from).map_or(Fixed::ZERO, |&value| value * share);
            if let Some(value) = vector.get_mut(to) {
                *value += part;
            }
        };
        add(&mut self.state);
        self.covariance.iter_mut().for_each(add);
        let mut column = self.covariance.map(|row| row.get(to).copied().unwrap_or_default());
        add(&mut column);
        if let Some(row) = self.covariance.get_mut(to) {
            *row = column;
        }
    }

    /// Corrects the state from a measurement that exceeded its prediction by `surprise`.
    #[inline(never)]
    pub fn observe(&mut self, sensitivity: &Vector, surprise: Fixed, noise_variance: Fixed) {
        let mut leverage = Vector::default();
        for (lever, row) in leverage.iter_mut().zip(&self.covariance) {
            *lever = dot(row, sensitivity);
        }
        // An outlier counts as if it were three standard deviations out.
        let total = (dot(&leverage, sensitivity).max(Fixed::ZERO) + noise_variance)
            .max(variance(surprise * const { fixed(1.0 / 3.0) }));
        for ((state, row), lever) in self.state.iter_mut().zip(&mut self.covariance).zip(&leverage) {
            let gain = lever.over(total);
            *state += gain * surprise;
            for (entry, other) in row.iter_mut().zip(&leverage) {
                *entry -= gain * *other;
            }
        }
        self.confine();
    }

    /// Keeps every state possible, and the covariance symmetric and in range whatever rounding has done.
    #[inline(never)]
    pub fn confine(&mut self) {
        for (index, (state, (low, high))) in self.state.iter_mut().zip(LOWEST.iter().zip(&HIGHEST)).enumerate() {
            *state = state.within(*low, *high);
            let entries = self.covariance.as_flattened_mut();
            for other in 0..=index {
                let least = if other == index { LEAST_VARIANCE } else { -MOST_VARIANCE };
                let value = entries.get(index * 4 + other).map_or(least, |entry| entry.within(least, MOST_VARIANCE));
                for place in [index * 4 + other, other * 4 + index] {
                    if let Some(entry) = entries.get_mut(place) {
                        *entry = value;
                    }
                }
            }
        }
    }
}

#[inline(never)]
fn dot(a: &Vector, b: &Vector) -> Fixed {
    let sum = a.iter().zip(b).fold(Fixed::ZERO, |sum, (a, b)| sum + *a * *b);
    sum.within(const { fixed(-32.0) }, const { fixed(32.0) })
}

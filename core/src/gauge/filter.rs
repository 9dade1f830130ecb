//! The Kalman filter that corrects the charge count from the voltage.
//!
//! A cell model's error is not white: it lasts for a good part of a discharge. A filter that ignores this averages it
//! down to nothing and then trusts it. So the error is a state of its own, renewed by throughput rather than by time.

use super::fixed::{about, add_scaled, fixed, Fixed};

/// The state of charge.
pub const SOC: usize = 0;
/// The capacity when new over the capacity now.
pub const GAIN: usize = 1;
/// The cell's resistance over the profile's.
pub const RESISTANCE: usize = 2;
/// The model's lasting voltage error.
pub const BIAS: usize = 3;
/// A state's row holds its covariance with each state, and then its value.
pub const VALUE: usize = 4;

pub type Row = [Fixed; 5];

/// The range of each state, in sixteenths.
const RANGES: [[i8; 2]; 4] = [[0, 16], [11, 80], [4, 127], [-16, 16]];
const LEAST_VARIANCE: Fixed = about(2e-6);
/// With the steepest sensitivity, this stays just short of saturating.
const MOST_VARIANCE: Fixed = about(3.5);

/// Variances are held 16 times too large, which keeps small ones clear of the rounding step.
#[inline(never)]
pub fn variance(spread: Fixed) -> Fixed {
    (spread * fixed!(16.0)) * spread
}

pub const fn constant_variance(spread: Fixed) -> Fixed {
    let spread = spread.0 as f64 / Fixed::ONE.0 as f64;
    about(16.0 * spread * spread)
}

pub fn spread(variance: Fixed) -> Fixed {
    let (mut root, mut bit) = (0, 1 << 13);
    while bit != 0 {
        if (root + bit) * (root + bit) <= variance.0 {
            root += bit;
        }
        bit >>= 1;
    }
    Fixed(root << 10)
}

#[derive(Clone, Debug)]
pub struct Filter(pub [Row; 4]);

#[allow(clippy::indexing_slicing)] // Each index is taken modulo 4, and the link fails if a check is left.
impl Filter {
    /// Replaces all that is believed of a state.
    #[inline(never)]
    pub fn assume(&mut self, state: usize, value: Fixed, spread: Fixed) {
        self.mix(state, state, -Fixed::ONE);
        let row = &mut self.0[state % 4];
        (row[VALUE], row[state % 4]) = (value, variance(spread));
    }

    /// Adds `share` of the state `from` to the state `to`, and carries the covariance along.
    #[inline(never)]
    pub fn mix(&mut self, to: usize, from: usize, share: Fixed) {
        let (to, from) = (to % 4, from % 4);
        let source = self.0[from];
        add_scaled(&mut self.0[to], &source, share);
        for row in &mut self.0 {
            row[to] += row[from] * share;
        }
    }

    /// Corrects the states from a measurement that exceeded its prediction by `surprise`.
    #[inline(never)]
    pub fn observe(&mut self, sensitivity: &[Fixed; 4], surprise: Fixed, noise_variance: Fixed) {
        let mut leverage = Row::default();
        for (row, &factor) in self.0.iter().zip(sensitivity) {
            add_scaled(&mut leverage, row, factor);
        }
        let mut total = noise_variance;
        for (&lever, &factor) in leverage.iter().zip(sensitivity) {
            total += lever * factor;
        }
        // The margin keeps rounding from taking more variance than there is. An outlier counts as four deviations.
        let total = (total + (total >> 10)).max(noise_variance).max(variance(surprise >> 2));
        leverage[VALUE] = -surprise;
        for (row, lever) in self.0.iter_mut().zip(&leverage) {
            add_scaled(row, &leverage, -lever.over(total));
        }
        self.confine();
    }

    /// Keeps every state possible, and the covariance symmetric and in range whatever rounding has done.
    #[inline(always)]
    pub fn confine(&mut self) {
        for (state, [low, high]) in RANGES.iter().enumerate() {
            let row = &mut self.0[state % 4];
            row[VALUE] = row[VALUE].within(Fixed(i32::from(*low) << 20), Fixed(i32::from(*high) << 20));
            let (found, state) = (row[state % 4], state % 4);
            let variance = found.within(LEAST_VARIANCE, MOST_VARIANCE);
            // Covariances that belong to another variance could make the filter run away.
            for other in 0..4 {
                let covariance = if variance == found { self.0[state][other] } else { Fixed::ZERO };
                (self.0[state][other], self.0[other][state]) = (covariance, covariance);
            }
            self.0[state][state] = variance;
        }
    }
}

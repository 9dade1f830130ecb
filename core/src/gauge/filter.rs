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
const LEAST_VARIANCE: Fixed = about(1e-5);
const MOST_VARIANCE: Fixed = about(20.0);

/// Variances are held 64 times too large, which keeps small ones clear of the rounding step.
#[inline(never)]
pub fn variance(spread: Fixed) -> Fixed {
    (spread * fixed!(64.0)) * spread
}

pub const fn constant_variance(spread: Fixed) -> Fixed {
    let spread = spread.0 as f64 / Fixed::ONE.0 as f64;
    about(64.0 * spread * spread)
}

pub fn spread(variance: Fixed) -> Fixed {
    let (mut root, mut bit) = (0, 1 << 14);
    while bit != 0 {
        if (root + bit) * (root + bit) <= variance.0 {
            root += bit;
        }
        bit >>= 1;
    }
    Fixed(root << 9)
}

#[derive(Clone, Debug, Default)]
pub struct Filter(pub [Row; 4]);

impl Filter {
    /// Adds `share` of the state `from` to the state `to`, and carries the covariance along.
    #[inline(never)]
    pub fn mix(&mut self, to: usize, from: usize, share: Fixed) {
        let (to, from) = (to % 4, from % 4);
        let source = self.0.get(from).copied().unwrap_or_default();
        if let Some(row) = self.0.get_mut(to) {
            add_scaled(row, &source, share);
        }
        for row in &mut self.0 {
            let part = row.get(from).map_or(Fixed::ZERO, |&entry| entry * share);
            row.get_mut(to).into_iter().for_each(|entry| *entry += part);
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
        // An outlier counts as if it were four standard deviations out.
        let total = total.max(noise_variance).max(variance(surprise >> 2));
        leverage[VALUE] = -surprise;
        for (row, lever) in self.0.iter_mut().zip(&leverage) {
            add_scaled(row, &leverage, -lever.over(total));
        }
        self.confine();
    }

    /// Keeps every state possible, and the covariance symmetric and in range whatever rounding has done.
    #[inline(never)]
    #[allow(clippy::indexing_slicing)] // The indices are below 4, and the link fails if a check is left.
    pub fn confine(&mut self) {
        for (state, [low, high]) in RANGES.iter().enumerate() {
            let row = &mut self.0[state % 4];
            row[VALUE] = row[VALUE].within(Fixed(i32::from(*low) << 20), Fixed(i32::from(*high) << 20));
            row[state % 4] = row[state % 4].within(LEAST_VARIANCE, MOST_VARIANCE);
            for other in 0..state {
                self.0[other % 4][state % 4] = self.0[state % 4][other % 4];
            }
        }
    }
}

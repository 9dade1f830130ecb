//! The arithmetic of the Kalman filter. The estimator says what happens to its states.

use super::fixed::{exactly, fixed, Fixed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The state of charge.
    Soc,
    /// The capacity when new over the capacity now.
    Gain,
    /// The cell's resistance over the profile's.
    Resistance,
    /// The model's lasting voltage error. A filter that took it for noise would average it away, and then trust it.
    Bias,
}

const COUNT: usize = 4;
const STATES: [State; COUNT] = [State::Soc, State::Gain, State::Resistance, State::Bias];

impl State {
    const fn range(self) -> (Fixed, Fixed) {
        match self {
            Self::Soc => (Fixed::ZERO, Fixed::ONE),
            Self::Gain => (fixed!(0.6875), fixed!(5.0)),
            Self::Resistance => (fixed!(0.25), fixed!(7.9375)),
            Self::Bias => (fixed!(-1.0), Fixed::ONE),
        }
    }
}

const LEAST_VARIANCE: Fixed = exactly(2e-6);
const MOST_VARIANCE: Fixed = exactly(3.5);

/// The variance of a standard deviation. It is held 16 times too large, which keeps it clear of the rounding step.
pub fn variance(spread: Fixed) -> Fixed {
    (spread * fixed!(16.0)) * spread
}

/// The standard deviation of a variance.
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

#[derive(Clone, Debug, Default)]
pub struct Filter {
    values: [Fixed; COUNT],
    /// The lower triangle, row by row.
    covariances: [Fixed; COUNT * (COUNT + 1) / 2],
}

fn place(one: State, other: State) -> usize {
    let (one, other) = (one as usize, other as usize);
    let (row, column) = if one > other { (one, other) } else { (other, one) };
    row * (row + 1) / 2 + column
}

impl Filter {
    pub fn value(&self, state: State) -> Fixed {
        self.values.get(state as usize).copied().unwrap_or_default()
    }

    pub fn covariance(&self, one: State, other: State) -> Fixed {
        self.covariances.get(place(one, other)).copied().unwrap_or_default()
    }

    pub fn variance(&self, state: State) -> Fixed {
        self.covariance(state, state)
    }

    pub fn set_value(&mut self, state: State, value: Fixed) {
        let (low, high) = state.range();
        if let Some(slot) = self.values.get_mut(state as usize) {
            *slot = value.within(low, high);
        }
    }

    fn add_covariance(&mut self, one: State, other: State, more: Fixed) {
        if let Some(slot) = self.covariances.get_mut(place(one, other)) {
            *slot = slot.saturating_add(more);
        }
    }

    /// Replaces all that is believed of a state.
    pub fn assume(&mut self, state: State, value: Fixed, variance: Fixed) {
        self.set_value(state, value);
        for &other in &STATES {
            self.add_covariance(state, other, -self.covariance(state, other));
        }
        self.add_covariance(state, state, variance.within(LEAST_VARIANCE, MOST_VARIANCE));
    }

    /// Gives two unrelated states a covariance, unless their variances cannot hold it.
    pub fn correlate(&mut self, one: State, other: State, covariance: Fixed) {
        let covariance = covariance.bounded(MOST_VARIANCE);
        if covariance.over(self.variance(one)) * covariance <= self.variance(other) * fixed!(1.01) {
            self.add_covariance(one, other, covariance);
        }
    }

    /// Makes a state less certain.
    pub fn blur(&mut self, state: State, variance: Fixed) {
        self.add_covariance(state, state, variance.min(MOST_VARIANCE - self.variance(state)).max(Fixed::ZERO));
    }

    /// Adds `share` of the state `from` to the state `to`, and carries the covariance along.
    pub fn mix(&mut self, to: State, from: State, share: Fixed) {
        self.set_value(to, self.value(to) + self.value(from) * share);
        let shared = self.covariance(to, from) * share;
        let added = shared.saturating_add(shared).saturating_add(self.variance(from) * share * share);
        for &other in &STATES {
            self.add_covariance(to, other, if other == to { added } else { self.covariance(from, other) * share });
        }
    }

    /// Corrects the states from a measurement that exceeded its prediction by `surprise`. `sensitivities` says how
    /// much the measurement moves with each state that it depends on.
    pub fn observe(&mut self, sensitivities: &[(State, Fixed)], surprise: Fixed, noise_variance: Fixed) {
        // The covariance of each state with the measurement, and the measurement's own variance.
        let mut leverages = [Fixed::ZERO; COUNT];
        let mut total = noise_variance;
        for &(cause, sensitivity) in sensitivities {
            for (leverage, &state) in leverages.iter_mut().zip(&STATES) {
                *leverage = leverage.saturating_add(self.covariance(state, cause) * sensitivity);
            }
        }
        for &(cause, sensitivity) in sensitivities {
            total = total.saturating_add(leverages.get(cause as usize).copied().unwrap_or_default() * sensitivity);
        }
        // The margin keeps rounding from taking more variance than there is. An outlier counts as four deviations.
        let total = (total * fixed!(1.001)).max(noise_variance).max(variance(surprise * fixed!(0.25)));
        for (row, (&state, leverage)) in STATES.iter().zip(&leverages).enumerate() {
            let weight = leverage.over(total);
            self.set_value(state, self.value(state) + weight * surprise);
            for (&other, &leverage) in STATES.iter().zip(&leverages).take(row + 1) {
                self.add_covariance(state, other, -(weight * leverage));
            }
        }
        self.confine();
    }

    /// Keeps each variance in range. Covariances that belonged to another variance could make the filter run away.
    fn confine(&mut self) {
        for &state in &STATES {
            let variance = self.variance(state);
            if variance < LEAST_VARIANCE || variance > MOST_VARIANCE {
                self.assume(state, self.value(state), variance);
            }
        }
    }
}

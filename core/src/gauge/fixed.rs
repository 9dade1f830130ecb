//! Fixed-point numbers. They need no floating-point runtime, have no NaN, and give the same bits on every CPU.

use core::num::NonZeroU32;
use core::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

const FRACTION_BITS: u32 = 24;
const SATURATION_BITS: u32 = 30;
const SATURATED: i32 = (1 << SATURATION_BITS) - 1;

/// A number from -128 to 128 in steps of 2^-24.
///
/// Products and quotients saturate at ±64. A sum must not overflow: every test build asserts that, as for any integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fixed(pub i32);

/// For constants only: at run time this would link the floating-point runtime.
pub const fn exactly(value: f64) -> Fixed {
    Fixed((value * (1 << FRACTION_BITS) as f64 + if value < 0.0 { -0.5 } else { 0.5 }) as i32)
}

/// A constant.
macro_rules! fixed {
    ($value:expr) => {{
        const { $crate::gauge::fixed::exactly($value) }
    }};
}
pub(super) use fixed;

impl Fixed {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1 << FRACTION_BITS);

    /// `numerator / denominator` to 15 bits. A denominator that is not positive counts as tiny.
    pub fn ratio(numerator: i32, denominator: i32) -> Self {
        let Some(top) = NonZeroU32::new(numerator.unsigned_abs()) else { return Self::ZERO };
        let bottom = if denominator > 0 { denominator as u32 } else { 1 };
        let (top_zeros, bottom_zeros) = (top.leading_zeros(), bottom.leading_zeros());
        // Both are normalised so that one 32-bit division is enough. Its quotient has 16 or 17 bits.
        let quotient = (top.get() << top_zeros).checked_div(bottom << bottom_zeros >> 16).unwrap_or(0);
        let magnitude = match (top_zeros + 6).checked_sub(bottom_zeros) {
            Some(excess) => (quotient << 14).checked_shr(excess).unwrap_or(0).min(SATURATED as u32) as i32,
            None => SATURATED,
        };
        Self(if numerator < 0 { -magnitude } else { magnitude })
    }

    pub fn over(self, denominator: Self) -> Self {
        Self::ratio(self.0, denominator.0)
    }

    /// This share of an integer, rounded to nearest. It saturates at ±2^30.
    pub fn of(self, whole: i32) -> i32 {
        (self * Self(whole)).0
    }

    pub const fn times(self, factor: i32) -> Self {
        Self(self.0 * factor)
    }

    pub fn half(self) -> Self {
        Self(self.0 >> 1)
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub fn min(self, other: Self) -> Self {
        if self < other {
            self
        } else {
            other
        }
    }

    pub fn max(self, other: Self) -> Self {
        if self > other {
            self
        } else {
            other
        }
    }

    pub fn within(self, low: Self, high: Self) -> Self {
        self.max(low).min(high)
    }

    /// Clamped from 0 to one step short of 1.
    pub fn share(self) -> Self {
        self.within(Self::ZERO, Self(Self::ONE.0 - 1))
    }

    /// Clamped from `-limit` to `limit`.
    pub fn bounded(self, limit: Self) -> Self {
        self.within(-limit, limit)
    }

    /// The sum, saturated like a product. Neither term may be beyond saturation.
    pub fn saturating_add(self, other: Self) -> Self {
        (self + other).bounded(Self(SATURATED))
    }

    /// Moves `share` of the way to `target`.
    pub fn approach(&mut self, target: Self, share: Self) {
        *self += (target - *self) * share;
    }

    /// The share of the way that a first-order lag settles in `elapsed_ms`, by the trapezoid rule.
    pub fn settling(elapsed_ms: u32, time_constant_ms: u32) -> Self {
        Self::ratio(elapsed_ms as i32, (time_constant_ms + elapsed_ms / 2) as i32).share()
    }
}

// Derived comparisons go through `Ordering`, which a size-optimised build does not fold away.
impl PartialOrd for Fixed {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        self.0.partial_cmp(&other.0)
    }
    fn lt(&self, other: &Self) -> bool {
        self.0 < other.0
    }
    fn le(&self, other: &Self) -> bool {
        self.0 <= other.0
    }
    fn gt(&self, other: &Self) -> bool {
        self.0 > other.0
    }
    fn ge(&self, other: &Self) -> bool {
        self.0 >= other.0
    }
}

impl Add for Fixed {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Fixed {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul for Fixed {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = i64::from(self.0) * i64::from(other.0) + (1 << (FRACTION_BITS - 1));
        Self(match (product >> (FRACTION_BITS + SATURATION_BITS)) as i32 {
            -1 | 0 => (product >> FRACTION_BITS) as i32,
            1.. => SATURATED,
            _ => -SATURATED,
        })
    }
}

impl Neg for Fixed {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl AddAssign for Fixed {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Fixed {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn any_size() -> impl Strategy<Value = i32> {
        (any::<i32>(), 0..32).prop_map(|(value, bits)| value >> bits)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4096,
            rng_seed: RngSeed::Fixed(5),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_product_rounds_or_saturates(a in any_size(), b in any_size()) {
            let exact = (f64::from(a) * f64::from(b) / 16_777_216.0).clamp(-1_073_741_823.0, 1_073_741_823.0);
            prop_assert!((f64::from((Fixed(a) * Fixed(b)).0) - exact).abs() <= 0.5001);
        }

        #[test]
        fn a_quotient_has_15_bits_or_saturates(a in any_size(), b in any_size()) {
            let exact = (f64::from(a) / f64::from(b.max(1)) * 16_777_216.0).clamp(-1_073_741_823.0, 1_073_741_823.0);
            prop_assert!((f64::from(Fixed::ratio(a, b).0) - exact).abs() <= 1.0 + exact.abs() / 32_000.0);
        }
    }
}

//! Fixed-point numbers. They need no floating-point runtime, have no NaN, and give the same bits on every CPU.

use core::num::NonZeroU32;
use core::ops::{Add, AddAssign, Mul, Neg, Shl, Shr, Sub, SubAssign};

const FRACTION_BITS: u32 = 24;
const SATURATION_BITS: u32 = 30;
const SATURATED: i32 = (1 << SATURATION_BITS) - 1;

/// A number from -128 to 128 in steps of 2^-24.
///
/// Products and quotients saturate at ±64. Sums wrap, which takes a voltage that no cell has: every state is clamped
/// afterwards, and unit tests panic on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fixed(pub i32);

/// A constant to eight significant bits, so that it fits in one instruction. At run time this would link the
/// floating-point runtime.
pub const fn about(value: f64) -> Fixed {
    let precise = exactly(value).0;
    let dropped = 24u32.saturating_sub(precise.unsigned_abs().leading_zeros());
    Fixed((precise + (1 << dropped >> 1)) >> dropped << dropped)
}

/// A constant to the last bit.
pub const fn exactly(value: f64) -> Fixed {
    Fixed((value * (1 << FRACTION_BITS) as f64 + if value < 0.0 { -0.5 } else { 0.5 }) as i32)
}

/// Short for a constant in the middle of an expression.
macro_rules! fixed {
    ($value:expr) => {{
        const { $crate::gauge::fixed::about($value) }
    }};
}
pub(super) use fixed;

#[inline(always)]
fn narrow(wide: i64) -> Fixed {
    #[cfg(test)]
    assert!(i32::try_from(wide).is_ok(), "fixed-point overflow");
    Fixed(wide as i32)
}

impl Fixed {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1 << FRACTION_BITS);

    /// `numerator / denominator` to 15 bits. A denominator that is not positive counts as tiny.
    #[inline(never)]
    pub fn ratio(numerator: i32, denominator: i32) -> Self {
        let Some(top) = NonZeroU32::new(numerator.unsigned_abs()) else { return Self::ZERO };
        let bottom = if denominator > 0 { denominator as u32 } else { 1 };
        let (top_zeros, bottom_zeros) = (top.leading_zeros(), bottom.leading_zeros());
        // Both are normalised so that one 32-bit division is enough. Its quotient has 16 or 17 bits.
        let quotient = (top.get() << top_zeros).checked_div(bottom << bottom_zeros >> 16).unwrap_or(0);
        let excess = (top_zeros + 6).wrapping_sub(bottom_zeros);
        let magnitude =
            if excess as i32 >= 0 { (quotient << 14 >> (excess / 2) >> excess.div_ceil(2)) as i32 } else { SATURATED };
        let magnitude = if magnitude >> SATURATION_BITS == 0 { magnitude } else { SATURATED };
        Self(if numerator < 0 { -magnitude } else { magnitude })
    }

    #[inline(always)]
    pub fn over(self, denominator: Self) -> Self {
        Self::ratio(self.0, denominator.0)
    }

    /// This share of an integer, rounded to nearest. It saturates at ±2^30.
    #[inline(always)]
    pub fn of(self, whole: i32) -> i32 {
        (self * Self(whole)).0
    }

    #[inline(always)]
    pub fn times(self, factor: i32) -> Self {
        narrow(i64::from(self.0) * i64::from(factor))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.wrapping_abs())
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        if self < other {
            self
        } else {
            other
        }
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        if self > other {
            self
        } else {
            other
        }
    }

    #[inline(never)]
    pub fn within(self, low: Self, high: Self) -> Self {
        self.max(low).min(high)
    }

    /// Clamped from 0 to one step short of 1, which most CPUs do in one instruction.
    #[cfg_attr(not(thumb1), inline(always))]
    #[cfg_attr(thumb1, inline(never))]
    pub fn share(self) -> Self {
        self.max(Self::ZERO).min(Self(Self::ONE.0 - 1))
    }

    /// Clamped likewise from `-LIMIT` to `LIMIT`, a power of two.
    #[inline(always)]
    pub fn bounded<const LIMIT: i32>(self) -> Self {
        let (low, high) = (Self(-LIMIT << FRACTION_BITS), Self((LIMIT << FRACTION_BITS) - 1));
        if cfg!(thumb1) {
            self.within(low, high)
        } else {
            self.max(low).min(high)
        }
    }

    /// Moves `share` of the way to `target`.
    #[inline(never)]
    pub fn approach(&mut self, target: Self, share: Self) {
        *self += (target - *self) * share;
    }

    /// The share of the way that a first-order lag settles in `elapsed_ms`, by the trapezoid rule.
    #[inline(never)]
    pub fn settling(elapsed_ms: u32, time_constant_ms: u32) -> Self {
        Self::ratio(elapsed_ms as i32, (time_constant_ms + elapsed_ms / 2) as i32).share()
    }
}

/// Adds `factor` times each of `from` to `to`.
#[inline(never)]
pub fn add_scaled(to: &mut [Fixed; 5], from: &[Fixed; 5], factor: Fixed) {
    for (to, &from) in to.iter_mut().zip(from) {
        if from != Fixed::ZERO {
            *to += from * factor;
        }
    }
}

// Derived comparisons go through `Ordering`, which a size-optimised build does not always fold away.
impl PartialOrd for Fixed {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        self.0.partial_cmp(&other.0)
    }
    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        self.0 < other.0
    }
    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        self.0 <= other.0
    }
    #[inline(always)]
    fn gt(&self, other: &Self) -> bool {
        self.0 > other.0
    }
    #[inline(always)]
    fn ge(&self, other: &Self) -> bool {
        self.0 >= other.0
    }
}

impl Add for Fixed {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        narrow(i64::from(self.0) + i64::from(other.0))
    }
}

impl Sub for Fixed {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        narrow(i64::from(self.0) - i64::from(other.0))
    }
}

impl Mul for Fixed {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let product = if cfg!(thumb1) { product_by_halves(self.0, other.0) } else { product(self.0, other.0) };
        let excess = (product >> (FRACTION_BITS + SATURATION_BITS)) as i32;
        Self(if matches!(excess, -1 | 0) { (product >> FRACTION_BITS) as i32 } else { (excess >> 31) ^ SATURATED })
    }
}

/// With half a step added, for rounding.
#[inline(always)]
fn product(a: i32, b: i32) -> i64 {
    i64::from(a) * i64::from(b) + (1 << (FRACTION_BITS - 1))
}

/// The same but for its lowest 16 bits, which are zero. It is smaller and quicker than the runtime's 64-bit product.
#[inline(always)]
fn product_by_halves(a: i32, b: i32) -> i64 {
    let (a_low, a_high, b_low, b_high) = (a & 0xFFFF, a >> 16, b & 0xFFFF, b >> 16);
    let first = a_high * b_low + ((a_low as u32 * b_low as u32) >> 16) as i32;
    let second = a_low * b_high + (first & 0xFFFF) + (1 << (FRACTION_BITS - 17));
    let high = a_high * b_high + (first >> 16) + (second >> 16);
    i64::from(high) << 32 | i64::from((second as u32) << 16)
}

impl Shl<u32> for Fixed {
    type Output = Self;
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        narrow(i64::from(self.0) << bits)
    }
}

impl Shr<u32> for Fixed {
    type Output = Self;
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(self.0 >> bits)
    }
}

impl Neg for Fixed {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl AddAssign for Fixed {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Fixed {
    #[inline(always)]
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

    #[test]
    fn constants_keep_eight_bits() {
        assert_eq!([about(0.25), about(-3.0), about(0.1)], [Fixed(1 << 22), Fixed(-3 << 24), Fixed(0xcd << 13)]);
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
            let exact = (f64::from(a) * f64::from(b) / 16_777_216.0).clamp(-1_073_741_824.0, 1_073_741_823.0);
            prop_assert!((f64::from((Fixed(a) * Fixed(b)).0) - exact).abs() <= 0.5001);
        }

        #[test]
        fn a_product_by_halves_has_the_same_bits(a in any_size(), b in any_size()) {
            for (a, b) in [(a, b), (a, i32::MIN), (i32::MAX, b), (a | 0xFFFF, i32::MAX), (i32::MIN, b | 0xFFFF)] {
                prop_assert_eq!(product_by_halves(a, b), product(a, b) & !0xFFFF);
            }
        }

        #[test]
        fn a_quotient_has_15_bits_or_saturates(a in any_size(), b in any_size()) {
            let exact = (f64::from(a) / f64::from(b.max(1)) * 16_777_216.0).clamp(-1_073_741_823.0, 1_073_741_823.0);
            prop_assert!((f64::from(Fixed::ratio(a, b).0) - exact).abs() <= 1.0 + exact.abs() / 32_000.0);
        }
    }
}

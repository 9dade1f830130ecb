//! Fixed-point numbers. They need no floating-point runtime, have no NaN, and give the same bits on every CPU.

use core::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

const FRACTION_BITS: u32 = 24;
const SATURATION_BITS: u32 = 29;
const SATURATED: i32 = (1 << SATURATION_BITS) - 1;

/// A number from -128 to 128 in steps of 2^-24.
///
/// Products and quotients saturate at ±32, so a sum of three is safe. Unit tests panic on any overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fixed(pub i32);

/// For constants only: at run time this would link the floating-point runtime.
pub(super) const fn fixed(value: f64) -> Fixed {
    Fixed((value * (1 << FRACTION_BITS) as f64 + if value < 0.0 { -0.5 } else { 0.5 }) as i32)
}

#[inline(always)]
fn narrow(wide: i64) -> i32 {
    #[cfg(test)]
    assert!(i32::try_from(wide).is_ok(), "fixed-point overflow");
    wide as i32
}

impl Fixed {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1 << FRACTION_BITS);

    /// `numerator / denominator` to 15 bits, saturating. A denominator that is not positive counts as tiny.
    #[inline(never)]
    pub fn ratio(numerator: i32, denominator: i32) -> Self {
        let (top, bottom) = (numerator.unsigned_abs(), denominator.max(1) as u32);
        if top == 0 {
            return Self::ZERO;
        }
        let (top_zeros, bottom_zeros) = (top.leading_zeros(), bottom.leading_zeros());
        // Both are normalised so that one 32-bit division is enough.
        let quotient = (top << top_zeros) / ((bottom << bottom_zeros >> 16) | 0x8000);
        let shift = (FRACTION_BITS - 16 + bottom_zeros) as i32 - top_zeros as i32;
        let magnitude = if shift <= 0 {
            quotient >> -shift
        } else if shift < 14 {
            (quotient << shift).min(SATURATED as u32)
        } else {
            SATURATED as u32
        } as i32;
        Self(if numerator < 0 { -magnitude } else { magnitude })
    }

    #[inline(always)]
    pub fn over(self, denominator: Self) -> Self {
        Self::ratio(self.0, denominator.0)
    }

    /// This share of an integer, rounded to nearest and saturating.
    #[inline(never)]
    pub fn of(self, whole: i32) -> i32 {
        let product = (i64::from(self.0) * i64::from(whole) + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
        i32::try_from(product).unwrap_or((product >> 63) as i32 ^ i32::MAX)
    }

    #[inline(always)]
    pub fn times(self, factor: i32) -> Self {
        Self(narrow(i64::from(self.0) * i64::from(factor)))
    }

    #[inline(always)]
    pub fn half(self) -> Self {
        Self(self.0 >> 1)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.wrapping_abs())
    }

    #[inline(always)]
    pub fn squared(self) -> Self {
        self * self
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    pub fn within(self, low: Self, high: Self) -> Self {
        self.max(low).min(high)
    }

    /// Moves `share` of the way to `target`.
    #[inline(never)]
    pub fn approach(&mut self, target: Self, share: Self) {
        *self += (target - *self) * share;
    }

    /// The share of the way that a first-order lag settles in `elapsed_ms`, by the trapezoid rule.
    #[inline(never)]
    pub fn settling(elapsed_ms: u32, time_constant_ms: u32) -> Self {
        let elapsed_ms = elapsed_ms.min(2 * time_constant_ms);
        Self::ratio(elapsed_ms as i32, (time_constant_ms + elapsed_ms / 2) as i32)
    }

    pub fn sqrt(self) -> Self {
        let mut root = Self::ONE;
        for _ in 0..14 {
            root = (root + self.over(root)).half();
        }
        root
    }

    /// The base-2 logarithm of a number of at least 1, within 0.01.
    pub fn log2(self) -> Self {
        let (mut whole, mut rest) = (Self::ZERO, self);
        while rest >= const { fixed(2.0) } {
            whole += Self::ONE;
            rest = rest.half();
        }
        rest -= Self::ONE;
        whole + rest * (const { fixed(1.3466) } - rest * const { fixed(0.3466) })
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
        Self(narrow(i64::from(self.0) + i64::from(other.0)))
    }
}

impl Sub for Fixed {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(narrow(i64::from(self.0) - i64::from(other.0)))
    }
}

impl Mul for Fixed {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let product = i64::from(self.0) * i64::from(other.0) + (1 << (FRACTION_BITS - 1));
        let excess = (product >> (FRACTION_BITS + SATURATION_BITS)) as i32;
        Self(if matches!(excess, -1 | 0) { (product >> FRACTION_BITS) as i32 } else { (excess >> 31) ^ SATURATED })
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

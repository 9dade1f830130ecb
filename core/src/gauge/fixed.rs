//! Fixed-point numbers. They need no floating-point runtime, have no NaN, and give the same bits on every CPU.

use core::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

const FRACTION_BITS: u32 = 24;

/// A number from -128 to 128 in steps of 2^-24.
///
/// Only division saturates. Callers bound the operands of the rest, and unit tests panic on any overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Fixed(pub i32);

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
        let (top_zeros, bottom_zeros) = ((top | 1).leading_zeros(), bottom.leading_zeros());
        // Both are normalised so that one 32-bit division is enough.
        let quotient = (top << top_zeros) / ((bottom << bottom_zeros >> 16) | 0x8000);
        let shift = (FRACTION_BITS - 16 + bottom_zeros) as i32 - top_zeros as i32;
        let magnitude = if shift < 0 {
            quotient >> -shift
        } else if shift < 31 && quotient >> (31 - shift) == 0 {
            quotient << shift
        } else if top == 0 {
            0
        } else {
            i32::MAX as u32
        } as i32;
        Self(if numerator < 0 { -magnitude } else { magnitude })
    }

    #[inline(always)]
    pub fn over(self, denominator: Self) -> Self {
        Self::ratio(self.0, denominator.0)
    }

    /// This share of an integer, rounded to nearest.
    #[inline(never)]
    pub fn of(self, whole: i32) -> i32 {
        narrow((i64::from(self.0) * i64::from(whole) + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS)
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
    pub fn approach(&mut self, target: Self, share: Self) {
        *self += (target - *self) * share;
    }

    /// About `1 - exp(-self)`: how far a first-order lag settles in this many time constants.
    pub fn settled(self) -> Self {
        if self > const { fixed(8.0) } {
            return Self::ONE;
        }
        let growth = self + self.squared().half();
        growth.over(Self::ONE + growth)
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
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.of(other.0))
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

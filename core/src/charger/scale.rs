//! Between a field's codes and engineering values.

use super::device::{plain, Device, State};
use super::field::Field;
use super::Range;
use crate::{Error, Result};

/// In a table, a code that has no documented value. It is never written.
pub(crate) const GAP: i32 = i32::MIN;

/// In a [`Bracket`], the value of a setting that there is none of above the request. Below it, that is [`GAP`].
pub(crate) const NONE_ABOVE: i32 = i32::MAX;

/// Scales with codes below this are searched code by code. The others must rise, and are bisected.
const SHORT: i16 = 32;

/// A switch that is on at code 1.
pub(crate) const SWITCH: Scale = Scale::linear(0, 1, 0, 1);
/// A switch that is on at code 0.
pub(crate) const INVERTED: Scale = Scale::linear(1, -1, 0, 1);

/// Which setting a request between two of them gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Down,
    Up,
    /// Down, but never to zero, which means off.
    Timer,
    /// None: the request is refused.
    Exact,
}

impl Rounding {
    /// Whether a request that is no setting may be rounded to this value.
    #[inline(always)]
    fn allows(self, value: i32) -> bool {
        (self as u8) < Self::Timer as u8 + u8::from(value != 0)
    }
}

/// The value of each code.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Curve {
    // The members that they share lie at the same offsets, so that they are read without a look at the variant.
    Offset { rounding: Rounding, last: i16, base: i32, step: i32 },
    Table { rounding: Rounding, last: i16, values: &'static [i32] },
    Multiple { rounding: Rounding, last: i16, first: i32, step: i32 },
    Computed { rounding: Rounding, last: i16, first: i32, value: fn(&State, i32) -> i32 },
    Direct { rounding: Rounding, last: i16, min: i32, max: i32 },
}

/// A pattern that binds a member of every curve.
macro_rules! any_curve {
    ($member:ident) => {
        Curve::Offset { $member, .. }
            | Curve::Table { $member, .. }
            | Curve::Multiple { $member, .. }
            | Curve::Computed { $member, .. }
            | Curve::Direct { $member, .. }
    };
}

/// How a code gets to and from the chip. It gets the property's field, and the code to write if there is one. Otherwise it
/// reads the code and gives it.
pub(crate) type Hook = fn(&mut Device, Field, Option<i32>) -> i32;

/// A code with its value.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub code: i32,
    pub value: i32,
}

impl Setting {
    const fn none(value: i32) -> Self {
        Self { code: value, value }
    }
}

/// The settings next to a request on either side. Both are the request's own if it has one.
pub(crate) struct Bracket {
    pub below: Setting,
    pub above: Setting,
}

/// The values of a property and the way to its code. Settings round down unless stated.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Scale {
    curve: Curve,
    pub hook: Hook,
}

/// Construction, which happens at compile time.
impl Scale {
    /// `base + step * code`, for codes from `first` to `last`. `base` or `first` is zero. Codes outside the range still
    /// read by the formula.
    pub const fn linear(base: i32, step: i32, first: i16, last: i16) -> Self {
        assert!((base == 0 || first == 0) && (step > 0 || last < SHORT));
        let rounding = Rounding::Down;
        Self::of(match first {
            0 => Curve::Offset { rounding, last, base, step },
            _ => Curve::Multiple { rounding, last, first: first as i32, step },
        })
    }

    /// The value of each code, in any order. Of codes with equal values the first is written.
    pub const fn table(values: &'static [i32]) -> Self {
        assert!(values.len() <= SHORT as usize);
        Self::of(Curve::Table { values, last: values.len() as i16 - 1, rounding: Rounding::Down })
    }

    /// The same table, in which the codes after `code` can be read and not set.
    pub const fn up_to(mut self, code: i16) -> Self {
        let any_curve!(last) = &mut self.curve;
        *last = code;
        self
    }

    /// A table whose values are names, not quantities, so that only exact requests pass.
    pub const fn choice(values: &'static [i32]) -> Self {
        Self::table(values).rounding(Rounding::Exact)
    }

    /// Codes from 0 to `last` that are their own values.
    pub const fn codes(last: i16) -> Self {
        Self::linear(0, 1, 0, last)
    }

    /// Any rising function of the codes from `first` to `last`.
    pub const fn computed(value: fn(&State, i32) -> i32, first: i16, last: i16) -> Self {
        Self::of(Curve::Computed { value, first: first as i32, last, rounding: Rounding::Down })
    }

    /// For a measurement whose hook gives a value, not a code.
    pub const fn direct(min: i32, max: i32) -> Self {
        Self::of(Curve::Direct { min, max, last: 0, rounding: Rounding::Down })
    }

    pub const fn rounding(mut self, way: Rounding) -> Self {
        let any_curve!(rounding) = &mut self.curve;
        *rounding = way;
        self
    }

    pub const fn with(self, hook: Hook) -> Self {
        Self { hook, ..self }
    }

    const fn of(curve: Curve) -> Self {
        Self { curve, hook: plain }
    }

    pub const fn has_codes(&self) -> bool {
        !matches!(self.curve, Curve::Direct { .. })
    }

    /// The values of a table. Other scales have none.
    pub const fn values(&self) -> &'static [i32] {
        match self.curve {
            Curve::Table { values, .. } => values,
            _ => &[],
        }
    }

    /// The same scale on a copy of its table.
    pub const fn on(mut self, copy: &'static [i32]) -> Self {
        if let Curve::Table { values, .. } = &mut self.curve {
            *values = copy;
        }
        self
    }
}

/// Use.
impl Scale {
    /// The setting that a request gets.
    #[inline(always)]
    pub fn round(&self, state: &State, request: i32) -> Result<Setting> {
        let found = self.bracket(state, request);
        let any_curve!(rounding) = self.curve;
        let setting = *if rounding == Rounding::Up { &found.above } else { &found.below };
        let is_within = found.below.value != GAP && found.above.value != NONE_ABOVE;
        let accepted = is_within && (setting.value == request || rounding.allows(setting.value));
        accepted.then_some(setting).ok_or(Error::Range)
    }

    #[inline(always)]
    pub fn bracket(&self, state: &State, request: i32) -> Bracket {
        let mut found = Bracket { below: Setting::none(GAP), above: Setting::none(NONE_ABOVE) };
        self.search(state, request, &mut found);
        found
    }

    #[inline(never)]
    fn search(&self, state: &State, request: i32, found: &mut Bracket) {
        let any_curve!(last) = self.curve;
        let (mut low, mut high) = match self.curve {
            Curve::Offset { .. } | Curve::Table { .. } => (0, i32::from(last)),
            Curve::Multiple { first, .. } | Curve::Computed { first, .. } | Curve::Direct { min: first, .. } => {
                (first, last.into())
            }
        };
        let scan = (last as u16) < SHORT as u16;
        // A bisection needs no division, which a Cortex-M0 lacks.
        while low <= high {
            let code = if scan { low } else { (low + high + 1) >> 1 };
            let value = self.value(state, code);
            if value <= request && value > found.below.value {
                found.below = Setting { code, value };
            }
            if value >= request && value < found.above.value {
                found.above = Setting { code, value };
            }
            if scan || value < request {
                low = code + 1;
            } else {
                high = code - 1;
            }
        }
    }

    /// The value of the last code, which on a measurement's scale is the highest.
    pub fn last_value(&self, state: &State) -> i32 {
        let any_curve!(last) = self.curve;
        match self.curve {
            Curve::Direct { max, .. } => max,
            _ => self.value(state, last.into()),
        }
    }

    pub fn range(&self, state: &State, writable: bool) -> Range {
        let step = match self.curve {
            Curve::Direct { min, max, .. } => return Range { min, max, step: 0, writable },
            Curve::Offset { step, .. } | Curve::Multiple { step, .. } => step.wrapping_abs(),
            _ => 0,
        };
        let (min, max) = (self.bracket(state, GAP + 1).above, self.bracket(state, i32::MAX).below);
        Range { min: min.value, max: max.value, step, writable }
    }

    #[inline(never)]
    pub fn value(&self, state: &State, code: i32) -> i32 {
        match self.curve {
            Curve::Offset { base, step, .. } => base.wrapping_add(step.wrapping_mul(code)),
            Curve::Table { values, .. } => values.get(code as usize).copied().unwrap_or(GAP),
            Curve::Multiple { step, .. } => step.wrapping_mul(code),
            Curve::Computed { value, .. } => value(state, code),
            Curve::Direct { .. } => code,
        }
    }
}

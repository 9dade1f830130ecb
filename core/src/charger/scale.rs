//! Between a field's codes and engineering values.

use super::device::{read_field, write_field, Device, State};
use super::field::Field;
use super::Range;
use crate::{Error, Result};

/// In a table, a code that has no documented value. It is never written.
pub(crate) const GAP: i32 = i32::MIN;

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

/// The value of each code.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Curve {
    // The members that all share come first, so that they are read without a look at the variant.
    Linear { rounding: Rounding, first: i16, last: i16, base: i32, step: i32 },
    Table { rounding: Rounding, first: i16, last: i16, values: &'static [i32] },
    Computed { rounding: Rounding, first: i16, last: i16, value: fn(&State, i32) -> i32 },
    Direct { rounding: Rounding, min: i32, max: i32 },
}

/// How a code gets to and from the chip when it is more than one plain field. Each hook gets the property's field.
pub(crate) struct Hooks {
    pub read: fn(&mut Device, Field) -> Result<i32>,
    pub write: fn(&mut Device, Field, i32) -> Result,
}

impl Hooks {
    /// For a property that cannot be set.
    pub const fn reader(read: fn(&mut Device, Field) -> Result<i32>) -> Self {
        Self { read, write: write_field }
    }

    /// For a property that reads as a plain field.
    pub const fn writer(write: fn(&mut Device, Field, i32) -> Result) -> Self {
        Self { read: read_field, write }
    }
}

static PLAIN: Hooks = Hooks::reader(read_field);

/// A code with its value.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub code: i32,
    pub value: i32,
}

/// The values of a property and the way to its code. Settings round down unless stated.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    curve: Curve,
    hooks: &'static Hooks,
}

/// Construction.
impl Scale {
    /// `base + step * code`, for codes from `first` to `last`. With a negative `first` the field is two's complement.
    /// Codes outside the range still read by the formula.
    pub const fn linear(base: i32, step: i32, first: i16, last: i16) -> Self {
        Self::of(Curve::Linear { base, step, first, last, rounding: Rounding::Down })
    }

    /// The value of each code, in any order. Of codes with equal values the first is written.
    pub const fn table(values: &'static [i32]) -> Self {
        Self::of(Curve::Table { values, first: 0, last: values.len() as i16 - 1, rounding: Rounding::Down })
    }

    /// A table whose values are names, not quantities, so that only exact requests pass.
    pub const fn choice(values: &'static [i32]) -> Self {
        Self::table(values).rounding(Rounding::Exact)
    }

    /// Codes from 0 to `last` that are their own values.
    pub const fn codes(last: i16) -> Self {
        Self::linear(0, 1, 0, last)
    }

    /// Any rising or falling function of the codes from `first` to `last`.
    pub const fn computed(value: fn(&State, i32) -> i32, first: i16, last: i16) -> Self {
        Self::of(Curve::Computed { value, first, last, rounding: Rounding::Down })
    }

    /// For hooks that deal in values, not codes. They must keep every value in the range exactly.
    pub const fn direct(min: i32, max: i32) -> Self {
        Self::of(Curve::Direct { min, max: if max == i32::MAX { max - 1 } else { max }, rounding: Rounding::Down })
    }

    pub const fn rounding(mut self, way: Rounding) -> Self {
        if let Curve::Linear { rounding, .. } | Curve::Table { rounding, .. } | Curve::Computed { rounding, .. } =
            &mut self.curve
        {
            *rounding = way;
        }
        self
    }

    pub const fn with(self, hooks: &'static Hooks) -> Self {
        Self { hooks, ..self }
    }

    const fn of(curve: Curve) -> Self {
        Self { curve, hooks: &PLAIN }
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
    #[inline(never)]
    pub fn read(&self, device: &mut Device, field: Field) -> Result<i32> {
        let mut code = (self.hooks.read)(device, field)?;
        if matches!(self.curve, Curve::Linear { first: ..0, .. }) {
            code = field.signed(code as u32);
        }
        match self.value(device.state, code) {
            GAP => Err(Error::Undocumented),
            value => Ok(value),
        }
    }

    #[inline(always)]
    pub fn write(&self, device: &mut Device, field: Field, code: i32) -> Result {
        (self.hooks.write)(device, field, code)
    }

    /// The setting that a request gets.
    #[inline(always)]
    pub fn round(&self, state: &State, request: i32) -> Result<Setting> {
        let (Curve::Linear { rounding, .. }
        | Curve::Table { rounding, .. }
        | Curve::Computed { rounding, .. }
        | Curve::Direct { rounding, .. }) = self.curve;
        let below = self.nearest(state, request, false);
        if below.value == GAP {
            return Err(Error::Range);
        }
        if below.value == request {
            return Ok(below);
        }
        let above = self.nearest(state, request, true);
        match rounding {
            _ if above.value == GAP => Err(Error::Range),
            Rounding::Up => Ok(above),
            Rounding::Exact => Err(Error::Range),
            Rounding::Timer if below.value == 0 => Err(Error::Range),
            Rounding::Down | Rounding::Timer => Ok(below),
        }
    }

    /// The highest setting at or below a request, or the lowest at or above it. Its value is [`GAP`] if there is none.
    #[inline(never)]
    pub fn nearest(&self, state: &State, request: i32, above: bool) -> Setting {
        let (mut low, mut high) = match self.curve {
            Curve::Linear { first, last, .. }
            | Curve::Table { first, last, .. }
            | Curve::Computed { first, last, .. } => (first.into(), last.into()),
            Curve::Direct { min, max, .. } => (min, max),
        };
        // Inverting every bit reverses the order, and cannot overflow.
        let flip = -i32::from(above);
        let scan = matches!(self.curve, Curve::Table { .. });
        let rising = self.value(state, low) ^ flip <= self.value(state, high) ^ flip;
        let mut best = Setting { code: 0, value: GAP };
        // A bisection needs no division, which a Cortex-M0 lacks.
        while low <= high {
            let code = if scan { low } else { low.wrapping_add((high.wrapping_sub(low) as u32 >> 1) as i32) };
            let value = self.value(state, code);
            let fits = value ^ flip <= request ^ flip;
            if fits && value != GAP && (best.value == GAP || value ^ flip > best.value ^ flip) {
                best = Setting { code, value };
            }
            if scan || fits == rising {
                low = code + 1;
            } else {
                high = code - 1;
            }
        }
        best
    }

    pub fn range(&self, state: &State, writable: bool) -> Range {
        let step = match self.curve {
            Curve::Linear { step, .. } => step.wrapping_abs(),
            _ => 0,
        };
        let (min, max) = (self.nearest(state, i32::MIN, true), self.nearest(state, i32::MAX, false));
        Range { min: min.value, max: max.value, step, writable }
    }

    #[inline(never)]
    fn value(&self, state: &State, code: i32) -> i32 {
        match self.curve {
            Curve::Linear { base, step, .. } => base.wrapping_add(step.wrapping_mul(code)),
            Curve::Table { values, .. } => values.get(code as usize).copied().unwrap_or(GAP),
            Curve::Computed { value, .. } => value(state, code),
            Curve::Direct { .. } => code,
        }
    }
}

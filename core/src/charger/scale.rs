//! Between a field's codes and engineering values.

use super::device::{Device, State};
use super::field::Field;
use super::Range;
use crate::{Error, Result};

/// In a table, a code that has no documented value. It is never written.
pub(crate) const GAP: i32 = i32::MIN;

/// A switch that is on at code 1.
pub(crate) const SWITCH: Scale = Scale::linear(0, 1, 0, 1);
/// A switch that is on at code 0.
pub(crate) const INVERTED: Scale = Scale::choice(&[1, 0]);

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
enum Curve {
    Linear { base: i32, step: i32, first: i16, last: i16, rounding: Rounding },
    Table { values: &'static [i32], rounding: Rounding },
    Computed { value: fn(&State, i32) -> i32, first: i16, last: i16, rounding: Rounding },
    Direct { min: i32, max: i32 },
}

/// How a code gets to and from the chip when it is more than one plain field. Each hook gets the property's field.
pub(crate) struct Hooks {
    pub read: fn(&mut Device, Field) -> Result<i32>,
    pub write: fn(&mut Device, Field, i32) -> Result,
}

impl Hooks {
    /// For a property that cannot be set.
    pub const fn reader(read: fn(&mut Device, Field) -> Result<i32>) -> Self {
        Self { read, write: write_plain }
    }

    /// For a property that reads as a plain field.
    pub const fn writer(write: fn(&mut Device, Field, i32) -> Result) -> Self {
        Self { read: read_plain, write }
    }
}

fn read_plain(device: &mut Device, field: Field) -> Result<i32> {
    device.read_field(field)
}

fn write_plain(device: &mut Device, field: Field, code: i32) -> Result {
    device.write_field(field, code)
}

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
    hooks: Option<&'static Hooks>,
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
        Self::of(Curve::Table { values, rounding: Rounding::Down })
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
        Self::of(Curve::Direct { min, max })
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
        Self { hooks: Some(hooks), ..self }
    }

    const fn of(curve: Curve) -> Self {
        Self { curve, hooks: None }
    }
}

/// Use.
impl Scale {
    pub fn read(&self, device: &mut Device, field: Field) -> Result<i32> {
        let mut code = self.hooks.map_or(read_plain as fn(&mut Device, Field) -> _, |hooks| hooks.read)(device, field)?;
        if matches!(self.curve, Curve::Linear { first: ..0, .. }) {
            code = field.signed(code as u32);
        }
        match self.value(device.state, code) {
            GAP => Err(Error::Undocumented),
            value => Ok(value),
        }
    }

    pub fn write(&self, device: &mut Device, field: Field, code: i32) -> Result {
        self.hooks.map_or(write_plain as fn(&mut Device, Field, i32) -> _, |hooks| hooks.write)(device, field, code)
    }

    /// The setting that a request gets.
    pub fn round(&self, state: &State, request: i32) -> Result<Setting> {
        let [Some(below), Some(above)] = self.neighbours(state, request) else { return Err(Error::Range) };
        let rounding = match self.curve {
            Curve::Linear { rounding, .. } | Curve::Table { rounding, .. } | Curve::Computed { rounding, .. } => {
                rounding
            }
            Curve::Direct { .. } => Rounding::Down,
        };
        match rounding {
            _ if below.value == request => Ok(below),
            Rounding::Up => Ok(above),
            Rounding::Exact => Err(Error::Range),
            Rounding::Timer if below.value == 0 => Err(Error::Range),
            Rounding::Down | Rounding::Timer => Ok(below),
        }
    }

    /// The highest setting at or below a request, and the lowest at or above it.
    pub fn neighbours(&self, state: &State, request: i32) -> [Option<Setting>; 2] {
        let (mut low, mut high) = self.code_range();
        let scan = matches!(self.curve, Curve::Table { .. });
        let rising = self.value(state, low) <= self.value(state, high);
        let [mut below, mut above]: [Option<Setting>; 2] = [None; 2];
        // A bisection needs no division, which a Cortex-M0 lacks. It visits both neighbours.
        while low <= high {
            let code = if scan { low } else { (low >> 1) + (high >> 1) + (low & high & 1) };
            let value = self.value(state, code);
            if value != GAP {
                if value <= request && below.is_none_or(|best| value > best.value) {
                    below = Some(Setting { code, value });
                }
                if value >= request && above.is_none_or(|best| value < best.value) {
                    above = Some(Setting { code, value });
                }
            }
            if scan || (value < request) == rising {
                low = code.saturating_add(1);
            } else {
                high = code - 1;
            }
        }
        [below, above]
    }

    pub fn range(&self, state: &State, writable: bool) -> Range {
        let value = |setting: Option<Setting>| setting.map_or(0, |setting| setting.value);
        let ([_, min], [max, _]) = (self.neighbours(state, i32::MIN), self.neighbours(state, i32::MAX));
        let step = match self.curve {
            Curve::Linear { step, .. } => step.wrapping_abs(),
            _ => 0,
        };
        Range { min: value(min), max: value(max), step, writable }
    }

    fn code_range(&self) -> (i32, i32) {
        match self.curve {
            Curve::Linear { first, last, .. } | Curve::Computed { first, last, .. } => (first.into(), last.into()),
            Curve::Table { values, .. } => (0, values.len() as i32 - 1),
            Curve::Direct { min, max } => (min, max.min(i32::MAX - 1)),
        }
    }

    fn value(&self, state: &State, code: i32) -> i32 {
        match self.curve {
            Curve::Linear { base, step, .. } => base.wrapping_add(step.wrapping_mul(code)),
            Curve::Table { values, .. } => values.get(code as usize).copied().unwrap_or(GAP),
            Curve::Computed { value, .. } => value(state, code),
            Curve::Direct { .. } => code,
        }
    }
}

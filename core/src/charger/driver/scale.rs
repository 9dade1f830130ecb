//! Between a field's codes and engineering values.

use crate::charger::access::device::Device;
use crate::charger::access::state::State;
use crate::charger::bits::field::Field;
use crate::charger::terms::property::Range;
use crate::charger::terms::thermistor::{MAX_MDEGC, MIN_MDEGC};
use crate::{Error, Result};

/// In a table, a code that has no documented value. It is never written.
pub(crate) const GAP: i32 = i32::MIN;

/// Scales of up to this many codes are searched code by code. Longer ones must rise, and are bisected.
const SHORT: i32 = 32;

/// A switch that is on at code 1.
pub(crate) const SWITCH: Scale = Scale::linear(0, 1, 0, 1);
/// A switch that is on at code 0.
pub(crate) const INVERTED: Scale = Scale::linear(1, -1, 0, 1);
/// For a measurement whose hook ends in [`temperature_mdegc`].
pub(crate) const TEMPERATURE: Scale = Scale::direct(MIN_MDEGC, MAX_MDEGC);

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
    Linear { base: i32, step: i32 },
    Table(&'static [i32]),
    Computed(fn(&State, i32) -> i32),
    Direct { min: i32, max: i32 },
}

/// How a code gets to and from the chip. It gets the property's field, and the code to write if there is one. Otherwise it
/// reads the code and gives it.
pub(crate) type Hook = fn(&mut Device, Field, Option<i32>) -> i32;

/// The [`Hook`] of a plain field.
pub(crate) fn plain(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let Some(code) = request else { return device.read_field(field) };
    device.write_field(field, code);
    code
}

/// The temperature for a resistance from the thermistor's pin to ground, unless it shows a broken sensor.
pub(crate) fn temperature_mdegc(device: &mut Device, pin_ohm: u32) -> i32 {
    match device.state.thermistor.mdegc(pin_ohm) {
        mdegc @ MIN_MDEGC..=MAX_MDEGC => mdegc,
        _ => device.fail(Error::Sensor),
    }
}

/// A code with its value.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub code: i32,
    pub value: i32,
}

/// The settings next to a request on either side. Both are the request's own if it has one.
pub(crate) struct Bracket {
    pub below: Option<Setting>,
    pub above: Option<Setting>,
}

/// The values of a property and the way to its code. Settings round down unless stated.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    curve: Curve,
    /// The lowest code that may be set.
    first: i16,
    /// The highest.
    last: i16,
    rounding: Rounding,
    pub hook: Hook,
}

/// Construction, which happens at compile time.
impl Scale {
    /// `base + step * code`, for codes from `first` to `last`. Codes outside the range still read by the formula.
    pub const fn linear(base: i32, step: i32, first: i16, last: i16) -> Self {
        assert!(step > 0 || ((last - first) as i32) < SHORT);
        Self::of(Curve::Linear { base, step }, first, last)
    }

    /// The value of each code, in any order. Of codes with equal values the first is written.
    pub const fn table(values: &'static [i32]) -> Self {
        assert!(values.len() <= SHORT as usize);
        Self::of(Curve::Table(values), 0, values.len() as i16 - 1)
    }

    /// The same table, in which the codes after `code` can be read and not set.
    pub const fn up_to(self, code: i16) -> Self {
        Self { last: code, ..self }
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
        Self::of(Curve::Computed(value), first, last)
    }

    /// For a measurement whose hook gives a value, not a code.
    pub const fn direct(min: i32, max: i32) -> Self {
        Self::of(Curve::Direct { min, max }, 0, 0)
    }

    pub const fn rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    pub const fn with(self, hook: Hook) -> Self {
        Self { hook, ..self }
    }

    const fn of(curve: Curve, first: i16, last: i16) -> Self {
        Self { curve, first, last, rounding: Rounding::Down, hook: plain }
    }

    pub const fn has_codes(&self) -> bool {
        !matches!(self.curve, Curve::Direct { .. })
    }

    /// The values of a table. Other scales have none.
    pub const fn values(&self) -> &'static [i32] {
        match self.curve {
            Curve::Table(values) => values,
            _ => &[],
        }
    }

    /// The same scale on a copy of its table.
    pub const fn on(self, copy: &'static [i32]) -> Self {
        match self.curve {
            Curve::Table(_) => Self { curve: Curve::Table(copy), ..self },
            _ => self,
        }
    }
}

/// Use.
impl Scale {
    /// The setting that a request gets.
    pub fn round(&self, state: &State, request: i32) -> Result<Setting> {
        let Bracket { below: Some(below), above: Some(above) } = self.bracket(state, request) else {
            return Err(Error::Range);
        };
        match self.rounding {
            _ if below.value == request => Ok(below),
            Rounding::Down => Ok(below),
            Rounding::Up => Ok(above),
            Rounding::Timer if below.value != 0 => Ok(below),
            Rounding::Timer | Rounding::Exact => Err(Error::Range),
        }
    }

    pub fn bracket(&self, state: &State, request: i32) -> Bracket {
        let mut found = Bracket { below: None, above: None };
        let (mut low, mut high) = self.codes_near(state, request);
        let is_short = high - low < SHORT;
        while low <= high {
            let code = if is_short { low } else { (low + high + 1) >> 1 };
            let value = self.value(state, code);
            if value != GAP && value <= request && found.below.is_none_or(|best| value > best.value) {
                found.below = Some(Setting { code, value });
            }
            if value != GAP && value >= request && found.above.is_none_or(|best| value < best.value) {
                found.above = Some(Setting { code, value });
            }
            if is_short || value < request {
                low = code + 1;
            } else {
                high = code - 1;
            }
        }
        found
    }

    /// The lowest and the highest code among which the settings next to a request lie.
    fn codes_near(&self, state: &State, request: i32) -> (i32, i32) {
        let (first, last) = (i32::from(self.first), i32::from(self.last));
        let Curve::Linear { step: step @ 1.., .. } = self.curve else { return (first, last) };
        let lowest = self.value(state, first);
        let steps = request.max(lowest).abs_diff(lowest).checked_div(step as u32).unwrap_or(0);
        let below = first + steps.min(last.abs_diff(first)) as i32;
        (below, last.min(below + 1))
    }

    /// The value of the last code, which on a measurement's scale is the highest.
    pub fn last_value(&self, state: &State) -> i32 {
        match self.curve {
            Curve::Direct { max, .. } => max,
            _ => self.value(state, self.last.into()),
        }
    }

    pub fn range(&self, state: &State, writable: bool) -> Range {
        let step = match self.curve {
            Curve::Direct { min, max } => return Range { min, max, step: 0, writable },
            Curve::Linear { step, .. } => step.wrapping_abs(),
            _ => 0,
        };
        let min = self.bracket(state, i32::MIN).above.map_or(0, |setting| setting.value);
        let max = self.bracket(state, i32::MAX).below.map_or(0, |setting| setting.value);
        Range { min, max, step, writable }
    }

    pub fn value(&self, state: &State, code: i32) -> i32 {
        match self.curve {
            Curve::Linear { base, step } => base.wrapping_add(step.wrapping_mul(code)),
            Curve::Table(values) => values.get(code as usize).copied().unwrap_or(GAP),
            Curve::Computed(value) => value(state, code),
            Curve::Direct { .. } => code,
        }
    }
}

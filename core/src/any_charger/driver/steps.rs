//! The settings that a driver's range stands for.

use crate::charger::control::Nearest;
use crate::charger::Property::{self, *};
use crate::charger::Range;

/// The settings on either side of a value. Where the steps vary, only the ends are known to be settings: the value
/// itself then stands for whichever lies below it.
pub(super) fn near(range: &Range, value: i32) -> Nearest {
    if value < range.min {
        return Nearest { below: None, above: Some(range.min) };
    }
    let within = value.min(range.max);
    let excess = within.abs_diff(range.min).checked_rem(range.step.unsigned_abs()).unwrap_or(0);
    let below = within.saturating_sub_unsigned(excess);
    let above = match range.step {
        _ if below == value && is_exact(range, value) => Some(value),
        0 => Some(range.max),
        step => below.checked_add(step),
    };
    Nearest { below: Some(below), above: above.filter(|&above| above >= value && above <= range.max) }
}

/// Whether the driver must hold just this value once it is given it.
pub(super) fn is_exact(range: &Range, setting: i32) -> bool {
    range.step != 0 || setting == range.min || setting == range.max
}

/// The settings that a supervisor rounds down.
const ROUNDED: [Property; 9] = [
    ChargeVoltageUv,
    ChargeCurrentUa,
    PrechargeCurrentUa,
    TerminationCurrentUa,
    InputCurrentLimitUa,
    RechargeOffsetUv,
    ColdLimitMdegc,
    HotLimitMdegc,
    WatchdogMs,
];

/// A write that was lost looks like one that was rounded down, so what was learned is not believed for ever.
const BELIEVED_FOR_MS: u32 = 15 * 60_000;

#[derive(Clone, Copy, Debug, Default)]
struct Rounding {
    request: i32,
    held: i32,
}

/// What the last request for each setting came to, where the steps vary. It spares a write at every poll.
#[derive(Debug, Default)]
pub(super) struct Roundings {
    known: [Rounding; ROUNDED.len()],
    age_ms: u32,
}

impl Roundings {
    fn place(property: Property) -> Option<usize> {
        ROUNDED.iter().position(|&rounded| rounded == property)
    }

    fn of(&self, property: Property) -> Option<&Rounding> {
        self.known.get(Self::place(property)?).filter(|known| known.held != known.request)
    }

    /// The setting that a request came to, or else the request.
    pub fn result(&self, property: Property, request: i32) -> i32 {
        self.of(property).filter(|known| known.request == request).map_or(request, |known| known.held)
    }

    /// Whether the driver has shown this to be one of its settings.
    pub fn has_held(&self, property: Property, value: i32) -> bool {
        self.of(property).is_some_and(|known| known.held == value)
    }

    pub fn learn(&mut self, property: Property, request: i32, held: i32) {
        if let Some(known) = Self::place(property).and_then(|place| self.known.get_mut(place)) {
            *known = Rounding { request, held };
        }
    }

    pub fn age(&mut self, elapsed_ms: u32) {
        self.age_ms = self.age_ms.saturating_add(elapsed_ms);
        if self.age_ms >= BELIEVED_FOR_MS {
            *self = Self::default();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sides(range: Range, value: i32) -> (Option<i32>, Option<i32>) {
        let Nearest { below, above } = near(&range, value);
        (below, above)
    }

    #[test]
    fn even_steps_count_from_the_lowest_setting() {
        let range = Range::setting(3_840_000, 4_610_000, 16_000);
        assert_eq!(sides(range, 4_200_000), (Some(4_192_000), Some(4_208_000)));
        assert_eq!(sides(range, 4_208_000), (Some(4_208_000), Some(4_208_000)));
        assert_eq!(sides(range, 4_609_000), (Some(4_608_000), None));
        assert_eq!(sides(range, 3_000_000), (None, Some(3_840_000)));
        assert_eq!(sides(range, 5_000_000), (Some(4_608_000), None));
    }

    #[test]
    fn of_varying_steps_only_the_highest_is_surely_above() {
        assert_eq!(sides(Range::setting(5, 20, 0), 12), (Some(12), Some(20)));
        assert_eq!(sides(Range::setting(5, 20, 0), 5), (Some(5), Some(5)));
    }

    #[test]
    fn the_widest_range_does_not_overflow() {
        assert_eq!(sides(Range::setting(i32::MIN, i32::MAX, i32::MAX), i32::MAX), (Some(i32::MAX - 1), None));
    }
}

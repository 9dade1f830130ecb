//! Reads a profile's tables.

use super::fixed::{fixed, Fixed};
use super::Profile;

const MILLI: Fixed = fixed(1e-3);

impl Profile {
    /// The rest voltage and its slope.
    pub(super) fn ocv(&self, soc: Fixed) -> (Fixed, Fixed) {
        let (steps, offset) = if soc < const { fixed(0.1) } { (50, 0) } else { (20, 3) };
        let place = soc.times(steps) + Fixed::ONE.times(offset);
        let index = (place.0 >> 24).max(0).min(22);
        let at = |index: i32| MILLI.times(self.ocv_mv.get(index as usize).map_or(0, |&mv| mv.into()));
        let rise = at(index + 1) - at(index);
        (at(index) + rise * (place - Fixed::ONE.times(index)), rise.times(steps))
    }

    /// The instant, fast and slow voltage drops at 1C.
    pub(super) fn resistances(&self, soc: Fixed, temperature_mdegc: i32) -> [Fixed; 3] {
        let column = (soc.times(10).min(soc.times(5) + Fixed::ONE).half().0 >> 23) as usize;
        let row = ((temperature_mdegc.max(-20_000).min(30_000) + 25_000) / 10_000) as usize;
        [&self.instant_mv, &self.fast_mv, &self.slow_mv]
            .map(|table| MILLI.times(table.get(row).and_then(|row| row.get(column)).map_or(1, |&mv| mv.into())))
    }
}

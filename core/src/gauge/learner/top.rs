//! Finds the end of a charge, whether or not the gauge is told of it.

use super::reading::Reading;
use crate::gauge::fixed::{fixed, Fixed};

/// A lower rate than this may be a sensor's offset.
const NO_CURRENT: Fixed = fixed!(0.01);
/// Chargers terminate at this rate or below.
const TAPERED: Fixed = fixed!(0.15);
/// After a longer gap than two hours, a cell that was being topped up may no longer be full.
const FRESH_MS: u32 = 7_200_000;

#[derive(Clone, Debug, Default)]
pub struct Top {
    was_tapered: bool,
}

impl Top {
    /// Whether the charge has just ended or the charger holds the cell full, `shortfall` below the charge voltage.
    pub fn is_reached(&mut self, reading: &Reading, shortfall: Fixed, is_complete: bool) -> bool {
        // The charger and the sensor both err in the voltage. A current that has fallen shows that it is being held.
        let has_fallen = reading.slow_trend() > reading.rate.times(2);
        let is_at_voltage = shortfall < if has_fallen { fixed!(0.07) } else { fixed!(0.03) };
        let is_charging = reading.rate >= NO_CURRENT;
        let is_tapered = is_charging && reading.trend() > NO_CURRENT && reading.rate < TAPERED && is_at_voltage;
        let has_ended =
            core::mem::replace(&mut self.was_tapered, is_tapered) && !is_charging && reading.elapsed_ms < FRESH_MS;
        has_ended || is_complete && reading.rate > -NO_CURRENT && shortfall < fixed!(0.05)
    }
}

/// Whether the voltage alone shows a full cell. What the model says a load takes from it is too unsure to be added back.
pub fn is_found_full(reading: &Reading, shortfall: Fixed, drop: Fixed) -> bool {
    reading.rate < NO_CURRENT && shortfall + drop.max(Fixed::ZERO) < fixed!(0.04)
}

//! Telling a cell that is over its voltage from a wrong sample.

use super::facts::Facts;
use crate::charger::Faults;

/// A charger that regulates too high takes the cell over only while it is on. So many of the last eight samples show that.
const RECURRENCES: u32 = 3;
/// Between those samples such a cell stays this near to the charge voltage.
const NEAR_UV: i32 = 100_000;

#[derive(Debug)]
pub(super) struct OverVoltage {
    /// A bit for each of the last samples that was over, with the newest lowest.
    samples: u8,
}

impl OverVoltage {
    pub const NEW: Self = Self { samples: 0 };

    /// The last sample was over. The current stops for that, until the next.
    pub fn is_suspected(&self) -> bool {
        self.samples & 1 != 0
    }

    /// Tells whether there is proof.
    pub fn follow(&mut self, facts: &Facts) -> bool {
        let faults = facts.seen.status.faults;
        let Some(voltage) = facts.voltage else {
            if facts.lacks_voltage() {
                self.samples = 0;
            }
            // The chip's threshold follows a lowered charge voltage, so alone it counts only where there is no reading.
            return facts.lacks_voltage() && faults.intersects(Faults::BATTERY_OVER_VOLTAGE);
        };
        let is_over = voltage.now_uv > threshold_uv(facts);
        self.samples = if voltage.is_fresh { self.samples << 1 } else { self.samples } & !1 | u8::from(is_over);

        let chip_agrees = faults.intersects(Faults::BATTERY_OVER_VOLTAGE | Faults::BATTERY);
        let recurs = self.samples.count_ones() >= RECURRENCES && voltage.low_uv() > facts.top_uv() - NEAR_UV;
        is_over && (chip_agrees || self.samples & 0b10 != 0 || recurs)
    }
}

/// An ADC at the end of its range says no more than that the cell is at least there, which is then taken as too high.
fn threshold_uv(facts: &Facts) -> i32 {
    let end_uv = facts.abilities.highest_reading_uv.filter(|&uv| uv > facts.config.charge_voltage_uv);
    match (end_uv, facts.seen.voltage_uv.value()) {
        (Some(end_uv), Some(uv)) if uv == end_uv => facts.config.over_uv().min(end_uv - 1),
        _ => facts.config.over_uv(),
    }
}

//! Turns the gauge's samples into counted charge and readings.

use super::reading::{Gatherer, Reading};
use crate::gauge::fixed::Fixed;
use crate::gauge::model::{charge, from_uv};
use crate::gauge::window::LONGEST_MS;
use crate::gauge::Lesson;

#[derive(Clone, Debug, Default)]
pub struct Intake {
    gatherer: Gatherer,
    /// The rate that was last counted.
    counted: Fixed,
    temperature_mdegc: Option<i32>,
}

impl Intake {
    pub fn temperature_mdegc(&self) -> i32 {
        self.temperature_mdegc.unwrap_or(25_000)
    }

    /// Gives the charge that moved, and a reading if one is due. The last current stands in for a missing one.
    pub fn take(&mut self, lesson: &Lesson) -> (Fixed, Option<Reading>) {
        let (sample, config) = (&lesson.sample, &lesson.config);
        let elapsed_ms = if lesson.resumed { 0 } else { sample.elapsed_ms.min(LONGEST_MS) };
        if sample.current_ua.is_some() {
            self.counted = config.rate_of(lesson.counted_current_ua);
        }
        if let Some(mdegc) = sample.temperature_mdegc {
            // A cell warms and cools slowly, by up to 2 °C in a minute.
            let (known, reach) = (self.temperature_mdegc.unwrap_or(mdegc), (elapsed_ms / 32) as i32);
            self.temperature_mdegc = Some(mdegc.max(known - reach).min(known + reach));
        }
        self.gatherer.advance(elapsed_ms, self.counted);
        let believed_ua = sample.current_ua.filter(|_| !lesson.doubted);
        let reading =
            believed_ua.and_then(|ua| self.gatherer.add(elapsed_ms, from_uv(sample.voltage_uv), config.rate_of(ua)));
        (charge(self.counted, elapsed_ms), reading)
    }
}

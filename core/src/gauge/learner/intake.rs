//! Turns the gauge's samples into counted charge and readings.

use super::reading::{Gatherer, Reading};
use crate::gauge::fixed::{fixed, Fixed};
use crate::gauge::model::{charge, from_uv};
use crate::gauge::Lesson;

/// The arithmetic takes time as an `i32`. This is 24 days.
const LONGEST_MS: u32 = 0x7f00_0000;

#[derive(Clone, Debug, Default)]
pub struct Intake {
    gatherer: Gatherer,
    /// The last rate that was believed, and the voltage with it.
    rate: Fixed,
    voltage: Fixed,
    /// The last sample's current was not believed.
    was_spike: bool,
    temperature_mdegc: Option<i32>,
}

impl Intake {
    pub fn temperature_mdegc(&self) -> i32 {
        self.temperature_mdegc.unwrap_or(25_000)
    }

    /// Gives the charge that moved, and a reading if one is due. The last believed current stands in for any other.
    pub fn take(&mut self, lesson: &Lesson) -> (Fixed, Option<Reading>) {
        let (sample, config) = (&lesson.sample, &lesson.config);
        let rate_of = |current_ua| Fixed::ratio(current_ua, config.capacity_uah);
        let elapsed_ms = if lesson.resumed { 0 } else { sample.elapsed_ms.min(LONGEST_MS) };
        let is_believed = sample.current_ua.is_some_and(|ua| self.believe(rate_of(ua), from_uv(sample.voltage_uv)));
        if let Some(mdegc) = sample.temperature_mdegc {
            // A cell warms and cools slowly, by up to 2 °C in a minute.
            let (known, reach) = (self.temperature_mdegc.unwrap_or(mdegc), (elapsed_ms / 32) as i32);
            self.temperature_mdegc = Some(mdegc.max(known - reach).min(known + reach));
        }
        let counted = if sample.slept { rate_of(-config.sleep_current_ua) } else { self.rate };
        self.gatherer.advance(elapsed_ms, counted);
        let reading =
            if is_believed && !lesson.doubted { self.gatherer.add(elapsed_ms, self.voltage, self.rate) } else { None };
        (charge(counted, elapsed_ms), reading)
    }

    /// Takes a sample unless its current alone has leapt, which no cell allows. Two in a row are no spike.
    fn believe(&mut self, rate: Fixed, voltage: Fixed) -> bool {
        let leap = rate.abs() - self.rate.abs();
        let is_unfelt = (voltage - self.voltage).abs() < leap * fixed!(0.01);
        self.was_spike = !self.was_spike && leap > fixed!(2.0) && is_unfelt;
        if !self.was_spike {
            (self.rate, self.voltage) = (rate, voltage);
        }
        !self.was_spike
    }
}

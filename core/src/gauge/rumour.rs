//! One sample may move the level far, but only until the next says otherwise.

use super::cell::Cell;
use super::filter::State::{Bias, Soc};
use super::fixed::{fixed, Fixed};
use super::input::ChargerState;
use super::intake::Before;
use super::window::{Source, Window};

/// What is kept of a sample, to compare the next with.
pub struct Reading {
    /// The voltage, less the instant drop of a measured current.
    pub inner_voltage: Fixed,
    pub rate: Fixed,
    pub cdegc: i16,
}

/// The level as it was before a sample that moved it far.
#[derive(Clone, Debug)]
pub struct Rumour {
    /// The voltage that would have left it there.
    pub expected_voltage: Fixed,
    soc: Fixed,
    soc_variance: Fixed,
    bias: Fixed,
    shown: Fixed,
}

impl Rumour {
    pub fn note(cell: &Cell, expected_voltage: Fixed) -> Self {
        let filter = &cell.estimator.filter;
        Self {
            expected_voltage,
            soc: filter.value(Soc),
            soc_variance: filter.variance(Soc),
            bias: filter.value(Bias),
            shown: cell.display.shown,
        }
    }

    /// Whether the next reading sides with the old level, and not with the one that moved it.
    pub fn is_denied(&self, rumoured: &Reading, next: &Reading) -> bool {
        (next.inner_voltage - self.expected_voltage).abs() < (next.inner_voltage - rumoured.inner_voltage).abs()
    }

    pub fn undo(&self, cell: &mut Cell) {
        let filter = &mut cell.estimator.filter;
        filter.assume(Soc, self.soc, self.soc_variance);
        filter.assume(Bias, self.bias, filter.variance(Bias));
        cell.display.shown = self.shown;
    }
}

/// Whether a reading soon after the start differs from the `last` in a way that no change of the load explains.
pub fn is_false_start(last: &Reading, now: &Reading, interval: &Window, before: &Before) -> bool {
    let (step, change) = (now.inner_voltage - last.inner_voltage, now.rate - last.rate);
    let is_light = last.rate.abs().max(now.rate.abs()) < fixed!(0.25);
    let was_dead = last.inner_voltage + before.resistance * last.rate < fixed!(1.8);
    let voltage_differs = match interval.source {
        _ if was_dead => step.abs() > fixed!(0.25),
        Source::Measured if change.abs() > fixed!(0.5) => (step + before.resistance * change).abs() < fixed!(0.01),
        Source::Measured => is_light && change.abs() < fixed!(0.05) && step.abs() > fixed!(0.05),
        // The charger may have run at its own default current until now.
        _ if before.charger == ChargerState::Charging => last.rate > Fixed::ZERO && step.abs() > fixed!(0.03),
        // A higher voltage is nearer to rest, and a lower one may be a load.
        _ => step > fixed!(0.05) || -step > fixed!(0.1) + before.resistance * fixed!(3.0),
    };
    let temperature_differs = is_light && last.cdegc.abs_diff(now.cdegc) > 2000;
    interval.elapsed_ms <= 60_000 && (voltage_differs || temperature_differs)
}

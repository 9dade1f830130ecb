//! One sample may move the level far, but only until the next says otherwise.

use super::cell::Cell;
use super::filter::State::{Bias, Soc};
use super::fixed::Fixed;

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

    /// Whether the next voltage sides with the old level, and not with the `rumoured` voltage.
    pub fn is_denied(&self, rumoured: Fixed, next: Fixed) -> bool {
        (next - self.expected_voltage).abs() < (next - rumoured).abs()
    }

    pub fn undo(&self, cell: &mut Cell) {
        let filter = &mut cell.estimator.filter;
        filter.assume(Soc, self.soc, self.soc_variance);
        filter.assume(Bias, self.bias, filter.variance(Bias));
        cell.display.shown = self.shown;
    }
}

//! The usable range of the state of charge: from where the load meets the cut-off to where a charge ends.

use super::estimator::Estimator;
use super::fixed::{fixed, Fixed};
use super::input::Config;
use super::model::{from_uv, Condition, Model};
use super::plateau;
use super::usage::Usage;

/// The share of the capacity over which the end counts as near.
const NEAR: f64 = 0.125;
/// The knee is steeper than the tables can show, so this reserve builds up as it nears.
const RESERVE: Fixed = fixed!(0.0156);

#[derive(Clone, Debug, Default)]
pub struct Range {
    pub empty: Fixed,
    pub full: Fixed,
    /// The measured less the modelled voltage, lately.
    model_error: Fixed,
}

impl Range {
    pub fn find_empty(
        &mut self,
        model: &Model,
        config: &Config,
        estimator: &Estimator,
        usage: &Usage,
        residual: Fixed,
    ) {
        let resistance = estimator.resistance();
        let mean = usage.average_rate.within(-usage.load, -usage.load.half()) * resistance;
        let mut end = Condition { rate: -usage.load * resistance, ..Condition::steady(self.empty, mean) };
        // With the model's present error taken in, the range ends just as the real voltage reaches the cut-off.
        // That error does not last, so it counts only near the end.
        self.model_error.approach(residual, fixed!(0.25));
        let nearness = (Fixed::ONE - (estimator.soc() - self.empty) * fixed!(1.0 / NEAR)).share();
        let cutoff = from_uv(config.cutoff_voltage_uv) - self.model_error * nearness;
        self.empty = model.solve(&mut end, &Condition::ALONG_SOC, cutoff) + RESERVE * nearness;
    }

    pub fn find_full(&mut self, model: &Model, config: &Config) {
        let lowered = model.top_voltage() - from_uv(config.charge_voltage_uv);
        // Iron phosphate is full at any voltage above its plateau.
        let lowered = if model.is_flat() && from_uv(config.charge_voltage_uv) > plateau::FULL_VOLTAGE {
            Fixed::ZERO
        } else {
            lowered
        };
        let mut top = Condition::steady(Fixed::ONE, Fixed::ZERO);
        self.full = model.solve(&mut top, &Condition::ALONG_SOC, model.ocv(Fixed::ONE) - lowered);
    }

    /// The share of the range that `charge` is.
    pub fn share_of(&self, charge: Fixed) -> Fixed {
        charge.over((self.full - self.empty).max(fixed!(0.125)))
    }
}

//! What the gauge tells the caller.

use super::filter::{spread, SOC};
use super::fixed::{exactly, fixed, Fixed};
use super::model::{from_uv, Model};
use super::{ChargerState, Gauge, Phase};

/// The gauge's estimates. `_mpct` is thousandths of a percent, so 100,000 is 100 %.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The state of charge, whatever the load and temperature. It may be corrected in either direction.
    pub soc_mpct: i32,
    /// One standard deviation of the error in `soc_mpct`.
    pub soc_uncertainty_mpct: i32,
    /// The number to show: the share left of what is usable at this load and temperature.
    pub display_mpct: i32,
    /// What the cell can still give at this load and temperature: `display_mpct` of `full_uah`.
    pub remaining_uah: i32,
    /// What a complete charge gives at this load and temperature, down to the cut-off voltage.
    pub full_uah: i32,
    /// The learned charge from 0 to 100 % state of charge.
    pub capacity_uah: i32,
    /// `capacity_uah` as a share of the capacity when new, at most 100 %.
    pub health_mpct: i32,
    /// The charge drawn so far, in thousandths of the capacity when new.
    pub millicycles: u32,
    /// The last current, measured or else estimated. Positive charges the cell.
    pub current_ua: i32,
    /// The current, averaged over the last minutes of a discharge, or the last seconds of a charge.
    pub average_current_ua: i32,
    /// The time until the cut-off voltage at the average load, while discharging.
    pub time_to_empty_s: Option<u32>,
    /// The time until the charger terminates, while charging. Zero once it has.
    pub time_to_full_s: Option<u32>,
    /// Where the estimates started from.
    pub origin: Origin,
}

crate::constants::values! {
    /// Where a gauge's estimates started from.
    pub enum Origin: "ORIGIN" {
        /// From the first sample alone.
        Fresh = 0,
        /// From saved state.
        Restored = 1,
        /// From the first sample alone, because its voltage contradicted the saved state.
        Contradicted = 2,
    }
}

impl Gauge<'_> {
    /// The estimates, once there has been a sample.
    #[inline(always)]
    pub fn report(&self) -> Option<Report> {
        let (cell, new_uah) = (&self.cell, self.config.capacity_uah);
        if self.phase != Phase::Running {
            return None;
        }
        let health = Fixed::ONE.over(cell.estimator.gain());
        let capacity_uah = health.of(new_uah);
        let full_uah = (cell.full - cell.empty).share().of(capacity_uah);
        let to_empty = if cell.display.shown == Fixed::ZERO { Fixed::ZERO } else { cell.estimator.soc() - cell.empty };
        let discharging = !cell.charging && cell.average_rate < Fixed::ZERO && self.charger != ChargerState::Complete;
        Some(Report {
            soc_mpct: mpct(cell.estimator.soc()),
            soc_uncertainty_mpct: mpct(spread(cell.estimator.filter.0[SOC][SOC])),
            display_mpct: mpct(cell.display.shown),
            remaining_uah: cell.display.shown.of(full_uah),
            full_uah,
            capacity_uah,
            health_mpct: mpct(health),
            millicycles: fixed!(1000.0 / 4096.0).of(cell.drawn as i32) as u32,
            current_ua: self.rate.of(new_uah),
            average_current_ua: cell.average_rate.of(new_uah),
            time_to_empty_s: discharging.then(|| self.seconds_for(to_empty.of(3600))),
            time_to_full_s: match cell.complete || self.charger == ChargerState::Complete {
                true => (!discharging).then_some(0),
                false => (cell.charging && cell.average_rate > fixed!(0.004)).then(|| self.time_to_full_s()),
            },
            origin: self.origin,
        })
    }

    #[inline(always)]
    pub(crate) fn display_mpct(&self) -> Option<i32> {
        (self.phase == Phase::Running).then(|| mpct(self.cell.display.shown))
    }

    /// The constant current runs until what is left is what the taper adds. The taper is an exponential.
    fn time_to_full_s(&self) -> u32 {
        /// A fall of 1/32 takes this many time constants.
        const STEP: Fixed = exactly(0.031_75);
        let (cell, profile) = (&self.cell, self.model.profile);
        // The taper stretches with the resistance, and so in the cold.
        let cold = self.model.typical_resistance().over(Model::new(profile).typical_resistance());
        let stretch = cold * cell.estimator.resistance();
        let (mut rate, termination) = (cell.average_rate, self.rate_of(self.config.termination_current_ua));
        let taper_s = ((rate - termination).max(Fixed::ZERO) * stretch).of(profile.taper_charge_s.into());
        let held = from_uv(self.config.charge_voltage_uv) - self.window.voltage < fixed!(0.01);
        let steady_s = if held { 0 } else { (cell.full - cell.estimator.soc()).of(3600) - taper_s };
        let mut time_constants = Fixed::ZERO;
        while rate > termination {
            rate -= (rate >> 5) + Fixed(1);
            time_constants += STEP;
        }
        self.seconds_for(steady_s)
            + (time_constants * stretch.over(cell.estimator.gain())).of(profile.taper_time_s.into()) as u32
    }

    /// The time at the average rate for a charge that takes `at_1c_s` at 1C. It saturates at 34 years.
    #[inline(always)]
    fn seconds_for(&self, at_1c_s: i32) -> u32 {
        Fixed::ratio(at_1c_s.max(0), (self.cell.average_rate.abs() * self.cell.estimator.gain()).0).0 as u32
    }
}

#[inline(never)]
fn mpct(share: Fixed) -> i32 {
    share.share().of(100_000)
}

//! What the gauge tells the caller.

use super::filter::{spread, GAIN, RESISTANCE, SOC};
use super::fixed::{fixed, Fixed};
use super::model::Temperature;
use super::tracker::volts;
use super::{Gauge, Phase};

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
    /// The current, averaged over the last minutes.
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
    pub fn report(&self) -> Option<Report> {
        let cell = &self.cell;
        if cell.phase != Phase::Running {
            return None;
        }
        let filter = &cell.estimator.filter;
        let health = Fixed::ONE.over(filter.state[GAIN]);
        let capacity_uah = health.of(self.config.capacity_uah);
        let full_uah = cell.range.span().of(capacity_uah);
        Some(Report {
            soc_mpct: mpct(cell.estimator.soc),
            soc_uncertainty_mpct: mpct(spread(filter.covariance[SOC][SOC])),
            display_mpct: mpct(cell.display.shown),
            remaining_uah: cell.display.shown.of(full_uah),
            full_uah,
            capacity_uah,
            health_mpct: mpct(health.min(Fixed::ONE)),
            millicycles: const { fixed(1000.0 / 4096.0) }.of(cell.drawn as i32) as u32,
            current_ua: cell.reading.rate.of(self.config.capacity_uah),
            average_current_ua: cell.average_rate.of(self.config.capacity_uah),
            time_to_empty_s: (!cell.charging && cell.average_rate < Fixed::ZERO).then(|| self.time_to_empty_s()),
            time_to_full_s: if cell.complete {
                Some(0)
            } else {
                (cell.charging && cell.average_rate > Fixed::ZERO).then(|| self.time_to_full_s())
            },
            origin: self.origin,
        })
    }

    fn time_to_empty_s(&self) -> u32 {
        let cell = &self.cell;
        self.seconds_for(if cell.display.shown == Fixed::ZERO {
            Fixed::ZERO
        } else {
            cell.estimator.soc - cell.range.empty
        })
    }

    /// The constant current runs until what is left is what the taper adds. The taper is an exponential.
    fn time_to_full_s(&self) -> u32 {
        let (cell, profile) = (&self.cell, self.profile);
        let state = &cell.estimator.filter.state;
        let (rate, termination) = (cell.average_rate, self.rate(self.config.termination_current_ua));
        // The taper stretches with the resistance, and so in the cold.
        let drop =
            |temperature| profile.point(const { fixed(0.8) }, temperature).drop(Fixed::ONE, Fixed::ONE, Fixed::ONE);
        let stretch = drop(cell.reading.temperature).over(drop(Temperature::ROOM)) * state[RESISTANCE];
        let taper_charge = Fixed::ratio(profile.taper_charge_s.into(), 3600) * (rate - termination).max(Fixed::ZERO);
        let left = cell.range.full - cell.estimator.soc;
        let tapering = volts(self.config.charge_voltage_uv) - cell.reading.voltage < const { fixed(0.01) };
        let steady_s = if tapering { 0 } else { self.seconds_for(left - taper_charge * stretch) };
        let halvings =
            rate.half().half().over(termination).max(const { fixed(0.25) }).min(const { fixed(30.0) }).times(4).log2();
        let taper = halvings * const { fixed(core::f64::consts::LN_2) } * stretch.over(state[GAIN]);
        steady_s + taper.of(profile.taper_time_s.into()) as u32
    }

    /// The time that the average rate takes to move the state of charge by this much.
    #[inline(never)]
    fn seconds_for(&self, soc: Fixed) -> u32 {
        let rate = (self.cell.average_rate.abs() * self.cell.estimator.filter.state[GAIN]).0 as u32;
        let (mut soc, mut rate) = (soc.max(Fixed::ZERO).0, rate.max(1));
        // A quotient saturates at 32 hours, and a light load lasts for years.
        let mut seconds = 3600;
        while soc as u32 / 16 > rate {
            if seconds < 1 << 25 {
                (rate, seconds) = (rate * 2, seconds * 2)
            } else {
                soc /= 2
            }
        }
        Fixed::ratio(soc, rate as i32).of(seconds) as u32
    }
}

#[inline(never)]
fn mpct(share: Fixed) -> i32 {
    share.of(100_000)
}

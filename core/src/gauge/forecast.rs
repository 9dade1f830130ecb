//! Turns what is known of the cell into a report.

use super::cell::{Cell, Charge};
use super::fixed::{fixed, Fixed};
use super::model::{from_uv, Model};
use super::profile::Profile;
use super::report::Report;
use super::tracker::Tracker;

pub fn mpct(share: Fixed) -> i32 {
    share.share().of(100_000)
}

pub fn report(tracker: &Tracker, profile: &Profile) -> Report {
    let (cell, new_uah) = (&tracker.cell, tracker.config.capacity_uah);
    let Cell { estimator, usage, range, .. } = cell;
    let (shown, is_held_full) = (tracker.shown(), tracker.is_held_full());
    let health = Fixed::ONE.over(estimator.gain());
    let capacity_uah = health.of(new_uah);
    let full_uah = (range.full - range.empty).share().of(capacity_uah);
    let to_empty = if shown == Fixed::ZERO { Fixed::ZERO } else { estimator.soc() - range.empty };
    let discharging = !usage.charging && usage.average_rate < Fixed::ZERO && !is_held_full;
    Report {
        soc_mpct: mpct(estimator.soc()),
        soc_uncertainty_mpct: mpct(estimator.soc_spread()),
        display_mpct: mpct(shown),
        remaining_uah: shown.of(full_uah),
        full_uah,
        capacity_uah,
        health_mpct: mpct(health),
        millicycles: usage.millicycles(),
        current_ua: tracker.intake.rate.of(new_uah),
        average_current_ua: usage.average_rate.of(new_uah),
        time_to_empty_s: discharging.then(|| seconds_for(cell, to_empty.of(3600))),
        time_to_full_s: if cell.charge == Charge::Complete || is_held_full {
            (!discharging).then_some(0)
        } else {
            (usage.charging && usage.average_rate > fixed!(0.004)).then(|| time_to_full_s(tracker, profile))
        },
        origin: tracker.origin,
    }
}

/// The constant current runs until what is left is what the taper adds. The taper is an exponential.
fn time_to_full_s(tracker: &Tracker, profile: &Profile) -> u32 {
    /// A fall of 1/32 takes this many time constants.
    const STEP: Fixed = fixed!(0.031_75);
    let (cell, config) = (&tracker.cell, &tracker.config);
    // The taper stretches with the resistance, and so in the cold.
    let cold = tracker.model(profile).typical_resistance().over(Model::new(profile).typical_resistance());
    let stretch = cold * cell.estimator.resistance();
    let (mut rate, termination) = (cell.usage.average_rate, config.rate_of(config.termination_current_ua));
    let taper_s = ((rate - termination).max(Fixed::ZERO) * stretch).of(profile.taper_charge_s.into());
    let held = from_uv(config.charge_voltage_uv) - tracker.window.voltage < fixed!(0.01);
    let steady_s = if held { 0 } else { (cell.range.full - cell.estimator.soc()).of(3600) - taper_s };
    let mut time_constants = Fixed::ZERO;
    while rate > termination {
        rate -= Fixed(rate.0 / 32 + 1);
        time_constants += STEP;
    }
    seconds_for(cell, steady_s)
        + (time_constants * stretch.over(cell.estimator.gain())).of(profile.taper_time_s.into()) as u32
}

/// The time at the average rate for a charge that takes `at_1c_s` at 1C. It saturates at 34 years.
fn seconds_for(cell: &Cell, at_1c_s: i32) -> u32 {
    Fixed::ratio(at_1c_s.max(0), (cell.usage.average_rate.abs() * cell.estimator.gain()).0).0 as u32
}

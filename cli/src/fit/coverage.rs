//! Says how well the model fits each log, and what the logs left out.

use std::fmt::Write;

use cellkeeper_core::gauge::Profile;

use super::kind::Kind;
use super::limits::Limits;
use super::model::Model;
use super::track::{Anchor, Track};
use crate::log::Log;

/// A log that the model misses by more than this is not of the same cell, or not of this capacity.
const POOR_FIT_MV: f64 = 100.0;

#[derive(Clone, Copy)]
struct Extent(f64, f64);

impl Extent {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        values.fold(Self(f64::INFINITY, f64::NEG_INFINITY), |Self(low, high), value| {
            Self(low.min(value), high.max(value))
        })
    }
}

pub struct Coverage {
    soc: Extent,
    temperature_c: Extent,
    discharge: bool,
    dynamics: bool,
    rest_voltage: bool,
}

impl Coverage {
    pub fn of(tracks: &[Track]) -> Self {
        let seen = || tracks.iter().flat_map(Track::known);
        Self {
            soc: Extent::of(seen().map(|seen| seen.soc.clamp(0.0, 1.0))),
            temperature_c: Extent::of(seen().map(|seen| seen.temperature_c)),
            discharge: tracks.iter().any(|track| track.kind != Kind::Charge),
            dynamics: tracks.iter().any(|track| track.kind.shows_dynamics()),
            rest_voltage: tracks.iter().any(|track| track.kind.shows_rest_voltage()),
        }
    }

    /// Tells the gauge how far to trust the profile: less for all that the logs left out.
    pub fn store_errors(&self, profile: &mut Profile, anchored: bool) {
        let unless = |covered: bool, cost: f64| if covered { 0.0 } else { cost };
        let unseen = if anchored { 1.0 - (self.soc.1 - self.soc.0) } else { 1.0 };
        let ocv_mv = 8.0
            + unless(self.rest_voltage, 7.0)
            + unless(self.discharge, 10.0)
            + unless(self.temperature_c.1 > 5.0, 40.0)
            + 30.0 * (unseen - 0.1).max(0.0);
        let temperatures = self.temperature_c.1 - self.temperature_c.0 > 20.0;
        let resistance_pct = 5.0 + unless(self.dynamics, 15.0) + unless(temperatures, 10.0);
        profile.ocv_error_mv = (ocv_mv as u16).min(Profile::GENERIC.ocv_error_mv);
        profile.resistance_error_pct = resistance_pct as u16;
    }

    /// A line for each thing that the logs did not cover.
    pub fn gaps(&self, logs: &[Log], limits: &Limits) -> Vec<String> {
        let (Extent(emptiest, fullest), Extent(coldest, warmest)) = (self.soc, self.temperature_c);
        let thermometer = logs.iter().flat_map(|log| &log.rows).any(|row| row.temperature_c.is_some());
        let typical = "there the profile follows a typical cell";
        let gaps = [
            (emptiest > 0.05, format!("below {:.0} % charge: {typical}", 100.0 * emptiest)),
            (fullest < 0.95, format!("above {:.0} % charge: {typical}", 100.0 * fullest)),
            (!thermometer, "temperature: no log has one, so all are taken as 25 °C".into()),
            (coldest > -10.0, format!("below {coldest:.0} °C: the resistance rises as a typical cell's does")),
            (
                warmest < 20.0,
                format!("above {warmest:.0} °C: the rest voltages are less sure, so add a log at room temperature"),
            ),
            (!self.discharge, "a discharge: the rest voltages lean to the charging side".into()),
            (!self.rest_voltage, "a slow discharge or rests: the rest voltages are inferred from under load".into()),
            (!self.dynamics, "pulses or a varying load: the response to a change of load is a typical cell's".into()),
            (limits.tapers.is_empty(), "a constant-voltage charge: the time to full uses a typical taper".into()),
            (limits.cutoff_v.is_none(), "a discharge to the end: the cut-off voltage is the generic profile's".into()),
        ];
        gaps.into_iter().filter_map(|(missing, line)| missing.then_some(line)).collect()
    }
}

/// The weighted RMS of the voltage error.
fn error_mv<'t>(tracks: impl Iterator<Item = &'t Track<'t>>, model: &Model) -> f64 {
    let (squares, weights) = tracks.flat_map(Track::known).fold((0.0, 0.0), |(squares, weights), seen| {
        (squares + seen.weight * (seen.voltage_v - model.voltage_v(seen)).powi(2), weights + seen.weight)
    });
    1e3 * (squares / weights).sqrt()
}

/// A table with a line for each log, then the overall error.
pub fn quality(logs: &[Log], tracks: &[Track], model: &Model) -> String {
    let mut text = format!("{:<17} {:>11} {:>13} {:>9}  log\n", "kind", "charge, %", "temp., °C", "RMS, mV");
    for (index, log) in logs.iter().enumerate() {
        let own = || tracks.iter().filter(|track| track.run.log == index && track.known().next().is_some());
        let Some(longest) = own().max_by_key(|track| track.observations.len()) else {
            let has_current = log.rows.iter().any(|row| row.current_a.is_some());
            let reason = if has_current { "left out: no charge flows" } else { "left out: no current" };
            let _ = writeln!(text, "{reason:<53}  {}", log.name);
            continue;
        };
        let range = |value: fn(&super::model::Observation) -> f64| {
            let Extent(low, high) = Extent::of(own().flat_map(Track::known).map(value));
            format!("{} to {}", low.round() as i64, high.round() as i64)
        };
        let error_mv = error_mv(own(), model);
        let _ = writeln!(
            text,
            "{:<17} {:>11} {:>13} {error_mv:>9.1}  {}{}{}",
            longest.kind.name(),
            range(|seen| 100.0 * seen.soc.clamp(0.0, 1.0)),
            range(|seen| seen.temperature_c),
            log.name,
            if longest.anchor == Anchor::Voltage { " (placed by its voltage)" } else { "" },
            if error_mv > POOR_FIT_MV { " (fits poorly)" } else { "" },
        );
    }
    text + &format!("The model's voltage is within {:.1} mV RMS of the logs.\n", error_mv(tracks.iter(), model))
}

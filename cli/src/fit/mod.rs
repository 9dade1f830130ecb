//! Makes a cell profile: from logs, from a table of rest voltages, or from a capacity alone.

mod capacity;
mod coverage;
mod kind;
mod limits;
mod model;
mod regress;
mod run;
mod solve;
#[cfg(test)]
mod tests;
mod track;

use anyhow::{ensure, Context, Result};
use cellkeeper_core::gauge::Profile;

use crate::log::Log;
use crate::profile_file;
use capacity::Measured;
use coverage::Coverage;
use kind::Kind;
use limits::{Limits, Taper};
use model::{Model, Observation};
use run::{median, Run};
use track::{Anchor, Track};

const ROUNDS: usize = 8;
/// Logs that move less of the capacity than this would give a worse profile than the generic one.
const LEAST_SPAN: f64 = 0.05;

pub struct Fit {
    pub profile: Profile,
    /// For the user: how good the profile is, and what its sources did not cover. Whole lines.
    pub report: String,
    /// For each log, the model's voltage at each row. NaN marks a row that the fit left out.
    pub modelled_v: Vec<Vec<f64>>,
}

fn capacity_uah(capacity_mah: Option<f64>) -> Result<i32> {
    let capacity_mah = capacity_mah.context("without a log, the capacity is needed: give --capacity-mah")?;
    ensure!((1.0..=1e6).contains(&capacity_mah), "the capacity must be from 1 to 1000000 mAh, not {capacity_mah}");
    Ok((capacity_mah * 1e3).round() as i32)
}

/// Fits a profile to logs. With none, it is the generic profile. `progress` is told the share done.
pub fn from_logs(logs: &[Log], capacity_mah: Option<f64>, progress: &dyn Fn(f32)) -> Result<Fit> {
    if logs.is_empty() {
        let profile = Profile::generic(capacity_uah(capacity_mah)?);
        return Ok(Fit { profile, report: "This is the generic 4.2 V profile.\n".into(), modelled_v: Vec::new() });
    }
    let runs: Vec<Run> = logs.iter().enumerate().flat_map(|(index, log)| Run::all_in(log, index)).collect();
    ensure!(!runs.is_empty(), "no log has a current, and a fit needs one");
    let limits = Limits::of(&runs);
    let measured = capacity_mah.is_none().then(|| Measured::of(logs, &runs, &limits)).transpose()?;
    let mut profile =
        Profile::generic(checked_capacity(logs, &runs, capacity_mah.or(measured.as_ref().map(|found| found.mah)))?);
    let capacity_ah = f64::from(profile.capacity_uah) / 1e6;

    let generic = Model::of(&profile);
    let mut tracks: Vec<Track> = runs.iter().map(|run| Track::new(run, &limits, capacity_ah, &generic)).collect();
    tracks.retain(|track| track.kind != Kind::Rest);
    let anchored = tracks.iter().any(|track| track.anchor == Anchor::Full);
    let mut model = generic.clone();
    for round in 0..ROUNDS {
        // Runs that never touch full are placed by the model of the others, or else by the generic one.
        if round == if anchored { ROUNDS / 2 } else { 0 } {
            tracks.iter_mut().filter(|track| track.anchor == Anchor::Voltage).for_each(|track| track.locate(&model));
        }
        model = regress::improve(&model, &tracks, &generic)?;
        progress((round + 1) as f32 / ROUNDS as f32);
    }
    model.store(&mut profile);
    store_limits(&mut profile, &limits, &model);
    let coverage = Coverage::of(&tracks);
    coverage.store_errors(&mut profile, anchored);
    profile_file::check(&profile).context("the logs do not look like those of one lithium cell")?;

    let mut report = coverage::quality(logs, &tracks, &model);
    report += &format!(
        "Capacity {:.0} mAh ({}), charged to {:.2} V, cut off at {:.2} V.\n",
        capacity_ah * 1e3,
        if capacity_mah.is_some() { "as given" } else { "the most that a log moves" },
        f64::from(profile.charge_voltage_uv) / 1e6,
        f64::from(profile.cutoff_voltage_uv) / 1e6,
    );
    report.extend(measured.and_then(|measured| measured.warning));
    report.extend(coverage.gaps(logs, &limits).iter().map(|gap| format!("Not covered: {gap}.\n")));
    Ok(Fit { profile, report, modelled_v: modelled_v(logs, &tracks, &model) })
}

/// The capacity, checked against the charge that the logs move.
fn checked_capacity(logs: &[Log], runs: &[Run], capacity_mah: Option<f64>) -> Result<i32> {
    let capacity_uah = capacity_uah(capacity_mah)?;
    let capacity_mah = f64::from(capacity_uah) / 1e3;
    let legs = runs.iter().flat_map(|run| run.legs().into_iter().map(|leg| (leg.charge_ah.abs() * 1e3, run.log)));
    let (moved_mah, log) = legs.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    ensure!(
        (LEAST_SPAN..=1.5).contains(&(moved_mah / capacity_mah)),
        "{}: the longest charge or discharge moves {moved_mah:.1} mAh, which is too {} for a cell of {capacity_mah:.0} \
         mAh: check the capacity and the units of current and time",
        logs[log].name,
        if moved_mah > capacity_mah { "much" } else { "little" },
    );
    Ok(capacity_uah)
}

fn microvolts(volts: f64) -> i32 {
    (volts * 1e6).round() as i32
}

fn store_limits(profile: &mut Profile, limits: &Limits, model: &Model) {
    profile.charge_voltage_uv = microvolts(limits.charge_v);
    let cutoff_uv = limits.cutoff_v.map_or(profile.cutoff_voltage_uv, microvolts);
    profile.cutoff_voltage_uv = cutoff_uv.min(profile.charge_voltage_uv - 300_000).max(2_000_000);

    // The gauge stretches the taper by the resistance at 80 %, so the profile holds it for 25 °C.
    let drop_v = |temperature_c| {
        let rest =
            Observation { voltage_v: 0.0, temperature_c, soc: 0.8, drive: [0.0; 3], diffusion_rate: 0.0, weight: 0.0 };
        model.voltage_v(&Observation { drive: [1.0; 3], ..rest }) - model.voltage_v(&rest)
    };
    let stretch = |taper: &Taper| drop_v(taper.temperature_c) / drop_v(25.0);
    let store = |field: &mut u16, value: &dyn Fn(&Taper) -> f64| {
        *field = median(limits.tapers.iter().map(value)).map_or(*field, |value| value.round() as u16);
    };
    let capacity_ah = f64::from(profile.capacity_uah) / 1e6;
    store(&mut profile.termination_rate_mc, &|taper| (1e3 * taper.to_a / capacity_ah).clamp(10.0, 200.0));
    store(&mut profile.taper_charge_s, &|taper| {
        3600.0 * taper.charge_ah / (taper.from_a - taper.to_a) / stretch(taper)
    });
    store(&mut profile.taper_time_s, &|taper| taper.time_s / (taper.from_a / taper.to_a).ln() / stretch(taper));
}

fn modelled_v(logs: &[Log], tracks: &[Track], model: &Model) -> Vec<Vec<f64>> {
    let mut all: Vec<Vec<f64>> = logs.iter().map(|log| vec![f64::NAN; log.rows.len()]).collect();
    for track in tracks {
        let rows = all[track.run.log][track.run.first_row..].iter_mut().zip(&track.observations);
        rows.filter(|(_, seen)| !seen.soc.is_nan()).for_each(|(volts, seen)| *volts = model.voltage_v(seen));
    }
    all
}

/// The generic profile with the cell's own curve: pairs of state of charge (0 to 1) and rest voltage, in any order.
pub fn from_ocv_table(points: &[(f64, f64)], capacity_mah: Option<f64>) -> Result<Fit> {
    let capacity_uah = capacity_uah(capacity_mah)?;
    let mut points = points.to_vec();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by(|a, b| a.0 == b.0);
    ensure!(points.len() >= 2, "a table of rest voltages needs two points at least");
    let at_pct = |pct: i32| {
        let soc = f64::from(pct) / 100.0;
        let index = points[1..points.len() - 1].partition_point(|point| point.0 <= soc);
        let (low, high) = (points[index], points[index + 1]);
        (1e6 * (low.1 + (high.1 - low.1) * (soc - low.0) / (high.0 - low.0))).round() as i32
    };
    let profile = Profile::from_ocv_table(capacity_uah, &(0..=100).map(at_pct).collect::<Vec<_>>())
        .ok()
        .context("the rest voltages must rise by 0.3 V or more, within 1.5 to 4.8 V, and end above 2.3 V")?;
    profile_file::check(&profile)?;
    let report = format!(
        "The voltage curve is the table's, charged to {:.2} V and cut off at {:.2} V.\n\
         Not covered: the resistances and the charge taper are the generic profile's.\n",
        f64::from(profile.charge_voltage_uv) / 1e6,
        f64::from(profile.cutoff_voltage_uv) / 1e6,
    );
    Ok(Fit { profile, report, modelled_v: Vec::new() })
}

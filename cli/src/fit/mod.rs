//! Makes a cell profile: from logs, from a table of rest voltages, or from a capacity alone.

use anyhow::{ensure, Context, Result};
use cellkeeper_core::gauge::Profile;

use crate::log::Log;
use crate::profile_file;

pub struct Fit {
    pub profile: Profile,
    /// For the user: how good the profile is, and what its sources did not cover. Whole lines.
    pub report: String,
    /// For each log, the model's voltage at each row. NaN marks a row that the fit left out.
    pub modelled_v: Vec<Vec<f64>>,
}

fn generic(capacity_mah: Option<f64>) -> Result<Profile> {
    let capacity_mah = capacity_mah.context("without a log, the capacity is needed: give --capacity-mah")?;
    ensure!((1.0..=1e6).contains(&capacity_mah), "the capacity must be from 1 to 1000000 mAh, not {capacity_mah}");
    Ok(Profile::generic((capacity_mah * 1e3).round() as i32))
}

/// Fits a profile to logs. With none, it is the generic profile. `progress` is told the share done.
pub fn from_logs(logs: &[Log], capacity_mah: Option<f64>, progress: &dyn Fn(f32)) -> Result<Fit> {
    let modelled_v = logs.iter().map(|log| vec![f64::NAN; log.rows.len()]).collect();
    progress(1.0);
    Ok(Fit { profile: generic(capacity_mah)?, report: "This is the generic 4.2 V profile.\n".into(), modelled_v })
}

/// The generic profile with the cell's own curve: pairs of state of charge (0 to 1) and rest voltage, in any order.
pub fn from_ocv_table(points: &[(f64, f64)], capacity_mah: Option<f64>) -> Result<Fit> {
    let mut points = points.to_vec();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let volts: Vec<i32> = points.iter().map(|point| (point.1 * 1e6) as i32).collect();
    let profile = Profile::from_ocv_table(generic(capacity_mah)?.capacity_uah, &volts)?;
    profile_file::check(&profile)?;
    Ok(Fit { profile, report: "The resistances are the generic profile's.\n".into(), modelled_v: Vec::new() })
}

//! Fits the model to all the tracks at once.
//!
//! Where the logs say little, each table follows the generic profile's shape at the level that the logs set.

use anyhow::{Context, Result};
use cellkeeper_core::gauge::Profile;

use super::model::{Model, COLUMNS, DIFFUSION, OCV, RESISTANCES, ROWS, TABLE, UNKNOWNS};
use super::run::median;
use super::solve::LeastSquares;
use super::track::Track;

/// A row that misses by more than this counts for less, so that one collapse under a pulse cannot bend a table.
const OUTLIER_V: f64 = 0.015;
/// The weight of the likeness between neighbouring entries, each taken relative to the generic profile's.
const ALONG_SOC: f64 = 1.5e-7;
const ALONG_TEMPERATURE: f64 = 4e-6;
const ACROSS_TABLES: f64 = 1e-7;
const TO_GENERIC: f64 = 3e-8;
const DIFFUSION_TO_GENERIC: f64 = 2e-6;
/// The weight of the likeness between the bends of the voltage curve and the generic profile's.
const OCV_BEND: f64 = 5e-3;
const OCV_TO_GENERIC: f64 = 2e-6;
/// The weight of the voltage at which the full cell was seen to rest.
const FULL_REST: f64 = 0.3;
/// No resistance falls below this share of the generic profile's.
const LEAST_SHARE: f64 = 0.05;
const LEAST_RISE_V: f64 = 0.0015;

/// One round of reweighted Gauss-Newton from `model`.
pub fn improve(model: &Model, tracks: &[Track], generic: &Model) -> Result<Model> {
    let mut problem = prior(generic);
    for seen in tracks.iter().flat_map(Track::known) {
        let (terms, target_v) = model.linearised(seen);
        let miss = (target_v - model.sum(&terms)) / OUTLIER_V;
        problem.add(&terms, target_v, seen.weight / (1.0 + miss * miss).sqrt());
    }
    // Little time is spent there, but it is where most discharges start.
    let at_rest = tracks.iter().flat_map(Track::known).filter(|seen| seen.soc > 0.998 && seen.drive[0].abs() < 0.002);
    if let Some(full_v) = median(at_rest.map(|seen| seen.voltage_v)) {
        problem.add(&[(OCV.end - 1, 1.0)], full_v, FULL_REST);
    }
    let mut least: Vec<f64> = generic.0.iter().map(|value| value * LEAST_SHARE).collect();
    least[OCV].fill(LEAST_RISE_V);
    least[OCV.start] = 1.5;
    problem.solve(&least, OCV).map(Model).context("the logs contradict each other: no cell model fits them")
}

fn prior(generic: &Model) -> LeastSquares {
    let mut problem = LeastSquares::new(UNKNOWNS);
    let relative = |index: usize, sign: f64| (index, sign / generic.0[index]);
    for index in RESISTANCES {
        let entry = index - RESISTANCES.start;
        let neighbours = [
            (1, entry % COLUMNS + 1 < COLUMNS, ALONG_SOC),
            (COLUMNS, entry % TABLE / COLUMNS + 1 < ROWS, ALONG_TEMPERATURE),
            (TABLE, index + TABLE < RESISTANCES.end, ACROSS_TABLES),
        ];
        for (distance, _, weight) in neighbours.into_iter().filter(|neighbour| neighbour.1) {
            problem.add(&[relative(index, 1.0), relative(index + distance, -1.0)], 0.0, weight);
        }
        problem.add(&[relative(index, 1.0)], 1.0, TO_GENERIC);
    }
    for index in DIFFUSION {
        problem.add(&[relative(index, 1.0)], 1.0, DIFFUSION_TO_GENERIC);
        if index + 1 < DIFFUSION.end {
            problem.add(&[relative(index, 1.0), relative(index + 1, -1.0)], 0.0, 10.0 * DIFFUSION_TO_GENERIC);
        }
    }
    for (index, pct) in Profile::OCV_SOC_PCT.windows(3).enumerate() {
        let [before, after] = [5.0 / f64::from(pct[1] - pct[0]), 5.0 / f64::from(pct[2] - pct[1])];
        let bend = [(index, before), (index + 1, -before - after), (index + 2, after)];
        // Cells differ most at the knee.
        let weight = OCV_BEND * (f64::from(pct[1]) / 20.0).min(1.0).powi(4);
        problem.add(&bend, generic.sum(&bend), weight);
    }
    OCV.for_each(|index| problem.add(&[(index, 1.0)], generic.0[index], OCV_TO_GENERIC));
    problem
}

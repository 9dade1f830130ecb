//! Measures the capacity from the logs, and tells a whole discharge from a part of one.

use anyhow::{bail, Context, Result};

use super::limits::{knee_v, legs, Limits};
use super::run::{highest_v, lowest_v, Leg, Run, Step};
use crate::log::Log;

/// Below this charge voltage, a cell is iron phosphate.
const PHOSPHATE_BELOW_V: f64 = 3.8;
/// Cells that rest above these hold more than a few percent: iron phosphate, then the others.
const EMPTY_REST_V: [f64; 2] = [3.15, 3.55];
/// Cells that rest further than these below the charge voltage are some 10 % short of full.
const FULL_REST_BELOW_V: [f64; 2] = [0.35, 0.13];
/// At the knee, the voltage falls at least this many times as fast as in the middle of the discharge.
const KNEE_STEEPNESS: f64 = 2.0;
/// A colder cell reaches its cut-off with much of its charge left.
const COLD_BELOW_C: f64 = 10.0;
const LEAST_REST_S: f64 = 60.0;
/// A typical cell's drop under a current that would empty it in an hour.
const DROP_AT_1C_V: f64 = 0.1;

pub struct Measured {
    pub mah: f64,
    /// A whole line, if the cell may hold more.
    pub warning: Option<String>,
}

impl Measured {
    /// The largest charge that went between the top of the curve and its knee, by preference in a discharge.
    pub fn of(logs: &[Log], runs: &[Run], limits: &Limits) -> Result<Self> {
        let largest = |sign: f64, knee_v: f64| {
            let spans = |steps: &[Step]| highest_v(steps) > limits.charge_v - 0.3 && lowest_v(steps) < knee_v;
            let legs = legs(runs).filter(|(run, leg)| leg.charge_ah * sign > 0.0 && spans(run.of(leg)));
            legs.max_by(|a, b| a.1.charge_ah.abs().total_cmp(&b.1.charge_ah.abs()))
        };
        // An empty cell recovers some voltage before its charge begins.
        let (run, leg) = largest(-1.0, knee_v(limits.charge_v))
            .or_else(|| largest(1.0, knee_v(limits.charge_v) + 0.1))
            .context("no log runs between full and empty, so give --capacity-mah")?;
        let (mah, name) = (leg.charge_ah.abs() * 1e3, &logs[run.log].name);
        let family = usize::from(limits.charge_v >= PHOSPHATE_BELOW_V);
        let doubt = if leg.charge_ah > 0.0 {
            (!limits.ends_full(run.of(&leg), mah / 1e3)).then(|| "the charge ends before its current has faded".into())
        } else {
            let (rest_v, has_knee) = (rest_after_v(run, &leg), has_knee(run.of(&leg), leg.charge_ah));
            let start_v = rest_before_v(run.of(&leg), mah / 1e3);
            let warmest_c = run.of(&leg).iter().map(|step| step.temperature_c).fold(f64::MIN, f64::max);
            match rest_v.filter(|&rest_v| rest_v > EMPTY_REST_V[family]) {
                Some(rest_v) if !has_knee => bail!(
                    "{name}: after {mah:.0} mAh the cell still rests at {rest_v:.2} V, so it is not empty; \
                     give --capacity-mah"
                ),
                Some(rest_v) => Some(format!("the cell rests at {rest_v:.2} V after the discharge")),
                None if !has_knee && rest_v.is_none() => {
                    Some("the discharge stops before the voltage falls away".into())
                }
                None if warmest_c < COLD_BELOW_C => Some(format!("the cell gets no warmer than {warmest_c:.0} °C")),
                None => (start_v < limits.charge_v - FULL_REST_BELOW_V[family])
                    .then(|| format!("the discharge starts from about {start_v:.2} V at rest")),
            }
        };
        let warning =
            |doubt| format!("Warning: in {name} {doubt}, so the cell may hold more; if so, give --capacity-mah.\n");
        Ok(Self { mah, warning: doubt.map(warning) })
    }
}

fn is_resting(step: &Step, capacity_ah: f64) -> bool {
    step.current_a.abs() < 0.02 * capacity_ah
}

/// The voltage to which the cell recovers after a discharge, if it gets a rest.
fn rest_after_v(run: &Run, leg: &Leg) -> Option<f64> {
    let capacity_ah = leg.charge_ah.abs();
    let last_load = leg.steps.clone().rfind(|&index| run.steps[index].current_a <= -0.02 * capacity_ah)?;
    let rest = run.steps[last_load + 1..].iter().take_while(|step| is_resting(step, capacity_ah));
    let is_long = rest.clone().map(|step| step.elapsed_s).sum::<f64>() >= LEAST_REST_S;
    rest.last().map(|step| step.voltage_v).filter(|_| is_long)
}

/// The highest rest voltage that the first steps of a discharge suggest.
fn rest_before_v(steps: &[Step], capacity_ah: f64) -> f64 {
    let early = steps.iter().take_while(|step| steps[0].charge_ah - step.charge_ah < 0.01 * capacity_ah);
    early.map(|step| step.voltage_v - DROP_AT_1C_V * step.current_a.min(0.0) / capacity_ah).fold(0.0, f64::max)
}

/// Whether the lowest voltage so far falls much faster at the end of the discharge than in its middle.
fn has_knee(steps: &[Step], charge_ah: f64) -> bool {
    let low_v = |share: f64| {
        let is_before = |step: &&Step| (step.charge_ah - steps[0].charge_ah) / charge_ah <= share;
        steps.iter().take_while(is_before).map(|step| step.voltage_v).fold(f64::INFINITY, f64::min)
    };
    (low_v(0.9) - lowest_v(steps)) / 0.1 > KNEE_STEEPNESS * (low_v(0.25) - low_v(0.75)) / 0.5
}

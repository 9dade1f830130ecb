//! Finds the charge voltage, the cut-off and the constant-voltage taper in the logs.

use super::run::{highest_v, lowest_v, median, Leg, Run, Step};

/// A voltage this near to a charger's is being held by it.
const HELD_V: f64 = 0.01;
/// A discharge that gets this far below the charge voltage has reached the knee of the curve.
const KNEE_BELOW_V: f64 = 0.85;

/// The constant-voltage end of a charge.
#[derive(Clone, Copy, Debug)]
pub struct Taper {
    pub voltage_v: f64,
    pub from_a: f64,
    pub to_a: f64,
    pub time_s: f64,
    pub charge_ah: f64,
    pub temperature_c: f64,
}

impl Taper {
    fn of(steps: &[Step]) -> Option<Self> {
        let charging = || steps.iter().filter(|step| step.current_a > 0.0);
        let top_v = median(charging().map(|step| step.voltage_v).filter({
            let highest_v = highest_v(steps);
            move |&volts| volts > highest_v - 2.0 * HELD_V
        }))?;
        let start = steps.iter().position(|step| step.voltage_v > top_v - HELD_V / 2.0)?;
        let from_a = steps[start.saturating_sub(1)].current_a.max(steps[start].current_a);
        // The first rows of a rest can still be near the voltage, with a trace of current.
        let held: Vec<&Step> = steps[start + 1..]
            .iter()
            .filter(|step| step.voltage_v > top_v - HELD_V / 2.0 && step.current_a > 0.01 * from_a)
            .collect();
        let last = held.last()?;
        (from_a > 2.0 * last.current_a).then(|| Self {
            voltage_v: top_v,
            from_a,
            to_a: last.current_a,
            time_s: held.iter().map(|step| step.elapsed_s).sum(),
            charge_ah: held.iter().map(|step| step.current_a * step.elapsed_s / 3600.0).sum(),
            temperature_c: last.temperature_c,
        })
    }
}

pub struct Limits {
    pub charge_v: f64,
    /// The tapers at `charge_v`.
    pub tapers: Vec<Taper>,
    /// Where the discharges end, if any gets to the knee.
    pub cutoff_v: Option<f64>,
}

pub fn legs(runs: &[Run]) -> impl Iterator<Item = (&Run, Leg)> {
    runs.iter().flat_map(|run| run.legs().into_iter().map(move |leg| (run, leg)))
}

impl Limits {
    pub fn of(runs: &[Run]) -> Self {
        let charges = legs(runs).filter(|(_, leg)| leg.charge_ah > 0.0);
        let mut tapers: Vec<Taper> = charges.filter_map(|(run, leg)| Taper::of(run.of(&leg))).collect();
        let held_v = tapers.iter().map(|taper| taper.voltage_v).reduce(f64::max);
        tapers.retain(|taper| held_v.is_some_and(|held_v| taper.voltage_v > held_v - 0.03));
        let top_v = runs.iter().map(|run| highest_v(&run.steps)).fold(0.0, f64::max);
        let discharges = legs(runs).filter(|(_, leg)| leg.charge_ah < 0.0);
        let lowest: Vec<f64> = discharges.map(|(run, leg)| lowest_v(run.of(&leg))).collect();
        let bottom_v = lowest.iter().copied().fold(top_v, f64::min);
        // Logs that stay under 3.7 V and run below 2.8 V are taken for an iron phosphate cell.
        let charge_v = match median(tapers.iter().map(|taper| taper.voltage_v)) {
            Some(held_v) if held_v > top_v - 0.1 => (held_v * 100.0).round() / 100.0,
            _ if top_v > 4.23 || top_v < 3.7 && bottom_v < 2.8 => (top_v * 20.0 - 0.2).ceil() / 20.0,
            _ => 4.2,
        };
        tapers.retain(|taper| taper.voltage_v > charge_v - 0.03);
        // A pulse may undershoot the cut-off.
        let cutoff_v = median(lowest.into_iter().filter(|&volts| volts < bottom_v + 0.1))
            .filter(|&volts| volts < knee_v(charge_v))
            .map(|volts| (volts * 20.0).round() / 20.0);
        Self { charge_v, tapers, cutoff_v }
    }

    /// Whether a charge ends with the cell full.
    pub fn ends_full(&self, steps: &[Step], capacity_ah: f64) -> bool {
        let last_held =
            steps.iter().rfind(|step| step.current_a > 0.0 && step.voltage_v > self.charge_v - 2.0 * HELD_V);
        last_held.is_some_and(|step| step.current_a < capacity_ah / 7.0)
    }
}

pub fn knee_v(charge_v: f64) -> f64 {
    (charge_v - KNEE_BELOW_V).clamp(3.05, 3.35).min(charge_v - 0.3)
}

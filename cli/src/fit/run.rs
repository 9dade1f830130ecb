//! Cuts a log into unbroken runs, and a run into its charges and discharges.

use std::ops::Range;

use crate::log::Log;

/// A pause in the rows this long, with a different current after it, means that the logger was off.
const BREAK_S: f64 = 1800.0;
const ROOM_C: f64 = 25.0;

/// A row with nothing missing.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub elapsed_s: f64,
    pub voltage_v: f64,
    pub current_a: f64,
    pub temperature_c: f64,
    /// The net charge since the run began, counted from the current.
    pub charge_ah: f64,
}

/// A stretch in which the charge goes one way, apart from small reversals. It shares its ends with its neighbours.
#[derive(Clone, Debug)]
pub struct Leg {
    pub steps: Range<usize>,
    pub charge_ah: f64,
}

pub struct Run {
    pub log: usize,
    pub first_row: usize,
    pub steps: Vec<Step>,
}

impl Run {
    /// The runs of a log. A row without a current or a temperature keeps the last one.
    pub fn all_in(log: &Log, index: usize) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        let Some(first_row) = log.rows.iter().position(|row| row.current_a.is_some()) else { return runs };
        let temperature_c = log.rows.iter().find_map(|row| row.temperature_c).unwrap_or(ROOM_C);
        let mut last = Step { elapsed_s: 0.0, voltage_v: 0.0, current_a: 0.0, temperature_c, charge_ah: 0.0 };
        for (number, row) in log.rows.iter().enumerate().skip(first_row) {
            let elapsed_s = if number == first_row { 0.0 } else { row.time_s - log.rows[number - 1].time_s };
            let current_a = row.current_a.unwrap_or(last.current_a);
            let changed = (current_a - last.current_a).abs() > 0.5 * current_a.abs() && current_a != 0.0;
            let broken = number == first_row || elapsed_s > BREAK_S.max(10.0 * last.elapsed_s) && changed;
            if broken {
                runs.push(Self { log: index, first_row: number, steps: Vec::new() });
            }
            last = Step {
                elapsed_s: if broken { 0.0 } else { elapsed_s },
                voltage_v: row.voltage_v,
                current_a,
                temperature_c: row.temperature_c.unwrap_or(last.temperature_c),
                charge_ah: if broken { 0.0 } else { last.charge_ah + current_a * elapsed_s / 3600.0 },
            };
            runs.last_mut().into_iter().for_each(|run| run.steps.push(last));
        }
        runs
    }

    /// The distance between the fullest and the emptiest moment.
    pub fn span_ah(&self) -> f64 {
        let charges = || self.steps.iter().map(|step| step.charge_ah);
        charges().fold(0.0, f64::max) - charges().fold(0.0, f64::min)
    }

    /// The legs, in order. They cover the run.
    pub fn legs(&self) -> Vec<Leg> {
        let reversal_ah = 0.05 * self.span_ah();
        let charge_ah = |index: usize| self.steps[index].charge_ah;
        let leg = |from: usize, to: usize| Leg { steps: from..to + 1, charge_ah: charge_ah(to) - charge_ah(from) };
        let mut legs = Vec::new();
        let (mut start, mut extreme, mut direction) = (0, 0, 0.0);
        for index in 0..self.steps.len() {
            let beyond = charge_ah(index) - charge_ah(extreme);
            if direction == 0.0 {
                if beyond.abs() > reversal_ah {
                    (extreme, direction) = (index, beyond.signum());
                }
            } else if beyond * direction >= 0.0 {
                extreme = index;
            } else if beyond.abs() > reversal_ah {
                legs.push(leg(start, extreme));
                (start, extreme, direction) = (extreme, index, -direction);
            }
        }
        legs.push(leg(start, self.steps.len() - 1));
        legs
    }

    pub fn of(&self, leg: &Leg) -> &[Step] {
        &self.steps[leg.steps.clone()]
    }
}

pub fn lowest_v(steps: &[Step]) -> f64 {
    steps.iter().map(|step| step.voltage_v).fold(f64::INFINITY, f64::min)
}

pub fn highest_v(steps: &[Step]) -> f64 {
    steps.iter().map(|step| step.voltage_v).fold(0.0, f64::max)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

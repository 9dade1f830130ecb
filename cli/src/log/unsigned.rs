//! Finds from the voltage where a current that was logged without a sign charges, and where it discharges.
//!
//! Each row has two readings, charge and discharge. Viterbi's method finds the sequence that explains the voltage best:
//! it jumps with each step of the signed current, and drifts the way that the charge goes. With two states, the past
//! is settled whenever both best sequences come from the same one, so only the turns need to be kept.

use super::row::Row;

/// All costs are in volts of unexplained change.
const TURN_COST_V: f64 = 0.015;
/// The resistance is only roughly known, so no jump rules a turn out.
const DEAREST_TURN_V: f64 = 0.1;
/// Drift counts for less than a jump, since a cell also drifts as it recovers or warms up.
const DRIFT_WEIGHT: f64 = 0.25;
/// The drop to assume until a step has shown the resistance.
const TYPICAL_DROP_V: f64 = 0.06;
const RECOVERY_S: f64 = 600.0;
/// A stretch that moves the voltage this far in its own direction, over this many rows, is beyond doubt.
const CLEAR_DRIFT_V: f64 = 0.05;
const CLEAR_ROWS: u64 = 10;
/// Shares of all the charge that flows.
const LEAST_SHARE: f64 = 0.02;
const DOUBTFUL_SHARE: f64 = 0.05;
/// Brief turns show in the jumps alone. These are the shares of the voltage's changes that they leave unexplained.
const LEFT_IF_CERTAIN: f64 = 0.66;
const LEFT_IF_LIKELY: f64 = 0.9;
/// A sensor's offset gives a resting cell a trace of the other sign.
const OFFSET_SHARE: f64 = 0.02;
const LARGEST_OFFSET_A: f64 = 0.1;
const MAX_STRETCHES: usize = 100_000;

/// Rows whose current flows one way.
#[derive(Clone, Copy, Default)]
struct Stretch {
    first_row: u64,
    /// 1 for charge and -1 for discharge.
    sign: f64,
    rows: u64,
    charge_as: f64,
    drift_v: f64,
}

/// The signs for a current that has none.
#[derive(Clone)]
pub struct Turns {
    /// Each sign with its first row, in order.
    signs: Vec<(u64, f64)>,
    /// Whether much of the charge flows in stretches so short that some will have the wrong sign.
    pub are_brief: bool,
}

impl Turns {
    pub fn sign_at(&self, row: u64) -> f64 {
        self.signs[self.signs.partition_point(|&(first_row, _)| first_row <= row).saturating_sub(1)].1
    }

    pub fn count(&self) -> usize {
        self.signs.len() - 1
    }
}

pub enum Finding {
    /// The current has a sign, or flows one way only.
    Nothing,
    Turns(Turns),
    /// It flows both ways, but its turns cannot be followed.
    Tangled,
    /// It may flow both ways, or the voltage may have been sampled at other moments than the current.
    Doubt,
}

/// The ratio of the voltage's jumps to the current's steps.
#[derive(Default)]
struct Jumps {
    volts: f64,
    amperes: f64,
}

#[derive(Default)]
pub struct TurnFinder {
    previous: Option<Row>,
    /// The peak and the charge of the positive and of the negative readings.
    sides: [(f64, f64); 2],
    /// At the ends of rests, where no turn can hide in the step, and elsewhere.
    jumps: [Jumps; 2],
    recent_a: f64,
    /// By how much the best sequence that ends in charge is dearer than the best that ends in discharge.
    charge_cost_v: f64,
    /// What the best sequence leaves unexplained, then what charge alone and discharge alone do.
    costs_v: [f64; 3],
    unsettled: Stretch,
    settled: Vec<Stretch>,
}

impl TurnFinder {
    /// `number` counts all rows, also those without a current, which are not given.
    pub fn add(&mut self, number: u64, row: &Row) {
        let Some(previous) = self.previous.replace(*row) else { return };
        let (signed_a, elapsed_s) = (row.current_a.unwrap_or(0.0), row.time_s - previous.time_s);
        let (now_a, before_a) = (signed_a.abs(), previous.current_a.unwrap_or(0.0).abs());
        let side = &mut self.sides[usize::from(signed_a < 0.0)];
        *side = (side.0.max(now_a), side.1 + now_a * elapsed_s);
        if self.sides.iter().all(|side| side.0 > LARGEST_OFFSET_A) {
            return;
        }
        let change_v = row.voltage_v - previous.voltage_v;
        let is_step = (now_a - before_a).abs() > 0.2 * now_a.max(before_a);
        let ohms = self.resistance(now_a, before_a, change_v.abs(), is_step);

        // After a heavier load the voltage recovers, whichever way the lighter current flows.
        self.recent_a = now_a.max(self.recent_a * RECOVERY_S / (RECOVERY_S + elapsed_s));
        let is_loaded = now_a > OFFSET_SHARE * self.peak_a().min(10.0 * self.recent_a);
        let drift_v = if is_step || !is_loaded { 0.0 } else { change_v * (now_a / self.recent_a).powi(2) };
        let unexplained = |from: f64, to: f64| (change_v - ohms * (to * now_a - from * before_a)).abs();
        let best_way_to = |to: f64| {
            let stay_v = unexplained(to, to);
            let turn_v = unexplained(-to, to).min(stay_v + DEAREST_TURN_V) + TURN_COST_V;
            let (stay_v, turn_v) = (stay_v + to * self.charge_cost_v / 2.0, turn_v - to * self.charge_cost_v / 2.0);
            (stay_v.min(turn_v) - to * DRIFT_WEIGHT * drift_v, if stay_v <= turn_v { to } else { -to })
        };
        let ((charge_v, charge_from), (discharge_v, discharge_from)) = (best_way_to(1.0), best_way_to(-1.0));
        self.charge_cost_v = charge_v - discharge_v;
        self.costs_v[0] += (charge_v + discharge_v) / 2.0;
        self.costs_v[1] += unexplained(1.0, 1.0) - DRIFT_WEIGHT * drift_v;
        self.costs_v[2] += unexplained(-1.0, -1.0) + DRIFT_WEIGHT * drift_v;
        if charge_from == discharge_from {
            self.settle(charge_from, number);
        }
        self.unsettled.rows += u64::from(is_loaded);
        self.unsettled.charge_as += now_a * elapsed_s;
        self.unsettled.drift_v += drift_v;
    }

    fn peak_a(&self) -> f64 {
        self.sides[0].0.max(self.sides[1].0)
    }

    fn resistance(&mut self, now_a: f64, before_a: f64, jump_v: f64, is_step: bool) -> f64 {
        let step_a = (now_a - before_a).abs();
        if is_step {
            // Weighted by the step, so that the noise of a resting sensor does not count.
            let jumps = &mut self.jumps[usize::from(now_a.min(before_a) > 0.05 * step_a)];
            jumps.volts += jump_v * step_a * step_a;
            jumps.amperes += step_a.powi(3);
        }
        let least_a = (0.2 * self.peak_a()).powi(3);
        let seen = self.jumps.iter().find(|jumps| jumps.amperes > least_a).map(|jumps| jumps.volts / jumps.amperes);
        seen.unwrap_or(TYPICAL_DROP_V / self.peak_a().max(1e-9))
    }

    fn settle(&mut self, sign: f64, next_row: u64) {
        let stretch = std::mem::replace(&mut self.unsettled, Stretch { first_row: next_row, ..Stretch::default() });
        let is_full = self.settled.len() == MAX_STRETCHES;
        match self.settled.last_mut() {
            Some(last) if last.sign == sign || is_full => {
                last.rows += stretch.rows;
                last.charge_as += stretch.charge_as;
                last.drift_v += stretch.drift_v;
            }
            _ => self.settled.push(Stretch { sign, ..stretch }),
        }
    }

    pub fn finish(mut self) -> Finding {
        self.settle(if self.charge_cost_v < 0.0 { 1.0 } else { -1.0 }, 0);
        let [(positive_a, positive_as), (negative_a, negative_as)] = self.sides;
        let total_as = positive_as + negative_as;
        let has_one_sign = positive_a.min(negative_a) <= LARGEST_OFFSET_A.min(OFFSET_SHARE * self.peak_a())
            && positive_as.min(negative_as) <= LEAST_SHARE * total_as;
        let share = |chosen: &dyn Fn(&Stretch) -> bool| {
            self.settled.iter().filter(|stretch| chosen(stretch)).map(|stretch| stretch.charge_as).sum::<f64>()
                / total_as
        };
        let is_clear = |stretch: &Stretch| stretch.rows >= CLEAR_ROWS && stretch.sign * stretch.drift_v > CLEAR_DRIFT_V;
        let flows = |sign: f64| share(&|stretch| stretch.sign == sign && is_clear(stretch)) > LEAST_SHARE;
        let is_clear = flows(1.0) && flows(-1.0);
        let has_few_turns = share(&|stretch| stretch.rows < CLEAR_ROWS) <= DOUBTFUL_SHARE;
        let lesser_share = share(&|stretch| stretch.sign > 0.0).min(share(&|stretch| stretch.sign < 0.0));
        let [with_turns_v, charge_v, discharge_v] = self.costs_v;
        let explains =
            |left: f64| lesser_share > LEAST_SHARE && with_turns_v.max(0.0) < left * charge_v.min(discharge_v);
        if !has_one_sign {
            Finding::Nothing
        } else if (is_clear && has_few_turns || explains(LEFT_IF_CERTAIN)) && self.settled.len() < MAX_STRETCHES {
            // A logger's very first voltage is often stale, so that row alone makes no turn.
            let stretches = self.settled.iter().skip(usize::from(self.settled[0].charge_as == 0.0));
            let signs = stretches.map(|stretch| (stretch.first_row, stretch.sign)).collect();
            Finding::Turns(Turns { signs, are_brief: !has_few_turns })
        } else if is_clear {
            Finding::Tangled
        } else if explains(LEFT_IF_LIKELY) {
            Finding::Doubt
        } else {
            Finding::Nothing
        }
    }
}

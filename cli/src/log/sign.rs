//! Tells from the voltage which sign of the current charges the cell, in constant memory.
//!
//! Three things show it, in this order of trust: the voltage jumps with each step of the current; a charger holds
//! the top voltage while its current fades; and under a steady current the voltage keeps moving one way.

use super::options::Positive;
use super::outline::{mean, Outline, Span};

/// The taper and the drift are judged on fewer spans than this.
const MAX_SPANS: usize = 128;
/// A smaller change of current may be the load following the voltage, as a resistor does.
const LEAST_STEP_SHARE: f64 = 0.2;
/// In standard errors. Noise alone stays far below it.
const STEP_SIGNIFICANCE: f64 = 7.0;
const HELD_WITHIN_V: f64 = 0.012;
const LEAST_CHARGE_VOLTAGE_V: f64 = 4.0;
const LEAST_DRIFT_V: f64 = 0.04;
/// More than a cell recovers under load by warming itself.
const FULL_SWING_V: f64 = 0.4;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Shown(Positive),
    /// The voltage both climbs and falls under currents of one sign.
    Unsigned,
    Unclear,
}

#[derive(Default)]
pub struct SignJudge {
    /// The last voltage and current.
    previous: Option<(f64, f64)>,
    rows: u64,
    /// Sums over the changes from row to row.
    step_products: f64,
    current_squares: f64,
    voltage_squares: f64,
}

/// The course of the whole log.
struct Course {
    spans: Vec<Span>,
}

impl SignJudge {
    pub fn add(&mut self, voltage_v: f64, current_a: f64) {
        if let Some((previous_v, previous_a)) = self.previous.replace((voltage_v, current_a)) {
            let (step_v, step_a) = (voltage_v - previous_v, current_a - previous_a);
            self.current_squares += step_a * step_a;
            self.voltage_squares += step_v * step_v;
            if step_a.abs() > LEAST_STEP_SHARE * current_a.abs().max(previous_a.abs()) {
                self.step_products += step_a * step_v;
            }
        }
        self.rows += 1;
    }

    pub fn verdict(&self, outline: &Outline) -> Verdict {
        let course = Course { spans: outline.spans_below(MAX_SPANS) };
        if course.swings_both_ways() {
            return Verdict::Unsigned;
        }
        match self.by_steps().or_else(|| course.by_taper()).or_else(|| course.by_drift()) {
            Some(evidence) if evidence > 0.0 => Verdict::Shown(Positive::Charges),
            Some(_) => Verdict::Shown(Positive::Discharges),
            None => Verdict::Unclear,
        }
    }

    fn by_steps(&self) -> Option<f64> {
        let correlation = self.step_products / (self.current_squares * self.voltage_squares).sqrt();
        // The floor keeps a handful of rows that agree by chance from counting as proof.
        let score =
            correlation * (self.rows.saturating_sub(2) as f64 / (1.0 - correlation * correlation).max(0.2)).sqrt();
        (score.abs() > STEP_SIGNIFICANCE).then_some(score)
    }
}

impl Course {
    /// Judged by the fall of the current, which an offset in its measurement does not change.
    fn by_taper(&self) -> Option<f64> {
        let top_v = self.spans.iter().map(|span| span.voltage_v).fold(LEAST_CHARGE_VOLTAGE_V, f64::max);
        let held = self.spans.split(|span| span.voltage_v < top_v - HELD_WITHIN_V).max_by_key(|run| run.len())?;
        let third = held.len() / 3;
        if third < 2 {
            return None;
        }
        let [early, middle, late] = [0, 1, 2].map(|n| mean(&held[n * third..][..third]));
        let fall_a = early.current_a - late.current_a;
        let wander_a: f64 = held.windows(2).map(|pair| (pair[1].current_a - pair[0].current_a).abs()).sum();
        let is_gradual = (0.05..0.95).contains(&((middle.current_a - late.current_a) / fall_a));
        let fades = early.current_a.abs() > 1.3 * late.current_a.abs() && early.current_a * fall_a > 0.0;
        (is_gradual && fades && fall_a.abs() > 4.0 * wander_a / held.len() as f64).then_some(fall_a)
    }

    /// A cell that only recovers from an earlier load moves early and then hardly at all, so the later half must agree.
    fn by_drift(&self) -> Option<f64> {
        let peak_a = self.peak_a();
        let weight = |pair: &[Span]| mean(pair).current_a / peak_a;
        let total_weight: f64 = self.spans.windows(2).map(|pair| weight(pair).abs()).sum();
        let (mut seen_weight, mut whole_v, mut later_v) = (0.0, 0.0, 0.0);
        for pair in self.spans.windows(2) {
            seen_weight += weight(pair).abs();
            let drift_v = if is_steady(pair) { weight(pair) * (pair[1].voltage_v - pair[0].voltage_v) } else { 0.0 };
            whole_v += drift_v;
            later_v += if seen_weight > total_weight / 2.0 { drift_v } else { 0.0 };
        }
        (later_v.abs() > LEAST_DRIFT_V && later_v / whole_v > 0.25).then_some(whole_v)
    }

    fn swings_both_ways(&self) -> bool {
        let least_a = 0.1 * self.peak_a();
        let runs = || {
            self.spans
                .chunk_by(|a, b| is_steady(&[*a, *b]))
                .filter(|run| run.len() > 4 && run[0].current_a.abs() > least_a)
        };
        let swings = || runs().map(|run| (run[run.len() - 1].voltage_v - run[0].voltage_v) * run[0].current_a.signum());
        swings().any(|swing_v| swing_v > FULL_SWING_V) && swings().any(|swing_v| swing_v < -FULL_SWING_V)
    }

    fn peak_a(&self) -> f64 {
        self.spans.iter().map(|span| span.current_a.abs()).fold(0.0, f64::max)
    }
}

fn is_steady(pair: &[Span]) -> bool {
    (pair[1].current_a - pair[0].current_a).abs() <= LEAST_STEP_SHARE * mean(pair).current_a.abs()
}

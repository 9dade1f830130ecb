//! Holds the gauge's state of charge against the tester's charge counter.
//!
//! A counter gives changes only. Each row's estimate, less the charge counted so far, implies a starting level, and
//! sums over those give the error for whichever starting level is settled on at the end.

use std::fmt;

use cellkeeper_core::gauge::Report;

use crate::log::Row;

/// A log whose fullest moment seems this close to 100 % is taken to have reached it.
const FULL_WITHIN_PCT: f64 = 3.0;

pub struct CounterCheck {
    pct_per_ah: f64,
    rows: f64,
    sum: f64,
    sum_of_squares: f64,
    least: f64,
    most: f64,
    peak_counted_pct: f64,
}

/// Errors in points of state of charge.
pub struct Comparison {
    pub start_pct: f64,
    basis: &'static str,
    rms: f64,
    worst: f64,
}

impl CounterCheck {
    pub fn new(capacity_uah: i32) -> Self {
        let pct_per_ah = 1e8 / f64::from(capacity_uah);
        Self {
            pct_per_ah,
            rows: 0.0,
            sum: 0.0,
            sum_of_squares: 0.0,
            least: f64::MAX,
            most: f64::MIN,
            peak_counted_pct: 0.0,
        }
    }

    /// The change in state of charge since the first row, by the counter.
    pub fn counted_pct(&self, row: &Row) -> Option<f64> {
        row.charge_ah.map(|charge_ah| charge_ah * self.pct_per_ah)
    }

    pub fn add(&mut self, row: &Row, report: Option<&Report>) {
        let (Some(counted_pct), Some(report)) = (self.counted_pct(row), report) else { return };
        let implied_start_pct = f64::from(report.soc_mpct) / 1e3 - counted_pct;
        self.rows += 1.0;
        self.sum += implied_start_pct;
        self.sum_of_squares += implied_start_pct * implied_start_pct;
        self.least = self.least.min(implied_start_pct);
        self.most = self.most.max(implied_start_pct);
        self.peak_counted_pct = self.peak_counted_pct.max(counted_pct);
    }

    /// None if the log has no counter.
    pub fn finish(&self, given_start_pct: Option<f64>) -> Option<Comparison> {
        let mean = (self.rows > 0.0).then(|| self.sum / self.rows)?;
        let (start_pct, basis) = match given_start_pct {
            Some(start_pct) => (start_pct, "as given"),
            None if (mean + self.peak_counted_pct - 100.0).abs() <= FULL_WITHIN_PCT => {
                (100.0 - self.peak_counted_pct, "taking the counter's peak as full (--start-soc-pct overrides)")
            }
            None => (mean, "which fits best and so hides any constant error (give --start-soc-pct)"),
        };
        let variance = (self.sum_of_squares / self.rows - mean * mean).max(0.0);
        let rms = (variance + (mean - start_pct).powi(2)).sqrt();
        Some(Comparison { start_pct, basis, rms, worst: (self.most - start_pct).max(start_pct - self.least) })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { start_pct, basis, rms, worst } = self;
        write!(f, "error against the charge counter: {rms:.2} points RMS, {worst:.2} at worst; ")?;
        write!(f, "counted from {start_pct:.1} %, {basis}")
    }
}

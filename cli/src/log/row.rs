//! One sample of a cell, and what is possible in one.

use std::fmt;
use std::ops::RangeInclusive;

/// Generous bounds: a value outside them is a fault of the log, not a state of the cell.
pub const CELL_VOLTAGE_V: RangeInclusive<f64> = 1.0..=5.5;
const CELL_CURRENT_A: RangeInclusive<f64> = -2000.0..=2000.0;

/// One sample. Current into the cell is positive, and time never decreases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub time_s: f64,
    pub voltage_v: f64,
    pub current_a: Option<f64>,
    pub temperature_c: Option<f64>,
    /// Net charge since the first row, by the tester's own counter.
    pub charge_ah: Option<f64>,
}

/// A row whose `charge_ah` is the tester's own reading: its only counter, or the one for charge put in.
pub struct Record {
    pub row: Row,
    pub charge_out_ah: Option<f64>,
}

impl Row {
    pub(super) fn impossible_value(&self) -> Option<String> {
        if !CELL_VOLTAGE_V.contains(&self.voltage_v) {
            return Some(format!("{:?} V", self.voltage_v));
        }
        self.current_a.filter(|current_a| !CELL_CURRENT_A.contains(current_a)).map(|value| format!("{value:?} A"))
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.3} V", self.voltage_v)?;
        self.current_a.map_or(Ok(()), |current_a| write!(f, ", {current_a:.3} A"))?;
        self.temperature_c.map_or(Ok(()), |temperature_c| write!(f, ", {temperature_c:.1} °C"))
    }
}

pub fn count_rows(count: u64) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

/// A span of time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..300.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..432_000.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.1} days", seconds / 86_400.0),
    }
}

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

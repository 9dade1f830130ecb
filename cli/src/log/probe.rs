//! Tells a dead temperature probe from a hot or cold cell.

use std::ops::RangeInclusive;

const CELL_TEMPERATURE_C: RangeInclusive<f64> = -80.0..=150.0;
/// A log does not start outside these.
const FIRST_READING_C: RangeInclusive<f64> = -50.0..=99.0;
/// An open or shorted thermistor reads beyond these, so a cell must get there gradually.
const USUAL_C: RangeInclusive<f64> = -35.0..=80.0;
/// A DS18B20's value at power-on, and the end of most thermistor tables.
const RESTING_CODES_C: [f64; 2] = [85.0, -40.0];
const LARGEST_STEP_C: f64 = 5.0;
const FASTEST_C_PER_S: f64 = 0.02;

/// Whether a value of unknown unit is what a probe gives when it has nothing to measure.
pub fn is_fault_code(value: f64) -> bool {
    const CODES: [f64; 8] = [85.0, -196.6, 3276.7, 6553.5, 9999.0, 32_767.0, 65_535.0, 999.0];
    CODES.contains(&value) || (value <= -50.0 && value > -1000.0) || value == -9999.0 || value == -32_768.0
}

#[derive(Clone, Default)]
pub struct Probe {
    /// Whether the user vouches for a log that starts at one of the resting codes.
    is_vouched_for: bool,
    last_good_c: Option<f64>,
    previous_s: f64,
    dead_rows: u64,
    /// The line and the value.
    first_dead: Option<(u64, f64)>,
    has_left_zero: bool,
}

impl Probe {
    pub fn new(is_vouched_for: bool) -> Self {
        Self { is_vouched_for, ..Self::default() }
    }

    /// The reading, or the last good one while the probe is dead.
    pub fn sift(&mut self, reading_c: f64, time_s: f64, line: u64) -> Option<f64> {
        let elapsed_s = time_s - std::mem::replace(&mut self.previous_s, time_s);
        let is_good = match self.last_good_c {
            _ if USUAL_C.contains(&reading_c) && reading_c != 0.0 => true,
            Some(last_c) => {
                let reach_c = LARGEST_STEP_C + FASTEST_C_PER_S * elapsed_s;
                CELL_TEMPERATURE_C.contains(&reading_c) && (reading_c - last_c).abs() <= reach_c
            }
            None => {
                let is_code = RESTING_CODES_C.iter().any(|code_c| (reading_c - code_c).abs() < 1e-6);
                FIRST_READING_C.contains(&reading_c) && (self.is_vouched_for || !is_code)
            }
        };
        if is_good {
            self.last_good_c = Some(reading_c);
            self.has_left_zero |= reading_c != 0.0;
        } else {
            self.dead_rows += 1;
            self.first_dead.get_or_insert((line, reading_c));
        }
        self.last_good_c
    }

    /// What the user should know of the column called `title`.
    pub fn note(&self, title: &str) -> Option<String> {
        let Some((line, reading_c)) = self.first_dead else {
            return (self.last_good_c.is_some() && !self.has_left_zero).then(|| {
                format!(
                    "warning: column {title} is 0 °C throughout; if it has no probe, give --temperature-column none"
                )
            });
        };
        let fault = format!("warning: column {title} reads {reading_c:.1} °C at line {line}, as a dead probe does");
        Some(match self.last_good_c {
            None => format!("{fault}, so the log has no temperature"),
            Some(_) => format!("{fault}; {} like it keep the last good value", super::row::count_rows(self.dead_rows)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sifted(readings_c: &[f64]) -> Vec<Option<f64>> {
        let mut probe = Probe::default();
        readings_c.iter().zip(0..).map(|(&reading_c, row)| probe.sift(reading_c, row as f64 * 10.0, row)).collect()
    }

    #[test]
    fn a_jump_to_a_fault_value_keeps_the_last_reading() {
        for fault_c in [-127.0, -999.0, 85.0, 0.0, -40.0, 125.0, 3276.7] {
            assert_eq!(sifted(&[21.0, fault_c, fault_c, 22.0]), [21.0, 21.0, 21.0, 22.0].map(Some), "{fault_c}");
        }
    }

    #[test]
    fn a_cell_may_reach_the_same_values_gradually() {
        for readings_c in [[2.0, 0.0, 0.0, -1.0], [78.0, 82.0, 85.0, 85.0], [-39.5, -40.0, -40.0, -41.0]] {
            assert_eq!(sifted(&readings_c), readings_c.map(Some));
        }
    }
}

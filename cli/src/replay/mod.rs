//! Runs a log's rows through the gauge, and keeps nothing that grows with the log.

mod counter_check;
pub mod csv;

use anyhow::{ensure, Result};
use cellkeeper_core::gauge::{Gauge, Report, Sample};

use crate::log::{count_rows, LogFile, Row};
pub use counter_check::CounterCheck;

/// Hands each row to `visit` with the estimates after it. Returns a note of the rows that the gauge refused, if any.
pub fn run(
    mut gauge: Gauge,
    log: &LogFile,
    mut visit: impl FnMut(&Row, Option<&Report>) -> Result<()>,
) -> Result<Option<String>> {
    let (mut rows, mut accepted_ms) = (log.rows()?, None);
    let (mut refused, mut first_refused) = (0, None);
    while let Some(row) = rows.read()? {
        // Times are rounded, not intervals, so that no error builds up.
        let now_ms = (row.time_s * 1e3).round() as i64;
        let elapsed_ms = u32::try_from(now_ms - accepted_ms.unwrap_or(now_ms)).unwrap_or(u32::MAX);
        match gauge.update(&sample(elapsed_ms, &row)) {
            Ok(()) => accepted_ms = Some(now_ms),
            Err(error) => {
                refused += 1;
                first_refused.get_or_insert_with(|| format!("line {} ({row}): {error}", rows.line()));
            }
        }
        visit(&row, gauge.report().as_ref())?;
    }
    let note = first_refused.map(|first| format!("the gauge refused {}, first at {first}", count_rows(refused)));
    ensure!(accepted_ms.is_some(), "{}: {}", log.name(), note.unwrap_or_default());
    Ok(note)
}

/// A value too large for its integer saturates, and the gauge refuses it.
fn sample(elapsed_ms: u32, row: &Row) -> Sample {
    let mut sample = Sample::new(elapsed_ms, (row.voltage_v * 1e6).round() as i32);
    sample.current_ua = row.current_a.map(|current_a| (current_a * 1e6).round() as i32);
    sample.temperature_mdegc = row.temperature_c.map(|temperature_c| (temperature_c * 1e3).round() as i32);
    sample
}

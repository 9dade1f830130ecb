//! Runs a log's rows through the gauge, and keeps nothing that grows with the log.

mod counter_check;
pub mod csv;

use std::sync::mpsc;
use std::thread;

use anyhow::{ensure, Result};
use cellkeeper_core::gauge::{Gauge, Report, Sample, Tutor};

use crate::log::{count_rows, LogFile, Row, Rows};
pub use counter_check::CounterCheck;

const BATCH_ROWS: usize = 2048;
const BATCHES_UNDER_WAY: usize = 3;

/// A row on its way to the gauge and back.
struct Step {
    line: u64,
    row: Row,
    report: Option<Report>,
}

/// Hands each row to `visit` with the estimates after it. Returns a note of the rows that the gauge refused, if any.
///
/// The gauge has a thread of its own, since it takes as long as all the reading and writing.
pub fn run(
    gauge: &mut Gauge<impl Tutor + Send>,
    log: &LogFile,
    mut visit: impl FnMut(&Row, Option<&Report>) -> Result<()>,
) -> Result<Option<String>> {
    let mut feed = Feed { gauge, accepted_ms: None, refused: 0, first_refused: None };
    thread::scope(|scope| -> Result<()> {
        let ((to_gauge, read), (to_visit, estimated)) = (mpsc::channel::<Vec<Step>>(), mpsc::channel());
        let feed = &mut feed;
        scope.spawn(move || {
            read.into_iter().try_for_each(|mut batch| {
                batch.iter_mut().for_each(|step| feed.estimate(step));
                to_visit.send(batch)
            })
        });
        let mut rows = log.rows()?;
        for _ in 0..BATCHES_UNDER_WAY {
            to_gauge.send(refilled(Vec::new(), &mut rows)?)?;
        }
        for batch in estimated.iter().take_while(|batch| !batch.is_empty()) {
            batch.iter().try_for_each(|step| visit(&step.row, step.report.as_ref()))?;
            to_gauge.send(refilled(batch, &mut rows)?)?;
        }
        Ok(())
    })?;
    let note =
        feed.first_refused.map(|first| format!("the gauge refused {}, first at {first}", count_rows(feed.refused)));
    ensure!(feed.accepted_ms.is_some(), "{}: {}", log.name(), note.unwrap_or_default());
    Ok(note)
}

/// Empty at the end of the log.
fn refilled(mut batch: Vec<Step>, rows: &mut Rows) -> Result<Vec<Step>> {
    batch.clear();
    while batch.len() < BATCH_ROWS {
        let Some(row) = rows.read()? else { break };
        batch.push(Step { line: rows.line(), row, report: None });
    }
    Ok(batch)
}

/// Gives rows to the gauge in the integers that firmware would use.
struct Feed<'g, 'p, T> {
    gauge: &'g mut Gauge<'p, T>,
    /// Times are rounded, not intervals, so that no error builds up.
    accepted_ms: Option<i64>,
    refused: u64,
    first_refused: Option<String>,
}

impl<T: Tutor> Feed<'_, '_, T> {
    fn estimate(&mut self, Step { line, row, report }: &mut Step) {
        let now_ms = (row.time_s * 1e3).round() as i64;
        let elapsed_ms = u32::try_from(now_ms - self.accepted_ms.unwrap_or(now_ms)).unwrap_or(u32::MAX);
        // A value too large for its integer saturates, and the gauge refuses it.
        let mut sample = Sample::new(elapsed_ms, (row.voltage_v * 1e6).round() as i32);
        sample.current_ua = row.current_a.map(|current_a| (current_a * 1e6).round() as i32);
        sample.temperature_mdegc = row.temperature_c.map(|temperature_c| (temperature_c * 1e3).round() as i32);
        match self.gauge.update(&sample) {
            Ok(()) => self.accepted_ms = Some(now_ms),
            Err(error) => {
                self.refused += 1;
                self.first_refused.get_or_insert_with(|| format!("line {line} ({row}): {error}"));
            }
        }
        *report = self.gauge.report();
    }
}

//! Reads cell logs as testers, spreadsheets and firmware write them.
//!
//! A log is read twice. The first pass checks every row and judges the sign of the current, so a broken log is
//! refused before anything is written. The second hands out the rows. Neither keeps them.

mod clock;
mod columns;
mod counter;
mod layout;
mod names;
mod options;
mod records;
mod sign;
mod stamp;
mod survey;
mod units;

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{bail, Error, Result};

use crate::input::Source;
use columns::Header;
use counter::{Counter, CounterKind};
use layout::Layout;
pub use options::LogOptions;
use records::Records;
use survey::Survey;
pub use units::{Quantity, Unit};

const MAX_FILE_BYTES: u64 = 16 << 30;
/// Generous bounds: a value outside them is a fault of the log, not a state of the cell.
pub const CELL_VOLTAGE_V: RangeInclusive<f64> = 1.0..=5.5;
const CELL_CURRENT_A: RangeInclusive<f64> = -2000.0..=2000.0;
const CELL_TEMPERATURE_C: RangeInclusive<f64> = -80.0..=150.0;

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

impl Row {
    fn impossible_value(&self) -> Option<String> {
        [
            (Some(self.voltage_v), CELL_VOLTAGE_V, "V"),
            (self.current_a, CELL_CURRENT_A, "A"),
            (self.temperature_c, CELL_TEMPERATURE_C, "°C"),
        ]
        .into_iter()
        .find_map(|(value, range, unit)| {
            value.filter(|value| !range.contains(value)).map(|value| format!("{value:?} {unit}"))
        })
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.3} V", self.voltage_v)?;
        self.current_a.map_or(Ok(()), |current_a| write!(f, ", {current_a:.3} A"))?;
        self.temperature_c.map_or(Ok(()), |temperature_c| write!(f, ", {temperature_c:.1} °C"))
    }
}

/// A whole log in memory.
pub struct Log {
    pub name: String,
    pub rows: Vec<Row>,
}

/// A log whose every row has been checked.
pub struct LogFile {
    source: Source,
    layout: Layout,
    /// 1, or -1 if the log's positive current discharges the cell.
    sign: f64,
    counter: Option<CounterKind>,
    pub row_count: u64,
    /// What was guessed or left out, for the user to read.
    pub notes: Vec<String>,
}

impl LogFile {
    /// `progress` is told the share of the file that has been checked.
    pub fn open(path: &Path, options: &LogOptions, progress: &dyn Fn(f64)) -> Result<Self> {
        Self::check(Source::open(path, MAX_FILE_BYTES)?, options, progress)
    }

    pub fn check(source: Source, options: &LogOptions, progress: &dyn Fn(f64)) -> Result<Self> {
        let header = Header::find(&source, options)?;
        let mut first_failure: Option<Error> = None;
        // A column called "Time" may restart at each step, while another runs through the whole test.
        for time_index in header.time_candidates().into_iter().take(3) {
            let mut notes = Vec::new();
            let layout = Layout::detect(&header, time_index, &mut notes);
            match layout.and_then(|layout| Ok((Survey::run(&source, &layout, progress)?, layout))) {
                Ok((survey, layout)) => {
                    if let Some(failure) = first_failure {
                        notes.push(format!(
                            "taking the time from column {}, because of {failure}",
                            layout.clock.column.title
                        ));
                    }
                    let sign = survey.sign(&header, &layout, &mut notes)?;
                    let counter = survey.counter(&layout, &mut notes);
                    survey.note_gaps(&layout, &mut notes);
                    return Ok(Self { source, layout, sign, counter, row_count: survey.rows, notes });
                }
                Err(failure) => first_failure = first_failure.or(Some(failure)),
            }
        }
        Err(first_failure.unwrap_or_else(|| header.error("no time column")))
    }

    pub fn name(&self) -> &str {
        &self.source.name
    }

    pub fn rows(&self) -> Result<Rows> {
        let records = Records::new(&self.source, &self.layout)?;
        let counter_sign = match self.counter {
            Some(CounterKind::InAndOut) => 1.0,
            _ => self.sign,
        };
        Ok(Rows {
            records,
            sign: self.sign,
            counter: self.counter.map(Counter::new),
            counter_sign,
            left: self.row_count,
        })
    }

    /// Every row, for a fit, which one impossible value would spoil.
    pub fn load(&mut self) -> Result<Log> {
        let (mut reader, mut rows) = (self.rows()?, Vec::new());
        while let Some(row) = reader.read()? {
            match row.impossible_value() {
                None => rows.push(row),
                Some(_) if self.layout.skip_bad_rows => {}
                Some(value) => bail!(reader
                    .records
                    .table
                    .error(format!("{value} is impossible for a lithium cell (see --skip-bad-rows)"))),
            }
        }
        if let skipped @ 1.. = self.row_count - rows.len() as u64 {
            self.notes.push(format!("left out {} with impossible values", count_rows(skipped)));
        }
        Ok(Log { name: self.name().into(), rows })
    }
}

/// The rows of a log, one at a time.
pub struct Rows {
    records: Records,
    sign: f64,
    counter: Option<Counter>,
    counter_sign: f64,
    /// Rows that a running logger added after the check are not read.
    left: u64,
}

impl Rows {
    pub fn read(&mut self) -> Result<Option<Row>> {
        if self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        let Some(record) = self.records.read()? else {
            bail!(self.records.table.error("the file shrank while it was read"))
        };
        let charge_ah = self.counter.as_mut().and_then(|counter| counter.update(&record));
        Ok(Some(Row {
            current_a: record.row.current_a.map(|current_a| current_a * self.sign),
            charge_ah: charge_ah.map(|charge_ah| charge_ah * self.counter_sign),
            ..record.row
        }))
    }

    /// The line of the last row read.
    pub fn line(&self) -> u64 {
        self.records.table.line()
    }
}

pub fn count_rows(count: u64) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

//! A log whose every row has been checked, and the second pass, which hands out its rows.

use anyhow::{anyhow, bail, ensure, Error, Result};

use super::clock::Clock;
use super::counter::{Counter, CounterKind};
use super::guess::SAMPLE_ROWS;
use super::header::{Header, TITLE_LIMIT};
use super::kinds::Tabulated;
use super::layout::{Layout, Time};
use super::names::Role;
use super::options::LogOptions;
use super::records::{Plan, Records};
use super::row::{count_rows, duration, Row};
use super::survey::{Purpose, Sign, Survey};
use super::thin::Thinner;
use super::units::Quantity;
use crate::input::{parse_number, quoted};

const TIME_COLUMNS_TRIED: usize = 4;

/// A whole log in memory.
pub struct Log {
    pub name: String,
    pub rows: Vec<Row>,
}

pub struct LogFile {
    plan: Plan,
    sign: Sign,
    counter: Option<CounterKind>,
    pub row_count: u64,
    pub(super) duration_s: f64,
    pub(super) restarts: u64,
    /// How the file was understood, then what was guessed or left out, for the user to read.
    pub notes: Vec<String>,
}

/// A log as read with one choice of time.
struct Attempt {
    plan: Plan,
    survey: Survey,
    notes: Vec<String>,
}

impl LogFile {
    pub(super) fn of_table(table: &Tabulated, options: &LogOptions, purpose: Purpose) -> Result<Self> {
        let Some(head) = table.head.clone() else { bail!(Header::absence(&table.source, options)?) };
        let header = Header { source: &table.source, options, head };
        ensure!(!header.head.first_row.is_empty(), header.error("no rows of data follow the header"));
        ensure!(!header.candidates(Role::Voltage).is_empty(), "{} ({TITLE_LIMIT})", header.missing(Quantity::Voltage));
        let attempt = |time| {
            let mut notes = Vec::new();
            let plan = Plan::new(&table.source, Layout::detect(&header, time, &mut notes)?, table.is_sparse)?;
            let survey = Survey::run(&plan, purpose)?;
            survey.check_pace(&header, &plan.layout, purpose.capacity_ah)?;
            Ok(Attempt { plan, survey, notes })
        };
        let Attempt { plan, survey, mut notes } = match options.interval_s {
            Some(interval_s) => attempt(Time::IntervalS(interval_s))?,
            None => with_best_clock(&header, attempt)?,
        };
        let (rows, span, columns) = (count_rows(survey.rows), duration(survey.duration_s), plan.layout.described());
        notes.insert(0, format!("read as {}, {rows} over {span}: {columns}", table.kind));
        notes.extend(table.notes.iter().cloned());
        let sign = survey.sign(&header, &plan.layout, &mut notes)?;
        let counter = survey.counter(&plan.layout, &sign, &mut notes);
        survey.note_gaps(&plan.layout, &mut notes);
        let Survey { rows: row_count, duration_s, restarts, .. } = survey;
        Ok(Self { plan, sign, counter, row_count, duration_s, restarts, notes })
    }

    pub fn name(&self) -> &str {
        &self.plan.source.name
    }

    pub fn rows(&self) -> Result<Rows> {
        let counter_sign = match (&self.sign, self.counter) {
            (&Sign::Factor(factor), Some(CounterKind::Net { .. } | CounterKind::Throughput)) => factor,
            _ => 1.0,
        };
        Ok(Rows {
            name: self.name().into(),
            records: self.plan.records()?,
            sign: self.sign.clone(),
            counter: self.counter.map(Counter::new),
            counter_sign,
            numbers: 0..self.row_count,
        })
    }

    /// The rows for a fit, which one impossible value would spoil. About `stride` of them are merged into each.
    pub fn load(&mut self, stride: u64) -> Result<Log> {
        let (mut reader, mut thinner) = (self.rows()?, Thinner::new(stride));
        let (mut impossible, mut first_impossible) = (0, None);
        while let Some(row) = reader.read()? {
            match row.impossible_value() {
                None => thinner.add(row),
                Some(value) => {
                    impossible += 1;
                    first_impossible
                        .get_or_insert_with(|| reader.error(&format!("{value} is impossible for a lithium cell")));
                }
            }
        }
        match first_impossible {
            Some(error) if impossible > self.row_count / 2 => {
                bail!("{error}, as are most rows; check the units (--current-unit, --voltage-unit)")
            }
            Some(error) if !self.plan.layout.skip_bad_rows => bail!("{error}; --skip-bad-rows leaves such rows out"),
            Some(_) => self.notes.push(format!("left out {} with impossible values", count_rows(impossible))),
            None => {}
        }
        let rows = thinner.finish();
        if stride > 1 {
            self.notes.push(format!("merged into {} for the fit", count_rows(rows.len() as u64)));
        }
        Ok(Log { name: self.name().into(), rows })
    }
}

/// A column called "Time" may restart at each step or reboot, while another runs through the whole test.
fn with_best_clock(header: &Header, attempt: impl Fn(Time) -> Result<Attempt>) -> Result<Attempt> {
    let (mut restarting, mut first_failure) = (None, None::<Error>);
    for (_, index) in header.candidates(Role::Time).into_iter().take(TIME_COLUMNS_TRIED) {
        if is_temperature(header, index)? {
            continue;
        }
        match Clock::detect(header, index).and_then(|clock| attempt(Time::Clock(clock))) {
            Ok(found) if found.survey.restarts > 0 => restarting = restarting.or(Some(found)),
            Ok(mut found) => {
                let title = quoted(&header.head.names[index]);
                let reason = |failure| format!("taking the time from column {title}, because of {failure}");
                found.notes.extend(first_failure.map(reason));
                return Ok(found);
            }
            Err(failure) => first_failure = first_failure.or(Some(failure)),
        }
    }
    restarting.ok_or_else(|| first_failure.unwrap_or_else(|| header.missing(Quantity::Time)))
}

/// A bare `T` is the time only if it keeps rising.
fn is_temperature(header: &Header, index: usize) -> Result<bool> {
    if !header.head.names[index].eq_ignore_ascii_case("t") || header.options.time_column.is_some() {
        return Ok(false);
    }
    let (mut rows, mut values) = (header.head.rows(header.source)?, Vec::new());
    while values.len() < SAMPLE_ROWS && rows.advance()? {
        values.extend(parse_number(&rows.field(index).replace(',', "."), None));
    }
    let rises = values.windows(2).filter(|pair| pair[1] > pair[0]).count();
    Ok(rises < values.len() / 2 && (!values.is_sorted() || rises < values.len() / 20))
}

/// The rows of a log, one at a time.
pub struct Rows {
    name: String,
    records: Records,
    sign: Sign,
    counter: Option<Counter>,
    counter_sign: f64,
    /// Rows that a running logger added after the check are not read.
    numbers: std::ops::Range<u64>,
}

impl Rows {
    pub fn read(&mut self) -> Result<Option<Row>> {
        let Some(number) = self.numbers.next() else { return Ok(None) };
        let Some(mut record) = self.records.read()? else { bail!(self.error("the file shrank while it was read")) };
        let factor = match &self.sign {
            Sign::Factor(factor) => *factor,
            Sign::Turns(turns) => {
                record.row.current_a = record.row.current_a.map(|size_a| size_a.abs() * turns.sign_at(number));
                1.0
            }
        };
        let charge_ah = self.counter.as_mut().and_then(|counter| counter.update(&record));
        Ok(Some(Row {
            current_a: record.row.current_a.map(|current_a| current_a * factor),
            charge_ah: charge_ah
                .map(|charge_ah| charge_ah * self.counter_sign)
                .filter(|charge_ah| charge_ah.is_finite()),
            ..record.row
        }))
    }

    /// The line of the last row read.
    pub fn line(&self) -> u64 {
        self.records.line()
    }

    fn error(&self, cause: &str) -> Error {
        anyhow!("{}:{}: {cause}", self.name, self.line())
    }
}

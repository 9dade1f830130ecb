//! Reads a table's rows as values in base units, and passes over the rows that hold none.

use anyhow::{bail, Error, Result};

use super::column::Column;
use super::layout::{Layout, Time};
use super::mode::Direction;
use super::names::Role;
use super::row::count_rows;
use super::timeline::{Break, Timeline};
use crate::input::{parse_number, quoted, split_unit, starts_with_number, Source, Table};

/// After a broken row, one of this many must be sound before skipping it is worth a hint.
const ROWS_AHEAD: usize = 100;

/// Voltage, current or charge current, discharge current, temperature, counter or charge counter, discharge counter.
pub type Values = [Option<f64>; 6];
pub const VOLTAGE: usize = 0;

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Each row is whole, and later than the last.
    Whole,
    /// A row may hold only some of the values.
    Sparse,
    /// Nor need it be later than the last.
    Any,
}

/// How many rows were left out for one reason, and the first of them.
#[derive(Clone, Default)]
pub struct LeftOut {
    count: u64,
    first: Option<String>,
}

impl LeftOut {
    fn add(&mut self, line: u64, cause: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| format!("line {line}: {cause}"));
    }

    pub fn note(&self) -> Option<String> {
        self.first.as_ref().map(|first| format!("left out {}, first at {first}", count_rows(self.count)))
    }
}

enum Fault {
    /// The row is broken, and others may be sound.
    Row(String),
    Log(String),
}

pub struct Scan {
    layout: Layout,
    order: Order,
    pub table: Table,
    /// The last column that every row must reach.
    needed: usize,
    rows: u64,
    /// The first row's value in each column that tells devices apart.
    devices: Vec<Option<String>>,
    pub timeline: Timeline,
    pub left_out: LeftOut,
}

impl Scan {
    pub fn new(source: &Source, layout: &Layout, order: Order) -> Result<Self> {
        let Layout { head, time, voltage, current, .. } = layout;
        let columns = time.clock().map(|clock| &clock.column).into_iter().chain([voltage]).chain(current.columns());
        // Only a column at the very end may be left off: a short row is otherwise one with a field missing somewhere.
        let width = head.first_row.len().min(head.names.len());
        Ok(Self {
            needed: columns.map(|column| column.index).fold(width.saturating_sub(2), usize::max),
            layout: layout.clone(),
            order,
            table: head.rows(source)?,
            rows: 0,
            devices: vec![None; layout.devices.len()],
            timeline: Timeline::default(),
            left_out: LeftOut::default(),
        })
    }

    /// The next row's time and values. Unless the order is [`Order::Whole`], NaN marks a value that is said to be lost.
    pub fn read(&mut self) -> Result<Option<(f64, Values)>> {
        while self.table.advance()? {
            if !self.is_selected() {
                continue;
            }
            let is_cut_short =
                !self.table.lines().was_terminated() && self.table.width() < self.layout.head.first_row.len();
            let cause = match self.parse() {
                _ if is_cut_short => "the last row is cut short".into(),
                Ok(row) => return Ok(Some(row)),
                Err(Fault::Log(cause)) => bail!(self.table.error(cause)),
                Err(_) if self.layout.head.is_repeated_by(&self.table) => continue,
                Err(_) if self.is_another_header() => {
                    bail!(self.table.error("another header starts here; put each table in a file of its own"))
                }
                Err(_) if self.is_message() => "it is text".into(),
                Err(Fault::Row(cause)) if self.layout.skip_bad_rows => cause,
                Err(Fault::Row(cause)) => return Err(self.refusal(&cause)),
            };
            self.left_out.add(self.table.line(), &cause);
        }
        Ok(None)
    }

    fn refusal(&mut self, cause: &str) -> Error {
        let (error, mut has_sound_rows) = (self.table.error(cause), self.rows > 0);
        for _ in 0..ROWS_AHEAD {
            if has_sound_rows || !self.table.advance().unwrap_or(false) {
                break;
            }
            has_sound_rows = self.parse().is_ok();
        }
        match has_sound_rows && !cause.contains(" --") {
            true => anyhow::anyhow!("{error}; --skip-bad-rows leaves such rows out"),
            false => error,
        }
    }

    fn is_selected(&self) -> bool {
        let mut devices = self.layout.devices.iter();
        devices.all(|device| device.selected.as_deref().is_none_or(|value| self.table.field(device.column) == value))
    }

    fn is_another_header(&self) -> bool {
        let has = |role: Role| self.table.fields().any(|field| role.rank(field).is_some());
        !self.table.fields().any(starts_with_number) && has(Role::Voltage) && (has(Role::Time) || has(Role::Current))
    }

    /// A console's other messages and a tester's closing summary, as against a row of data with a fault in it.
    fn is_message(&self) -> bool {
        let (layout, table) = (&self.layout, &self.table);
        let holds_number = |column: &Column| parse_number(split_unit(table.field(column.index)).0, layout.mark).is_ok();
        let time = layout.time.clock().map(|clock| &clock.column);
        let has_numbers = time.into_iter().chain([&layout.voltage]).chain(layout.current.columns()).any(holds_number);
        let is_labelled = table.width() != layout.head.names.len() && table.field(0).starts_with(char::is_alphabetic);
        let is_labelled = is_labelled && !layout.head.first_row[0].starts_with(char::is_alphabetic);
        (!has_numbers && !table.field(layout.voltage.index).starts_with('#')) || is_labelled
    }

    fn parse(&mut self) -> Result<(f64, Values), Fault> {
        self.layout.head.check_width(&self.table, self.needed).map_err(Fault::Row)?;
        let values = self.values().map_err(Fault::Row)?;
        if values[VOLTAGE].is_some() {
            self.check_device()?;
        }
        // Last, so that a row that is skipped leaves the clock alone.
        let time_s = self.time_s(values[VOLTAGE])?;
        self.rows += 1;
        Ok((time_s, values))
    }

    fn values(&self) -> Result<Values, String> {
        let (layout, table) = (&self.layout, &self.table);
        let value = |column: Option<&Column>| {
            let Some(column) = column else { return Ok(None) };
            let is_lost = || self.order != Order::Whole && !table.field(column.index).is_empty();
            column.value(table, layout.mark).map(|value| value.or_else(|| is_lost().then_some(f64::NAN)))
        };
        let voltage_v = value(Some(&layout.voltage))?;
        if voltage_v.is_none() && self.order == Order::Whole {
            return Err(layout.voltage.no_value());
        }
        let ([current, current_out], [charge, charge_out]) = (layout.current.both(), layout.counter.both());
        let mut current_a = value(current)?;
        if layout.mode.is_some_and(|index| Direction::of(table.field(index)) == Some(Direction::Discharge)) {
            current_a = current_a.map(|size_a| -size_a);
        }
        // A probe that is dead may say so in any words.
        let is_wordy = |column: &Column| !table.field(column.index).contains(|c: char| c.is_ascii_digit());
        let temperature_c = match value(layout.temperature.as_ref()) {
            Err(_) if layout.temperature.as_ref().is_some_and(is_wordy) => None,
            read => read?,
        };
        Ok([voltage_v, current_a, value(current_out)?, temperature_c, value(charge)?, value(charge_out)?])
    }

    fn check_device(&mut self) -> Result<(), Fault> {
        for (device, first) in self.layout.devices.iter().zip(&mut self.devices) {
            let value = self.table.field(device.column);
            if !value.is_empty() && first.get_or_insert_with(|| value.into()) != value {
                let (name, first) = (&self.layout.head.names[device.column], first.as_deref().unwrap_or_default());
                return Err(Fault::Log(format!(
                    "the log holds several devices, {} and {}; choose one, as with --select {}",
                    quoted(first),
                    quoted(value),
                    quoted(&format!("{name}={first}"))
                )));
            }
        }
        Ok(())
    }

    fn time_s(&mut self, voltage_v: Option<f64>) -> Result<f64, Fault> {
        let clock = match &mut self.layout.time {
            Time::Clock(clock) => clock,
            Time::IntervalS(interval_s) => return Ok(self.rows as f64 * *interval_s),
        };
        let reading_s = clock.read(&self.table, self.layout.mark).map_err(Fault::Row)?;
        if self.order == Order::Any {
            return Ok(reading_s);
        }
        self.timeline.place(reading_s, clock.zero_s(), voltage_v).map_err(|cause| match cause {
            Break::Backwards => {
                Fault::Row(clock.fault(&self.table, "is earlier than the row before; time must not run backwards"))
            }
            Break::AnotherRun(_) if self.layout.skip_bad_rows => Fault::Row("the time restarts".into()),
            Break::AnotherRun(jump_v) => Fault::Log(format!(
                "the time restarts here as at a reboot, but the voltage jumps by {jump_v:.2} V, so a part of the run \
                 is missing; split the log at this line"
            )),
        })
    }
}

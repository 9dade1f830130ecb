//! Reads a table's rows as values in base units, and passes over the rows that hold none.

use anyhow::{bail, Error, Result};

use super::column::Column;
use super::layout::{Layout, Time};
use super::mode::Direction;
use super::names::Role;
use super::row::count_rows;
use super::timeline::{Break, Timeline};
use super::units::Quantity;
use crate::input::{parse_number, quoted, split_unit, starts_with_number, Source, Table};

/// After a broken row, one of this many must be sound before skipping it is worth a hint.
const ROWS_AHEAD: usize = 100;

/// Voltage, current or charge current, discharge current, temperature, counter or charge counter, discharge counter.
pub type Values = [Option<f64>; 6];
pub const VOLTAGE: usize = 0;
const CURRENT: usize = 1;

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
    /// Each column that is read, with its place in [`Values`].
    columns: Vec<(usize, Column)>,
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
        let slots =
            [[Some(voltage)].as_slice(), &current.both(), &[layout.temperature.as_ref()], &layout.counter.both()]
                .concat();
        Ok(Self {
            columns: slots.into_iter().enumerate().filter_map(|(slot, column)| Some((slot, column?.clone()))).collect(),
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
        let is_label = |text: &str| text.starts_with(char::is_alphabetic);
        let is_total =
            time.is_some_and(|time| time.index == 0) && !table.field(0).contains(|c: char| c.is_ascii_digit());
        let is_labelled = is_label(table.field(0)) && !is_label(&layout.head.first_row[0]);
        let is_labelled = is_labelled && (is_total || table.width() != layout.head.names.len());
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
        let (layout, mut values) = (&self.layout, Values::default());
        for (slot, column) in &self.columns {
            values[*slot] = match column.plain_value(&self.table, layout.mark) {
                None => self.unusual_value(column)?,
                plain => plain,
            };
        }
        if layout.mode.is_some_and(|index| Direction::of(self.table.field(index)) == Some(Direction::Discharge)) {
            values[CURRENT] = values[CURRENT].map(|size_a| -size_a);
        }
        Ok(values)
    }

    fn unusual_value(&self, column: &Column) -> Result<Option<f64>, String> {
        let text = self.table.field(column.index);
        match column.value(&self.table, self.layout.mark) {
            Ok(None) if self.order != Order::Whole => Ok((!text.is_empty()).then_some(f64::NAN)),
            Ok(None) if column.quantity == Quantity::Voltage => Err(column.no_value()),
            // A probe that is dead may say so in any words.
            Err(_) if column.quantity == Quantity::Temperature && !text.contains(|c: char| c.is_ascii_digit()) => {
                Ok(None)
            }
            read => read,
        }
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

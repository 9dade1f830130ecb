//! Settles how to read a log's rows: which column holds what, and in which unit.

use anyhow::{bail, Result};

use super::choice::{looks_like_current, named};
use super::clock::Clock;
use super::column::Column;
use super::guess::{self, Guess, SAMPLE_ROWS};
use super::header::Header;
use super::mode::{is_mode_name, Direction};
use super::names::{is_identity, Role};
use super::units::{self, Quantity};
use crate::input::{quoted, starts_with_number, DecimalMark, Head};

/// One column with a sign, or one for each direction.
#[derive(Clone)]
pub enum Flow {
    None,
    Single(Column),
    InAndOut(Column, Column),
}

#[derive(Clone)]
pub enum Time {
    Clock(Clock),
    IntervalS(f64),
}

/// The column that tells devices apart, and the device to read. With none named, all rows must be of one.
#[derive(Clone)]
pub struct Device {
    pub column: usize,
    pub selected: Option<String>,
}

#[derive(Clone)]
pub struct Layout {
    pub head: Head,
    pub mark: Option<DecimalMark>,
    pub time: Time,
    pub voltage: Column,
    pub current: Flow,
    pub temperature: Option<Column>,
    pub counter: Flow,
    /// The column that gives the direction of a current logged without a sign.
    pub mode: Option<usize>,
    pub devices: Vec<Device>,
    pub skip_bad_rows: bool,
    pub temperature_is_chosen: bool,
}

impl Layout {
    pub fn detect(header: &Header, mut time: Time, notes: &mut Vec<String>) -> Result<Self> {
        let options = header.options;
        let mut taken: Vec<usize> = time.clock().map(|clock| clock.column.index).into_iter().collect();
        let Some(mut voltage) = header.pick(Role::Voltage, &taken)? else { bail!(header.missing(Quantity::Voltage)) };
        taken.push(voltage.index);
        let mut current = pick_current(header, &taken)?;
        taken.extend(current.columns().map(|column| column.index));
        let mut temperature = header.pick(Role::Temperature, &taken)?;
        taken.extend(temperature.iter().map(|column| column.index));
        let mut counter = pick_counter(header, &taken)?;
        taken.extend(counter.columns().map(|column| column.index));

        let numeric = &taken[usize::from(time.clock().is_some_and(Clock::has_stamps))..];
        let mark = match options.decimal_mark {
            Some(mark) => Some(mark),
            None => guess::decimal_mark(header, numeric, &voltage)?,
        };
        let mut guess = Guess { header, mark, notes };
        guess.voltage_unit(&mut voltage)?;
        match &mut time {
            Time::Clock(clock) if !clock.has_stamps() => guess.time_unit(&mut clock.column)?,
            _ => {}
        }
        for column in current.columns_mut() {
            guess.current_unit(column, &voltage)?;
        }
        if let Some(temperature) = &mut temperature {
            guess.temperature_unit(temperature)?;
        }
        let current_unit = current.columns().find_map(|column| column.unit).unwrap_or(units::AMPERE);
        for column in counter.columns_mut() {
            column.unit = column.unit.or(Quantity::Charge.unit(&format!("{}h", current_unit.symbol)));
        }
        let mode = match &current {
            Flow::Single(column) if options.positive_current.is_none() => mode_column(header, column, mark)?,
            _ => None,
        };
        notes.extend(mode.map(|index| {
            format!("the current has no sign; taking it from column {}", quoted(&header.head.names[index]))
        }));
        notes.extend(unused_currents(header, &taken));
        Ok(Self {
            head: header.head.clone(),
            mark,
            time,
            voltage,
            current,
            temperature,
            counter,
            mode,
            devices: devices(header, &taken)?,
            skip_bad_rows: options.skip_bad_rows,
            temperature_is_chosen: options.temperature_column.is_some(),
        })
    }

    /// Which column is read as what.
    pub fn described(&self) -> String {
        let time = match &self.time {
            Time::Clock(clock) if clock.has_stamps() => format!("time {}", clock.column.title),
            Time::Clock(clock) => format!("time {}", clock.column.described()),
            Time::IntervalS(interval_s) => format!("a row every {interval_s} s"),
        };
        let parts = [
            Some(time),
            Some(format!("voltage {}", self.voltage.described())),
            self.current.described("current"),
            self.temperature.as_ref().map(|column| format!("temperature {}", column.described())),
            self.counter.described("counter"),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

impl Time {
    pub fn clock(&self) -> Option<&Clock> {
        match self {
            Self::Clock(clock) => Some(clock),
            Self::IntervalS(_) => None,
        }
    }
}

impl Flow {
    /// The only column or the one for charge, then the one for discharge.
    pub fn both(&self) -> [Option<&Column>; 2] {
        match self {
            Self::None => [None, None],
            Self::Single(column) => [Some(column), None],
            Self::InAndOut(inward, outward) => [Some(inward), Some(outward)],
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.both().into_iter().flatten()
    }

    fn columns_mut(&mut self) -> Vec<&mut Column> {
        match self {
            Self::None => vec![],
            Self::Single(column) => vec![column],
            Self::InAndOut(inward, outward) => vec![inward, outward],
        }
    }

    fn described(&self, what: &str) -> Option<String> {
        let columns: Vec<String> = self.columns().map(Column::described).collect();
        (!columns.is_empty()).then(|| format!("{what} {}", columns.join(" less ")))
    }
}

fn pick_current(header: &Header, taken: &[usize]) -> Result<Flow> {
    let single = header.pick(Role::Current, taken)?;
    // `current_in` passes for the only current, until `current_out` stands beside it.
    let is_inward = |column: &Column| {
        let name = header.head.names[column.index].to_lowercase();
        header.options.current_column.is_some() || name.split(|c: char| !c.is_alphabetic()).any(|word| word == "in")
    };
    let inward = match &single {
        Some(column) => Some(column.clone()).filter(is_inward),
        None => header.pick(Role::CurrentIn, taken)?,
    };
    let outward = if inward.is_some() { header.pick(Role::CurrentOut, taken)? } else { None };
    Ok(match inward.zip(outward) {
        Some((inward, outward)) => Flow::InAndOut(inward, outward),
        None => single.map_or(Flow::None, Flow::Single),
    })
}

fn pick_counter(header: &Header, taken: &[usize]) -> Result<Flow> {
    if header.options.charge_column.is_none() {
        if let Some((inward, outward)) = header.pick(Role::ChargeIn, taken)?.zip(header.pick(Role::ChargeOut, taken)?) {
            return Ok(Flow::InAndOut(inward, outward));
        }
    }
    Ok(header.pick(Role::NetCharge, taken)?.map_or(Flow::None, Flow::Single))
}

fn unused_currents(header: &Header, taken: &[usize]) -> Option<String> {
    let names = header.head.names.iter().enumerate();
    let unused = names.filter(|(index, name)| !taken.contains(index) && looks_like_current(name));
    let unused: Vec<String> = unused.take(8).map(|(_, name)| quoted(name)).collect();
    (header.options.current_column.is_none() && !unused.is_empty()).then(|| {
        format!("warning: not using {} as the cell's current (--current-column chooses it)", unused.join(" or "))
    })
}

fn devices(header: &Header, taken: &[usize]) -> Result<Vec<Device>> {
    let names = &header.head.names;
    if let Some((wanted, value)) = &header.options.select {
        let Some(&(_, column)) = named(names, wanted).first() else {
            bail!(header.error(format!("--select names {}, which is no column", quoted(wanted))))
        };
        return Ok(vec![Device { column, selected: Some(value.clone()) }]);
    }
    // A column called `cell` or `ch1` may as well hold a measurement.
    let is_measured = |index: usize| {
        let value = header.first_value(index);
        starts_with_number(value) && (value.len() > 3 || names[index].contains(|c: char| c.is_ascii_digit()))
    };
    let columns = (0..names.len()).filter(|index| is_identity(&names[*index]) && !taken.contains(index));
    Ok(columns.filter(|&index| !is_measured(index)).map(|column| Device { column, selected: None }).collect())
}

/// Some testers log the size of the current only, and name the step beside it.
fn mode_column(header: &Header, current: &Column, mark: Option<DecimalMark>) -> Result<Option<usize>> {
    let names = &header.head.names;
    let is_mode = |&index: &usize| {
        let first = header.first_value(index);
        is_mode_name(&names[index]) || (first.len() > 1 && Direction::of(first).is_some())
    };
    // For each candidate, the sum of the currents that it calls a discharge, and of those that it leaves open.
    let mut candidates: Vec<(usize, f64, f64)> =
        (0..names.len()).filter(is_mode).map(|index| (index, 0.0, 0.0)).collect();
    let mut rows = header.head.rows(header.source)?;
    let (mut least, mut most, mut total, mut negative_rows) = (0.0_f64, 0.0_f64, 0.0, 0);
    // A small negative reading is the offset of a channel at rest.
    let is_signed = |least: f64, most: f64| -least >= most * 0.002;
    while !candidates.is_empty() && rows.advance()? {
        let Ok(Some(value)) = current.raw(&rows, mark) else { continue };
        (least, most, total) = (least.min(value), most.max(value), total + value.abs());
        for (index, discharged, unnamed) in &mut candidates {
            match Direction::of(rows.field(*index)) {
                Some(Direction::Discharge) if value < 0.0 => negative_rows += 1,
                Some(Direction::Discharge) => *discharged += value,
                Some(Direction::Charge) => {}
                None => *unnamed += value.abs(),
            }
        }
        if negative_rows >= SAMPLE_ROWS {
            break;
        }
    }
    let tells_all = |&&(_, discharged, unnamed): &&(usize, f64, f64)| discharged > 0.0 && unnamed < 0.01 * total;
    Ok(candidates.iter().find(tells_all).filter(|_| !is_signed(least, most)).map(|candidate| candidate.0))
}

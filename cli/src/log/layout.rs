//! Settles how to read a log's rows: columns, decimal mark and units. What the header leaves open, the values decide.

use anyhow::{bail, ensure, Result};

use super::clock::Clock;
use super::columns::{Column, Header};
use super::names::{is_step_kind, means_discharge, Role};
use super::units::{self, Quantity, Unit};
use super::CELL_VOLTAGE_V;
use crate::input::{parse_number, quoted, split_unit, DecimalMark, Head};

/// How many rows a guess looks at.
const SAMPLE_ROWS: usize = 1000;

#[derive(Clone)]
pub enum CounterColumns {
    None,
    Single(Column),
    InAndOut(Column, Column),
}

#[derive(Clone)]
pub struct Layout {
    pub head: Head,
    pub mark: Option<DecimalMark>,
    pub clock: Clock,
    pub voltage: Column,
    pub current: Option<Column>,
    pub temperature: Option<Column>,
    pub counter: CounterColumns,
    /// The column that gives the direction of a current logged without a sign.
    pub step_kind: Option<usize>,
    pub skip_bad_rows: bool,
}

impl Layout {
    pub fn detect(header: &Header, time_index: usize, notes: &mut Vec<String>) -> Result<Self> {
        let mut taken = vec![time_index];
        let mut pick = |role| header.pick(role, &taken).inspect(|found| taken.extend(found.iter().map(|c| c.index)));
        let Some(mut voltage) = pick(Role::Voltage)? else { bail!(header.error("no voltage column")) };
        let (mut current, mut temperature) = (pick(Role::Current)?, pick(Role::Temperature)?);
        let pair = if header.options.charge_column.is_none() {
            pick(Role::ChargeIn)?.zip(pick(Role::ChargeOut)?)
        } else {
            None
        };
        let mut counter = match pair {
            Some((charge_in, charge_out)) => CounterColumns::InAndOut(charge_in, charge_out),
            None => pick(Role::NetCharge)?.map_or(CounterColumns::None, CounterColumns::Single),
        };
        let mut clock = Clock::detect(header, time_index)?;
        let numeric = &taken[usize::from(clock.has_stamps())..];
        let mark = match header.options.decimal_mark {
            Some(mark) => Some(mark),
            None => detect_decimal_mark(header, numeric, &voltage)?,
        };

        let mut guess = Guess { header, mark, notes };
        guess.voltage_unit(&mut voltage)?;
        if !clock.has_stamps() {
            guess.time_unit(&mut clock.column)?;
        }
        if let Some(current) = &mut current {
            guess.current_unit(current, &voltage)?;
        }
        if let Some(temperature) = &mut temperature {
            guess.temperature_unit(temperature)?;
        }
        let current_unit = current.as_ref().and_then(|column| column.unit).unwrap_or(units::AMPERE);
        for column in counter.columns_mut() {
            column.unit = column.unit.or(Quantity::Charge.unit(&format!("{}h", current_unit.symbol)));
        }
        let step_kind = current.as_ref().map_or(Ok(None), |current| guess.direction_column(current))?;
        let (head, skip_bad_rows) = (header.head.clone(), header.options.skip_bad_rows);
        Ok(Self { head, mark, clock, voltage, current, temperature, counter, step_kind, skip_bad_rows })
    }
}

impl CounterColumns {
    fn columns_mut(&mut self) -> Vec<&mut Column> {
        match self {
            Self::None => vec![],
            Self::Single(column) => vec![column],
            Self::InAndOut(charge_in, charge_out) => vec![charge_in, charge_out],
        }
    }
}

fn detect_decimal_mark(header: &Header, numeric: &[usize], voltage: &Column) -> Result<Option<DecimalMark>> {
    let mut rows = header.head.rows(header.source)?;
    let mut by_voltage = None;
    for _ in 0..SAMPLE_ROWS {
        if !rows.advance()? {
            break;
        }
        let is_number = |text: &&str| parse_number(split_unit(text).0, None).is_ok();
        if let Some(mark) =
            numeric.iter().map(|&index| rows.field(index)).filter(is_number).find_map(DecimalMark::proved_by)
        {
            return Ok(Some(mark));
        }
        // One cell gives 4,123 V and never 4,123 mV.
        let mark = DecimalMark::last_in(rows.field(voltage.index));
        let is_in_volts = voltage.unit.is_none_or(|unit| unit == units::VOLT);
        by_voltage = by_voltage.or(mark.map(|mark| if is_in_volts { mark } else { mark.other() }));
    }
    Ok(by_voltage)
}

/// Works out missing units, and tells the user of each guess.
struct Guess<'a> {
    header: &'a Header<'a>,
    mark: Option<DecimalMark>,
    notes: &'a mut Vec<String>,
}

impl Guess<'_> {
    /// The column's first numbers. Faults are left for the pass that reads every row.
    fn sample(&self, column: &Column) -> Result<Vec<f64>> {
        let (mut rows, mut values) = (self.header.head.rows(self.header.source)?, Vec::new());
        while values.len() < SAMPLE_ROWS && rows.advance()? {
            values.extend(column.raw(&rows, self.mark).ok().flatten());
        }
        Ok(values)
    }

    fn adopt(&mut self, column: &mut Column, unit: Option<Unit>, clue: String) -> Result<()> {
        let Column { title, quantity, .. } = &*column;
        let Some(unit) = unit else {
            let flag = format!("--{quantity}-unit ({})", quantity.symbols());
            bail!(self.header.error(format!("column {title} has no unit, and {clue} leaves it open; give {flag}")));
        };
        self.notes.push(format!("column {title} has no unit; taking {} (--{quantity}-unit overrides)", unit.symbol));
        column.unit = Some(unit);
        Ok(())
    }

    fn voltage_unit(&mut self, column: &mut Column) -> Result<()> {
        let mut values = self.sample(column)?;
        // A logger reads zero until the cell is connected.
        values.retain(|&value| value != 0.0);
        let Some(typical) = median(values) else { return Ok(()) };
        let unit = column.unit.or(Unit::of_cell_voltage(typical));
        ensure!(
            unit.is_some_and(|unit| CELL_VOLTAGE_V.contains(&unit.to_base(typical))),
            self.header.error(format!(
                "column {} holds about {typical}{}, \
                 which is not the voltage of one lithium cell (see --voltage-column and --voltage-unit)",
                column.title,
                unit.map_or(String::new(), |unit| format!(" {}", unit.symbol))
            ))
        );
        column.unit = unit;
        Ok(())
    }

    fn time_unit(&mut self, column: &mut Column) -> Result<()> {
        if column.unit.is_some() {
            return Ok(());
        }
        let values = self.sample(column)?;
        let Some(&first) = values.first() else { return Ok(()) };
        let step =
            median(values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0).collect()).unwrap_or(1.0);
        let unit = match (first, step) {
            (1e9..4e9, ..100.0) => Some(units::SECOND),
            (1e12..4e12, _) => Some(units::MILLISECOND),
            // A spreadsheet's day number.
            (36_000.0..73_000.0, ..0.01) => Some(units::DAY),
            (_, 0.05..100.0) => Some(units::SECOND),
            _ => None,
        };
        self.adopt(column, unit, format!("a step of {step} between rows"))
    }

    fn current_unit(&mut self, column: &mut Column, voltage: &Column) -> Result<()> {
        if column.unit.is_some() {
            return Ok(());
        }
        let mut rows = self.header.head.rows(self.header.source)?;
        let (mut peak, mut all_whole) = (0.0_f64, true);
        while rows.advance()? {
            if let Ok(Some(value)) = column.raw(&rows, self.mark) {
                peak = peak.max(value.abs());
                all_whole &= value.fract() == 0.0;
            }
        }
        let unit = match (voltage.unit, peak) {
            (_, 0.0) => return Ok(()),
            (Some(units::VOLT), ..30.0) => Some(units::AMPERE),
            (Some(units::VOLT), 200.0..20_000.0) => Some(units::MILLIAMPERE),
            (Some(units::MILLIVOLT), ..20_000.0) if all_whole || peak >= 200.0 => Some(units::MILLIAMPERE),
            (Some(units::MICROVOLT), 20_000.0..) | (_, 200_000.0..) => Some(units::MICROAMPERE),
            _ => None,
        };
        self.adopt(column, unit, format!("a peak of {peak}"))
    }

    fn temperature_unit(&mut self, column: &mut Column) -> Result<()> {
        if column.unit.is_some() {
            return Ok(());
        }
        let values = self.sample(column)?;
        // Whole numbers near 250 may be tenths of a degree.
        let has_fractions = values.iter().any(|value| value.fract() != 0.0);
        let Some(typical) = median(values) else { return Ok(()) };
        let unit = match typical {
            -45.0..=55.0 => Some(units::CELSIUS),
            228.0..=345.0 if has_fractions => Some(units::KELVIN),
            _ => None,
        };
        self.adopt(column, unit, format!("a value of {typical}"))
    }

    /// Some testers log the size of the current only, and name the step beside it.
    fn direction_column(&mut self, current: &Column) -> Result<Option<usize>> {
        let names = &self.header.head.names;
        let candidates: Vec<_> = (0..names.len()).filter(|&index| is_step_kind(&names[index])).collect();
        if candidates.is_empty() || self.header.options.positive_current.is_some() {
            return Ok(None);
        }
        let mut rows = self.header.head.rows(self.header.source)?;
        let (mut found, mut least, mut most) = (None, 0.0_f64, 0.0_f64);
        let mut signed_rows = 0;
        while signed_rows < SAMPLE_ROWS && rows.advance()? {
            let Ok(Some(value)) = current.raw(&rows, self.mark) else { continue };
            signed_rows +=
                usize::from(value < 0.0 && candidates.iter().any(|&index| means_discharge(rows.field(index))));
            (least, most) = (least.min(value), most.max(value));
            if value > 0.0 && found.is_none() {
                found = candidates.iter().copied().find(|&index| means_discharge(rows.field(index)));
            }
        }
        // A small negative reading is the offset of a channel at rest.
        let found = found.filter(|_| -least < most * 0.002);
        self.notes.extend(
            found.map(|index| format!("the current has no sign; taking it from column {}", quoted(&names[index]))),
        );
        Ok(found)
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

//! What a header leaves open, the first values decide: the decimal mark and the units.

use anyhow::{bail, Result};

use super::column::Column;
use super::header::Header;
use super::probe::is_fault_code;
use super::row::{median, CELL_VOLTAGE_V};
use super::units::{self, Unit};
use crate::input::{parse_number, split_unit, DecimalMark};

/// How many rows a guess looks at.
pub const SAMPLE_ROWS: usize = 1000;

pub fn decimal_mark(header: &Header, numeric: &[usize], voltage: &Column) -> Result<Option<DecimalMark>> {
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
pub struct Guess<'a> {
    pub header: &'a Header<'a>,
    pub mark: Option<DecimalMark>,
    pub notes: &'a mut Vec<String>,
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
        (column.unit, column.is_guessed) = (Some(unit), true);
        Ok(())
    }

    pub fn voltage_unit(&mut self, column: &mut Column) -> Result<()> {
        let mut values = self.sample(column)?;
        // A logger reads zero until the cell is connected.
        values.retain(|&value| value != 0.0);
        let Some(typical) = median(values) else { return Ok(()) };
        let unit = column.unit.or(Unit::of_cell_voltage(typical));
        if !unit.is_some_and(|unit| CELL_VOLTAGE_V.contains(&unit.to_base(typical))) {
            let hint = match Unit::of_cell_voltage(typical) {
                Some(unit) => format!("if that is in {0}, give --voltage-unit {0}", unit.symbol),
                None => "packs are not supported; if another column holds one cell, give --voltage-column".into(),
            };
            let symbol = unit.map_or(String::new(), |unit| format!(" {}", unit.symbol));
            bail!(self.header.error(format!(
                "column {} holds about {typical}{symbol}, which is not the voltage of one lithium cell; {hint}",
                column.title
            )));
        }
        column.unit = unit;
        Ok(())
    }

    pub fn time_unit(&mut self, column: &mut Column) -> Result<()> {
        if column.unit.is_some() {
            return Ok(());
        }
        let values = self.sample(column)?;
        let Some(&first) = values.first() else { return Ok(()) };
        let step = median(values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&step| step > 0.0).collect())
            .unwrap_or(1.0);
        let unit = match (first, step) {
            (1e9..4e9, ..100.0) => Some(units::SECOND),
            // An uptime in milliseconds would be weeks old here.
            (1.5e9..2.2e9, ..=900.0) => Some(units::SECOND),
            (1e12..4e12, _) => Some(units::MILLISECOND),
            (1e15..4e15, _) => column.quantity.unit("us"),
            (1e18..4e18, _) => column.quantity.unit("ns"),
            // Ticks that go up by one count the samples.
            (_, 1.0) if column.title.contains("tick") => None,
            // A spreadsheet's day number.
            (36_000.0..73_000.0, ..0.01) => Some(units::DAY),
            (_, 0.05..100.0) if !is_round_in_minutes(step) => Some(units::SECOND),
            _ => None,
        };
        self.adopt(column, unit, format!("a step of {} between rows", (step * 1e6).round() / 1e6))
    }

    pub fn current_unit(&mut self, column: &mut Column, voltage: &Column) -> Result<()> {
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
            // A meter that counts whole amperes would be of no use for one cell.
            (Some(units::VOLT), 6.0..30.0) if all_whole => None,
            (Some(units::VOLT), ..30.0) => Some(units::AMPERE),
            (Some(units::VOLT), 200.0..20_000.0) => Some(units::MILLIAMPERE),
            (Some(units::MILLIVOLT), ..20_000.0) if all_whole || peak >= 200.0 => Some(units::MILLIAMPERE),
            (Some(units::MICROVOLT), 20_000.0..) | (_, 200_000.0..) => Some(units::MICROAMPERE),
            _ => None,
        };
        self.adopt(column, unit, format!("a peak of {peak}"))
    }

    pub fn temperature_unit(&mut self, column: &mut Column) -> Result<()> {
        if column.unit.is_some() {
            return Ok(());
        }
        let mut values = self.sample(column)?;
        values.retain(|&value| !is_fault_code(value));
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
}

/// Whether a step such as 0.167 is a round number of seconds only as minutes.
fn is_round_in_minutes(step: f64) -> bool {
    let is_whole = |value: f64| (value - value.round()).abs() < 0.03;
    step < 1.0 && is_whole(step * 12.0) && !is_whole(step * 20.0) && step > 0.08
}

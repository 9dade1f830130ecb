//! The numbers in one column of a log.

use super::units::{Quantity, Unit};
use crate::input::{parse_number, parse_plain, quoted, split_unit, DecimalMark, Table};

const BLANKS: [&str; 12] =
    ["", "-", "--", "nan", "na", "n/a", "#n/a", "null", "none", "unknown", "unavailable", "undefined"];

#[derive(Clone)]
pub struct Column {
    pub index: usize,
    pub quantity: Quantity,
    /// How messages refer to it.
    pub title: String,
    /// None until the file, a flag or the values have given it.
    pub unit: Option<Unit>,
    /// Whether only the size of the values spoke for the unit.
    pub is_guessed: bool,
}

pub fn is_blank(text: &str) -> bool {
    BLANKS.iter().any(|blank| text.eq_ignore_ascii_case(blank))
}

impl Column {
    /// The row's number in the column's unit, or None for a blank.
    pub fn raw(&self, row: &Table, mark: Option<DecimalMark>) -> Result<Option<f64>, String> {
        let plain = parse_plain(row.field_bytes(self.index), mark);
        plain.map_or_else(|| self.parse(row.field(self.index), mark), |value| Ok(Some(value)))
    }

    /// The quick way to [`value`](Self::value), for a number of only digits, a sign and the mark.
    pub fn plain_value(&self, row: &Table, mark: Option<DecimalMark>) -> Option<f64> {
        let raw = parse_plain(row.field_bytes(self.index), mark)?;
        Some(self.unit.map_or(raw, |unit| unit.to_base(raw)))
    }

    fn parse(&self, text: &str, mark: Option<DecimalMark>) -> Result<Option<f64>, String> {
        let fault = match parse_number(text, mark) {
            Ok(value) => return Ok(Some(value)),
            Err(_) if is_blank(text) => return Ok(None),
            Err(fault) => fault,
        };
        let (number, suffix) = split_unit(text);
        let fault = match (self.quantity.unit(suffix), self.unit) {
            // A meter that picks its range changes the unit from row to row.
            (Some(own), Some(unit)) => match parse_number(number, mark) {
                Ok(value) => return Ok(Some(unit.convert(value, own))),
                Err(fault) => fault,
            },
            (Some(_), None) => "is not in the column's unit",
            (None, _) => fault,
        };
        let hint = if fault.starts_with("may have a decimal") { " (give --decimal-mark point or comma)" } else { "" };
        Err(format!("{} in column {} {fault}{hint}", quoted(text), self.title))
    }

    /// The row's value in s, V, A, °C or Ah, or None for a blank.
    pub fn value(&self, row: &Table, mark: Option<DecimalMark>) -> Result<Option<f64>, String> {
        let value = self.raw(row, mark)?.map(|raw| self.unit.map_or(raw, |unit| unit.to_base(raw)));
        match value {
            Some(value) if !value.is_finite() => Err(format!("the number in column {} is too large", self.title)),
            value => Ok(value),
        }
    }

    pub fn required(&self, row: &Table, mark: Option<DecimalMark>) -> Result<f64, String> {
        self.plain_value(row, mark).map_or_else(|| self.value(row, mark)?.ok_or_else(|| self.no_value()), Ok)
    }

    pub fn no_value(&self) -> String {
        format!("column {} has no value", self.title)
    }

    /// The title, and the unit if it is known.
    pub fn described(&self) -> String {
        self.unit.map_or(self.title.clone(), |unit| format!("{} in {}", self.title, unit.symbol))
    }
}

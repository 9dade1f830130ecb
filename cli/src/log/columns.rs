//! Finds a log's header and picks a column for each quantity.

use anyhow::{anyhow, bail, ensure, Error, Result};

use super::names::{is_garbled_degree, Label, Role, Stated};
use super::options::LogOptions;
use super::units::{Quantity, Unit};
use crate::input::{
    parse_number, parse_plain, quoted, split_unit, starts_with_number, DecimalMark, Head, Source, Table,
};

#[derive(Clone)]
pub struct Column {
    pub index: usize,
    pub quantity: Quantity,
    /// How messages refer to it.
    pub title: String,
    /// None until the file, a flag or the values have given it.
    pub unit: Option<Unit>,
}

impl Column {
    /// The row's number as it is written, or None for a blank.
    #[inline(always)]
    pub fn raw(&self, row: &Table, mark: Option<DecimalMark>) -> Result<Option<f64>, String> {
        let text = row.field(self.index);
        parse_plain(text.as_bytes(), mark).map_or_else(|| self.parse(text, mark), |value| Ok(Some(value)))
    }

    #[cold]
    fn parse(&self, text: &str, mark: Option<DecimalMark>) -> Result<Option<f64>, String> {
        let fault = match parse_number(text, mark) {
            Ok(value) => return Ok(Some(value)),
            Err(fault) => fault,
        };
        if ["", "-", "nan", "na", "n/a", "#n/a", "null", "none"].iter().any(|blank| text.eq_ignore_ascii_case(blank)) {
            return Ok(None);
        }
        let (number, suffix) = split_unit(text);
        let fault = match self.quantity.unit(suffix) {
            Some(unit) if Some(unit) == self.unit => match parse_number(number, mark) {
                Ok(value) => return Ok(Some(value)),
                Err(fault) => fault,
            },
            Some(_) => "is not in the column's unit",
            None => fault,
        };
        let hint = if fault.contains("decimal") { " (see --decimal-mark)" } else { "" };
        Err(format!("{} in column {} {fault}{hint}", quoted(text), self.title))
    }

    /// The row's value in s, V, A, °C or Ah, or None for a blank.
    #[inline(always)]
    pub fn value(&self, row: &Table, mark: Option<DecimalMark>) -> Result<Option<f64>, String> {
        Ok(self.raw(row, mark)?.map(|raw| self.unit.map_or(raw, |unit| unit.to_base(raw))))
    }

    #[inline(always)]
    pub fn required(&self, row: &Table, mark: Option<DecimalMark>) -> Result<f64, String> {
        self.value(row, mark)?.ok_or_else(|| format!("column {} has no value", self.title))
    }
}

/// A log's header, read with the user's flags.
pub struct Header<'a> {
    pub source: &'a Source,
    pub options: &'a LogOptions,
    pub head: Head,
}

impl<'a> Header<'a> {
    pub fn find(source: &'a Source, options: &'a LogOptions) -> Result<Self> {
        let key_columns = |names: &[String]| {
            Some([*matches(names, Role::Time, options).first()?, *matches(names, Role::Voltage, options).first()?])
        };
        if let Some(head) = Head::find(source, key_columns)? {
            let header = Self { source, options, head };
            ensure!(!header.head.first_row.is_empty(), header.error("no rows of data follow the header"));
            return Ok(header);
        }
        let Some(head) = Head::likeliest(source)? else { bail!("{}: the file is empty", source.name) };
        let header = Self { source, options, head };
        let names = &header.head.names;
        Err(match [Role::Voltage, Role::Time].into_iter().find(|&role| matches(names, role, options).is_empty()) {
            Some(_) if names.iter().any(|name| name.contains('\0')) => header.error("the file is not text"),
            Some(role) => header.missing(role.quantity()),
            None => header.error("no rows of data follow the header"),
        })
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        anyhow!("{}:{}: {cause}", self.source.name, self.head.line)
    }

    fn missing(&self, quantity: Quantity) -> Error {
        let names: Vec<_> = self.head.names.iter().take(24).map(|name| quoted(name)).collect();
        let names = names.join(", ");
        self.error(match self.options.column(quantity) {
            Some(wanted) => format!("--{quantity}-column {} is not among {names}", quoted(wanted)),
            None if self.head.names.iter().all(|name| starts_with_number(name)) => {
                "the file has no header; number its columns with --time-column, --voltage-column and so on".into()
            }
            None => format!("no {quantity} column among {names}; choose one with --{quantity}-column"),
        })
    }

    /// The columns that may hold the time, best first.
    pub fn time_candidates(&self) -> Vec<usize> {
        matches(&self.head.names, Role::Time, self.options)
    }

    /// The best column for `role` that is not `taken`.
    pub fn pick(&self, role: Role, taken: &[usize]) -> Result<Option<Column>> {
        let (names, quantity) = (&self.head.names, role.quantity());
        let mut found = matches(names, role, self.options);
        let is_flagged = self.options.column(quantity).is_some_and(|wanted| wanted != "none");
        found.retain(|index| !taken.contains(index));
        match found[..] {
            [] if is_flagged || role == Role::Voltage => Err(self.missing(quantity)),
            [] => Ok(None),
            [first, second, ..]
                if matches!(role, Role::Voltage | Role::Current)
                    && role.rank(&names[first]) == role.rank(&names[second]) =>
            {
                Err(self.error(format!(
                    "columns {} ({}) and {} ({}) could both be the {quantity}; choose one with --{quantity}-column",
                    first + 1,
                    quoted(&names[first]),
                    second + 1,
                    quoted(&names[second])
                )))
            }
            [first, ..] => self.column(first, quantity).map(Some),
        }
    }

    pub fn column(&self, index: usize, quantity: Quantity) -> Result<Column> {
        let name = &self.head.names[index];
        let title = if name.is_empty() { (index + 1).to_string() } else { quoted(name) };
        let unit = match self.options.unit(quantity) {
            Some(unit) => Some(unit),
            None => self.stated_unit(index, quantity).map_err(|cause| {
                self.error(format!("column {title} {cause}; give --{quantity}-unit ({})", quantity.symbols()))
            })?,
        };
        Ok(Column { index, quantity, title, unit })
    }

    /// The unit in the name, in the row of units, or beside the first value.
    fn stated_unit(&self, index: usize, quantity: Quantity) -> Result<Option<Unit>, String> {
        let under = Stated::parse(self.head.units.get(index).map_or("", String::as_str), quantity);
        match (Label::parse(&self.head.names[index], quantity).unit, under) {
            (Stated::Unit(named), Stated::Unit(under)) if named != under => {
                Err(format!("has the unit {} under it", under.symbol))
            }
            (Stated::Unit(unit), _) | (_, Stated::Unit(unit)) => Ok(Some(unit)),
            (Stated::Unknown(text), _) | (_, Stated::Unknown(text))
                if !(quantity == Quantity::Temperature && is_garbled_degree(&text)) =>
            {
                Err(format!("has the unknown unit {}", quoted(&text)))
            }
            _ => Ok(quantity.unit(split_unit(self.first_value(index)).1)),
        }
    }

    pub fn first_value(&self, index: usize) -> &str {
        self.head.first_row.get(index).map_or("", String::as_str)
    }
}

/// The columns that fit `role`, best first.
fn matches(names: &[String], role: Role, options: &LogOptions) -> Vec<usize> {
    let rank = |index: usize| match options.column(role.quantity()) {
        None if !names[index].contains(char::is_alphabetic) => None,
        None => role.rank(&names[index]),
        Some("none") => None,
        Some(wanted) => {
            let is_named = names[index].to_lowercase() == wanted.trim().to_lowercase();
            (is_named || wanted.parse() == Ok(index + 1)).then_some(0)
        }
    };
    let mut ranked: Vec<_> = (0..names.len()).filter_map(|index| Some((rank(index)?, index))).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, index)| index).collect()
}

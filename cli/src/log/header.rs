//! Finds a log's header and picks a column for each quantity.

use anyhow::{anyhow, bail, Error, Result};

use super::choice::{candidates, is_plain, names_battery, shares_owner};
use super::column::Column;
use super::names::{is_garbled_degree, Label, Role, Stated};
use super::options::LogOptions;
use super::units::{Quantity, Unit};
use crate::input::{quoted, split_unit, starts_with_number, Head, Source, MAX_TITLE_BYTES, MAX_TITLE_LINES};

pub const TITLE_LIMIT: &str = "titles above a header are limited to 1000 lines and 256 KiB";
const MOST_NAMES_SHOWN: usize = 24;

/// A log's header, read with the user's flags.
pub struct Header<'a> {
    pub source: &'a Source,
    pub options: &'a LogOptions,
    pub head: Head,
}

impl<'a> Header<'a> {
    /// A header with a voltage column and rows under it, by preference one with plain names and a time.
    pub fn search(source: &'a Source, options: &'a LogOptions) -> Result<Option<Self>> {
        let mut without_rows = None;
        for (needs_plain, needs_time) in [(true, true), (false, true), (false, false)] {
            let best = |names: &[String], role| {
                candidates(names, role, options)
                    .first()
                    .filter(|best| is_plain(best.0) || !needs_plain)
                    .map(|best| best.1)
            };
            let key_columns = |names: &[String]| {
                let voltage = best(names, Role::Voltage)?;
                // One name may be a whole line that was split at the wrong separator.
                let is_lone = options.interval_s.is_some()
                    && options.current_column.is_none()
                    && !names[0].contains([',', ';', '|']);
                let is_timeless = !needs_time && (names.len() > 1 || is_lone);
                Some([best(names, Role::Time).or(is_timeless.then_some(voltage))?, voltage])
            };
            match Head::find(source, key_columns)? {
                Some(head) if !head.first_row.is_empty() => return Ok(Some(Self { source, options, head })),
                head => without_rows = without_rows.or(head.filter(|_| needs_plain)),
            }
        }
        Ok(without_rows.map(|head| Self { source, options, head }))
    }

    /// Why [`search`](Self::search) found nothing.
    pub fn absence(source: &'a Source, options: &'a LogOptions) -> Result<Error> {
        let (mut lines, mut line) = (source.lines()?, String::new());
        while lines.count() <= MAX_TITLE_LINES && lines.bytes_read() <= MAX_TITLE_BYTES && lines.read(&mut line)? {}
        let is_long = lines.read(&mut line)?;
        let Some(head) = Head::likeliest(source)? else {
            bail!("{}: {}", source.name, if is_long { TITLE_LIMIT } else { "the file is empty" })
        };
        let header = Self { source, options, head };
        let names = &header.head.names;
        Ok(if names.iter().any(|name| name.contains('\0')) {
            header.error("the file is not text")
        } else if names.len() > 1 && !candidates(names, Role::Voltage, options).is_empty() {
            header.missing(Quantity::Time)
        } else if names.len() > 1 && !is_long {
            header.missing(Quantity::Voltage)
        } else if names.len() > 1 {
            anyhow!("{} ({TITLE_LIMIT})", header.missing(Quantity::Voltage))
        } else if is_long {
            header.error(format!("found neither a header nor readings of a voltage; {TITLE_LIMIT}"))
        } else if candidates(names, Role::Voltage, options).is_empty() {
            header.missing(Quantity::Voltage)
        } else {
            header.missing(Quantity::Time)
        })
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        anyhow!("{}:{}: {cause}", self.source.name, self.head.line)
    }

    pub fn missing(&self, quantity: Quantity) -> Error {
        let names: Vec<_> = self.head.names.iter().take(MOST_NAMES_SHOWN).map(|name| quoted(name)).collect();
        let names = names.join(", ");
        let is_number = |name: &String| name.is_empty() || starts_with_number(name);
        self.error(match self.options.column(quantity) {
            Some(wanted) => format!("--{quantity}-column {} is not among {names}", quoted(wanted)),
            None if self.head.names.iter().all(is_number) => "the file has no header; number its columns with \
                --voltage-column, --current-column and --time-column (or give --interval-s)"
                .into(),
            None if quantity == Quantity::Time => format!(
                "no time column among {names}; give the interval between rows with --interval-s, \
                 or choose a column with --time-column"
            ),
            None => format!("no {quantity} column among {names}; choose one with --{quantity}-column"),
        })
    }

    /// The rank and index of each column that fits `role`, best first. A long name must be of the voltage's device.
    pub fn candidates(&self, role: Role) -> Vec<(usize, usize)> {
        let names = &self.head.names;
        let mut found = candidates(names, role, self.options);
        if let (false, Some(&(_, voltage))) =
            (role == Role::Voltage, candidates(names, Role::Voltage, self.options).first())
        {
            let is_the_cells = |name: &str| {
                shares_owner(role, name, &names[voltage])
                    || (names_battery(name) && Role::Voltage.rank(&names[voltage]).is_some())
            };
            found.retain(|&(rank, index)| {
                index != voltage && (is_plain(rank) || role == Role::Time || is_the_cells(&names[index]))
            });
        }
        found
    }

    /// The best column for `role` that is not `taken`.
    pub fn pick(&self, role: Role, taken: &[usize]) -> Result<Option<Column>> {
        let (names, quantity) = (&self.head.names, role.quantity());
        let mut found = self.candidates(role);
        let is_flagged = self.options.column(quantity).is_some_and(|wanted| wanted != "none");
        found.retain(|(_, index)| !taken.contains(index));
        match found[..] {
            [] if role == Role::CurrentOut => match &self.options.discharge_current_column {
                Some(wanted) => Err(self.error(format!("--discharge-current-column {} is no column", quoted(wanted)))),
                None => Ok(None),
            },
            [] if is_flagged || role == Role::Voltage => Err(self.missing(quantity)),
            [] => Ok(None),
            [(rank, first), (next_rank, second), ..]
                if matches!(role, Role::Voltage | Role::Current) && rank == next_rank =>
            {
                Err(self.error(format!(
                    "columns {} ({}) and {} ({}) could both be the {quantity}; choose one with --{quantity}-column",
                    first + 1,
                    quoted(&names[first]),
                    second + 1,
                    quoted(&names[second])
                )))
            }
            [(_, first), ..] => self.column(first, quantity).map(Some),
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
        Ok(Column { index, quantity, title, unit, is_guessed: false })
    }

    /// The unit in the name, in the row of units, or beside the first value.
    fn stated_unit(&self, index: usize, quantity: Quantity) -> Result<Option<Unit>, String> {
        // As a name, `V` stands for the voltage as often as for its unit.
        let name = Some(&self.head.names[index][..]).filter(|name| !name.eq_ignore_ascii_case("v")).unwrap_or_default();
        let under = Stated::parse(self.head.units.get(index).map_or("", String::as_str), quantity);
        match (Label::parse(name, quantity).unit, under) {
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

//! Reads cell logs as testers, spreadsheets, databases and firmware write them.
//!
//! A log that is no plain table is first rewritten as one (`kinds`). The table is then read twice. The first pass
//! (`survey`) checks every row and judges the sign of the current, so a broken log is refused before anything is
//! written. The second (`file`) hands out the rows. Neither keeps them, unless they must be sorted (`series`).

mod choice;
mod clock;
mod column;
mod counter;
mod file;
mod guess;
mod header;
mod kinds;
mod layout;
mod mode;
mod names;
mod options;
mod outline;
mod pace;
mod probe;
mod records;
mod row;
mod scan;
mod series;
mod sheets;
mod sign;
mod stamp;
mod survey;
mod thin;
mod timeline;
mod units;
mod unsigned;

use std::path::Path;

use anyhow::Result;

use crate::input::{Source, Workbook};
pub use file::{Log, LogFile, Rows};
use kinds::Tabulated;
pub use options::LogOptions;
pub use row::{count_rows, Row, CELL_VOLTAGE_V};
pub use survey::Purpose;
pub use units::{Quantity, Unit};

const MAX_FILE_BYTES: u64 = 16 << 30;

pub fn open(path: &Path, options: &LogOptions, purpose: Purpose) -> Result<LogFile> {
    check(Source::open(path, MAX_FILE_BYTES)?, options, purpose)
}

pub fn check(source: Source, options: &LogOptions, purpose: Purpose) -> Result<LogFile> {
    match Workbook::open(&source)? {
        Some(book) => sheets::read(book, &source.name, options, purpose),
        None => LogFile::of_table(&Tabulated::of(source, options)?, options, purpose),
    }
}

//! Chooses among a workbook's sheets, and joins those over which a tester spread one log.

use anyhow::{bail, ensure, Result};

use super::file::LogFile;
use super::kinds::Tabulated;
use super::options::LogOptions;
use super::survey::Purpose;
use crate::input::{quoted, Draft, Workbook};

/// A sheet goes on from the last if its time does within this.
const LONGEST_SEAM_S: f64 = 600.0;
/// A tester's summaries of steps and cycles have a time and a voltage too, but far fewer rows.
const SUMMARY_SHARE: u64 = 5;

struct Sheet {
    name: String,
    lines: u64,
    table: Tabulated,
}

impl Sheet {
    fn names(&self) -> Option<&[String]> {
        self.table.head.as_ref().filter(|head| !head.first_row.is_empty()).map(|head| &head.names[..])
    }
}

pub fn read(mut book: Workbook, file: &str, options: &LogOptions, purpose: Purpose) -> Result<LogFile> {
    let mut names = book.sheet_names();
    if let Some(wanted) = &options.sheet {
        let all = listed(names.iter());
        names.retain(|name| name.to_lowercase() == wanted.to_lowercase());
        ensure!(!names.is_empty(), "{file}: --sheet {} is not among {all}", quoted(wanted));
    }
    let mut sheets = Vec::new();
    for name in names {
        let draft = book.sheet(&name)?;
        let (lines, mut table) = (draft.line_count, Tabulated::of(draft.finish()?, options)?);
        table.kind = format!("{} in sheet {}", table.kind, quoted(&name));
        sheets.push(Sheet { name, lines, table });
    }
    let Some(largest) = sheets.iter().max_by_key(|sheet| (sheet.names().is_some(), sheet.lines)) else {
        bail!("{file}: the workbook has no sheet")
    };
    let is_part = |sheet: &Sheet| sheet.names() == largest.names() || sheet.lines > largest.lines / SUMMARY_SHARE;
    let parts: Vec<&Sheet> = sheets.iter().filter(|sheet| sheet.names().is_some() && is_part(sheet)).collect();
    if parts.len() < 2 {
        return LogFile::of_table(&largest.table, options, purpose);
    }
    let is_alike = parts.iter().all(|sheet| sheet.names() == largest.names());
    match is_alike.then(|| joined(&parts, file, options, purpose).ok().flatten()).flatten() {
        Some(log) => Ok(log),
        None => {
            let names = listed(parts.iter().map(|sheet| &sheet.name));
            bail!("{file}: the sheets {names} each hold a log; choose one with --sheet")
        }
    }
}

/// None if the time does not run on from sheet to sheet.
fn joined(parts: &[&Sheet], file: &str, options: &LogOptions, purpose: Purpose) -> Result<Option<LogFile>> {
    let (mut draft, mut longest_s, mut restarts) = (Draft::new(file)?, 0.0, 0);
    for sheet in parts {
        let alone = LogFile::of_table(&sheet.table, options, purpose)?;
        longest_s += alone.duration_s + LONGEST_SEAM_S;
        restarts += alone.restarts;
        let (mut lines, mut line) = (sheet.table.source.lines()?, String::new());
        while lines.read(&mut line)? {
            draft.line(lines.number(), &line)?;
        }
    }
    let mut table = Tabulated::of(draft.finish()?, options)?;
    table.kind = format!("one table over the sheets {}", listed(parts.iter().map(|sheet| &sheet.name)));
    let log = LogFile::of_table(&table, options, purpose)?;
    let runs_on = log.restarts == restarts && log.duration_s <= longest_s;
    Ok((runs_on && options.interval_s.is_none() && !options.skip_bad_rows).then_some(log))
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    names.take(24).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

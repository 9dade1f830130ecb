//! The sheets of an `.xlsx` workbook, each as text.

use std::fs::File;
use std::io::{self, BufReader, Read};

use anyhow::{ensure, Context, Result};
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, Xlsx};
use zip::ZipArchive;

use super::{Draft, Source};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// Strings and styles are held in memory, unlike the sheets.
const MAX_HELD_BYTES: u64 = 64 << 20;
const MAX_SHEETS: usize = 256;
const MAX_COLUMNS: u32 = 16_384;
/// A cell with fewer days than this is a time of day or a duration, and not a date.
const FIRST_DATE_DAYS: f64 = 3653.0;

pub struct Workbook {
    name: String,
    book: Xlsx<BufReader<File>>,
}

impl Workbook {
    /// None if the file is no zip archive.
    pub fn open(source: &Source) -> Result<Option<Self>> {
        if !source.start()?.starts_with(super::ZIP_MAGIC) {
            return Ok(None);
        }
        let name = source.name.clone();
        let unreadable =
            || format!("{name}: the file is a zip archive but no .xlsx workbook; save or unpack it as CSV");
        let archive = ZipArchive::new(source.bytes()?).with_context(unreadable)?;
        check_unpacked_size(archive).context(name.clone())?;
        let book = Xlsx::new(BufReader::new(source.bytes()?)).with_context(unreadable)?;
        ensure!(book.sheets_metadata().len() <= MAX_SHEETS, "{name}: more than the limit of {MAX_SHEETS} sheets");
        Ok(Some(Self { name, book }))
    }

    pub fn sheet_names(&self) -> Vec<String> {
        let sheets = self.book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets.map(|sheet| sheet.name.clone()).collect()
    }

    /// A line for each row. A row of one cell stays as it is, since it may be a whole line of a pasted log.
    pub fn sheet(&mut self, sheet: &str) -> Result<Draft> {
        let broken = || format!("{}: cannot read sheet {}", self.name, super::quoted(sheet));
        let mut cells = self.book.worksheet_cells_reader(sheet).with_context(broken)?;
        let (mut draft, mut row, mut row_index) = (Draft::new(&self.name)?, Vec::<String>::new(), 0);
        let mut width = 0;
        loop {
            let cell = cells.next_cell().with_context(broken)?;
            if cell.as_ref().is_none_or(|cell| cell.get_position().0 != row_index) {
                match &row[..] {
                    [] => {}
                    [line] => draft.line(u64::from(row_index) + 1, line)?,
                    _ => {
                        // Empty cells at the end of a row are not stored.
                        width = row.len().max(width);
                        row.resize(width, String::new());
                        draft.row(u64::from(row_index) + 1, &row)?;
                    }
                }
                row.clear();
            }
            let Some(cell) = cell else { return Ok(draft) };
            let (column, text) = (cell.get_position().1, text_of(cell.get_value()));
            row_index = cell.get_position().0;
            ensure!(column < MAX_COLUMNS, "{}: it is wider than the limit of {MAX_COLUMNS} columns", broken());
            if !text.is_empty() {
                row.resize(row.len().max(column as usize + 1), String::new());
                row[column as usize] = text;
            }
        }
    }
}

/// An archive may understate its sizes, so each part is also unpacked and measured.
fn check_unpacked_size(mut archive: ZipArchive<File>) -> Result<()> {
    let too_large = |what, limit: u64| format!("{what} to more than the limit of {} MiB; save it as CSV", limit >> 20);
    let is_within = |bytes: u128| bytes <= MAX_UNPACKED_BYTES.into();
    ensure!(archive.decompressed_size().is_none_or(is_within), too_large("the workbook unpacks", MAX_UNPACKED_BYTES));
    let (mut all_bytes, mut held_bytes) = (0, 0);
    for index in 0..archive.len() {
        let part = archive.by_index(index).context("the archive is damaged")?;
        let is_held = part.name().ends_with(".xml") && !part.name().contains("worksheets");
        let (mut part, mut start) = (part.take(MAX_UNPACKED_BYTES + 1 - all_bytes), Vec::new());
        let read = part.by_ref().take(4096).read_to_end(&mut start).and_then(|_| io::copy(&mut part, &mut io::sink()));
        let bytes = read.context("the archive is damaged")? + start.len() as u64;
        all_bytes += bytes;
        held_bytes += if is_held { bytes } else { 0 };
        ensure!(all_bytes <= MAX_UNPACKED_BYTES, too_large("the workbook unpacks", MAX_UNPACKED_BYTES));
        ensure!(held_bytes <= MAX_HELD_BYTES, too_large("the workbook's strings and styles unpack", MAX_HELD_BYTES));
        ensure!(claimed_strings(&start) <= bytes, "the archive is damaged: it claims more strings than it holds");
    }
    Ok(())
}

/// calamine reserves memory for this many strings before it has read one.
fn claimed_strings(start: &[u8]) -> u64 {
    let text = String::from_utf8_lossy(start);
    let count = text.split_once("uniqueCount=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    count.and_then(|count| count.parse().ok()).unwrap_or(0)
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(moment) => stamp_of(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn stamp_of(moment: &ExcelDateTime) -> String {
    const DAY_MS: u64 = 86_400_000;
    let clock =
        |ms: u64| format!("{:02}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000);
    let days = moment.as_f64();
    // Rounded before it is split, so that 23:59:59.9999 becomes the next day.
    let ms = (days * DAY_MS as f64).round() as u64;
    match days {
        0.0..FIRST_DATE_DAYS => clock(ms),
        // The 1904 epoch would only shift every date alike.
        FIRST_DATE_DAYS..1e6 => {
            let date = ExcelDateTime::new((ms / DAY_MS) as f64, calamine::ExcelDateTimeType::DateTime, false);
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            let date = format!("{year}-{month:02}-{day:02}");
            if ms % DAY_MS == 0 {
                date
            } else {
                format!("{date} {}", clock(ms % DAY_MS))
            }
        }
        _ => days.to_string(),
    }
}

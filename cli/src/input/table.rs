//! Lines to rows of fields, and the search for the header among them.
//!
//! The `csv` crate cannot bound a record's length, split at runs of spaces or change code page from line to line.

use std::ops::Range;

use anyhow::{anyhow, ensure, Error, Result};

use super::lines::MAX_LINE_BYTES;
use super::{starts_with_number, Lines, Source};

/// A comma comes after the separators that are used along with decimal commas.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];
const MAX_TITLE_LINES: u64 = 1000;
const MAX_TITLE_BYTES: u64 = 256 << 10;
const MAX_ROWS_UNDER_HEADER: usize = 2;

/// A cursor over the rows of a delimited file. It passes over blank rows.
pub struct Table {
    lines: Lines,
    separator: u8,
    text: String,
    fields: Vec<Range<usize>>,
    line: u64,
}

impl Table {
    fn new(source: &Source, separator: u8) -> Result<Self> {
        Ok(Self { lines: source.lines()?, separator, text: String::new(), fields: Vec::new(), line: 0 })
    }

    /// Moves to the next row that is not a comment. False at the end of the file.
    pub fn advance(&mut self) -> Result<bool> {
        while self.advance_to_any_row()? {
            if !self.is_comment() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// False once no header can be expected any more.
    fn advance_near_top(&mut self) -> Result<bool> {
        Ok(self.lines.bytes_read() <= MAX_TITLE_BYTES && self.advance_to_any_row()? && self.line <= MAX_TITLE_LINES)
    }

    fn advance_to_any_row(&mut self) -> Result<bool> {
        while self.lines.read(&mut self.text)? {
            self.line = self.lines.number();
            while !self.split_bare() && !self.split() {
                let mut more = String::new();
                let continues = self.text.len() <= MAX_LINE_BYTES && self.lines.read(&mut more)?;
                ensure!(continues, self.error("a quote is opened and never closed"));
                self.text.extend([" ", &more]);
            }
            if self.fields.iter().any(|field| !field.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A spreadsheet's `#N/A` or `#REF!` is a broken value, not a comment.
    fn is_comment(&self) -> bool {
        let first = self.field(0);
        let is_error_value = || first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(' '));
        (first.starts_with('#') && !is_error_value()) || first.starts_with("```") || first.starts_with("//")
    }

    /// The quick way, for most rows. False if the text has quotes or padding.
    fn split_bare(&mut self) -> bool {
        let (separator, mut start) = (self.separator, 0);
        self.fields.clear();
        for (at, &byte) in self.text.as_bytes().iter().enumerate() {
            if byte == separator {
                self.fields.push(start..at);
                start = at + 1;
            } else if byte <= b'"' {
                return false;
            }
        }
        self.fields.push(start..self.text.len());
        separator != b' '
    }

    /// False if the text ends inside a quoted field.
    fn split(&mut self) -> bool {
        let (bytes, separator) = (self.text.as_bytes(), self.separator);
        let is_padding = |byte: u8| byte <= b' ' && (byte != separator || separator == b' ');
        self.fields.clear();
        let mut at = 0;
        while at <= bytes.len() {
            at += bytes[at..].iter().take_while(|&&byte| is_padding(byte)).count();
            let start = at;
            if bytes.get(at) == Some(&b'"') {
                // A doubled quote reads as one quoted run after another.
                while bytes.get(at) == Some(&b'"') {
                    let Some(length) = memchr::memchr(b'"', &bytes[at + 1..]) else { return false };
                    at += length + 2;
                }
            }
            at += bytes[at..].iter().take_while(|&&byte| byte != separator).count();
            self.fields.push(unwrapped(bytes, start..at));
            at += 1;
        }
        true
    }

    /// Empty past the end of the row.
    #[inline]
    pub fn field(&self, index: usize) -> &str {
        self.fields.get(index).map_or("", |range| &self.text[range.clone()])
    }

    pub fn width(&self) -> usize {
        self.fields.len()
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|index| self.field(index))
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        anyhow!("{}:{}: {cause}", self.lines.name(), self.line)
    }
}

/// The field without its padding and quotes.
fn unwrapped(bytes: &[u8], field: Range<usize>) -> Range<usize> {
    let trimmed = |mut range: Range<usize>| {
        range.start += bytes[range.clone()].iter().take_while(|&&byte| byte <= b' ').count();
        range.end -= bytes[range.clone()].iter().rev().take_while(|&&byte| byte <= b' ').count();
        range
    };
    let field = trimmed(field);
    match bytes[field.clone()] {
        [b'"', .., b'"'] => trimmed(field.start + 1..field.end - 1),
        _ => field,
    }
}

/// Where a table starts, and what its columns are called.
#[derive(Clone, Default)]
pub struct Head {
    separator: u8,
    pub line: u64,
    /// All empty in a table without a header.
    pub names: Vec<String>,
    /// The row under the names, if it holds no data.
    pub units: Vec<String>,
    /// Empty if no row follows the header.
    pub first_row: Vec<String>,
    first_row_line: u64,
}

impl Head {
    /// Finds the header. Given a row of names, `key_columns` says which columns hold numbers if it is the header.
    pub fn find(source: &Source, key_columns: impl Fn(&[String]) -> Option<[usize; 2]>) -> Result<Option<Self>> {
        let (mut without_rows, mut failure) = (None, None);
        for separator in SEPARATORS {
            match Self::find_with(Table::new(source, separator)?, &key_columns) {
                Ok(Some(head)) if !head.first_row.is_empty() => return Ok(Some(head)),
                Ok(head) => without_rows = without_rows.or(head),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        failure.map_or(Ok(without_rows), Err)
    }

    fn find_with(mut table: Table, key_columns: impl Fn(&[String]) -> Option<[usize; 2]>) -> Result<Option<Self>> {
        let mut candidate: Option<(Self, [usize; 2])> = None;
        let mut rows_under = 0;
        while table.advance_near_top()? {
            let row: Vec<String> = table.fields().map(str::to_owned).collect();
            let here = Self { separator: table.separator, line: table.line, ..Self::default() };
            let holds_data =
                |keys: &[usize; 2]| !table.is_comment() && keys.iter().any(|&key| starts_with_number(table.field(key)));
            if let Some((head, _)) = candidate.take_if(|(_, keys)| holds_data(keys)) {
                return Ok(Some(Self { first_row: row, first_row_line: table.line, ..head }));
            }
            let nameless = vec![String::new(); row.len()];
            if key_columns(&nameless).is_some_and(|keys| keys.iter().all(|&key| holds_data(&[key; 2]))) {
                return Ok(Some(Self { names: nameless, first_row: row, first_row_line: table.line, ..here }));
            }
            // A row of units such as `s,V,A` would pass for a header too.
            let is_units = candidate.is_some() && rows_under == 0 && row.iter().all(|field| field.len() <= 12);
            if let Some(keys) = (!is_units).then(|| key_columns(&row)).flatten() {
                (candidate, rows_under) = (Some((Self { names: row, ..here }, keys)), 0);
            } else if let Some((head, _)) = candidate.as_mut().filter(|_| !table.is_comment()) {
                rows_under += 1;
                if rows_under == 1 {
                    head.units = row;
                } else if rows_under > MAX_ROWS_UNDER_HEADER {
                    candidate = None;
                }
            }
        }
        Ok(candidate.map(|(head, _)| head))
    }

    /// The row that looks most like a header, for a message that says what was found in its place.
    pub fn likeliest(source: &Source) -> Result<Option<Self>> {
        let mut best: Option<Self> = None;
        for separator in &SEPARATORS[..3] {
            let mut table = Table::new(source, *separator)?;
            while table.advance_near_top()? {
                let is_data = best.is_some() && table.fields().any(starts_with_number);
                if !is_data && best.as_ref().is_none_or(|head| table.width() > head.names.len()) {
                    let names = table.fields().map(str::to_owned).collect();
                    best = Some(Self { line: table.line, names, ..Self::default() });
                }
            }
        }
        Ok(best)
    }

    /// A cursor whose next row is the first row of data.
    pub fn rows(&self, source: &Source) -> Result<Table> {
        let mut table = Table::new(source, self.separator)?;
        while table.lines.number() + 1 < self.first_row_line && table.lines.read(&mut table.text)? {}
        Ok(table)
    }

    /// Whether the row repeats the names or the units, as in files joined end to end.
    pub fn is_repeated_by(&self, table: &Table) -> bool {
        let row = || table.fields().map(|field| field.trim_start_matches('\u{FEFF}'));
        row().eq(&self.names) || row().eq(&self.units)
    }

    /// Refuses a row whose fields cannot be matched to the names. It must reach column `needed`.
    pub fn check_width(&self, table: &Table, needed: usize) -> Result<(), String> {
        let (found, expected) = (table.width(), self.names.len());
        if found > needed && (expected..found).all(|index| table.field(index).is_empty()) {
            return Ok(());
        }
        let hint =
            if found > expected && self.separator == b',' { "; decimal commas need another separator" } else { "" };
        Err(format!("the row has {found} field{}, the header {expected}{hint}", if found == 1 { "" } else { "s" }))
    }
}

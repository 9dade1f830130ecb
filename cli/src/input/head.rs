//! The search for a table's header among its first rows.

use std::cell::RefCell;
use std::collections::HashMap;

use anyhow::Result;

use super::table::{Table, COMMENT_MARKS};
use super::{starts_with_number, Source};

/// A comma comes after the separators that are used along with decimal commas.
const SEPARATORS: [u8; 5] = *b"\t;,| ";
pub const MAX_TITLE_LINES: u64 = 1000;
pub const MAX_TITLE_BYTES: u64 = 256 << 10;
const MAX_ROWS_UNDER_HEADER: usize = 2;
const MAX_TIERS: usize = 4;

/// Given a row of names, the columns that hold numbers if it is the header.
type KeyColumns<'a> = &'a dyn Fn(&[String]) -> Option<[usize; 2]>;

/// Where a table starts, and what its columns are called.
#[derive(Clone, Default)]
pub struct Head {
    separator: u8,
    /// In a table of tiers, the empty fields before each row of this tier.
    indent: usize,
    pub line: u64,
    /// All empty in a table without a header.
    pub names: Vec<String>,
    /// The row under the names, if it holds no data.
    pub units: Vec<String>,
    /// Empty if no row follows the header.
    pub first_row: Vec<String>,
    lines_before_rows: u64,
    /// The header's line as it stands in the file.
    pub text: String,
}

/// A row that is the header if data follows it soon.
struct Candidate {
    head: Head,
    keys: [usize; 2],
    rows_under: usize,
    upper_rows: usize,
}

impl Head {
    /// Finds the header. Given a row of names, `key_columns` says which columns hold numbers if it is the header.
    pub fn find(source: &Source, key_columns: impl Fn(&[String]) -> Option<[usize; 2]>) -> Result<Option<Self>> {
        // Judging names is slow, and a file's lines mostly differ in their numbers alone.
        let judged = RefCell::new(HashMap::new());
        let key_columns =
            |names: &[String]| *judged.borrow_mut().entry(pattern(names)).or_insert_with(|| key_columns(names));
        let (mut without_rows, mut failure) = (None, None);
        for separator in SEPARATORS {
            let mut found = Self::find_with(Table::new(source, separator)?, &key_columns, true);
            // The empty first name of a data frame's index looks like an indent, too.
            if matches!(&found, Ok(Some(head)) if head.indent > 0 && head.first_row.is_empty()) {
                found = Self::find_with(Table::new(source, separator)?, &key_columns, false);
            }
            match found {
                Ok(Some(head)) if !head.first_row.is_empty() => return Ok(Some(head)),
                Ok(head) => without_rows = without_rows.or(head),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        failure.map_or(Ok(without_rows), Err)
    }

    fn find_with(mut table: Table, key_columns: KeyColumns, with_tiers: bool) -> Result<Option<Self>> {
        let (mut candidate, mut indent_above) = (None::<Candidate>, None);
        while advance_near_top(&mut table)? {
            let row: Vec<String> = table.fields().map(str::to_owned).collect();
            let here = Self { separator: table.separator(), line: table.line(), ..Self::default() };
            let holds_number = |key: &usize| !table.is_comment() && starts_with_number(table.field(*key));
            if let Some(tier) = candidate.as_mut().filter(|candidate| table.indent() < candidate.head.indent) {
                tier.upper_rows += 1;
                if tier.upper_rows > MAX_TIERS {
                    break;
                }
                continue;
            }
            if let Some(Candidate { head, .. }) = candidate.take_if(|found| found.keys.iter().any(holds_number)) {
                return Ok(Some(head.above(&table, key_columns)));
            }
            let nameless = vec![String::new(); row.len()];
            if key_columns(&nameless).is_some_and(|keys| keys.iter().all(holds_number)) {
                return Ok(Some(Self { names: nameless, ..here }.above(&table, key_columns)));
            }
            // A row of units such as `s,V,A` would pass for a header too.
            let is_units = candidate.as_ref().is_some_and(|found| found.rows_under == 0)
                && row.iter().all(|field| field.len() <= 12);
            let is_tier = with_tiers && indent_above.is_some_and(|above| above < table.indent());
            indent_above = (row.iter().filter(|field| !field.is_empty()).count() > 1).then(|| table.indent());
            if let Some(keys) = (!is_units).then(|| key_columns(&row)).flatten() {
                let indent = if is_tier { table.indent() } else { 0 };
                let head = Self { names: row, indent, text: table.text().into(), ..here };
                candidate = Some(Candidate { head, keys, rows_under: 0, upper_rows: 0 });
            } else if let Some(found) = &mut candidate {
                let is_under_names = is_units && without_mark(&row).len() == without_mark(&found.head.names).len();
                found.rows_under += usize::from(!table.is_comment() || is_under_names);
                if found.rows_under == 1 && found.head.units.is_empty() {
                    found.head.units = row;
                } else if found.rows_under > MAX_ROWS_UNDER_HEADER {
                    candidate = None;
                }
            }
        }
        Ok(candidate.map(|found| found.head))
    }

    /// Completes the header with the first row of data, at which `table` stands.
    fn above(mut self, table: &Table, key_columns: KeyColumns) -> Self {
        self.first_row = table.fields().map(str::to_owned).collect();
        self.lines_before_rows = table.lines_before();
        if self.separator == b' ' && !self.text.is_empty() {
            let fits = |names: &Vec<String>| names.len() == self.first_row.len() && key_columns(names).is_some();
            if let Some(names) = spaced_names(&self.text, &self.first_row).into_iter().find(fits) {
                self.names = names;
            }
            self.units = without_mark(&self.units).to_vec();
        }
        self
    }

    /// The header of a draft, which is its first line.
    pub fn at_top(source: &Source) -> Result<Self> {
        let mut table = Table::new(source, b'\t')?;
        table.advance_to_any_row()?;
        let names = table.fields().map(str::to_owned).collect();
        let head = Self { separator: b'\t', line: table.line(), names, ..Self::default() };
        Ok(if table.advance()? { head.above(&table, &|_| None) } else { head })
    }

    /// The row that looks most like a header, for a message that says what was found in its place.
    pub fn likeliest(source: &Source) -> Result<Option<Self>> {
        let mut best: Option<Self> = None;
        for separator in &SEPARATORS[..3] {
            let mut table = Table::new(source, *separator)?;
            while advance_near_top(&mut table)? {
                let is_data = best.is_some() && table.fields().any(starts_with_number);
                if !is_data && best.as_ref().is_none_or(|head| table.width() > head.names.len()) {
                    let names = table.fields().map(str::to_owned).collect();
                    best = Some(Self { line: table.line(), names, ..Self::default() });
                }
            }
        }
        Ok(best)
    }

    /// A cursor whose next row is the first row of data.
    pub fn rows(&self, source: &Source) -> Result<Table> {
        Table::new(source, self.separator)?.starting_after(self.lines_before_rows, self.indent)
    }

    /// Whether the row repeats the names or the units, as in files joined end to end.
    pub fn is_repeated_by(&self, table: &Table) -> bool {
        let row = || table.fields().map(|field| field.trim_start_matches('\u{FEFF}'));
        row().eq(&self.names) || row().eq(&self.units) || table.text() == self.text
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

/// False once no header can be expected any more.
fn advance_near_top(table: &mut Table) -> Result<bool> {
    let is_near_top = table.lines().bytes_read() <= MAX_TITLE_BYTES && table.advance_to_any_row()?;
    // The header, its units and the first row come after the titles.
    Ok(is_near_top && table.lines_before() < MAX_TITLE_LINES + 3)
}

/// The row with `0` for each digit, but for those within a name such as `adc3`.
fn pattern(row: &[String]) -> Vec<u8> {
    let mut pattern = row.join("\n").into_bytes();
    let mut is_in_name = false;
    for byte in &mut pattern {
        is_in_name = byte.is_ascii_alphabetic() || (is_in_name && byte.is_ascii_digit());
        if byte.is_ascii_digit() && !is_in_name {
            *byte = b'0';
        }
    }
    pattern
}

fn without_mark(row: &[String]) -> &[String] {
    let is_mark = |first: &String| !first.is_empty() && first.trim_matches(COMMENT_MARKS).is_empty();
    &row[usize::from(row.first().is_some_and(is_mark))..]
}

/// The ways to split a header at spaces, where a name such as `Test time (s)` may hold spaces too. Likeliest first.
fn spaced_names(text: &str, first_row: &[String]) -> Vec<Vec<String>> {
    let unmarked = text.trim_start().trim_start_matches(COMMENT_MARKS);
    let (mut with_units, mut ending_in_units) = (Vec::<String>::new(), Vec::<String>::new());
    for word in unmarked.split_whitespace() {
        match with_units.last_mut() {
            Some(name) if word.starts_with(['(', '[', '/']) || name.ends_with('/') => name.extend([" ", word]),
            _ => with_units.push(word.into()),
        }
        match ending_in_units.last_mut() {
            Some(name) if !name.ends_with([')', ']']) => name.extend([" ", word]),
            _ => ending_in_units.push(word.into()),
        }
    }
    let aligned = unmarked.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect();
    let mut ways = vec![with_units, aligned, ending_in_units];
    // One name over a date and a time.
    if let Some(date) = first_row.iter().position(|field| field.contains(':')).and_then(|time| time.checked_sub(1)) {
        let with_date = |names: &Vec<String>| Some([names.get(..date)?, &["Date".into()], &names[date..]].concat());
        ways.extend(ways.iter().filter_map(with_date).collect::<Vec<_>>());
    }
    // Quotes already keep each name whole.
    ways.retain(|_| !text.contains('"'));
    ways
}

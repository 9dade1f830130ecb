//! Reads register dumps: `i2cdump` tables, transcripts of `i2cget` and Zephyr's `i2c` shell, and address/value pairs.

mod pairs;
mod rows;
mod transcript;

use std::collections::BTreeMap;

use anyhow::{anyhow, ensure, Result};

use crate::input::{quoted, Source};
use pairs::Pair;
pub use pairs::Radix;
use transcript::Request;

#[derive(clap::Args, Default)]
pub struct DumpOptions {
    /// The register at offset 0 of Zephyr's `i2c read` output, in hex, if the file lacks the command
    #[arg(long, value_name = "REGISTER", value_parser = |text: &str| hex_byte(text).ok_or("it is not a byte in hex"))]
    pub start: Option<u8>,
    /// The base of numbers without `0x` in address/value pairs [default: detected]
    #[arg(long)]
    pub radix: Option<Radix>,
}

#[derive(Default)]
pub struct Dump {
    pub bytes: BTreeMap<u8, u8>,
    /// What was guessed or left out, for the user to read.
    pub notes: Vec<String>,
}

impl Dump {
    /// `is_word` tells whether a 16-bit register, low byte first, starts at an address.
    pub fn read(source: &Source, options: &DumpOptions, is_word: &dyn Fn(u8) -> bool) -> Result<Self> {
        let text = without_escapes(&source.text()?);
        let mut reader = Reader { start: options.start, ..Reader::default() };
        let at = |line: u64| move |cause: String| anyhow!("{}:{line}: {cause}", source.name);
        for (line, text) in (1..).zip(text.lines()) {
            reader.read_line(line, text.trim()).map_err(at(line))?;
        }
        let radixes = pairs::radixes(&reader.pairs, options.radix).map_err(|(line, cause)| at(line)(cause))?;
        for pair in std::mem::take(&mut reader.pairs) {
            pair.bytes(radixes, is_word)
                .and_then(|(address, bytes)| reader.store(address, &bytes))
                .map_err(at(pair.line))?;
        }
        reader.finish(&source.name)
    }
}

#[derive(Default)]
struct Reader<'a> {
    bytes: BTreeMap<u8, u8>,
    start: Option<u8>,
    /// The command whose answer comes next.
    request: Option<Request>,
    device: Option<u8>,
    /// Where the last row of a table stopped, if that was before its end.
    short_row_end: Option<usize>,
    value_comes_first: bool,
    pairs: Vec<Pair<'a>>,
    first_changed: Option<u8>,
    ignored: Vec<u64>,
}

impl<'a> Reader<'a> {
    fn read_line(&mut self, line: u64, text: &'a str) -> Result<(), String> {
        if let Some(request) = Request::parse(text) {
            if let Some(other) = self.device.replace(request.device).filter(|&other| other != request.device) {
                return Err(format!(
                    "this reads device {:#04x}, an earlier line {other:#04x}; keep one",
                    request.device
                ));
            }
            self.request = Some(request);
        } else if let Some(row) = rows::zephyr(text) {
            let (offset, cells) = row?;
            let start = self.request.map(|request| request.register).or(self.start.take_if(|_| offset == 0));
            let start = start
                .ok_or("the first register is unknown; keep each `i2c read` command in the file, or give --start")?;
            self.store(usize::from(start) + offset, &cells)?;
            // Only a full row can have a sequel.
            self.request = (cells.len() == rows::ROW_BYTES).then_some(Request { register: start, device: 0 });
        } else if let Some(row) = rows::i2cdump(text) {
            let (address, cells) = row?;
            if self.short_row_end.is_some_and(|end| end.next_multiple_of(rows::ROW_BYTES) == address) {
                return Err("the row before this one has lost a byte, or the spaces that place its bytes".into());
            }
            self.short_row_end =
                Some(address + cells.len()).filter(|end| address % rows::ROW_BYTES == 0 && end % 8 != 0);
            self.store(address, &cells)?;
        } else if let Some((request, cells)) = self.request.zip(transcript::answer(text)) {
            self.request = None;
            self.store(request.register.into(), &cells)?;
        } else if let Some(value_comes_first) = pairs::header(text) {
            self.value_comes_first = value_comes_first;
        } else if !is_chatter(text) {
            match Pair::parse(line, text, self.value_comes_first)? {
                Some(pair) => self.pairs.push(pair),
                None => self.ignored.push(line),
            }
        }
        Ok(())
    }

    /// A cell of None is a read that failed.
    fn store(&mut self, first: usize, cells: &[Option<u8>]) -> Result<(), String> {
        for (address, cell) in (first..).zip(cells) {
            let address =
                u8::try_from(address).map_err(|_| format!("the address {address:#x} is past the last, 0xff"))?;
            if cell.is_some_and(|byte| self.bytes.insert(address, byte).is_some_and(|earlier| earlier != byte)) {
                self.first_changed.get_or_insert(address);
            }
        }
        Ok(())
    }

    fn finish(self, name: &str) -> Result<Dump> {
        ensure!(
            !self.bytes.is_empty(),
            "{name}: found no register values; give the output of i2cdump or Zephyr's `i2c read`, \
             or lines like `0x02 0x40`"
        );
        let changed = self
            .first_changed
            .map(|address| format!("{address:#04x} is given twice with different values; taking the last"));
        let ignored = self
            .ignored
            .first()
            .map(|first| format!("found no register in {} of the lines, first in line {first}", self.ignored.len()));
        Ok(Dump { bytes: self.bytes, notes: changed.into_iter().chain(ignored).collect() })
    }
}

/// Blank lines, comments, and what the shell and the I2C tools print around the data.
fn is_chatter(text: &str) -> bool {
    let is_command = text.split_whitespace().any(|word| ["i2c", "i2cset", "i2cdump", "i2ctransfer"].contains(&word));
    let is_ruler = text.split_whitespace().take(3).eq(["0", "1", "2"]) || text.starts_with("0,8");
    let is_prose = !text.contains(|c: char| c.is_ascii_digit()) && !pairs::starts_with_number(text);
    is_prose
        || ["#", "//", "/*", "WARNING!", "I will probe", "Probe range"].iter().any(|start| text.starts_with(start))
        || is_command
        || is_ruler
}

/// Drops the colour and cursor codes that a capture of a terminal holds.
fn without_escapes(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let after_code = |part| str::trim_start_matches(part, |c: char| c.is_ascii_digit() || c == ';');
    let rest = parts.map(after_code).map(|part| part.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or(part));
    [first].into_iter().chain(rest).collect()
}

fn hex_digits(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or(text.strip_prefix("0X"))
}

fn hex_byte(text: &str) -> Option<u8> {
    u8::from_str_radix(hex_digits(text).unwrap_or(text), 16).ok()
}

fn not_a_byte(word: &str) -> String {
    format!("{} is not a byte in hex", quoted(word))
}

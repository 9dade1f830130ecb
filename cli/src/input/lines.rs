//! Bytes to lines of Unicode text, in constant memory.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Cursor, Read};

use anyhow::{bail, ensure, Context, Result};
use encoding_rs::{Encoding, GBK, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub const MAX_LINE_BYTES: usize = 64 << 10;

const NOT_TEXT: [(&[u8], &str); 8] = [
    (super::ZIP_MAGIC, "a spreadsheet or zip archive; save or unpack it as CSV"),
    (b"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save it as .xlsx or CSV"),
    (b"\x1F\x8B", "compressed with gzip; unpack it, or pipe it in as `-`"),
    (b"MATLAB ", "a MATLAB file; export it as CSV"),
    (b"NEWARE20", "a Neware binary file; export its records as CSV"),
    (b"PAR1\x15", "a Parquet file; export it as CSV"),
    (b"\xFF\xFE\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32; save it as UTF-8"),
];

/// Reads lines that end in LF, CR LF or CR.
pub struct Lines {
    name: String,
    reader: BufReader<Box<dyn Read + Send>>,
    bytes: Vec<u8>,
    count: u64,
    /// In a draft, the line of the user's file that the last line stands for.
    origin: Option<u64>,
    bytes_read: u64,
    /// The byte that ended the last line, if any did.
    terminator: Option<u8>,
}

impl Lines {
    pub fn new(name: &str, mut stream: impl Read + Send + 'static) -> Result<Self> {
        let mut start = Vec::new();
        stream.by_ref().take(64).read_to_end(&mut start).with_context(|| format!("{name}: cannot read"))?;
        if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
            bail!("{name}: the file is {what}");
        }
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked_utf16(&start))
            .bom_override(true)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(stream));
        let reader = BufReader::with_capacity(64 << 10, Box::new(decoded) as Box<dyn Read + Send>);
        let (name, bytes) = (name.into(), Vec::new());
        Ok(Self { name, reader, bytes, count: 0, origin: None, bytes_read: 0, terminator: None })
    }

    pub(super) fn of_draft(self) -> Self {
        Self { origin: Some(0), ..self }
    }

    /// Replaces `line` with the next line. False at the end of the file.
    pub fn read(&mut self, line: &mut String) -> Result<bool> {
        line.clear();
        self.bytes.clear();
        let mut after_cr = self.terminator.take() == Some(b'\r');
        while self.terminator.is_none() {
            let chunk = self.reader.fill_buf().with_context(|| format!("{}: cannot read", self.name))?;
            if chunk.is_empty() {
                break;
            }
            let start = usize::from(std::mem::take(&mut after_cr) && chunk[0] == b'\n');
            let end = memchr::memchr2(b'\n', b'\r', &chunk[start..]).map_or(chunk.len(), |at| start + at);
            self.terminator = chunk.get(end).copied();
            self.bytes.extend_from_slice(&chunk[start..end]);
            let used = chunk.len().min(end + 1);
            self.reader.consume(used);
            self.bytes_read += used as u64;
            ensure!(
                self.bytes.len() <= MAX_LINE_BYTES,
                "{}:{}: the line is longer than the limit of {} KiB",
                self.name,
                self.number() + 1,
                MAX_LINE_BYTES >> 10
            );
        }
        if self.terminator.is_none() && self.bytes.is_empty() {
            return Ok(false);
        }
        self.count += 1;
        if let Some(origin) = &mut self.origin {
            let digits = self.bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
            *origin = self.bytes[..digits].iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0'));
            self.bytes.drain(..self.bytes.len().min(digits + 1));
        }
        line.push_str(&std::str::from_utf8(&self.bytes).map_or_else(|_| from_code_page(&self.bytes), Cow::Borrowed));
        Ok(true)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of the last line read in the user's file, from 1.
    pub fn number(&self) -> u64 {
        self.origin.unwrap_or(self.count)
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    pub fn was_terminated(&self) -> bool {
        self.terminator.is_some()
    }
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > start.len() / 4 => Some(UTF_16LE),
        (even, 0) if even > start.len() / 4 => Some(UTF_16BE),
        _ => None,
    }
}

/// Digits and separators are the same in every code page, so the choice only affects names and unit symbols.
fn from_code_page(bytes: &[u8]) -> Cow<'_, str> {
    GBK.decode_without_bom_handling_and_without_replacement(bytes)
        .filter(|text| text.contains(['电', '℃', 'μ']))
        .unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0)
}

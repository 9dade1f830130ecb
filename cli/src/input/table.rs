//! Lines to rows of fields.
//!
//! The `csv` crate cannot bound a record's length, split at runs of spaces or change code page from line to line.

use std::ops::Range;

use anyhow::{anyhow, ensure, Error, Result};

use super::lines::MAX_LINE_BYTES;
use super::{Lines, Source};

pub const COMMENT_MARKS: [char; 7] = ['#', '%', '~', ';', '*', '!', '/'];

/// A cursor over the rows of a delimited file. It passes over blank rows.
pub struct Table {
    lines: Lines,
    separator: u8,
    /// Rows that start further left belong to an upper tier.
    least_indent: usize,
    text: String,
    fields: Vec<Range<usize>>,
    line: u64,
    lines_before: u64,
}

impl Table {
    pub(super) fn new(source: &Source, separator: u8) -> Result<Self> {
        let (lines, text, fields) = (source.lines()?, String::new(), Vec::new());
        Ok(Self { lines, separator, least_indent: 0, text, fields, line: 0, lines_before: 0 })
    }

    pub(super) fn starting_after(mut self, lines: u64, least_indent: usize) -> Result<Self> {
        while self.lines.count() < lines && self.lines.read(&mut self.text)? {}
        Ok(Self { least_indent, ..self })
    }

    /// Moves to the next row of this tier that is not a comment. False at the end of the file.
    pub fn advance(&mut self) -> Result<bool> {
        while self.advance_to_any_row()? {
            if !self.is_comment() && (self.least_indent == 0 || self.indent() >= self.least_indent) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn advance_to_any_row(&mut self) -> Result<bool> {
        while self.lines.read(&mut self.text)? {
            (self.line, self.lines_before) = (self.lines.number(), self.lines.count() - 1);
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
        self.fields.clear();
        Ok(false)
    }

    /// A spreadsheet's `#N/A` or `#REF!` is a broken value, not a comment.
    pub(super) fn is_comment(&self) -> bool {
        if self.field_bytes(0).first().is_none_or(u8::is_ascii_alphanumeric) {
            return false;
        }
        let first = self.field(0);
        let is_error_value = || first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(' '));
        (first.starts_with(COMMENT_MARKS) && !is_error_value()) || first.starts_with("```")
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
            if separator == b' ' && at == bytes.len() {
                break;
            }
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
    pub fn field(&self, index: usize) -> &str {
        self.fields.get(index).map_or("", |range| &self.text[range.clone()])
    }

    /// The quick way, which need not look for the bounds of characters.
    pub fn field_bytes(&self, index: usize) -> &[u8] {
        self.fields.get(index).map_or(&[], |range| &self.text.as_bytes()[range.clone()])
    }

    pub fn width(&self) -> usize {
        self.fields.len()
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|index| self.field(index))
    }

    /// The number of empty fields that the row starts with.
    pub(super) fn indent(&self) -> usize {
        self.fields.iter().take_while(|field| field.is_empty()).count()
    }

    pub(super) fn separator(&self) -> u8 {
        self.separator
    }

    pub(super) fn lines_before(&self) -> u64 {
        self.lines_before
    }

    pub fn text(&self) -> &str {
        &self.text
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

//! A file that the tool writes for itself, so that one reader of tables serves every kind of log.

use std::fs::File;
use std::io::{BufWriter, Write};

use anyhow::{ensure, Context, Result};

use super::Source;

/// A small workbook can name one long string millions of times.
const MAX_BYTES: u64 = 4 << 30;

/// Each line starts with the number of the user's line that it stands for, so that messages point there.
pub struct Draft {
    name: String,
    file: BufWriter<File>,
    bytes: u64,
    pub line_count: u64,
}

impl Draft {
    pub fn new(name: &str) -> Result<Self> {
        let file = tempfile::tempfile().with_context(|| no_room(name))?;
        Ok(Self { name: name.into(), file: BufWriter::new(file), bytes: 0, line_count: 0 })
    }

    pub fn line(&mut self, origin: u64, text: &str) -> Result<()> {
        self.bytes += text.len() as u64;
        self.line_count += 1;
        ensure!(self.bytes <= MAX_BYTES, "{}: as a table it is larger than the limit of 4 GiB", self.name);
        writeln!(self.file, "{origin} {}", text.replace(['\n', '\r'], " ")).with_context(|| no_room(&self.name))
    }

    /// A row of a table, with a tab between its fields.
    pub fn row(&mut self, origin: u64, fields: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        let mut text = String::new();
        for field in fields {
            text.extend(field.as_ref().chars().filter(|&c| c != '"').map(|c| if c == '\t' { ' ' } else { c }));
            text.push('\t');
        }
        text.pop();
        self.line(origin, &text)
    }

    pub fn finish(self) -> Result<Source> {
        let file = self.file.into_inner().with_context(|| no_room(&self.name))?;
        Ok(Source { name: self.name, file: file.into(), is_draft: true })
    }
}

pub(super) fn no_room(name: &str) -> String {
    format!("{name}: cannot make a temporary copy")
}

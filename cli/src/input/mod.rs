//! Text files as people save them: any common encoding, line end, separator and number format.

mod lines;
mod number;
mod table;

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;

use anyhow::{bail, ensure, Context, Result};

pub use lines::Lines;
pub use number::{parse_number, parse_plain, split_unit, starts_with_number, DecimalMark};
pub use table::{Head, Table};

/// The largest profile, OCV table or register dump.
pub const SMALL_FILE_BYTES: u64 = 1 << 20;

/// A file that can be read more than once, though by one reader at a time.
pub struct Source {
    pub name: String,
    file: File,
}

impl Source {
    /// `-` is standard input. A pipe is copied to a temporary file first.
    pub fn open(path: &Path, limit_bytes: u64) -> Result<Self> {
        if path == Path::new("-") {
            return Self::spool("standard input".into(), io::stdin(), limit_bytes);
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("{name}: cannot open"))?;
        let metadata = file.metadata().with_context(|| format!("{name}: cannot open"))?;
        ensure!(!metadata.is_dir(), "{name}: this is a folder, not a file");
        if !metadata.is_file() {
            return Self::spool(name, file, limit_bytes);
        }
        check_size(&name, metadata.len(), limit_bytes)?;
        Ok(Self { name, file })
    }

    pub fn spool(name: String, stream: impl Read + Send + 'static, limit_bytes: u64) -> Result<Self> {
        let no_room = || format!("{name}: cannot make a temporary copy");
        let mut copy = BufWriter::new(tempfile::tempfile().with_context(no_room)?);
        let mut lines = Lines::new(&name, stream)?;
        let mut line = String::new();
        while lines.read(&mut line)? {
            check_size(&name, lines.bytes_read(), limit_bytes)?;
            if lines.was_terminated() {
                line.push('\n');
            }
            copy.write_all(line.as_bytes()).with_context(no_room)?;
        }
        let file = copy.into_inner().with_context(no_room)?;
        Ok(Self { name, file })
    }

    pub fn lines(&self) -> Result<Lines> {
        let from_start = self.file.try_clone().and_then(|mut file| file.rewind().map(|()| file));
        Lines::new(&self.name, from_start.with_context(|| format!("{}: cannot read", self.name))?)
    }

    /// The whole file with `\n` line ends, and without the code fences and no-break spaces of text copied from a page.
    pub fn text(&self) -> Result<String> {
        let (mut lines, mut line, mut text) = (self.lines()?, String::new(), String::new());
        while lines.read(&mut line)? {
            if !line.starts_with("```") {
                text.push_str(&line.replace('\u{A0}', " "));
            }
            text.push('\n');
        }
        ensure!(!text.trim().is_empty(), "{}: the file is empty", self.name);
        Ok(text)
    }

    pub fn size_bytes(&self) -> u64 {
        self.file.metadata().map_or(0, |metadata| metadata.len())
    }
}

fn check_size(name: &str, bytes: u64, limit_bytes: u64) -> Result<()> {
    if bytes > limit_bytes {
        bail!("{name}: the file is larger than the limit of {} MiB", limit_bytes >> 20);
    }
    Ok(())
}

/// A piece of the user's text for a message: quoted, short, and unable to steer the terminal.
pub fn quoted(text: &str) -> String {
    const MOST_CHARS: usize = 48;
    let shown: String = text.chars().take(MOST_CHARS).map(|c| if c.is_control() { '?' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(MOST_CHARS).is_some() { "..." } else { "" })
}

//! Text files as people save them: any common encoding, line end, separator and number format.

mod draft;
mod head;
mod lines;
mod number;
mod table;
mod workbook;

use std::fs::File;
use std::io::{self, BufWriter, Cursor, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use anyhow::{bail, ensure, Context, Result};

use draft::no_room;
pub use draft::Draft;
pub use head::{Head, MAX_TITLE_BYTES, MAX_TITLE_LINES};
pub use lines::Lines;
pub use number::{parse_number, parse_plain, split_unit, starts_with_number, DecimalMark};
pub use table::Table;
pub use workbook::Workbook;

/// The largest profile, OCV table or register dump.
pub const SMALL_FILE_BYTES: u64 = 1 << 20;
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// A file that can be read more than once, though by one reader at a time.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    file: Arc<File>,
    is_draft: bool,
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
        Ok(Self { name, file: file.into(), is_draft: false })
    }

    pub fn spool(name: String, mut stream: impl Read + Send + 'static, limit_bytes: u64) -> Result<Self> {
        let no_room = || no_room(&name);
        let (mut copy, mut start) = (BufWriter::new(tempfile::tempfile().with_context(no_room)?), Vec::new());
        stream.by_ref().take(4).read_to_end(&mut start).with_context(|| format!("{name}: cannot read"))?;
        let is_archive = start == ZIP_MAGIC;
        let mut stream = Cursor::new(start).chain(stream);
        if is_archive {
            let bytes = io::copy(&mut stream.by_ref().take(limit_bytes + 1), &mut copy).with_context(no_room)?;
            check_size(&name, bytes, limit_bytes)?;
        }
        // Line by line, so that an endless stream that is no text is refused at once.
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
        Ok(Self { name, file: file.into(), is_draft: false })
    }

    pub fn bytes(&self) -> Result<File> {
        let from_start = self.file.try_clone().and_then(|mut file| file.rewind().map(|()| file));
        from_start.with_context(|| format!("{}: cannot read", self.name))
    }

    /// The first few thousand bytes.
    pub fn start(&self) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        self.bytes()?.take(4096).read_to_end(&mut start).with_context(|| format!("{}: cannot read", self.name))?;
        Ok(start)
    }

    pub fn lines(&self) -> Result<Lines> {
        let lines = Lines::new(&self.name, self.bytes()?)?;
        Ok(if self.is_draft { lines.of_draft() } else { lines })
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

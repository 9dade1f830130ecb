//! A log whose every line is in quotes, as a spreadsheet saves one that it opened as a single column.

use anyhow::Result;

use crate::input::{Draft, Source};

const SAMPLE_LINES: u64 = 200;

/// None unless most lines are quoted.
pub fn unquoted(source: &Source) -> Result<Option<Source>> {
    let (mut lines, mut line, mut quoted) = (source.lines()?, String::new(), 0);
    // A fault is for the reader of the file's own kind to report.
    while lines.count() < SAMPLE_LINES && lines.read(&mut line).unwrap_or(false) {
        quoted += u64::from(inside(&line).is_some_and(|text| text.contains([',', ';', '\t', '|', ' '])));
    }
    if quoted <= lines.count() / 2 {
        return Ok(None);
    }
    let (mut lines, mut draft) = (source.lines()?, Draft::new(&source.name)?);
    while lines.read(&mut line)? {
        draft.line(lines.number(), inside(&line).as_ref().unwrap_or(&line))?;
    }
    draft.finish().map(Some)
}

fn inside(line: &str) -> Option<String> {
    let text = line.trim_end_matches([',', ';', '\t', ' ']).strip_prefix('"')?.strip_suffix('"')?;
    (!text.replace("\"\"", "").contains('"')).then(|| text.replace("\"\"", "\""))
}

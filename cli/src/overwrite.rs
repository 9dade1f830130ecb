//! Keeps an output from replacing a log. The shell turns `-o *.csv` into a request to replace the first one.

use std::path::Path;

use anyhow::{ensure, Result};

use crate::input::Source;
use crate::log::{self, LogOptions, Purpose};

/// How the tool's outputs start, of this version and of earlier ones.
const OWN_STARTS: [&str; 3] = ["time_s,soc_pct,display_pct,", "<svg", "# A Cellkeeper cell profile."];
const OWN_SIGNATURES: [&str; 2] = ["by `cellkeeper export`", "\nocv_mv = ["];
/// A user may have written such a file, and now wants the tool's in its place.
const OUTPUT_ENDINGS: [&str; 7] = ["toml", "svg", "c", "h", "rs", "cpp", "inc"];

/// A log may be of a kind that the tool cannot read, so any other file with numbers in it is spared too.
pub fn refuse_if_log(path: &Path) -> Result<()> {
    let source = (path != Path::new("-") && path.is_file()).then(|| Source::open(path, u64::MAX).ok()).flatten();
    let Some(source) = source else { return Ok(()) };
    let start = source.start()?;
    let text = String::from_utf8_lossy(&start);
    let is_own = OWN_STARTS.iter().any(|own| text.trim_start_matches('\u{FEFF}').starts_with(own))
        || OWN_SIGNATURES.iter().any(|own| text.contains(own));
    let is_named_as_output =
        path.extension().is_some_and(|ending| OUTPUT_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)));
    let is_log = if is_named_as_output {
        log::check(source, &LogOptions::default(), Purpose { most_rows: 1000, ..Purpose::default() }).is_ok()
    } else {
        source.size_bytes() > start.len() as u64 || start.contains(&0) || start.iter().any(u8::is_ascii_digit)
    };
    ensure!(
        is_own || !is_log,
        "{}: this looks like a log, so it is not replaced; remove it first if it is none",
        path.display()
    );
    Ok(())
}

//! The subcommands: their flags, and the order of their steps.

pub mod decode;
pub mod export;
pub mod fit;
mod label;
pub mod replay;

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{ensure, Context, Result};
use cellkeeper_core::gauge::Profile;

use crate::console::{say, Progress};
use crate::input::{parse_number, Source, SMALL_FILE_BYTES};
use crate::log::{self, LogFile, LogOptions, Purpose};
use crate::output::Output;
use crate::profile_file;

const CAPACITY_MAH: RangeInclusive<f64> = 1.0..=1e6;
const CHARGE_VOLTAGE_MV: RangeInclusive<f64> = 2300.0..=4800.0;

/// A parser for a flag's value.
fn number_in(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let value = parse_number(text, None).map_err(|fault| format!("it {fault}"))?;
        range.contains(&value).then_some(value).ok_or(format!("it must be from {} to {}", range.start(), range.end()))
    }
}

/// From a flag's mV, mA or mAh to the library's unit.
fn micro(milli: f64) -> i32 {
    (milli * 1e3).round() as i32
}

fn read_profile(path: &Path) -> Result<Profile> {
    let source = Source::open(path, SMALL_FILE_BYTES)?;
    profile_file::from_toml(&source.text()?).context(source.name)
}

/// The result's output and the plot's. Opening them first makes a bad path fail before the work.
fn create_outputs(result: Option<&Path>, plot: Option<&Path>, inputs: &[&Path]) -> Result<(Output, Option<Output>)> {
    let standard_output = Path::new("-");
    ensure!(plot != Some(result.unwrap_or(standard_output)), "the plot needs a file of its own");
    let others: Vec<&Path> = inputs.iter().copied().chain(result).collect();
    Ok((Output::create(result, inputs)?, plot.map(|plot| Output::create(Some(plot), &others)).transpose()?))
}

fn open_log(path: &Path, options: &LogOptions, capacity_ah: Option<f64>, most_rows: u64) -> Result<LogFile> {
    let progress = Progress::new(&format!("checking {}", path.display()));
    log::open(path, options, Purpose { capacity_ah, most_rows, progress: &|done| progress.set(done) })
}

/// Tells the user what was guessed, once for all the logs that share a guess.
fn say_notes(logs: &[(String, Vec<String>)]) {
    let mut said = Vec::new();
    for (name, notes) in logs {
        for note in notes {
            if logs.len() == 1 || !logs.iter().all(|(_, others)| others.contains(note)) {
                say(&format!("{name}: {note}"));
            } else if !said.contains(&note) {
                say(&format!("all {} logs: {note}", logs.len()));
                said.push(note);
            }
        }
    }
}

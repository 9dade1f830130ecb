//! `cellkeeper fit`

use std::path::{Path, PathBuf};

use anyhow::{ensure, Context, Result};

use super::label::Label;
use super::{create_outputs, number_in, open_log, say_notes, CAPACITY_MAH};
use crate::console::{say, Progress};
use crate::fit::Fit;
use crate::input::{Source, SMALL_FILE_BYTES};
use crate::log::{Log, LogOptions};
use crate::ocv_table::OcvTable;
use crate::output::Output;
use crate::{fit, plot, profile_file};

const MAX_ROWS: u64 = 20_000_000;
/// Beyond this many, rows are merged, so that a fit's memory and time are bounded.
const ROWS_HELD: u64 = 500_000;

#[derive(clap::Args)]
pub struct Args {
    /// Logs of one cell, of any kind and in any order. With none, the profile comes from the cell's label
    #[arg(value_name = "LOG")]
    logs: Vec<PathBuf>,
    /// The charge from 0 to 100 % [default: measured from the logs]
    #[arg(long, value_name = "N", value_parser = number_in(CAPACITY_MAH))]
    capacity_mah: Option<f64>,
    /// Where to write the profile; `-` is standard output
    #[arg(short, long, value_name = "FILE.toml")]
    output: PathBuf,
    /// Take the cell's curve from this table of rest voltages (CSV or devicetree) instead of from logs
    #[arg(long, value_name = "FILE", conflicts_with = "logs")]
    ocv_table: Option<PathBuf>,
    /// Plot the profile, and the model against each log
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    label: Label,
    #[command(flatten)]
    log_options: LogOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let inputs: Vec<&Path> = args.logs.iter().chain(&args.ocv_table).map(PathBuf::as_path).collect();
    let (mut output, mut plot_output) = create_outputs(Some(&args.output), args.plot.as_deref(), &inputs)?;
    let logs = load_logs(args)?;
    let fit = if let Some(path) = &args.ocv_table {
        from_ocv_table(path, args.capacity_mah)?
    } else if logs.is_empty() {
        args.label.fit(args.capacity_mah)?
    } else {
        let progress = Progress::new("fitting");
        fit::from_logs(&logs, args.capacity_mah, &|done| progress.set(done.into()))?
    };
    output.write(profile_file::to_toml(&fit.profile).as_bytes())?;
    if let Some(plot_output) = &mut plot_output {
        plot_output.write(plot::fit_svg(&fit, &logs)?.as_bytes())?;
    }
    Output::commit(plot_output.into_iter().chain([output]))?;
    say(&fit.report);
    Ok(())
}

fn from_ocv_table(path: &Path, capacity_mah: Option<f64>) -> Result<Fit> {
    let source = Source::open(path, SMALL_FILE_BYTES)?;
    let table = OcvTable::read(&source)?;
    say_notes(&[(source.name.clone(), table.notes)]);
    fit::from_ocv_table(&table.points, capacity_mah.or(table.capacity_mah)).context(source.name)
}

fn load_logs(args: &Args) -> Result<Vec<Log>> {
    let (mut files, mut rows) = (Vec::new(), 0);
    for path in &args.logs {
        let file = open_log(path, &args.log_options, args.capacity_mah.map(|mah| mah / 1e3), MAX_ROWS - rows)?;
        rows += file.row_count;
        ensure!(rows <= MAX_ROWS, "{}: the logs hold more than the limit of {MAX_ROWS} rows for one fit", file.name());
        files.push(file);
    }
    // A short log of pulses keeps its detail beside a long one.
    let share = if rows > ROWS_HELD { (ROWS_HELD / 2 / files.len() as u64).max(1) } else { rows };
    let (mut logs, mut notes) = (Vec::new(), Vec::new());
    for mut file in files {
        logs.push(file.load(file.row_count.div_ceil(share))?);
        notes.push((file.name().to_owned(), file.notes));
    }
    say_notes(&notes);
    Ok(logs)
}

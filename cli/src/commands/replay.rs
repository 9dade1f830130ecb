//! `cellkeeper replay`

use std::path::{Path, PathBuf};

use anyhow::{ensure, Context, Result};
use cellkeeper_core::gauge::{Config, Gauge, Learner, Profile};

use super::{create_outputs, micro, number_in, open_log, read_profile, say_notes, CAPACITY_MAH, CHARGE_VOLTAGE_MV};
use crate::console::Progress;
use crate::log::LogOptions;
use crate::output::{is_closed_pipe, Output};
use crate::plot::ReplayPlot;
use crate::profile_file;
use crate::replay::{self, csv, CounterCheck};

const ROWS_PER_WRITE: u64 = 1 << 10;

#[derive(clap::Args)]
pub struct Args {
    /// The log; `-` is standard input
    log: PathBuf,
    /// The cell's profile [default: the generic profile, given --capacity-mah]
    #[arg(long, value_name = "FILE.toml", required_unless_present = "capacity_mah")]
    profile: Option<PathBuf>,
    /// Write the CSV here instead of to standard output
    #[arg(short, long, value_name = "FILE.csv")]
    output: Option<PathBuf>,
    /// Plot the estimates, their error and the log
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Run firmware's learner beside the gauge, and write what it learned here as a profile
    #[arg(long, value_name = "OUT.toml")]
    learn: Option<PathBuf>,
    /// The true state of charge at the first row, for the comparison with a charge counter. The gauge is not told
    #[arg(long, value_name = "N", value_parser = number_in(0.0..=100.0))]
    start_soc_pct: Option<f64>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    log_options: LogOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Gauge settings (each is the profile's unless given)")]
struct Settings {
    /// The charge of a new cell from 0 to 100 %
    #[arg(long, value_name = "N", value_parser = number_in(CAPACITY_MAH))]
    capacity_mah: Option<f64>,
    /// The voltage at which the device stops
    #[arg(long, value_name = "N", value_parser = number_in(2000.0..=4500.0))]
    cutoff_voltage_mv: Option<f64>,
    /// The voltage at which a charge ends
    #[arg(long, value_name = "N", value_parser = number_in(CHARGE_VOLTAGE_MV))]
    charge_voltage_mv: Option<f64>,
    /// The current at which a charge ends
    #[arg(long, value_name = "N", value_parser = number_in(0.001..=1e6))]
    termination_current_ma: Option<f64>,
}

impl Settings {
    fn config(&self) -> Config {
        let mut config = Config::default();
        config.capacity_uah = self.capacity_mah.map_or(0, micro);
        config.cutoff_voltage_uv = self.cutoff_voltage_mv.map_or(0, micro);
        config.charge_voltage_uv = self.charge_voltage_mv.map_or(0, micro);
        config.termination_current_ua = self.termination_current_ma.map_or(0, micro);
        config
    }
}

pub fn run(args: &Args) -> Result<()> {
    let profile = args.profile.as_deref().map_or(Ok(Profile::GENERIC), read_profile)?;
    let gauge = Gauge::new(&profile, &args.settings.config()).context(
        "the cut-off must be at least 300 mV below the charge voltage, and the termination current at most 1C",
    )?;
    let learner = args.learn.is_some().then(|| Learner::new(&gauge));
    let mut gauge = gauge.with_tutor(learner);
    let inputs: Vec<&Path> = args.profile.iter().chain([&args.log]).map(PathBuf::as_path).collect();
    let (mut output, mut plot_output) = create_outputs(args.output.as_deref(), args.plot.as_deref(), &inputs)?;
    let mut learned_output = args.learn.as_deref().map(|path| create_learned(path, args, &inputs)).transpose()?;
    let log = open_log(&args.log, &args.log_options, Some(f64::from(gauge.config().capacity_uah) / 1e6), u64::MAX)?;
    say_notes(&[(log.name().into(), log.notes.clone())]);

    let mut check = CounterCheck::new(gauge.config().capacity_uah);
    let mut plot = plot_output.is_some().then(ReplayPlot::default);
    let (mut text, mut rows_done) = (Vec::from(csv::HEADER), 0);
    let progress = Progress::new(&format!("replaying {}", log.name()));
    let refusals = replay::run(&mut gauge, &log, |row, report| {
        csv::push_row(&mut text, row.time_s, report);
        check.add(row, report);
        if let Some(plot) = &mut plot {
            plot.add(row, report, check.counted_pct(row));
        }
        rows_done += 1;
        if rows_done % ROWS_PER_WRITE != 0 && rows_done != log.row_count {
            return Ok(());
        }
        progress.set(rows_done as f64 / log.row_count as f64);
        let written = output.write(&text);
        text.clear();
        // The other outputs are still wanted when the reader of the CSV has had enough.
        let has_others = args.plot.is_some() || args.learn.is_some();
        written.or_else(|error| if has_others && is_closed_pipe(&error) { Ok(()) } else { Err(error) })
    })?;
    drop(progress);

    let comparison = check.finish(args.start_soc_pct);
    if let Some((plot, plot_output)) = plot.zip(plot_output.as_mut()) {
        let start_pct = comparison.as_ref().map_or(0.0, |comparison| comparison.start_pct);
        plot_output.write(plot.to_svg(log.name(), start_pct)?.as_bytes())?;
    }
    if let Some((learner, learned_output)) = gauge.tutor().as_ref().zip(learned_output.as_mut()) {
        learned_output.write(profile_file::to_toml(learner.learned()).as_bytes())?;
    }
    Output::commit(plot_output.into_iter().chain(learned_output).chain([output]))?;
    let findings = refusals.into_iter().chain(comparison.map(|comparison| comparison.to_string()));
    say_notes(&[(log.name().into(), findings.chain(gauge.tutor().as_ref().map(learning_note)).collect())]);
    Ok(())
}

fn create_learned(path: &Path, args: &Args, inputs: &[&Path]) -> Result<Output> {
    let outputs = [Some(args.output.as_deref().unwrap_or(Path::new("-"))), args.plot.as_deref()];
    ensure!(!outputs.contains(&Some(path)), "the learned profile needs a file of its own");
    let others: Vec<&Path> = inputs.iter().copied().chain(outputs.into_iter().flatten()).collect();
    Output::create(Some(path), &others)
}

fn learning_note(learner: &Learner) -> String {
    let Profile { ocv_error_mv, resistance_error_pct, .. } = learner.learned();
    match learner.cycles_learned() {
        0 => "the profile is unchanged: the learner needs a current, a cycle from full to full that goes 15 % deep \
              above 5 °C, and a profile that it can improve"
            .into(),
        cycles => format!(
            "learned from {cycles} cycle{}: the curve is good to about {ocv_error_mv} mV, and the resistance to \
             {resistance_error_pct} %",
            if cycles == 1 { "" } else { "s" }
        ),
    }
}

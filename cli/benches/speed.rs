//! The speed and memory of `replay` and `fit` on made-up logs: `cargo bench -p cellkeeper-cli`.

#[path = "../tests/tool/cell.rs"]
mod cell;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{ensure, Result};
use cell::Reading;

const RUNS: usize = 3;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let plain: (&str, fn(Reading) -> String) = (Reading::HEADER, Reading::to_csv);
    let local: (&str, fn(Reading) -> String) = ("Time;U [V];I [A];T [°C]", with_stamp_and_decimal_commas);
    let (replay, fit) = ("replay --capacity-mah 1000", "fit --capacity-mah 1000 -o cell.toml");
    println!("The best of {RUNS} runs. Targets: replay 1 million rows/s in constant memory; fit within 512 MiB.");
    println!("{:34} {:>9} {:>8} {:>10} {:>6} {:>9}", "", "rows", "seconds", "rows/s", "CPU s", "peak MiB");
    for (case, command, (header, spell), rows) in [
        ("replay", replay, plain, 200_000),
        ("replay", replay, plain, 2_000_000),
        ("replay --plot", &format!("{replay} --plot plot.svg"), plain, 2_000_000),
        ("replay, dates and decimal commas", replay, local, 2_000_000),
        ("fit", fit, plain, 100_000),
        ("fit", fit, plain, 10_000_000),
    ] {
        let mut log = BufWriter::new(File::create(folder.path().join("log.csv"))?);
        writeln!(log, "{header}")?;
        cell::cycles(1).take(rows).try_for_each(|reading| writeln!(log, "{}", spell(reading)))?;
        log.flush()?;
        let cpu_before_s = children_cpu_s();
        let runs = (0..RUNS).map(|_| measure(folder.path(), command)).collect::<Result<Vec<_>>>()?;
        let seconds = runs.iter().map(|run| run.0).fold(f64::MAX, f64::min);
        let peak = runs.iter().filter_map(|run| run.1).reduce(f64::max).map_or("n/a".into(), |mib| format!("{mib:.1}"));
        let cpu_s = children_cpu_s().zip(cpu_before_s).map(|(after_s, before_s)| (after_s - before_s) / RUNS as f64);
        let cpu = cpu_s.map_or("n/a".into(), |cpu_s| format!("{cpu_s:.2}"));
        println!("{case:34} {rows:9} {seconds:8.2} {:10.0} {cpu:>6} {peak:>9}", rows as f64 / seconds);
    }
    Ok(())
}

fn with_stamp_and_decimal_commas(reading: Reading) -> String {
    let seconds = reading.time_s;
    let (day, hour, minute) = (1 + seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60);
    let values = format!("{};{};{}", reading.volts(), reading.amperes(), reading.temperature_c).replace('.', ",");
    format!("{day:02}.03.2024 {hour:02}:{minute:02}:{:02};{values}", seconds % 60)
}

/// Seconds from start to exit, and peak resident MiB where Linux tells it.
fn measure(folder: &Path, line: &str) -> Result<(f64, Option<f64>)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cellkeeper"));
    command.current_dir(folder).args(line.split(' ')).arg("log.csv").stdout(Stdio::null()).stderr(Stdio::null());
    let (start, mut child, mut peak_mib) = (Instant::now(), command.spawn()?, None);
    while child.try_wait()?.is_none() {
        peak_mib = peak_resident_mib(child.id()).or(peak_mib);
        thread::sleep(Duration::from_millis(5));
    }
    ensure!(child.wait()?.success(), "`cellkeeper {line}` failed");
    Ok((start.elapsed().as_secs_f64(), peak_mib))
}

/// The processor time of all finished runs, which a busy machine distorts less than the time on the clock.
fn children_cpu_s() -> Option<f64> {
    const TICKS_PER_S: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = stat.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    user_and_system.map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS_PER_S)).sum()
}

fn peak_resident_mib(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kib.parse::<f64>().ok()? / 1024.0)
}

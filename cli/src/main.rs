//! The `cellkeeper` host tool.

mod commands;
mod console;
mod decode;
mod dump;
mod export;
mod fit;
#[cfg(test)]
mod fuzz;
mod input;
mod log;
mod ocv_table;
mod output;
mod overwrite;
mod plot;
mod profile_file;
mod replay;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cellkeeper", version, about)]
enum Command {
    /// Make a cell profile from logs, from a table of rest voltages, or from a capacity alone
    Fit(commands::fit::Args),
    /// Run a log through the gauge that firmware runs, and write its estimates as CSV
    Replay(commands::replay::Args),
    /// Turn a profile into C source, or into the AXP2585's E-Gauge table
    Export(commands::export::Args),
    /// Turn a charger's register dump into named fields with units, and warn of dangerous settings
    Decode(commands::decode::Args),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Fit(args) => commands::fit::run(&args),
        Command::Replay(args) => commands::replay::run(&args),
        Command::Export(args) => commands::export::run(&args),
        Command::Decode(args) => commands::decode::run(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::say(&format!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

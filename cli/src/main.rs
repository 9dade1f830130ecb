//! The `cellkeeper` host tool.

mod fit;
mod log;
mod profile_file;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(name = "cellkeeper", version, about)]
enum Command {
    /// Read logs and say how many rows each has
    Check { logs: Vec<PathBuf> },
}

fn main() -> Result<()> {
    let Command::Check { logs } = Command::parse();
    for path in logs {
        let log = log::Log::read(&path)?;
        println!("{}: {} rows, the last {:?}", log.name, log.rows.len(), log.rows.last());
    }
    Ok(())
}

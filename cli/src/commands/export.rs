//! `cellkeeper export`

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::read_profile;
use crate::console::say;
use crate::export::{axp2585, c, rust, Identifier};
use crate::output::Output;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// C source for a `const ck_profile_t`
    C,
    /// Rust source for a `const Profile`
    Rust,
    /// C source for the 32 percentages of the AXP2585's E-Gauge table
    Axp2585,
}

#[derive(clap::Args)]
pub struct Args {
    /// The cell's profile; `-` is standard input
    #[arg(value_name = "FILE.toml")]
    profile: PathBuf,
    /// What to write
    #[arg(long, default_value = "c")]
    format: Format,
    /// The name of the constant
    #[arg(long, default_value = "cell_profile")]
    #[arg(default_value_if("format", "axp2585", "cell_ocv_table"))]
    #[arg(default_value_if("format", "rust", "CELL_PROFILE"))]
    name: String,
    /// Write here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let identifier = if args.format == Format::Rust { Identifier::in_rust } else { Identifier::in_c };
    let name = identifier(&args.name).with_context(|| format!("--name {:?}", args.name))?;
    let profile = read_profile(&args.profile)?;
    let origin = args.profile.file_name().unwrap_or_default().to_string_lossy();
    let source = match args.format {
        Format::C => c::source(&profile, &name, &origin),
        Format::Rust => rust::source(&profile, &name, &origin),
        Format::Axp2585 => axp2585::source(&profile, &name, &origin).context(args.profile.display().to_string())?,
    };
    let mut output = Output::create(args.output.as_deref(), &[&args.profile])?;
    output.write(source.as_bytes())?;
    Output::commit([output])?;
    if args.format == Format::Axp2585 {
        say(axp2585::CAVEAT);
    }
    Ok(())
}

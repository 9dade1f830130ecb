//! `cellkeeper decode`

use std::path::PathBuf;

use anyhow::{Context, Result};
use cellkeeper_core::describe::{chip_named, CHIPS};
use clap::builder::PossibleValuesParser;

use super::{micro, number_in, say_notes, CAPACITY_MAH, CHARGE_VOLTAGE_MV};
use crate::decode::{self, Cell};
use crate::dump::{Dump, DumpOptions};
use crate::input::{Source, SMALL_FILE_BYTES};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    /// The output of i2cdump or of Zephyr's `i2c read`, or address/value pairs; `-` is standard input
    file: PathBuf,
    /// The chip that the dump is of
    #[arg(long, value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(CHIPS.iter().map(|info| info.name)))]
    chip: String,
    /// List only what differs from reset
    #[arg(long)]
    changed: bool,
    /// The highest charge voltage that the cell allows
    #[arg(long, value_name = "N", default_value = "4200", value_parser = number_in(CHARGE_VOLTAGE_MV))]
    charge_voltage_mv: f64,
    /// The cell's capacity, to check the currents against
    #[arg(long, value_name = "N", value_parser = number_in(CAPACITY_MAH))]
    capacity_mah: Option<f64>,
    #[command(flatten)]
    dump_options: DumpOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let info = chip_named(&args.chip).context("unknown chip")?;
    let source = Source::open(&args.file, SMALL_FILE_BYTES)?;
    let is_word = |address| info.registers.iter().any(|register| (register.address, register.bits) == (address, 16));
    let Dump { bytes, notes } = Dump::read(&source, &args.dump_options, &is_word)?;
    say_notes(&[(source.name.clone(), notes)]);
    let cell = Cell { charge_voltage_uv: micro(args.charge_voltage_mv), capacity_uah: args.capacity_mah.map(micro) };
    let report = decode::report(info, bytes, &cell, args.changed).context(source.name)?;
    Output::create(None, &[])?.write(report.as_bytes())
}

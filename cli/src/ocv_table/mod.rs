//! Reads a table of rest voltages: two columns, a plain list, or a devicetree property.

mod columns;
mod list;

use anyhow::{anyhow, ensure, Error, Result};

use crate::input::Source;
use crate::log::{Unit, CELL_VOLTAGE_V};

pub struct OcvTable {
    /// State of charge from 0 to 1, and volts. Both rise.
    pub points: Vec<(f64, f64)>,
    /// The capacity, if the file gives it.
    pub capacity_mah: Option<f64>,
    /// What was guessed, for the user to read.
    pub notes: Vec<String>,
}

/// A point as the file has it.
#[derive(Clone, Copy)]
struct Entry {
    line: u64,
    soc_pct: f64,
    voltage: f64,
}

impl OcvTable {
    pub fn read(source: &Source) -> Result<Self> {
        let (text, mut notes) = (list::without_comments(&source.text()?), Vec::new());
        let (entries, capacity_mah) = if list::is_source_code(&text) {
            (list::from_source_code(source, &text, &mut notes)?, list::capacity_mah(source, &text)?)
        } else if let Some(entries) = columns::read(source, &mut notes)? {
            (entries, None)
        } else {
            (list::from_plain_text(source, &text, &mut notes)?, None)
        };
        Ok(Self { points: checked(source, entries)?, capacity_mah, notes })
    }
}

fn error_at(source: &Source, line: u64, cause: impl std::fmt::Display) -> Error {
    anyhow!("{}:{line}: {cause}", source.name)
}

fn checked(source: &Source, mut entries: Vec<Entry>) -> Result<Vec<(f64, f64)>> {
    ensure!(entries.len() >= 2, "{}: a table needs at least two points", source.name);
    // A cell's voltage is in range in one unit only, so the values settle it.
    let unit = entries.iter().find_map(|entry| Unit::of_cell_voltage(entry.voltage));
    let volts = |entry: &Entry| unit.map_or(entry.voltage, |unit| unit.to_base(entry.voltage));
    for entry @ Entry { line, soc_pct, voltage } in &entries {
        let fault = |cause| error_at(source, *line, cause);
        ensure!(
            CELL_VOLTAGE_V.contains(&volts(entry)),
            fault(format!("{voltage} is not the voltage of one lithium cell"))
        );
        ensure!((0.0..=100.0).contains(soc_pct), fault(format!("{soc_pct} % is not a state of charge")));
    }
    entries.sort_by(|a, b| a.soc_pct.total_cmp(&b.soc_pct));
    entries.dedup_by(|a, b| (a.soc_pct, a.voltage) == (b.soc_pct, b.voltage));
    for (low, high) in entries.iter().zip(&entries[1..]) {
        let fault = |cause| error_at(source, high.line, cause);
        ensure!(
            low.soc_pct < high.soc_pct,
            fault(format!("{} % has another voltage on line {}", low.soc_pct, low.line))
        );
        ensure!(
            low.voltage <= high.voltage,
            fault(format!(
                "the voltage must rise with the charge, but is {} at {:.1} % and {} at {:.1} %",
                low.voltage, low.soc_pct, high.voltage, high.soc_pct
            ))
        );
    }
    let (first_pct, last_pct) = (entries[0].soc_pct, entries[entries.len() - 1].soc_pct);
    ensure!(
        first_pct <= 5.0 && last_pct >= 95.0,
        "{}: the table runs from {first_pct} to {last_pct} %, and must come within 5 points of both 0 and 100 %",
        source.name
    );
    Ok(entries.iter().map(|entry| (entry.soc_pct / 100.0, volts(entry))).collect())
}

//! Reads cell logs.

use std::path::Path;

use anyhow::{Context, Result};

/// One sample. Current into the cell is positive, and time never decreases.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub struct Row {
    pub time_s: f64,
    pub voltage_v: f64,
    pub current_a: Option<f64>,
    pub temperature_c: Option<f64>,
    /// The tester's own counter of net charge.
    pub charge_ah: Option<f64>,
}

/// A whole log in memory.
pub struct Log {
    pub name: String,
    pub rows: Vec<Row>,
}

impl Log {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { name: path.display().to_string(), rows: stream(path)?.collect::<Result<_>>()? })
    }
}

/// The rows of a log, one at a time.
pub fn stream(path: &Path) -> Result<impl Iterator<Item = Result<Row>>> {
    let name = path.display().to_string();
    let reader = csv::Reader::from_path(path).context(name.clone())?;
    Ok(reader.into_deserialize().map(move |row| row.with_context(|| name.clone())))
}

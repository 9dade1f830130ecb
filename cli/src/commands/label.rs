//! The flags of `cellkeeper fit` that give a cell's label.

use anyhow::{anyhow, Context, Result};
use cellkeeper_core::gauge::{Chemistry, Profile};
use cellkeeper_core::Error;

use super::{micro, number_in};
use crate::fit::Fit;

#[derive(Clone, Copy, clap::ValueEnum)]
enum ChemistryName {
    /// NMC and NCA, as in most cylindrical cells
    #[value(alias = "nca")]
    Nmc,
    /// Cobalt oxide, as in most pouch and phone cells
    Lco,
    /// LiFePO4
    #[value(alias = "lifepo4")]
    Lfp,
    /// Whatever the voltages point to
    Unknown,
}

impl ChemistryName {
    /// The chemistry, and the words for a cell of it.
    fn meaning(self) -> (Chemistry, &'static str) {
        match self {
            Self::Nmc => (Chemistry::NMC, "an NMC or NCA cell"),
            Self::Lco => (Chemistry::LCO, "a cobalt cell"),
            Self::Lfp => (Chemistry::LFP, "a LiFePO4 cell"),
            Self::Unknown => (Chemistry::UNKNOWN, "a cell of unknown chemistry"),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "The cell's label, with --capacity-mah, in place of logs")]
#[group(conflicts_with_all = ["logs", "ocv_table"])]
pub struct Label {
    /// What the cell is made of
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "unknown")]
    chemistry: ChemistryName,
    /// The voltage at which the cell has that capacity [default: 4200, or 3600 for LiFePO4]
    #[arg(long, value_name = "N", value_parser = number_in(3600.0..=4450.0))]
    charge_voltage_mv: Option<f64>,
    /// The voltage at which the device stops [default: 3000, or 2500 for LiFePO4]
    #[arg(long, value_name = "N", value_parser = number_in(2000.0..=4150.0))]
    cutoff_voltage_mv: Option<f64>,
}

impl Label {
    /// The profile that firmware makes from the same label.
    pub fn fit(&self, capacity_mah: Option<f64>) -> Result<Fit> {
        let capacity_mah = capacity_mah.context("without a log, the capacity is needed: give --capacity-mah")?;
        let (chemistry, cell) = self.chemistry.meaning();
        let [charge_uv, cutoff_uv] = [self.charge_voltage_mv, self.cutoff_voltage_mv].map(|mv| mv.map_or(0, micro));
        let profile =
            Profile::from_label(chemistry, micro(capacity_mah), charge_uv, cutoff_uv).map_err(|error| match error {
                Error::Label => anyhow!(
                    "{cell} does not charge to {} mV: LiFePO4 charges to at most 3800 mV, and the others to more",
                    charge_uv / 1000
                ),
                _ => anyhow!("the cut-off must be at least 300 mV below the charge voltage"),
            })?;
        let report = if profile == Profile::generic(profile.capacity_uah) {
            "This is the generic 4.2 V profile. With --chemistry it would be closer.\n".into()
        } else {
            format!(
                "This is a typical profile for {cell}, charged to {:.2} V and cut off at {:.2} V.\n",
                f64::from(profile.charge_voltage_uv) / 1e6,
                f64::from(profile.cutoff_voltage_uv) / 1e6,
            )
        };
        Ok(Fit { profile, report, modelled_v: Vec::new() })
    }
}

//! The flags that override each guess about a log.

use super::stamp::DateOrder;
use super::units::{Quantity, Unit};
use crate::input::{parse_number, DecimalMark};

/// What a positive current does to the cell.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Positive {
    Charges,
    Discharges,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading logs (each is detected unless given)")]
pub struct LogOptions {
    /// What a positive current does to the cell
    #[arg(long, value_name = "EFFECT")]
    pub positive_current: Option<Positive>,
    /// The time column, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub time_column: Option<String>,
    /// The cell voltage column
    #[arg(long, value_name = "COLUMN")]
    pub voltage_column: Option<String>,
    /// The cell current column, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub current_column: Option<String>,
    /// The discharge current column, where --current-column holds the charge current alone
    #[arg(long, value_name = "COLUMN", requires = "current_column")]
    pub discharge_current_column: Option<String>,
    /// The cell temperature column, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub temperature_column: Option<String>,
    /// The charge counter column, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub charge_column: Option<String>,
    /// The seconds from one row to the next, in place of a time column
    #[arg(long, value_name = "N", value_parser = parse_interval, conflicts_with_all = ["time_column", "time_unit"])]
    pub interval_s: Option<f64>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// In a log of several devices, read only the rows with this value in this column
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = parse_selection)]
    pub select: Option<(String, String)>,
    /// s, ms, us, ns, min, h or d
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Quantity::Time.parse_unit(text))]
    pub time_unit: Option<Unit>,
    /// V, mV or uV
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Quantity::Voltage.parse_unit(text))]
    pub voltage_unit: Option<Unit>,
    /// A, mA or uA
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Quantity::Current.parse_unit(text))]
    pub current_unit: Option<Unit>,
    /// C, K, F, dC (tenths) or mC (thousandths)
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Quantity::Temperature.parse_unit(text))]
    pub temperature_unit: Option<Unit>,
    /// Ah, mAh or uAh
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Quantity::Charge.parse_unit(text))]
    pub charge_unit: Option<Unit>,
    /// The order of day, month and year in a date such as 01/02/24
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Option<DecimalMark>,
    /// Leave out rows that cannot be read, instead of stopping at the first
    #[arg(long)]
    pub skip_bad_rows: bool,
}

impl LogOptions {
    pub(super) fn column(&self, quantity: Quantity) -> Option<&str> {
        match quantity {
            Quantity::Time => self.time_column.as_deref(),
            Quantity::Voltage => self.voltage_column.as_deref(),
            Quantity::Current => self.current_column.as_deref(),
            Quantity::Temperature => self.temperature_column.as_deref(),
            Quantity::Charge => self.charge_column.as_deref(),
        }
    }

    pub(super) fn unit(&self, quantity: Quantity) -> Option<Unit> {
        match quantity {
            Quantity::Time => self.time_unit,
            Quantity::Voltage => self.voltage_unit,
            Quantity::Current => self.current_unit,
            Quantity::Temperature => self.temperature_unit,
            Quantity::Charge => self.charge_unit,
        }
    }
}

fn parse_interval(text: &str) -> Result<f64, String> {
    let seconds = parse_number(text, None).map_err(|fault| format!("it {fault}"))?;
    (0.001..=86_400.0).contains(&seconds).then_some(seconds).ok_or("it must be from 0.001 to 86400".into())
}

fn parse_selection(text: &str) -> Result<(String, String), &'static str> {
    let (column, value) = text.split_once('=').ok_or("it must be a column, `=` and a value")?;
    Ok((column.trim().into(), value.trim().into()))
}

//! The flags that override each guess about a log.

use super::stamp::DateOrder;
use super::units::{Quantity, Unit};
use crate::input::DecimalMark;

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
    /// The cell temperature column, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub temperature_column: Option<String>,
    /// The charge counter column, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub charge_column: Option<String>,
    /// s, ms, us, min, h or d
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

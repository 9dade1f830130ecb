//! What is really happening, and what the board's own sensors make of it.

use super::Simulator;
use crate::cell::NC_PER_UAH;
use crate::engine::Engine;
use crate::{Phase, Timeout};

/// What is really happening, whatever a driver believes. Limits are those in force, after any derating by the chip.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Truth {
    /// The chip's charge-enable setting.
    pub charge_enabled: bool,
    /// The voltage that the cell is charged to, hidden offsets included.
    pub charge_voltage_uv: i32,
    /// The fast-charge current limit.
    pub charge_current_ua: i32,
    /// The precharge current limit.
    pub precharge_current_ua: i32,
    /// The termination current.
    pub termination_current_ua: i32,
    /// Whether the chip terminates at that current.
    pub termination_enabled: bool,
    /// The input current limit.
    pub input_current_limit_ua: i32,
    /// Where the charge cycle is.
    pub phase: Phase,
    /// The safety timer that has stopped the cycle.
    pub timeout: Option<Timeout>,
    /// The voltage at the battery pin.
    pub cell_voltage_uv: i32,
    /// The current into the cell.
    pub cell_current_ua: i32,
    /// The cell's state of charge.
    pub soc_pct: f32,
    /// All the charge that has ever gone into the cell. It shows current that flowed between two looks.
    pub charged_uah: i64,
    /// The voltage at the port.
    pub input_voltage_uv: i32,
    /// The current from the source; negative while the boost feeds an accessory.
    pub input_current_ua: i32,
    /// The voltage of the system rail.
    pub system_voltage_uv: i32,
    /// Whether the battery switch is open, as in ship mode.
    pub battery_isolated: bool,
    /// What the chip itself draws from the cell with no source and no boost, by its datasheet's typical figures. What
    /// the datasheet lacks counts as 0. The cell model is not charged for it.
    pub standby_current_na: u32,
    /// The sum of that current over time.
    pub standby_charge_nc: u64,
}

/// What the board's own sensors read: the truth, with `Board::noise` and `Board::divider_error_mpct`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Readings {
    /// The voltage at the battery pin.
    pub voltage_uv: i32,
    /// The current into the cell.
    pub current_ua: i32,
    /// The cell's temperature, whatever the thermistor's wiring.
    pub temperature_mdegc: i32,
}

/// Looking.
impl Simulator {
    /// The limits in force and the state of the cell.
    pub fn truth(&self) -> Truth {
        let Engine { settings, flow, .. } = &self.hw.engine;
        Truth {
            charge_enabled: settings.charge_enabled,
            charge_voltage_uv: settings.voltage_uv,
            charge_current_ua: settings.current_ua,
            precharge_current_ua: settings.precharge_ua,
            termination_current_ua: settings.termination_ua,
            termination_enabled: settings.termination_enabled,
            input_current_limit_ua: settings.input_limit_ua,
            phase: flow.phase,
            timeout: flow.timeout,
            cell_voltage_uv: flow.battery_uv,
            cell_current_ua: flow.battery_ua,
            soc_pct: self.hw.board.cell.soc_pct(),
            charged_uah: (self.charged_nc / NC_PER_UAH as u64) as i64,
            input_voltage_uv: flow.input_uv,
            input_current_ua: flow.input_ua,
            system_voltage_uv: flow.system_uv,
            battery_isolated: settings.battery_isolated,
            standby_current_na: self.standby_na,
            standby_charge_nc: self.standby_pc / 1000,
        }
    }

    /// What firmware would measure for itself, as it must on a charger with no ADC.
    pub fn readings(&self) -> Readings {
        let (board, voltage_uv) = (&self.hw.board, self.hw.noisy_battery_uv());
        Readings {
            voltage_uv: voltage_uv.saturating_add((voltage_uv as f32 * board.divider_error_mpct as f32 * 1e-5) as i32),
            current_ua: self.hw.noisy_battery_ua(),
            temperature_mdegc: board.noise.on_temperature(board.temperature_mdegc, self.hw.now_ms),
        }
    }
}

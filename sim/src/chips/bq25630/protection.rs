//! The guards on the die, the cell and the system rail.

use super::events::{is_above, report_rise};
use super::registers::*;
use super::SYSTEM_SHORTED;
use crate::emulator::{Hardware, Timer};
use crate::engine::Flow;

const SHUTDOWN_MDEGC: (i32, i32) = (150_000, 120_000);
/// IBAT_PK's 9 A lies above the BATFET's own fixed 7 A.
const MOST_DISCHARGE_UA: &[i32] = &[3_000_000, 6_000_000, 7_000_000];
const HICCUP_MS: u32 = 100;

#[derive(Clone, Default)]
pub(super) struct Protection {
    over_voltage: bool,
    hiccup: Timer,
}

impl Protection {
    pub fn update(&mut self, hw: &mut Hardware, input_on: bool, cell_uv: i32) {
        let die_mdegc = hw.board.die_temperature_mdegc;
        let shutdown = is_above(die_mdegc, hw.regs.is_set(TSHUT_STAT), SHUTDOWN_MDEGC);
        report_rise(hw, TSHUT_STAT, shutdown, TSHUT_FLAG);
        if shutdown {
            hw.regs.set(EN_OTG, false);
        }
        let forward = input_on && !shutdown;
        let regulating = forward && hw.regs.is_set(EN_CHG) && die_mdegc > hw.regs.select(TREG, &[60_000, 120_000]);
        report_rise(hw, TREG_STAT, regulating, TREG_FLAG);

        // 104 and 102 % of VREG. The cell's voltage is not watched while the converter is off.
        let levels_uv = (hw.regs.get(VREG) * 10_400, hw.regs.get(VREG) * 10_200);
        self.over_voltage = forward && is_above(cell_uv, self.over_voltage, levels_uv);
        report_rise(hw, BAT_FAULT_STAT, self.over_voltage, BAT_FAULT_FLAG);

        let system_shorted = hw.board.shorted_outputs & SYSTEM_SHORTED != 0 && (forward || hw.regs.is_set(EN_OTG));
        report_rise(hw, VSYS_FAULT_STAT, system_shorted, VSYS_FAULT_FLAG);
        hw.expired(&mut self.hiccup);
    }

    pub fn opens_batfet(&self, hw: &Hardware) -> bool {
        hw.regs.is_set(TSHUT_STAT) || self.hiccup.is_running()
    }

    /// Too much discharge opens the BATFET a millisecond later. A forced current did not pass through this chip.
    pub fn report(&mut self, hw: &mut Hardware, flow: &Flow) {
        if flow.battery_ua < -hw.regs.select(IBAT_PK, MOST_DISCHARGE_UA) && hw.board.forced.is_none() {
            report_rise(hw, BAT_FAULT_STAT, true, BAT_FAULT_FLAG);
            hw.regs.set(EN_OTG, false);
            hw.start(&mut self.hiccup, HICCUP_MS + 1);
            hw.wake_in_ms(1);
        }
    }
}

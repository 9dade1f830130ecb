//! The comparators on VBUS, the cell, the currents and the die: their flags, and which of them switch the system off.

use super::registers::*;
use super::rose;
use crate::emulator::Hardware;
use crate::table::Field;

const VBUS_PRESENT_ABOVE_UV: i32 = 3_800_000;
const COOLED_MDEGC: i32 = 80_000;
/// The datasheet gives no threshold. This is the top of the discharge ADC's rated range.
const BATTERY_OVER_CURRENT_UA: i32 = 3_000_000;
const LDO_OUTPUT: u16 = 1;

#[derive(Clone, Default)]
pub struct Protection {
    vbus: bool,
    over_voltage: bool,
    hot: bool,
    cell_low: bool,
    vbus_low: bool,
    vbus_overloaded: bool,
    cell_overloaded: bool,
}

pub fn is_cell_flat(hw: &Hardware) -> bool {
    hw.cell_uv() < hw.regs.select(BATOK_SET, &[2_900_000, 3_000_000, 3_100_000, 3_300_000])
}

pub fn shutdown_mdegc(hw: &Hardware) -> i32 {
    105_000 + 15_000 * hw.regs.get(VTH_TEMP)
}

pub fn vbus_clamp_uv(hw: &Hardware) -> i32 {
    4_500_000 + 100_000 * hw.regs.get(EN_VBUSUV_SET)
}

/// A flag is set when its condition begins, whatever its mask.
fn latch(hw: &mut Hardware, state: &mut bool, now: bool, flag: Field) {
    if rose(state, now) {
        hw.regs.set(flag, true);
    }
}

impl Protection {
    pub fn is_vbus_usable(&self) -> bool {
        self.vbus && !self.over_voltage
    }

    pub fn is_hot(&self) -> bool {
        self.hot
    }

    pub fn watch_board(&mut self, hw: &mut Hardware) {
        let vbus_uv = hw.board.source.map_or(0, |source| source.voltage_uv);
        let vbus = vbus_uv > VBUS_PRESENT_ABOVE_UV;
        if core::mem::replace(&mut self.vbus, vbus) != vbus {
            hw.regs.set(if vbus { VBUSPLUG_PENDING } else { VBUSOUT_PENDING }, true);
        }
        self.over_voltage = hw.regs.is_set(EN_VBUSOV) && vbus_uv > hw.regs.select(OV_SET, &[6_000_000, 6_500_000]);
        hw.regs.set(VBUSIN_FLAG, self.over_voltage);

        let limit_mdegc = if self.hot { COOLED_MDEGC + 1 } else { shutdown_mdegc(hw) };
        let hot = hw.regs.is_set(EN_TEMP) && hw.board.die_temperature_mdegc >= limit_mdegc;
        latch(hw, &mut self.hot, hot, HT_PENDING);
    }

    /// The power-off record of the first protection that asks to switch the system off.
    pub fn watch_flow(&mut self, hw: &mut Hardware) -> Option<Field> {
        let flow = hw.engine.flow;
        let cell_low = hw.board.cell_present && flow.battery_uv < 3_200_000 + 100_000 * hw.regs.get(BATLB_SET);
        latch(hw, &mut self.cell_low, cell_low, LB_PENDING);
        let vbus_low = self.vbus && flow.input_uv < vbus_clamp_uv(hw) - 1000;
        latch(hw, &mut self.vbus_low, vbus_low, VBUSUV_PENDING);
        let vbus_overloaded = hw.regs.is_set(EN_VBUSOC) && flow.input_ua > 500_000 * (hw.regs.get(VBUSOC_SET) + 1);
        latch(hw, &mut self.vbus_overloaded, vbus_overloaded, VBUSOC_PENDING);
        let cell_overloaded = hw.regs.is_set(EN_BATOC) && flow.battery_ua < -BATTERY_OVER_CURRENT_UA;
        latch(hw, &mut self.cell_overloaded, cell_overloaded, BATOC_PENDING);

        // A forced measurement comes from a cell that went on, so it switches nothing off.
        let on_cell = hw.board.forced.is_none() && (!self.is_vbus_usable() || flow.battery_ua < 0);
        let regs = &hw.regs;
        if self.hot && regs.is_set(OT_SHUNT_EN) {
            Some(OT_POFF)
        } else if self.over_voltage && regs.is_set(VBUS_OVS_EN) {
            Some(PPOV_POFF)
        } else if (vbus_overloaded && regs.is_set(VBUS_OCS_EN))
            || (on_cell && cell_overloaded && !regs.is_set(EN_BATOC_HOLD))
        {
            Some(PPOC_POFF)
        } else if (vbus_low && regs.is_set(VBUS_UVS_EN)) || (on_cell && regs.is_set(LB_SHUNT_EN) && is_cell_flat(hw)) {
            Some(LB_POFF)
        } else if hw.board.shorted_outputs & LDO_OUTPUT != 0 && regs.is_set(LDOOCS_EN) {
            // The LDO has no record of its own, and its collapse takes PWROK down.
            Some(PWROK_POFF)
        } else if hw.board.button_pressed && regs.is_set(POR_OFF_EN) && !regs.is_set(IO10_MFP) {
            Some(POR_EXT_POFF)
        } else {
            None
        }
    }
}

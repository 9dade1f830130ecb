//! The boost: its trims, the quick-charge voltages, and what stops it.

use super::registers::*;
use crate::emulator::Hardware;
use crate::VoltageRequest;

const TYPICAL_LIMIT_CODE: i32 = 40;
const TYPICAL_VOLTAGE_CODE: i32 = 16;
const FACTORY_UV: i32 = 5_100_000;
const STEP_UV: i32 = 66_700;
const FACTORY_LIMIT_UA: i32 = 3_000_000;
const LIMIT_STEP_UA: i32 = 50_000;
const LIGHT_LOAD_STEP_UA: i32 = 4_300;
pub(super) const STOP_BELOW_UV: [i32; 4] = [2_700_000, 2_760_000, 2_920_000, 3_000_000];
const START_ABOVE_UV: [i32; 4] = [2_760_000, 2_840_000, 3_000_000, 3_110_000];
/// What a load at the cell's voltage amounts to at 5 V.
const OUTPUT_SHARE: f32 = 0.7;

#[derive(Clone, Default)]
pub(super) struct Boost {
    /// Set to start it. Once stopped, it waits for another start.
    pub on: bool,
    cell_is_low: bool,
    factory_limit_code: i32,
    factory_voltage_code: i32,
}

/// The current that leaves the boost, or would if it ran.
pub(super) fn output_ua(hw: &Hardware) -> i32 {
    hw.board.accessory_ua.unwrap_or(0).saturating_add((hw.board.load_ua as f32 * OUTPUT_SHARE) as i32)
}

/// The quick-charge voltage that has been agreed, if any.
fn agreed_uv(hw: &Hardware) -> Option<i32> {
    let regs = &hw.regs;
    let (allowed, uv) = match hw.board.accessory_ua.and(hw.board.accessory_request)? {
        VoltageRequest::Qc2(uv) => (regs.is_set(EN_DCP) && regs.is_set(EN_QC2), uv),
        VoltageRequest::Qc3(uv) => (regs.is_set(EN_DCP) && regs.is_set(EN_QC3), uv),
        VoltageRequest::Mtk(uv) => (regs.is_set(EN_MTK), uv),
    };
    allowed.then_some(uv.clamp(5_000_000, 12_000_000))
}

impl Boost {
    pub fn restart(&mut self, hw: &mut Hardware) {
        let offset = i32::from(hw.board.trim_offset);
        self.factory_limit_code = (TYPICAL_LIMIT_CODE + offset).clamp(0, BST_5V_ISET.max_code.into());
        self.factory_voltage_code = (TYPICAL_VOLTAGE_CODE + offset).clamp(0, BST_5V_VSET.max_code.into());
        hw.regs.set(BST_5V_ISET, self.factory_limit_code);
        hw.regs.set(BST_5V_VSET, self.factory_voltage_code);
        self.on = true;
    }

    pub fn is_loaded(&self, hw: &Hardware) -> bool {
        output_ua(hw) > hw.regs.get(SET_ISYSLOW) * LIGHT_LOAD_STEP_UA
    }

    pub fn protect(&mut self, hw: &Hardware, too_hot_or_cold: bool) {
        let least_uv = hw.regs.select(BATLOW_SET, if self.cell_is_low { &START_ABOVE_UV } else { &STOP_BELOW_UV });
        self.cell_is_low = hw.cell_uv() < least_uv;
        let limit_ua = FACTORY_LIMIT_UA + (hw.regs.get(BST_5V_ISET) - self.factory_limit_code) * LIMIT_STEP_UA;
        let overloaded = hw.board.shorted_outputs & 1 != 0 || (agreed_uv(hw).is_none() && output_ua(hw) > limit_ua);
        let stopped = self.cell_is_low || overloaded || too_hot_or_cold || hw.board.source.is_some();
        self.on &= hw.regs.is_set(EN_BST) && !stopped;
    }

    pub fn output_uv(&self, hw: &Hardware) -> i32 {
        if !self.on {
            return 0;
        }
        agreed_uv(hw).unwrap_or(FACTORY_UV + (hw.regs.get(BST_5V_VSET) - self.factory_voltage_code) * STEP_UV)
    }

    pub fn report(&self, hw: &mut Hardware) {
        let uv = agreed_uv(hw).filter(|_| self.on).unwrap_or(0);
        hw.regs.set(Vbst_state, [6_000_000, 8_000_000, 10_500_000].iter().filter(|step| uv >= **step).count() as i32);
    }
}

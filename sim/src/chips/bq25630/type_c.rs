//! The CC pins: roles, orientation and liquid detection.

use super::events::{report_change, report_rise, report_rise_and_pulse_at_end};
use super::registers::*;
use super::CC_SHORTED_TO_VBUS;
use crate::emulator::{Hardware, Timer};
use crate::{Source, SourceKind};

/// The datasheet gives no time for these two. The first is the debounce of the Type-C specification.
const ATTACH_MS: u32 = 150;
const LIQUID_CHECK_MS: u32 = 10;

/// Codes of CC_MODE.
const SINK_ONLY: i32 = 0b00;
const SOURCE_ONLY: i32 = 0b01;

/// Codes of CC1_STAT and CC2_STAT.
const SEES_NOTHING: i32 = 0b000;
const SEES_RD: i32 = 0b001;
const SEES_RP_DEFAULT: i32 = 0b010;
const SEES_RP_MEDIUM: i32 = 0b011;
const SEES_RP_HIGH: i32 = 0b100;
const SEES_OPEN: i32 = 0b110;
const AGAINST_CORROSION: i32 = 0b111;

/// The default, medium and high pull-up currents through a 5.1 kΩ pull-down.
const LINE_UV: &[i32] = &[408_000, 918_000, 1_683_000];

#[derive(Clone, Default)]
pub(super) struct TypeC {
    is_source: bool,
    attaching: Timer,
    forced_check: Timer,
    periodic_check: Timer,
}

fn is_type_c(source: &Source) -> bool {
    matches!(source.kind, SourceKind::TypeCDefault | SourceKind::TypeC1A5 | SourceKind::TypeC3A)
}

/// A Type-C source gives no power until it sees a pull-down. A legacy adapter does not look.
pub(super) fn withholds_vbus(hw: &Hardware, source: &Source) -> bool {
    is_type_c(source) && (hw.regs.get(CC_MODE) == SOURCE_ONLY || hw.regs.is_set(LQD_STAT))
}

/// The Type-C source that the chip sees on a CC pin.
pub(super) fn offer(hw: &Hardware) -> Option<SourceKind> {
    let is_seen = |source: &Source| is_type_c(source) && !withholds_vbus(hw, source) && !hw.regs.is_set(DIS_CC);
    hw.board.source.filter(is_seen).map(|source| source.kind)
}

/// The voltage on a pin whose status has this code.
pub(super) fn line_uv(hw: &Hardware, status: i32) -> i32 {
    let level = if status == SEES_RD { hw.regs.get(RP_VALUE) } else { status - SEES_RP_DEFAULT };
    LINE_UV.get(level as usize).copied().unwrap_or(0)
}

impl TypeC {
    /// Whether the chip is attached as the source.
    pub fn is_source(&self) -> bool {
        self.is_source
    }

    pub fn detach(&mut self, hw: &mut Hardware) {
        self.attaching.stop();
        if core::mem::take(&mut self.is_source) {
            hw.regs.set(EN_OTG, false);
        }
    }

    pub fn update(&mut self, hw: &mut Hardware) {
        self.check_for_liquid(hw);
        self.follow_sink(hw);
        let (near, far) = match offer(hw) {
            _ if hw.regs.is_set(LQD_STAT) => (AGAINST_CORROSION, AGAINST_CORROSION),
            Some(SourceKind::TypeC3A) => (SEES_RP_HIGH, SEES_NOTHING),
            Some(SourceKind::TypeC1A5) => (SEES_RP_MEDIUM, SEES_NOTHING),
            Some(_) => (SEES_RP_DEFAULT, SEES_NOTHING),
            None if self.is_source => (SEES_RD, SEES_OPEN),
            None => (SEES_NOTHING, SEES_NOTHING),
        };
        let (cc1, cc2) = if hw.board.cable_flipped { (far, near) } else { (near, far) };
        report_change(hw, CC1_STAT, cc1, CC1_FLAG);
        report_change(hw, CC2_STAT, cc2, CC2_FLAG);
        report_rise(hw, CC_ORIENT_STAT, cc1 != cc2, CC_ORIENT_FLAG);
        let shorted = hw.board.shorted_outputs & CC_SHORTED_TO_VBUS != 0;
        report_rise_and_pulse_at_end(hw, CC_FAULT_STAT, shorted, CC_FAULT_FLAG);
    }

    fn follow_sink(&mut self, hw: &mut Hardware) {
        let can_source = hw.regs.get(CC_MODE) != SINK_ONLY && !hw.regs.is_set(DIS_CC) && !hw.regs.is_set(LQD_STAT);
        if !can_source || hw.board.accessory_ua.is_none() || hw.board.source.is_some() {
            self.detach(hw);
        } else if hw.expired(&mut self.attaching) {
            self.is_source = true;
            if hw.regs.is_set(CC_AUTO_OTG) {
                hw.regs.set(VOTG, 5_000 / 20);
                hw.regs.set(IOTG, hw.regs.select(RP_VALUE, &[500, 1500, 3000]) / 10);
                hw.regs.set(EN_OTG, true);
            }
        } else if !self.is_source && !self.attaching.is_running() {
            hw.start(&mut self.attaching, ATTACH_MS);
        }
    }

    fn check_for_liquid(&mut self, hw: &mut Hardware) {
        let enabled = hw.regs.is_set(EN_LQD_DET);
        let was_wet = hw.regs.is_set(LQD_STAT);
        let forced = hw.expired(&mut self.forced_check);
        if forced {
            hw.regs.set(FORCE_LQD_DET, false);
        } else if hw.regs.is_set(FORCE_LQD_DET) && !self.forced_check.is_running() {
            hw.start(&mut self.forced_check, LIQUID_CHECK_MS);
        }
        // A check that would find nothing new is left out, so a change shows after one whole interval.
        let watching = enabled && hw.regs.is_set(if was_wet { AUTO_DRY_DET } else { AUTO_LQD_DET });
        let due = hw.expired(&mut self.periodic_check);
        if !watching || was_wet == hw.board.port_wet {
            self.periodic_check.stop();
        } else if !due && !self.periodic_check.is_running() {
            hw.start(&mut self.periodic_check, hw.regs.select(LQD_WAIT, &[500, 10_000]));
        }
        let is_wet = if forced || due { hw.board.port_wet } else { was_wet };
        report_rise_and_pulse_at_end(hw, LQD_STAT, enabled && is_wet, LQD_FLAG);
    }
}

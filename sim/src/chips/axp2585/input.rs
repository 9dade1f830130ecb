//! VBUS qualification, BC1.2 and RID detection, and battery detection.

use super::registers::*;
use super::{changed, irq};
use crate::emulator::{Hardware, Timer};
use crate::SourceKind;

const ATTACHED_ABOVE_UV: i32 = 3_800_000;
const QUALIFY_MS: u32 = 28;
/// The datasheet gives no duration. This is BC1.2's primary and secondary detection, 40 ms each, with a pause.
const BC_DETECT_MS: u32 = 100;
const RID_FLOAT: i32 = 0b10000;
const RID_GROUND: i32 = 0b01000;

#[derive(Clone, Default)]
pub struct Input {
    attached: bool,
    over_voltage: bool,
    usable: bool,
    qualification: Timer,
    bc_detection: Timer,
    /// The first detection is over, so the buck may run.
    ready: bool,
    /// The CC logic has set the limit, and BC1.2 may no longer change it.
    pub limit_from_cc: bool,
    battery_detection: Timer,
    /// The last result of battery detection.
    battery: Option<bool>,
}

pub fn set_limit_ma(hw: &mut Hardware, limit_ma: i32) {
    hw.regs.set(IINLIM, (limit_ma - 100) / 50);
}

impl Input {
    pub fn is_ready(&self) -> bool {
        self.ready
    }

    /// Plugged in, and within the input range.
    pub fn is_usable(&self) -> bool {
        self.usable
    }

    pub fn has_fault(&self, hw: &Hardware) -> bool {
        let too_low = |source: crate::Source| (hw.cell_uv()..=ATTACHED_ABOVE_UV).contains(&source.voltage_uv);
        self.over_voltage || hw.board.source.is_some_and(too_low)
    }

    pub fn update(&mut self, hw: &mut Hardware) {
        self.qualify(hw);
        if hw.regs.take(FORCE_DPDM) && hw.regs.is_set(VBUS_GD) {
            self.start_bc_detection(hw);
        }
        if hw.expired(&mut self.bc_detection) {
            self.finish_bc_detection(hw);
        }
        hw.regs.set(BC_DETECTING, self.bc_detection.is_running());

        let had_result = hw.regs.is_set(RID_RESULT);
        let rid = if hw.board.accessory_ua.is_some() { RID_GROUND } else { RID_FLOAT };
        if hw.regs.change(RID_RESULT, rid) && had_result {
            irq::raise(hw, RID_CHANGE_IRQ);
        }
        self.detect_battery(hw);
    }

    fn qualify(&mut self, hw: &mut Hardware) {
        let vbus_uv = hw.board.source.map_or(0, |source| source.voltage_uv);
        irq::follow_pair(hw, &mut self.attached, vbus_uv > ATTACHED_ABOVE_UV, VBUS_INSERT_IRQ, VBUS_REMOVE_IRQ);
        hw.regs.set(VBUS_ATTACHED, self.attached);

        let ceiling_uv = hw.regs.select(VBUS_OV, &[6_400_000, 6_800_000]) - if self.over_voltage { 189_000 } else { 0 };
        irq::follow(hw, &mut self.over_voltage, vbus_uv > ceiling_uv, VBUS_OVP_IRQ);

        let headroom_uv = if self.usable { 85_000 } else { 251_000 };
        let usable = self.attached && !self.over_voltage && vbus_uv - headroom_uv > hw.cell_uv();
        if changed(&mut self.usable, usable) {
            if usable {
                hw.start(&mut self.qualification, QUALIFY_MS);
            } else {
                self.forget_source(hw);
            }
        }
        if hw.expired(&mut self.qualification) {
            hw.regs.set(VBUS_GD, true);
            if hw.regs.is_set(AUTO_DPDM_EN) {
                self.start_bc_detection(hw);
            } else {
                self.ready = true;
            }
        }
    }

    fn forget_source(&mut self, hw: &mut Hardware) {
        self.qualification.stop();
        self.bc_detection.stop();
        self.ready = false;
        self.limit_from_cc = false;
        for field in [VBUS_GD, BC_RESULT, BC_DONE_IRQ, BC_CHANGE_IRQ] {
            hw.regs.set(field, 0);
        }
    }

    fn start_bc_detection(&mut self, hw: &mut Hardware) {
        let contact_ms = if hw.regs.is_set(DCD_EN) { hw.regs.select(DCD_TIME, &[100, 300, 500, 900]) } else { 0 };
        hw.start(&mut self.bc_detection, contact_ms + BC_DETECT_MS);
        hw.regs.set(BC_DONE_IRQ, false);
    }

    fn finish_bc_detection(&mut self, hw: &mut Hardware) {
        let (result, limit_ma) = match hw.board.source.map(|source| source.kind.on_data_lines()) {
            Some(SourceKind::Sdp) => (0b001, 500),
            Some(SourceKind::Cdp) => (0b010, 1500),
            Some(SourceKind::Dcp) => (0b011, 1500),
            _ => (0b000, 1500),
        };
        if hw.regs.change(BC_RESULT, result) {
            irq::raise(hw, BC_CHANGE_IRQ);
        }
        if !self.limit_from_cc {
            set_limit_ma(hw, limit_ma);
        }
        irq::raise(hw, BC_DONE_IRQ);
        self.ready = true;
    }

    /// With an input, a change takes one test pulse to show. Without one, the chip runs from the cell and so knows.
    fn detect_battery(&mut self, hw: &mut Hardware) {
        let present = hw.board.cell_present || !hw.regs.is_set(BAT_DETECT_EN);
        let needs_pulse = self.usable && hw.regs.is_set(BAT_DETECT_EN);
        if self.battery == Some(present) {
            self.battery_detection.stop();
        } else if !needs_pulse || hw.expired(&mut self.battery_detection) {
            if needs_pulse {
                irq::raise(hw, BAT_DETECT_IRQ);
            }
            if self.battery.replace(present).is_some() {
                irq::follow_pair(hw, &mut !present, present, BAT_INSERT_IRQ, BAT_REMOVE_IRQ);
            }
        } else if !self.battery_detection.is_running() {
            hw.start(&mut self.battery_detection, hw.regs.select(BAT_DETECT_TIME, &[1000, 128]));
        }
        // Vendor drivers shun these bits on revision D. They read as zero there, so that relying on them shows.
        let shown = if hw.regs.is_set(REVISION_D) { None } else { self.battery };
        hw.regs.set(BAT_DETECT_VALID, shown.is_some());
        hw.regs.set(BAT_PRESENT, shown == Some(true));
    }
}

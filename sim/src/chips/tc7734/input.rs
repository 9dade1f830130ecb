//! DCIN: qualification, source detection and the input current limit.

use super::interrupt::Interrupt;
use super::registers::*;
use crate::emulator::{Hardware, Timer};
use crate::SourceKind;

/// Toshiba's driver found 50 ms too short and 75 ms enough.
const DETECTION_MS: u32 = 70;
const FALLBACK_UA: i32 = 100_000;
const FIXED_LIMIT_MA: [i32; 10] = [0, 100, 300, 400, 500, 700, 1_000, 1_200, 1_400, 1_500];
const SAG_UV: [i32; 4] = [3_750_000, 4_000_000, 4_250_000, 4_500_000];
const LOCKOUT_RISING_UV: i32 = 3_600_000;
const LOCKOUT_FALLING_UV: i32 = 3_500_000;
const HEADROOM_RISING_UV: i32 = 125_000;
const HEADROOM_FALLING_UV: i32 = 40_000;
const OVER_RISING_UV: i32 = 5_800_000;
const OVER_FALLING_UV: i32 = 5_650_000;
const LEAST_SUPPLEMENT_UV: i32 = 2_500_000;

#[derive(Clone, Default)]
pub(super) struct Input {
    present: bool,
    over_voltage: bool,
    detection: Timer,
    detected: Option<SourceKind>,
    /// DCIN sagged, and the limit is 100 mA until the interrupt is read.
    fallen_back: bool,
    /// It sags even at 100 mA.
    sagging: bool,
    /// Makes time stop just after a read has lifted the fallback.
    retry: Timer,
}

impl Input {
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    /// True when a source has just arrived.
    pub fn update(&mut self, hw: &mut Hardware, interrupt: &mut Interrupt) -> bool {
        let input_uv = hw.board.source.map_or(0, |source| source.voltage_uv);
        let was_present = self.present;
        let under = input_uv < if was_present { LOCKOUT_FALLING_UV } else { LOCKOUT_RISING_UV };
        let headroom_uv = if was_present { HEADROOM_FALLING_UV } else { HEADROOM_RISING_UV };
        let near_cell = input_uv < hw.cell_uv().saturating_add(headroom_uv);
        self.over_voltage = input_uv >= if self.over_voltage { OVER_FALLING_UV } else { OVER_RISING_UV };
        self.present = !under && !near_cell;
        if self.present != was_present {
            *self = Self { present: self.present, over_voltage: self.over_voltage, ..Self::default() };
            interrupt.raise(hw, INTUSBAC);
            if self.present {
                hw.start(&mut self.detection, DETECTION_MS);
            }
        }
        if hw.expired(&mut self.detection) {
            self.detected = hw.board.source.map(|source| source.kind.on_data_lines());
        }
        hw.expired(&mut self.retry);

        let kind = match self.detected {
            Some(SourceKind::Sdp) => 1,
            Some(SourceKind::Cdp) => 2,
            Some(SourceKind::Dcp) => 3,
            _ => 0,
        };
        hw.regs.set(ST_STYP, kind);
        hw.regs.set(ST_USBAC, self.present);
        hw.regs.set(ST_DTBSY, self.detection.is_running());
        hw.regs.set(ST_PSDST, self.is_detected());
        hw.regs.set(ST_DCUVL, under);
        hw.regs.set(ST_VBATN, near_cell);
        hw.regs.set(ST_DCOVL, self.over_voltage);
        self.present && !was_present
    }

    pub fn is_usable(&self) -> bool {
        self.present && !self.over_voltage
    }

    pub fn is_detected(&self) -> bool {
        self.detected.is_some()
    }

    pub fn is_usb_host(&self) -> bool {
        matches!(self.detected, Some(SourceKind::Sdp | SourceKind::Cdp))
    }

    pub fn is_sagging(&self) -> bool {
        self.sagging
    }

    /// The port that the automatic limits assume. It is a standard one during detection.
    pub fn kind(&self) -> SourceKind {
        self.detected.unwrap_or(if self.present { SourceKind::Sdp } else { SourceKind::Unknown })
    }

    pub fn charges_in_standby(&self, hw: &Hardware) -> bool {
        hw.regs.is_set(match self.kind() {
            SourceKind::Sdp => SDP_CHG_EN,
            SourceKind::Cdp => CDP_CHG_EN,
            _ => DCP_CHG_EN,
        })
    }

    /// The limit, and whether the load exceeds its usual value (DPPM), which lowers it and stops the charge.
    pub fn limit_ua(&self, hw: &Hardware) -> (i32, bool) {
        let usual_ua = match self.kind() {
            _ if self.fallen_back && hw.regs.is_set(ATILMT) => FALLBACK_UA,
            _ if hw.regs.is_set(USBILMT) => hw.regs.select(USBILMT, &FIXED_LIMIT_MA) * 1_000,
            SourceKind::Sdp => 500_000,
            SourceKind::Cdp => 1_000_000,
            _ => 1_500_000,
        };
        if self.is_usable() && hw.board.load_ua > usual_ua && hw.cell_uv() > LEAST_SUPPLEMENT_UV {
            (if usual_ua >= 500_000 { 500_000 } else { FALLBACK_UA }, true)
        } else {
            (usual_ua, false)
        }
    }

    /// How far DCIN can be pulled down. The chip has no voltage loop: without ATILMT a weak source falls to the cell.
    pub fn floor_uv(hw: &Hardware) -> i32 {
        if hw.regs.is_set(ATILMT) {
            hw.regs.select(ATLMTTH, &SAG_UV)
        } else {
            LOCKOUT_RISING_UV.max(hw.cell_uv().saturating_add(HEADROOM_RISING_UV))
        }
    }

    /// Looks at the last flow. True if the limit has just fallen back, which makes that flow stale.
    pub fn watch_sag(&mut self, hw: &mut Hardware, interrupt: &mut Interrupt) -> bool {
        self.sagging = hw.regs.is_set(ATILMT) && hw.engine.flow.input_voltage_limited;
        let falls_back = self.sagging && !self.fallen_back;
        if falls_back {
            self.fallen_back = true;
            interrupt.raise(hw, INTATIL);
        }
        falls_back
    }

    pub fn interrupt_was_read(&mut self, hw: &mut Hardware) {
        if self.fallen_back && !self.sagging {
            self.fallen_back = false;
            hw.start(&mut self.retry, 1);
        }
    }
}

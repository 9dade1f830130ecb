//! The input: its comparators, source detection and the high-voltage handshake.

use super::events::{is_above, report_change, report_rise};
use super::registers::*;
use super::type_c;
use crate::emulator::{Hardware, Timer};
use crate::engine::Flow;
use crate::table::Resets;
use crate::{Source, SourceKind};

/// The wait for REGN, which covers the CC handshake.
const START_MS: u32 = 220;
/// The time-out of data contact detection, after which the dividers are tried.
const CONTACT_TIMEOUT_MS: u32 = 500;
/// The datasheet gives no time for these two.
const DATA_LINES_MS: u32 = 80;
const HANDSHAKE_MS: u32 = 1_500;

const PRESENT_UV: (i32, i32) = (3_350_000, 3_150_000);
const ABOVE_CELL_UV: (i32, i32) = (220_000, 45_000);
const OVER_VOLTAGE_UV: &[(i32, i32)] = &[(6_500_000, 6_000_000), (18_800_000, 17_800_000)];
const POWER_GOOD_UV: &[(i32, i32)] = &[
    (3_900_000, 3_700_000),
    (7_900_000, 7_400_000),
    (8_500_000, 8_000_000),
    (10_900_000, 10_400_000),
    (11_500_000, 11_000_000),
    (13_900_000, 13_400_000),
    (14_500_000, 14_000_000),
];

/// The codes of VBUS_STAT.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Vbus {
    #[default]
    None = 0b0000,
    Sdp = 0b0001,
    Cdp = 0b0010,
    Dcp = 0b0011,
    Unknown = 0b0100,
    NonStandard = 0b0101,
    HighVoltage = 0b0110,
    Boost = 0b0111,
    TypeCDefault = 0b1000,
    TypeCMedium = 0b1001,
    TypeCHigh = 0b1010,
    SourceOff = 0b1011,
    SourceOn = 0b1100,
    LowPowerMode = 0b1101,
}

#[derive(Clone, Default)]
pub(super) struct Input {
    present: bool,
    above_cell: bool,
    over_voltage: bool,
    detected: Vbus,
    /// What the CC line offered at the last detection.
    offer: Option<SourceKind>,
    detection: Timer,
    handshake: Timer,
}

/// What detection finds, and the input limit in mA that it writes. Where the datasheet gives two limits for one kind
/// (a dedicated charger, an unknown adapter), this takes the higher.
fn identify(hw: &Hardware, source: &Source) -> (Vbus, i32) {
    let data_lines_on = hw.regs.is_set(EN_DPDM_DET) || hw.regs.is_set(FORCE_DPDM_DET);
    match (type_c::offer(hw), source.kind.on_data_lines()) {
        (Some(SourceKind::TypeC3A), _) => (Vbus::TypeCHigh, 3000),
        (Some(SourceKind::TypeC1A5), _) => (Vbus::TypeCMedium, 1500),
        (Some(_), _) if !data_lines_on => (Vbus::TypeCDefault, 500),
        _ if !data_lines_on => (Vbus::Unknown, 3200),
        (_, SourceKind::Sdp) => (Vbus::Sdp, 500),
        (_, SourceKind::Cdp) => (Vbus::Cdp, 1500),
        (_, SourceKind::Dcp) => (Vbus::Dcp, 3200),
        _ if source.kind != SourceKind::Divider => (Vbus::Unknown, 3200),
        _ if source.max_current_ua >= 2_400_000 => (Vbus::NonStandard, 2400),
        _ if source.max_current_ua >= 2_100_000 => (Vbus::NonStandard, 2100),
        _ => (Vbus::NonStandard, 1000),
    }
}

fn wanted_uv(hw: &Hardware) -> i32 {
    match (hw.regs.is_set(EN_12V), hw.regs.is_set(EN_9V)) {
        (true, _) => 12_000_000,
        (false, true) => 9_000_000,
        (false, false) => 0,
    }
}

impl Input {
    /// Whether there is an adapter, usable or not.
    pub fn is_present(&self) -> bool {
        self.present
    }

    fn is_valid(&self) -> bool {
        self.present && self.above_cell && !self.over_voltage
    }

    /// Whether the converter may start.
    pub fn is_ready(&self) -> bool {
        self.is_valid() && self.detected != Vbus::None
    }

    /// Whether the source leaves it open how much it can give.
    pub fn is_of_unknown_strength(&self) -> bool {
        matches!(self.detected, Vbus::Dcp | Vbus::Unknown)
    }

    pub fn requested_uv(&self, hw: &Hardware) -> i32 {
        if self.detected == Vbus::HighVoltage {
            wanted_uv(hw)
        } else {
            0
        }
    }

    /// Runs the comparators, and resets the fields that a plug or an unplug resets.
    pub fn sense(&mut self, hw: &mut Hardware, cell_uv: i32) {
        let source = hw.board.source.filter(|source| !type_c::withholds_vbus(hw, source));
        let open_uv = source.map_or(0, |source| source.negotiated_uv(self.requested_uv(hw)));
        let present = is_above(open_uv, self.present, PRESENT_UV);
        if present && !self.present {
            for field in [EN_HIZ, DIS_TS_ADC, DP_DAC, DM_DAC] {
                hw.regs.set(field, 0);
            }
        } else if self.present && !present {
            hw.regs.reset(Resets::UNPLUG);
            *self = Self::default();
        }
        self.present = present;
        self.above_cell = is_above(open_uv.saturating_sub(cell_uv), self.above_cell, ABOVE_CELL_UV);
        self.over_voltage = is_above(open_uv, self.over_voltage, hw.regs.select(VBUS_OVP, OVER_VOLTAGE_UV));
    }

    pub fn restart_detection(&mut self, hw: &mut Hardware) {
        let data_lines_ms = match hw.board.source.map(|source| identify(hw, &source).0) {
            Some(Vbus::Sdp | Vbus::Cdp | Vbus::Dcp) => DATA_LINES_MS,
            Some(Vbus::Unknown | Vbus::NonStandard) => CONTACT_TIMEOUT_MS,
            _ => 0,
        };
        self.handshake.stop();
        hw.start(&mut self.detection, START_MS + data_lines_ms);
    }

    /// True when a detection has just overwritten IINDPM.
    pub fn detect(&mut self, hw: &mut Hardware) -> bool {
        if self.is_valid() && self.detected == Vbus::None && !self.detection.is_running() {
            self.restart_detection(hw);
        }
        if self.detected == Vbus::HighVoltage && wanted_uv(hw) == 0 {
            self.detected = Vbus::Dcp;
        }
        let finished = hw.expired(&mut self.detection);
        let shook_hands = hw.expired(&mut self.handshake) && wanted_uv(hw) > 0;
        let offer = type_c::offer(hw);
        let offer_changed = self.offer.is_some() && offer.is_some() && offer != self.offer;
        let result = match hw.board.source.filter(|_| self.is_valid()) {
            Some(source) if finished || offer_changed => Some(identify(hw, &source)),
            Some(source) if shook_hands && source.kind == SourceKind::HighVoltage => Some((Vbus::HighVoltage, 1500)),
            _ => None,
        };
        if finished {
            hw.regs.set(FORCE_DPDM_DET, false);
            hw.regs.set(FORCE_CC_DET, false);
        }
        let Some((detected, limit_ma)) = result else { return false };
        (self.detected, self.offer) = (detected, offer);
        hw.regs.set(IINDPM, limit_ma / 10);
        if detected == Vbus::Dcp && wanted_uv(hw) > 0 {
            hw.start(&mut self.handshake, HANDSHAKE_MS);
        }
        true
    }

    pub fn report(&self, hw: &mut Hardware, flow: &Flow, is_source: bool, boost_on: bool) {
        let vbus = match (self.is_ready(), is_source) {
            (true, _) if hw.regs.is_set(EN_API) => Vbus::LowPowerMode,
            (true, _) => self.detected,
            (false, true) if hw.regs.is_set(EN_OTG) => Vbus::SourceOn,
            (false, true) => Vbus::SourceOff,
            (false, false) if boost_on => Vbus::Boost,
            (false, false) => Vbus::None,
        };
        let good = is_above(flow.input_uv, hw.regs.is_set(PG_STAT), hw.regs.select(PG_TH, POWER_GOOD_UV));
        report_change(hw, VBUS_STAT, vbus as i32, VBUS_FLAG);
        report_change(hw, PG_STAT, self.is_valid() && good, PG_FLAG);
        report_rise(hw, VBUS_FAULT_STAT, self.over_voltage, VBUS_FAULT_FLAG);
    }
}

//! The linear charger, its timers and battery detection.

use super::protection::{shutdown_mdegc, vbus_clamp_uv, Protection};
use super::registers::*;
use crate::breach::BreachKind;
use crate::emulator::{Hardware, Timer};
use crate::engine::{Phase, Settings, Timeout};
use crate::register_file::RegisterFile;
use crate::table::Field;

const HOUR_MS: u32 = 3_600_000;
// The datasheet gives no length for any of the three timers.
const TRICKLE_TIMEOUT_MS: u32 = 2 * HOUR_MS;
const CONSTANT_VOLTAGE_TIMEOUT_MS: u32 = 4 * HOUR_MS;
const TOTAL_TIMEOUT_MS: u32 = 16 * HOUR_MS;
/// Nor one for battery detection. This is the longest wait in known firmware.
const DETECTION_MS: u32 = 50;
/// Near full the charger stops at this interval, for this long, to measure the cell at rest.
const CHECK_INTERVAL_MS: u32 = 600_000;
const CHECK_MS: u32 = 2000;
const LOWEST_INPUT_UV: i32 = 3_800_000;
const HEADROOM_UV: i32 = 100_000;
const THERMAL_LOOP_MARGIN_MDEGC: i32 = 10_000;

#[derive(Clone, Default)]
pub struct Charger {
    detection: Timer,
    next_check: Timer,
    check: Timer,
    constant_voltage_ms: u32,
    /// The timer that has cleared CHG_EN, and its status bit.
    timed_out: Option<(Timeout, Field)>,
}

/// The chip's behaviour is undefined if the cell's settings change while it charges. The input limits may.
pub fn setting_written(hw: &mut Hardware, address: u8, old: u16) {
    let differs = |field: &Field| field.address == address && i32::from(field.code_in(old)) != hw.regs.get(*field);
    let charging = hw.regs.is_set(CHG_EN) && hw.engine.flow.phase.is_charging();
    if charging && [R_VCHG_SET, R_CV, EN_ISTOP, R_ISTOP, R_CHGIS].iter().any(differs) {
        hw.breach(BreachKind::WrongSequence, address);
    }
}

/// The lower of the charger's loop and the power path's clamp.
fn input_limit_ua(regs: &RegisterFile) -> i32 {
    let loop_ua = if regs.is_set(EN_IBUSLP) { 100_000 + 400_000 * regs.get(ISET_VBUS) } else { i32::MAX };
    let clamps_ua = [100_000, 500_000, 900_000, 1_200_000, 1_500_000, 1_800_000, 2_000_000, i32::MAX];
    loop_ua.min(regs.select(VBUSOCH_SET, &clamps_ua))
}

fn programmed(hw: &Hardware) -> Settings {
    let regs = &hw.regs;
    let offset_uv = 14_000 * regs.get(R_CV);
    let current_ua = match regs.get(R_CHGIS) {
        code @ ..=23 => 25_000 * (code + 1),
        code => 650_000 + 50_000 * (code - 24),
    };
    let loop_uv = if regs.is_set(EN_VILP) { 4_650_000 + 50_000 * regs.get(R_VIL) } else { LOWEST_INPUT_UV };
    let clamp_uv = if regs.is_set(EN_VBUS_UVHD) { vbus_clamp_uv(hw) } else { LOWEST_INPUT_UV };
    Settings {
        charge_enabled: regs.is_set(CHG_EN),
        linear: true,
        thermal_limited: regs.is_set(EN_TEMP)
            && regs.is_set(EN_TSLP)
            && hw.board.die_temperature_mdegc >= shutdown_mdegc(hw) - THERMAL_LOOP_MARGIN_MDEGC,
        voltage_uv: regs.select(R_VCHG_SET, &[4_200_000, 4_300_000, 4_350_000, 4_400_000]) + offset_uv,
        current_ua,
        precharge_ua: current_ua / 10,
        precharge_below_uv: 3_000_000,
        termination_ua: regs.select(R_ISTOP, &[21_000, 62_000, 100_000, 150_000]),
        termination_enabled: regs.is_set(EN_ISTOP),
        // 4.1 V for a 4.2 V cell.
        recharge_drop_uv: 100_000 + offset_uv,
        precharge_timeout_ms: TRICKLE_TIMEOUT_MS,
        fast_timeout_ms: if regs.is_set(EN_CHGTIME) { TOTAL_TIMEOUT_MS } else { 0 },
        input_limit_ua: input_limit_ua(regs),
        input_min_uv: loop_uv.max(clamp_uv),
        ..Settings::default()
    }
}

impl Charger {
    pub fn detection_written(&mut self, hw: &mut Hardware, old: u16) {
        if !hw.regs.is_set(EN_BATEXT_DT) {
            self.detection.stop();
        } else if EN_BATEXT_DT.code_in(old) == 0 {
            if hw.regs.is_set(BATEXT_DT_PREPARE) {
                hw.start(&mut self.detection, DETECTION_MS);
            } else {
                hw.breach(BreachKind::WrongSequence, EN_BATEXT_DT.address);
            }
        }
    }

    pub fn update(&mut self, hw: &mut Hardware, on: bool, protection: &Protection, dt_ms: u32) {
        hw.expired(&mut self.detection);
        if hw.regs.is_set(EN_BATEXT_DT) && hw.regs.is_set(BATEXT_DT_PREPARE) && !self.detection.is_running() {
            hw.regs.set(BATEXT_OK, hw.board.cell_present);
        }
        let input_on = on && protection.is_vbus_usable();
        if !input_on || hw.regs.is_set(CHG_EN) {
            self.timed_out = None;
        }
        let checking = self.is_checking(hw);
        let no_headroom = hw.board.source.is_some_and(|source| source.voltage_uv - HEADROOM_UV < hw.cell_uv());
        let settings = Settings {
            input_on,
            battery_isolated: !on,
            suspended: checking || no_headroom || protection.is_hot(),
            ..programmed(hw)
        };
        if let Some(timed_out) = self.run(hw, &settings, dt_ms) {
            self.timed_out = Some(timed_out);
            hw.regs.set(CHG_EN, false);
            hw.run_charger(&Settings { charge_enabled: false, ..settings }, 0);
        }
        // The engine forgets a timeout once charging is disabled, but the chip goes on showing it.
        if let Some((timeout, _)) = self.timed_out {
            hw.engine.flow.phase = Phase::TimedOut;
            hw.engine.flow.timeout = Some(timeout);
        }
        self.show_status(hw, checking);
    }

    /// Runs the cycle, and tells of a timer that has just run out.
    fn run(&mut self, hw: &mut Hardware, settings: &Settings, dt_ms: u32) -> Option<(Timeout, Field)> {
        self.constant_voltage_ms = match hw.engine.flow.phase {
            _ if !hw.regs.is_set(EN_CVTIME) => 0,
            Phase::Taper => self.constant_voltage_ms + dt_ms,
            Phase::Suspended => self.constant_voltage_ms,
            _ => 0,
        };
        if hw.engine.flow.timeout.is_some() {
            hw.engine.restart();
        }
        match hw.run_charger(settings, dt_ms).timeout {
            Some(Timeout::Precharge) => Some((Timeout::Precharge, TK_OV_TIME)),
            Some(timeout) => Some((timeout, CHG_OV_TIME)),
            None => (self.constant_voltage_ms >= CONSTANT_VOLTAGE_TIMEOUT_MS).then_some((Timeout::Fast, CV_OV_TIME)),
        }
    }

    fn is_checking(&mut self, hw: &mut Hardware) -> bool {
        hw.expired(&mut self.check);
        if hw.engine.flow.phase != Phase::Taper || hw.board.forced.is_some() {
            self.next_check.stop();
        } else if hw.expired(&mut self.next_check) {
            hw.start(&mut self.check, CHECK_MS);
        } else if !self.next_check.is_running() {
            hw.start(&mut self.next_check, CHECK_INTERVAL_MS);
        }
        self.check.is_running()
    }

    fn show_status(&self, hw: &mut Hardware, checking: bool) {
        let phase = hw.engine.flow.phase;
        let state = match phase {
            Phase::Trickle | Phase::Precharge => 0b001,
            Phase::Fast => 0b010,
            Phase::Taper => 0b011,
            Phase::Suspended if checking => 0b100,
            Phase::Done => 0b101,
            Phase::TimedOut => 0b110,
            _ => 0b000,
        };
        hw.regs.poke(CHG_STATE.address, self.timed_out.map_or(0, |(_, flag)| flag.mask()));
        hw.regs.set(CHG_STATE, state);
        hw.regs.set(CHGOP, phase.is_charging());
        hw.regs.set(CHG_END, phase == Phase::Done);
    }
}

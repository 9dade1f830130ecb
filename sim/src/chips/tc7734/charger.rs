//! The charge cycle, its safety timers and its status.
//!
//! After a timeout, an over-voltage or a missing cell the host has to turn CHG_EN on, so the chip is taken to clear it.
//! The timers are not the engine's, because the long one covers precharge too and a timeout outlives CHG_EN.

use super::input::Input;
use super::interrupt::Interrupt;
use super::registers::*;
use super::temperature::Temperature;
use super::{lasted, Mode};
use crate::emulator::{Hardware, Timer};
use crate::engine::{Phase, Settings, Timeout};
use crate::table::Field;
use crate::SourceKind;

const MINUTE_MS: u32 = 60_000;
const MISSING_CELL_MS: u32 = 86;
const OVER_VOLTAGE_MS: u32 = 1;
const TRICKLE_BELOW_UV: i32 = 2_050_000;
const COOL_CURRENT_UA: i32 = 500_000;
const DRAIN_ABOVE_UV: i32 = 4_000_000;
const DRAIN_TO_UV: i32 = 3_700_000;
const DRAIN_OHM: i32 = 45;

#[derive(Clone, Default)]
pub(super) struct Charger {
    temperature: Temperature,
    precharge_ms: u32,
    charge_ms: u32,
    timeout: Option<Timeout>,
    missing_cell: Timer,
    over_voltage: Timer,
}

fn float_uv(hw: &Hardware) -> i32 {
    4_100_000 + 50_000 * hw.regs.get(FLTV)
}

impl Charger {
    pub fn reset(&mut self, hw: &mut Hardware) {
        self.clear_timers();
        hw.regs.set(ST_CGED1, false);
        hw.engine.restart();
    }

    fn clear_timers(&mut self) {
        (self.precharge_ms, self.charge_ms, self.timeout) = (0, 0, None);
    }

    pub fn written(&mut self, hw: &mut Hardware, address: u8, rising_bits: u16) {
        let rose = |field: Field| field.address == address && field.code_in(rising_bits) != 0;
        if hw.regs.take(CHGTMCLR) || rose(ATRCHG) {
            self.clear_timers();
        }
        if rose(PCGTM_EN) {
            self.precharge_ms = 0;
        }
        if rose(CGTM_EN) {
            self.charge_ms = 0;
        }
    }

    /// Books the time that has just passed to the phase that was in force.
    pub fn count_time(&mut self, hw: &mut Hardware, dt_ms: u32) {
        let phase = hw.engine.flow.phase;
        if !phase.is_charging() || (phase == Phase::Trickle && !hw.regs.is_set(TCSTON)) {
            return;
        }
        let precharging = matches!(phase, Phase::Trickle | Phase::Precharge);
        self.precharge_ms = if precharging && hw.regs.is_set(PCGTM_EN) { self.precharge_ms + dt_ms } else { 0 };
        self.charge_ms = if hw.regs.is_set(CGTM_EN) { self.charge_ms + dt_ms } else { 0 };
        if self.precharge_ms >= hw.regs.select(PRCHGTMS, &[30, 60]) * MINUTE_MS {
            self.timeout = Some(Timeout::Precharge);
        } else if self.charge_ms >= hw.regs.select(CGTMS, &[240, 300, 360, 480]) * MINUTE_MS {
            self.timeout = Some(Timeout::Fast);
        } else {
            return;
        }
        hw.regs.set(CHG_EN, false);
    }

    pub fn run(&mut self, hw: &mut Hardware, mode: Mode, input: &mut Input, interrupt: &mut Interrupt, dt_ms: u32) {
        let too_hot_or_cold = self.temperature.update(hw);
        let cell_is_unfit = self.watch_cell(hw, input, interrupt);
        if !input.is_usable() {
            self.reset(hw);
        } else if hw.regs.is_set(CHG_EN) {
            self.timeout = None;
        }
        let allowed = input.is_detected() && (mode == Mode::Active || input.charges_in_standby(hw));
        let held = too_hot_or_cold || cell_is_unfit || !allowed;

        let was_done = hw.engine.flow.phase == Phase::Done;
        hw.run_charger(&self.settings(hw, mode, input, held), dt_ms);
        if input.watch_sag(hw, interrupt) {
            hw.run_charger(&self.settings(hw, mode, input, held), 0);
            input.watch_sag(hw, interrupt);
        }
        match hw.engine.flow.phase {
            Phase::Done if !was_done => {
                hw.regs.set(ST_CGED1, true);
                interrupt.raise(hw, INTCHGCMP);
            }
            Phase::Done | Phase::Off => (self.precharge_ms, self.charge_ms) = (0, 0),
            phase if was_done && phase.is_charging() => interrupt.raise(hw, INTRCHG),
            _ => {}
        }
        self.drain_hot_cell(hw, interrupt);

        let flow = &mut hw.engine.flow;
        flow.timeout = self.timeout;
        if self.timeout.is_some() {
            flow.phase = Phase::TimedOut;
        }
        // VSYS is DCIN itself, or else the cell, whatever the state.
        flow.system_uv = if input.is_usable() && hw.board.load_ua <= hw.engine.settings.input_limit_ua {
            flow.input_uv
        } else {
            flow.battery_uv
        };
        report(hw);
    }

    /// True while the cell is missing or too high.
    fn watch_cell(&mut self, hw: &mut Hardware, input: &Input, interrupt: &mut Interrupt) -> bool {
        // The voltage loop drops the current before it can lift the cell this far, so that current is left out.
        let charge_ua = if hw.board.forced.is_some() { 0 } else { hw.engine.flow.battery_ua.max(0) };
        let unloaded_uv = hw.cell_uv() - (charge_ua as f32 * hw.board.cell.series_ohm()) as i32;
        let high = unloaded_uv > float_uv(hw) + 200_000 - 50_000 * hw.regs.get(OVTHL);
        hw.regs.set(ST_BATOV, high);
        let missing = !hw.board.cell_present;
        let trying = input.is_usable() && hw.regs.is_set(CHG_EN);
        if lasted(hw, &mut self.over_voltage, trying && high, OVER_VOLTAGE_MS)
            | lasted(hw, &mut self.missing_cell, trying && missing, MISSING_CELL_MS)
        {
            hw.regs.set(CHG_EN, false);
            interrupt.raise(hw, INTCHGER);
        }
        high || missing
    }

    fn settings(&self, hw: &Hardware, mode: Mode, input: &Input, held: bool) -> Settings {
        let regs = &hw.regs;
        let current_ua = match input.kind() {
            _ if regs.is_set(CCI) => 300_000 + 100_000 * regs.get(CCI),
            SourceKind::Sdp => 500_000,
            SourceKind::Cdp => regs.select(CDP_AUTO_CC, &[500_000, 750_000, 1_000_000, 1_500_000]),
            _ => 750_000 + 250_000 * regs.get(DCP_AUTO_CC),
        };
        let is_derated = self.temperature.below_10 && matches!(input.kind(), SourceKind::Cdp | SourceKind::Dcp);
        let voltage_uv = float_uv(hw).min(self.temperature.highest_float_uv());
        let (input_limit_ua, overloaded) = input.limit_ua(hw);
        Settings {
            input_on: input.is_usable(),
            charge_enabled: regs.is_set(CHG_EN),
            suspended: held || overloaded,
            voltage_uv,
            current_ua: if is_derated { current_ua.min(COOL_CURRENT_UA) } else { current_ua },
            precharge_ua: regs.select(PCI, &[75_000, 100_000, 250_000, 400_000]),
            precharge_below_uv: 2_500_000 + 100_000 * regs.get(CCVTH),
            trickle_ua: regs.select(PCI, &[37_000, 50_000, 125_000, 200_000]),
            trickle_below_uv: TRICKLE_BELOW_UV,
            termination_ua: regs.select(CEI, &[50_000, 75_000, 100_000, 200_000]),
            termination_enabled: !regs.is_set(CT),
            recharge_drop_uv: if regs.is_set(ATRCHG) { regs.select(ATRCHGTH, &[150_000, 300_000]) } else { voltage_uv },
            input_limit_ua,
            input_min_uv: Input::floor_uv(hw),
            // With the rails off for good, the load is gone.
            cutoff_uv: if mode == Mode::Off { i32::MAX } else { 0 },
            ..Settings::default()
        }
    }

    fn drain_hot_cell(&self, hw: &mut Hardware, interrupt: &mut Interrupt) {
        let cell_uv = hw.engine.flow.battery_uv;
        let least_uv = if hw.regs.is_set(ST_DISBAT) { DRAIN_TO_UV } else { DRAIN_ABOVE_UV };
        let draining = hw.regs.is_set(DISBAT) && self.temperature.above_65 && cell_uv > least_uv;
        if hw.regs.change(ST_DISBAT, draining) && draining {
            interrupt.raise(hw, INTCHGER);
        }
        if draining && hw.board.forced.is_none() {
            hw.engine.flow.battery_ua -= cell_uv / DRAIN_OHM;
        }
    }

    /// With nothing plugged in, DCIN reads as too low but is no error.
    pub fn has_error(&self, hw: &Hardware) -> bool {
        let errors = hw.regs.peek(ST_BATOV.address) & !ST_DISBAT.mask();
        self.timeout.is_some() || (hw.board.source.is_some() && errors != 0)
    }
}

fn report(hw: &mut Hardware) {
    let flow = hw.engine.flow;
    let timer = match (flow.timeout, flow.phase) {
        (Some(Timeout::Precharge), _) => 1,
        (Some(Timeout::Fast), _) => 2,
        (None, Phase::Suspended) => 3,
        (None, _) => 0,
    };
    let mode = match flow.phase {
        Phase::Trickle | Phase::Precharge => 1,
        Phase::Fast => 2,
        Phase::Taper => 3,
        _ => 0,
    };
    let tapered = flow.phase == Phase::Taper && flow.battery_ua <= hw.engine.settings.termination_ua;
    hw.regs.set(ST_TMER, timer);
    hw.regs.set(ST_CGMD, mode);
    hw.regs.set(ST_TRCHG, flow.phase == Phase::Trickle);
    hw.regs.set(ST_CGED0, tapered || flow.phase == Phase::Done);
    hw.regs.set(CHG, flow.battery_ua > 0);
    hw.regs.set(DISCHG, flow.battery_ua < 0);
}

//! The charger's settings, its safe mode and its status.

use super::input::Input;
use super::power::Power;
use super::registers::*;
use super::temperature::Temperature;
use super::{changed, irq};
use crate::emulator::Hardware;
use crate::engine::{Flow, Phase, Settings};
use crate::register_file::RegisterFile;

const MINUTE_MS: u32 = 60_000;
/// Into a shorted cell, in safe mode, and on request after termination.
const SMALLEST_UA: i32 = 10_000;
const STEP_UA: i32 = 64_000;
const LARGEST_CODE: i32 = 48;

#[derive(Clone, Default)]
pub struct Charger {
    over_voltage: bool,
    charging: bool,
    done: bool,
    safe_mode: bool,
    weak: bool,
}

/// Disabling either safety timer ends safe mode.
pub fn timers_written(hw: &mut Hardware, address: u8, old: u16) {
    let enable = if address == TIMER1_EN.address { TIMER1_EN } else { TIMER2_EN };
    if enable.code_in(old) != 0 && !hw.regs.is_set(enable) && hw.engine.flow.timeout.is_some() {
        hw.engine.restart();
    }
}

fn programmed(regs: &RegisterFile) -> Settings {
    let timeout_ms = |enable, minutes: u32| if regs.is_set(enable) { minutes * MINUTE_MS } else { 0 };
    Settings {
        charge_enabled: regs.is_set(CHARGE_EN) && regs.is_set(ICHG),
        voltage_uv: 3_840_000 + 16_000 * regs.get(VREG).min(LARGEST_CODE),
        current_ua: STEP_UA * regs.get(ICHG).min(LARGEST_CODE),
        precharge_ua: STEP_UA * (regs.get(IPRECHG) + 1),
        precharge_below_uv: regs.select(BATLOWV, &[2_800_000, 3_000_000]),
        trickle_ua: SMALLEST_UA,
        trickle_below_uv: 2_200_000,
        termination_ua: STEP_UA * (regs.get(ITERM) + 1),
        termination_enabled: regs.is_set(TERMINATION_EN),
        done_ua: regs.get(CHARGE_AFTER_DONE) * SMALLEST_UA,
        timed_out_ua: SMALLEST_UA,
        recharge_drop_uv: regs.select(VRECHG, &[100_000, 200_000]),
        precharge_timeout_ms: timeout_ms(TIMER1_EN, regs.select(TIMER1, &[40, 50, 60, 70])),
        fast_timeout_ms: timeout_ms(TIMER2_EN, 60 * regs.select(TIMER2, &[5, 8, 12, 20])),
        slow_timers_when_limited: regs.is_set(TIMER_SLOW_EN),
        input_limit_ua: 100_000 + 50_000 * regs.get(IINLIM),
        input_min_uv: 3_880_000 + 80_000 * regs.get(VINDPM),
        system_min_uv: 3_000_000 + 100_000 * regs.get(VSYS_MIN),
        cutoff_uv: 2_300_000,
        ..Settings::default()
    }
}

impl Charger {
    pub fn update(
        &mut self,
        hw: &mut Hardware,
        input: &Input,
        power: &Power,
        temperature: &Temperature,
        boost_uv: i32,
        dt_ms: u32,
    ) {
        let programmed = programmed(&hw.regs);
        let cell_uv = hw.cell_uv();
        let ceiling_uv = programmed.voltage_uv / 100 * if self.over_voltage { 102 } else { 104 };
        irq::follow(hw, &mut self.over_voltage, cell_uv > ceiling_uv, BAT_OVP_IRQ);
        if self.safe_mode && dt_ms > 0 && cell_uv > programmed.voltage_uv - programmed.recharge_drop_uv {
            hw.engine.restart();
        }
        let settings = Settings {
            input_on: input.is_ready() && !power.is_overheated() && !hw.regs.is_set(OTG_PATH_SELECT),
            suspended: self.over_voltage || temperature.charge.is_outside() || hw.regs.is_set(BATFET_DIS),
            battery_isolated: power.is_battery_isolated(),
            thermal_limited: hw.board.die_temperature_mdegc >= 60_000 + 20_000 * hw.regs.get(TREG),
            boost_uv,
            ..programmed
        };
        let flow = hw.run_charger(&settings, dt_ms);
        self.raise_flags(hw, &settings, &flow);
        self.show_status(hw, &settings, &flow);
        let fault = if input.has_fault(hw) {
            0b01
        } else if power.is_overheated() {
            0b10
        } else if self.safe_mode {
            0b11
        } else {
            0b00
        };
        hw.regs.set(CHARGE_FAULT, fault);
    }

    fn raise_flags(&mut self, hw: &mut Hardware, settings: &Settings, flow: &Flow) {
        if changed(&mut self.charging, flow.phase.is_charging()) {
            if self.charging {
                irq::replace(hw, CHARGE_BEGIN_IRQ, CHARGE_DONE_IRQ);
            } else {
                hw.regs.set(CHARGE_BEGIN_IRQ, false);
            }
        }
        if changed(&mut self.done, flow.phase == Phase::Done) && self.done {
            irq::raise(hw, CHARGE_DONE_IRQ);
        }
        if changed(&mut self.safe_mode, flow.timeout.is_some()) && self.safe_mode {
            irq::raise(hw, SAFETY_TIMER_IRQ);
        }
        let present = hw.board.cell_present;
        let weak = present && flow.battery_uv < settings.system_min_uv;
        if changed(&mut self.weak, weak) && !weak && present && self.charging {
            irq::raise(hw, BAT_NORMAL_IRQ);
        }
        if !present {
            hw.regs.set(BAT_NORMAL_IRQ, false);
        }
    }

    fn show_status(&self, hw: &mut Hardware, settings: &Settings, flow: &Flow) {
        let regs = &mut hw.regs;
        let status = match flow.phase {
            Phase::Trickle => 0b001,
            Phase::Precharge => 0b010,
            Phase::Fast => 0b011,
            Phase::Taper => 0b100,
            Phase::Done => 0b101,
            _ => 0b000,
        };
        let conducts = !settings.input_on || self.charging || flow.battery_ua != 0 || regs.is_set(BATFET_FORCE_ON);
        regs.set(CHARGE_STATUS, status);
        regs.set(BATFET_STATUS, conducts && !settings.battery_isolated);
        regs.set(VINDPM_STATUS, flow.input_voltage_limited);
        regs.set(IINLIM_STATUS, flow.input_current_limited);
        regs.set(THERMAL_REG_STATUS, settings.thermal_limited && self.charging);
        regs.set(BAT_CURRENT_DIRECTION, flow.battery_ua > 0);
        regs.set(BAT_FAULT, self.over_voltage);
    }
}

//! From the registers to the charge cycle, and back to the status bits.

use super::events::{report_change, report_rise};
use super::jeita;
use super::registers::*;
use crate::emulator::Hardware;
use crate::engine::{Flow, Phase, Settings};

const MINUTE_MS: u32 = 60_000;
const HOUR_MS: u32 = 60 * MINUTE_MS;
const BATTERY_TRACK_UV: i32 = 200_000;
const BATTERY_SINK_UA: i32 = 20_000;
/// A source that collapses below the lowest IINDPM is better served by the low-power input mode.
const LOW_POWER_UA: i32 = 100_000;

/// Everything but what the input, the BATFET and the boost decide.
pub(super) fn settings(hw: &Hardware, cell_uv: i32) -> Settings {
    let regs = &hw.regs;
    let zone = jeita::derating(hw);
    // The floors act without showing in the registers, which is the reading that is harder on a driver.
    let full_on = regs.is_set(Q4_FULLON);
    let (least_ua, least_termination_ua) = if full_on { (320_000, 240_000) } else { (0, 0) };
    let timer_ms = |limit_ms: u32| if regs.is_set(EN_SAFETY_TMRS) { limit_ms } else { 0 };
    let over_voltage = regs.is_set(BAT_FAULT_STAT) && cell_uv > regs.get(VREG) * 10_000;
    let sink_on = regs.is_set(FORCE_IBAT_DSCHG) || (over_voltage && regs.is_set(EN_AUTO_IBAT_DSCHG));
    let tracked_uv = if regs.is_set(VINDPM_BAT_TRACK) { cell_uv.saturating_add(BATTERY_TRACK_UV) } else { 0 };
    Settings {
        charge_enabled: regs.is_set(EN_CHG),
        suspended: zone.suspends || over_voltage || regs.is_set(VSYS_FAULT_STAT),
        thermal_limited: regs.is_set(TREG_STAT),
        voltage_uv: regs.get(VREG) * 10_000 - zone.drop_uv,
        current_ua: zone.scale((regs.get(ICHG) * 20_000).max(least_ua)),
        precharge_ua: zone.scale((regs.get(IPRECHG) * 20_000).max(least_ua)),
        precharge_below_uv: regs.select(BATLOWV, &[3_000_000, 2_800_000, 2_700_000, 2_200_000]),
        trickle_ua: if full_on || regs.is_set(ITRICKLE) { 80_000 } else { 20_000 },
        trickle_below_uv: 2_250_000,
        termination_ua: (regs.get(ITERM) * 10_000).max(least_termination_ua),
        termination_enabled: regs.is_set(EN_TERM),
        // The setting is read once, at termination.
        top_off_ms: match hw.engine.flow.phase {
            Phase::TopOff | Phase::Suspended => hw.engine.settings.top_off_ms,
            _ => regs.get(TOPOFF_TMR) as u32 * 15 * MINUTE_MS,
        },
        recharge_drop_uv: regs.select(VRECHG, &[100_000, 200_000]),
        trickle_timeout_ms: timer_ms(HOUR_MS),
        precharge_timeout_ms: timer_ms(regs.select(PRECHG_TMR, &[2 * HOUR_MS, 30 * MINUTE_MS])),
        fast_timeout_ms: timer_ms(regs.select(CHG_TMR, &[12 * HOUR_MS, 24 * HOUR_MS])),
        slow_timers_when_limited: regs.is_set(EN_TMR2X),
        slow_timers: regs.is_set(EN_TMR2X) && zone.lowers_current(),
        input_min_uv: (regs.get(VINDPM) * 40_000).max(tracked_uv),
        system_min_uv: regs.get(VSYSMIN) * 80_000,
        drain_ua: if sink_on { BATTERY_SINK_UA } else { 0 },
        ..Settings::default()
    }
}

pub(super) fn report(hw: &mut Hardware, settings: &Settings, flow: &Flow) {
    let phase = match flow.phase {
        Phase::Off | Phase::Suspended | Phase::TimedOut => 0b000,
        Phase::Trickle => 0b001,
        Phase::Precharge => 0b010,
        Phase::Fast => 0b011,
        Phase::Taper => 0b100,
        Phase::TopOff => 0b110,
        Phase::Done => 0b111,
    };
    let boost_limited = settings.boost_uv > 0 && hw.board.accessory_ua > Some(settings.boost_limit_ua);
    let low_power = flow.input_voltage_limited && flow.input_ua < LOW_POWER_UA;
    report_change(hw, CHG_STAT, phase, CHG_FLAG);
    report_change(hw, VSYS_STAT, settings.input_on && flow.battery_uv < settings.system_min_uv, VSYS_FLAG);
    report_rise(hw, IINDPM_STAT, flow.input_current_limited || boost_limited, IINDPM_FLAG);
    report_rise(hw, VINDPM_STAT, flow.input_voltage_limited, VINDPM_FLAG);
    report_rise(hw, LOW_PWR_ADAP_STAT, low_power, LOW_PWR_ADAP_FLAG);
    report_rise(hw, SAFETY_TMR_STAT, flow.timeout.is_some(), SAFETY_TMR_FLAG);
}

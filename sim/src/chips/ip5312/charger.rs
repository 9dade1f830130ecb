//! The charge cycle, pass-through and CHG_STATUS1.
//!
//! The register manual gives no trickle or termination current, recharge threshold or timer length, so those here are
//! assumed. The chip has no input current limit: only its input voltage loop protects a weak source.

use super::ntc::Verdict;
use super::registers::*;
use super::{boost, pins, rose};
use crate::breach::BreachKind;
use crate::emulator::{Hardware, Timer};
use crate::engine::{Phase, Settings, Timeout};
use crate::Vset;

const HOUR_MS: u32 = 3_600_000;
/// The reset code of Charger_CTL0, which no host can reach.
const EXTRA_UV: i32 = 28_000;
const CURRENT_STEP_UA: i32 = 200_000;
const TRICKLE_UA: i32 = 100_000;
const TRICKLE_BELOW_UV: i32 = 3_000_000;
const TERMINATION_UA: i32 = 100_000;
const RECHARGE_DROP_UV: i32 = 130_000;
const TRICKLE_TIMEOUT_MS: u32 = 2 * HOUR_MS;
const TAPER_TIMEOUT_MS: u32 = 4 * HOUR_MS;
const TOTAL_TIMEOUT_MS: u32 = 24 * HOUR_MS;
/// A full cell that is enabled again charges for about four minutes.
const TOP_OFF_MS: u32 = 240_000;
const END_CHECK_MS: u32 = 1_000;
/// What the board's own protocol chip asks of a quick charger.
const QUICK_INPUT_UV: i32 = 9_000_000;
const HIGHEST_5V_UV: i32 = 5_600_000;
const FLOOR_9V_MV: [i32; 8] = [8_200, 8_350, 8_430, 8_500, 8_580, 8_650, 8_730, 8_800];
const FLOOR_12V_MV: [i32; 8] = [11_000, 11_200, 11_300, 11_400, 11_500, 11_600, 11_700, 11_800];

#[derive(Clone, Default)]
pub(super) struct Charger {
    /// The source feeds the device on the port.
    pub passes_through: bool,
    endangers_accessory: bool,
    taper_ms: u32,
    topping_off: bool,
    end_check: Timer,
}

fn settings(hw: &Hardware, input_uv: i32, verdict: Verdict) -> Settings {
    let regs = &hw.regs;
    let strap_uv = match hw.board.vset {
        _ if !regs.is_set(BATSET_SEL) => 4_200_000,
        // What the chip selects while VSET has another job is unknown, so the worst counts.
        _ if regs.is_set(VSET_sel) => 4_400_000,
        Vset::V4200 => 4_200_000,
        Vset::V4300 => 4_300_000,
        Vset::V4350 => 4_350_000,
        Vset::V4400 => 4_400_000,
    };
    // What two different 5 V codes do is unknown, so the worse one counts.
    let code =
        if input_uv > HIGHEST_5V_UV { regs.get(CHG_IS_HIGH) } else { regs.get(CHG_IS_5).max(regs.get(CHG_IS_TWIN)) };
    let floor_mv = match input_uv {
        ..6_500_000 => 4_800,
        6_500_000..8_000_000 => 6_530,
        8_000_000..10_500_000 => regs.select(R_VIL9, &FLOOR_9V_MV),
        _ => regs.select(R_VIL12, &FLOOR_12V_MV),
    };
    Settings {
        charge_enabled: regs.is_set(EN_CHG),
        suspended: verdict.stops_charge,
        voltage_uv: strap_uv + EXTRA_UV,
        current_ua: ((code + 1) * CURRENT_STEP_UA) >> u8::from(verdict.halves_charge),
        precharge_ua: TRICKLE_UA,
        precharge_below_uv: TRICKLE_BELOW_UV,
        termination_ua: TERMINATION_UA,
        termination_enabled: true,
        top_off_ms: TOP_OFF_MS,
        recharge_drop_uv: RECHARGE_DROP_UV,
        precharge_timeout_ms: TRICKLE_TIMEOUT_MS,
        fast_timeout_ms: TOTAL_TIMEOUT_MS,
        input_limit_ua: i32::MAX,
        input_min_uv: floor_mv * 1_000,
        cutoff_uv: regs.select(BATLOW_SET, &boost::STOP_BELOW_UV),
        ..Settings::default()
    }
}

impl Charger {
    pub fn run(&mut self, hw: &mut Hardware, awake: bool, verdict: Verdict, boost_uv: i32, dt_ms: u32) {
        let source = hw.board.source.filter(|_| awake);
        let switch = if hw.regs.is_set(VOUTG_CHG) { VOUTG } else { CHG_OUT };
        self.passes_through = source.is_some() && hw.board.accessory_ua.is_some() && hw.regs.is_set(switch);
        let requested_input_uv = if self.passes_through && pins::has_interlock(hw) { 0 } else { QUICK_INPUT_UV };
        let input_uv = source.map_or(0, |source| source.negotiated_uv(requested_input_uv));
        let input_on = source.is_some() && input_uv <= hw.regs.select(VBUS_OVP, &[HIGHEST_5V_UV, 14_000_000]);
        self.passes_through &= input_on;
        if rose(&mut self.endangers_accessory, self.passes_through && input_uv > HIGHEST_5V_UV) {
            hw.breach(BreachKind::WrongSequence, switch.address);
        }

        let mut settings = Settings { input_on, requested_input_uv, boost_uv, ..settings(hw, input_uv, verdict) };
        let enabled = input_on && settings.charge_enabled;
        self.taper_ms = match hw.engine.flow.phase {
            _ if !enabled => 0,
            Phase::Taper => self.taper_ms + dt_ms,
            Phase::Done => 0,
            _ => self.taper_ms,
        };
        let taper_timed_out = self.taper_ms >= TAPER_TIMEOUT_MS;
        hw.expired(&mut self.end_check);
        settings.suspended |= taper_timed_out || self.end_check.is_running();
        let phase = hw.run_charger(&settings, dt_ms).phase;
        if phase != Phase::Suspended && rose(&mut self.topping_off, phase == Phase::TopOff) {
            hw.start(&mut self.end_check, END_CHECK_MS);
            hw.run_charger(&Settings { suspended: true, ..settings }, 0);
        }
        if !enabled {
            self.end_check.stop();
        }

        let flow = &mut hw.engine.flow;
        if taper_timed_out {
            (flow.phase, flow.timeout) = (Phase::TimedOut, Some(Timeout::Fast));
        } else if self.end_check.is_running() && !verdict.stops_charge {
            flow.phase = Phase::TopOff;
        }
        if self.passes_through {
            flow.input_ua = flow.input_ua.saturating_add(hw.board.accessory_ua.unwrap_or(0));
        }
        self.report(hw, source.is_some(), taper_timed_out);
    }

    /// A source shows as 01 even with charging disabled, which makes Chg_en_state the sign of a plug.
    fn report(&self, hw: &mut Hardware, has_source: bool, taper_timed_out: bool) {
        let flow = hw.engine.flow;
        let state = match flow.phase {
            Phase::Off | Phase::Suspended => 0,
            Phase::Trickle | Phase::Precharge => 1,
            Phase::Fast => 2,
            Phase::TopOff if self.end_check.is_running() => 4,
            Phase::Taper | Phase::TopOff => 3,
            Phase::Done => 5,
            Phase::TimedOut => 6,
        };
        hw.regs.set(Chg_state, state);
        hw.regs.set(Chg_en_state, if matches!(state, 1..=3) { 3 } else { i32::from(has_source) });
        hw.regs.set(Tk_ovtime, flow.timeout == Some(Timeout::Precharge));
        hw.regs.set(Cv_ovtime, taper_timed_out);
        hw.regs.set(Chg_ovtime, flow.timeout == Some(Timeout::Fast) && !taper_timed_out);
    }
}

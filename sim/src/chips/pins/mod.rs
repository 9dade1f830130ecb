//! A linear charger with no bus, of the kind that [`Board::pin_charger`](crate::Board::pin_charger) names.
//!
//! Its pins are two registers, as if behind a port expander, so that the bus's faults and counters apply to them.

mod parts;

use crate::emulator::{Emulator, Hardware, Model};
use crate::engine::{Phase, Settings};
use crate::table::{registers, Register};
use crate::{BusError, Simulator, Thermistor};
pub use parts::{PinCharger, PinPart};

registers! {
    0x00 "Status pins" 8 = 0x00 { INPUT [2] Ro; DONE [1] Ro; CHARGING [0] Ro; }
    0x01 "Enable pin" 8 = 0x01 { ENABLE [0] Rw; }
}

/// Where a board's own divider finds a source, on a part with no pin for that.
const SENSED_INPUT_UV: i32 = 4_000_000;
/// The BQ24074's flashing at a timer fault: about 2 Hz.
const FLASH_PERIOD_MS: u32 = 509;
/// How far the BQ24074's search for a cell pulls an empty battery pin down.
const PULLED_DOWN_UV: i32 = 2_000_000;

/// The status pins that are active, whatever level that is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatusPins {
    /// CHRG, CHG, or STAT low.
    pub charging: bool,
    /// STDBY, DONE, or STAT high.
    pub done: bool,
    /// PGOOD, or else the board's own divider on the source.
    pub input: bool,
}

/// The pins of [`PINS`](super::PINS). Each call counts as a transfer, and any other chip gives [`BusError::Nack`].
impl Simulator {
    /// Reads the status pins.
    pub fn read_pins(&mut self) -> Result<StatusPins, BusError> {
        let mut byte = [0];
        self.transfer(Pins::ADDRESS, &[CHARGING.address], &mut byte)?;
        let [charging, done, input] =
            [CHARGING, DONE, INPUT].map(|pin| pin.code_in(u8::from_le_bytes(byte).into()) != 0);
        Ok(StatusPins { charging, done, input })
    }

    /// Drives the enable pin. It is pulled to its active level, so a power-on reset enables the charger.
    pub fn set_enable_pin(&mut self, enable: bool) -> Result<(), BusError> {
        self.transfer(Pins::ADDRESS, &[ENABLE.address, enable.into()], &mut [])
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pins {
    is_awake: bool,
    /// A charge has ended since the part was last enabled or powered.
    has_terminated: bool,
}

impl Model for Pins {
    const NAME: &'static str = "pins";
    const ADDRESS: u8 = 0x20;
    const REGISTERS: &'static [Register] = REGISTERS;
}

fn is_outside_window(hw: &Hardware) -> bool {
    let (board, fitted) = (&hw.board, hw.board.pin_charger);
    let Some(hot_mdegc) = fitted.part.facts().hot_mdegc.filter(|_| fitted.has_thermistor) else { return false };
    match board.thermistor {
        Thermistor::Connected => !(0..=hot_mdegc).contains(&board.temperature_mdegc),
        // A grounded pin is how the other two have their sensing switched off.
        Thermistor::Shorted => fitted.part == PinPart::Bq24074,
        Thermistor::Open => true,
    }
}

fn time_in_period_ms(hw: &Hardware, period_ms: u32) -> u32 {
    (hw.now_ms as u32).checked_rem(period_ms).unwrap_or(0)
}

impl Pins {
    fn charge(&self, hw: &mut Hardware, dt_ms: u32) -> Phase {
        let (fitted, facts) = (hw.board.pin_charger, hw.board.pin_charger.part.facts());
        let has_power_path = fitted.has_power_path || fitted.part == PinPart::Bq24074;
        let shared_load_ua = if has_power_path { 0 } else { hw.board.load_ua };
        let mut settings = Settings {
            input_on: self.is_awake,
            charge_enabled: hw.regs.is_set(ENABLE),
            suspended: is_outside_window(hw),
            linear: true,
            voltage_uv: fitted.voltage_uv,
            current_ua: fitted.current_ua,
            precharge_ua: fitted.current_ua / 10,
            precharge_below_uv: facts.precharge_below_uv,
            termination_ua: (fitted.current_ua / 1000 * facts.termination_permille).saturating_sub(shared_load_ua),
            termination_enabled: true,
            recharge_drop_uv: facts.recharge_drop_uv,
            precharge_timeout_ms: facts.timeouts_ms.0,
            fast_timeout_ms: facts.timeouts_ms.1,
            slow_timers_when_limited: true,
            input_limit_ua: if has_power_path { i32::MAX } else { fitted.current_ua },
            input_min_uv: facts.input_min_uv.max(hw.cell_uv().saturating_add(facts.headroom_uv.1)),
            ..Settings::default()
        };
        let phase = hw.run_charger(&settings, dt_ms).phase;
        if !has_power_path && !matches!(phase, Phase::Fast | Phase::Taper) {
            // The load gets no more than the part gives in this phase.
            settings.input_limit_ua = if phase.is_charging() { settings.precharge_ua } else { 0 };
            hw.run_charger(&settings, 0);
        }
        phase
    }

    /// The charging and done pins while there is a cell.
    fn show_phase(&self, hw: &Hardware, phase: Phase) -> (bool, bool) {
        match (hw.board.pin_charger.part, phase) {
            (PinPart::Bq24074, Phase::TimedOut) => {
                (time_in_period_ms(hw, FLASH_PERIOD_MS) < FLASH_PERIOD_MS / 2, false)
            }
            // It shows only the first charge, and goes on showing it through a temperature fault.
            (PinPart::Bq24074, _) => (phase != Phase::Off && !self.has_terminated, false),
            _ => (phase.is_charging(), phase == Phase::Done),
        }
    }
}

/// The charging and done pins with no cell. It also moves the battery pin, on which only a capacitor sits.
fn cycle_without_cell(hw: &mut Hardware) -> (bool, bool) {
    let (fitted, facts) = (hw.board.pin_charger, hw.board.pin_charger.part.facts());
    let (period_ms, charge_ms) = facts.no_cell_ms;
    let time_ms = time_in_period_ms(hw, period_ms);
    let is_charging = time_ms < charge_ms;
    let sag = time_ms.saturating_sub(charge_ms) as f32 / (period_ms - charge_ms) as f32;
    hw.engine.flow.battery_uv = match fitted.part {
        PinPart::Bq24074 if !is_charging => PULLED_DOWN_UV,
        _ => fitted.voltage_uv - (facts.recharge_drop_uv as f32 * sag) as i32,
    };
    match fitted.part {
        PinPart::Tp4056 => (is_charging, true),
        PinPart::Bq24074 => (false, false),
        // The MCP73831's table has STAT floating, but a divider on the battery pin is enough of a load to start it.
        PinPart::Mcp73831 | PinPart::Cn3065 => (is_charging, !is_charging),
    }
}

impl Emulator for Pins {
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        let part = hw.board.pin_charger.part;
        let (facts, source_uv) = (part.facts(), hw.board.source.map_or(0, |source| source.voltage_uv));
        let headroom_uv = if self.is_awake { facts.headroom_uv.1 } else { facts.headroom_uv.0 };
        self.is_awake = (facts.input_uv.0..=facts.input_uv.1).contains(&source_uv)
            && source_uv > hw.cell_uv().saturating_add(headroom_uv);

        let phase = self.charge(hw, dt_ms);
        // The search for a missing cell passes through precharge, which on the BQ24074's siblings begins a first charge.
        self.has_terminated =
            hw.board.cell_present && (phase == Phase::Done || (self.has_terminated && phase != Phase::Off));
        let is_running = !matches!(phase, Phase::Off | Phase::Suspended);
        let (charging, done) = if is_running && !hw.board.cell_present && hw.board.forced.is_none() {
            cycle_without_cell(hw)
        } else {
            self.show_phase(hw, phase)
        };
        let input = if part == PinPart::Bq24074 { self.is_awake } else { source_uv > SENSED_INPUT_UV };
        if hw.regs.change(CHARGING, charging) | hw.regs.change(DONE, done) | hw.regs.change(INPUT, input) {
            hw.pulse_interrupt();
        }
    }
}

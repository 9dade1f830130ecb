//! Toshiba TC7734FTG: its power states and its bus rules.
//!
//! It starts in the active state, as a running host finds it. It answers the bus in every state, since the datasheet
//! names none in which it does not.

mod backlight;
mod charger;
mod input;
mod interrupt;
mod rails;
mod registers;
mod temperature;

use crate::breach::BreachKind;
use crate::emulator::{Emulator, Hardware, Model, Timer};
use crate::table::{Field, Register, Resets};
use backlight::Backlight;
use charger::Charger;
use input::Input;
use interrupt::Interrupt;
use rails::Rails;
use registers::*;

const PASSWORD: u16 = 0xAB;
/// The low half of PRODUCTID is undefined, so it is not zero here.
const UNDEFINED_ID_BITS: u16 = 0x05;
const VSYS_LOW_UV: [i32; 8] = [2_900_000, 3_000_000, 3_150_000, 3_300_000, 3_450_000, 3_550_000, 3_650_000, 3_750_000];
const LOCKOUT_UV: [i32; 4] = [2_600_000, 2_900_000, 3_100_000, 3_350_000];
const LOCKOUT_HYSTERESIS_UV: i32 = 100_000;
const SHUTDOWN_MDEGC: i32 = 150_000;
const SHUTDOWN_DELAY_MS: u32 = 1_000;
const DEBOUNCE_MS: u32 = 50;
const HARD_RESET_MS: u32 = 8_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Active,
    Standby,
    Off,
}

#[derive(Clone, Default)]
pub(crate) struct Tc7734 {
    mode: Mode,
    started: bool,
    /// The current transfer follows the password.
    unlocked: bool,
    /// A source has arrived, and starts the system unless it is one to charge from in standby.
    wake_pending: bool,
    debounce: Timer,
    hard_reset: Timer,
    thermal_shutdown: Timer,
    input: Input,
    charger: Charger,
    rails: Rails,
    backlight: Backlight,
    interrupt: Interrupt,
}

/// Whether `condition` has now lasted for `ms`.
fn lasted(hw: &mut Hardware, timer: &mut Timer, condition: bool, ms: u32) -> bool {
    if !condition {
        timer.stop();
    } else if !timer.is_running() {
        hw.start(timer, ms);
    }
    hw.expired(timer)
}

impl Model for Tc7734 {
    const NAME: &'static str = "tc7734";
    const ADDRESS: u8 = 0x4E;
    const REGISTERS: &'static [Register] = REGISTERS;
}

impl Tc7734 {
    fn enter(&mut self, hw: &mut Hardware, mode: Mode) {
        if mode == self.mode {
            return;
        }
        let passes_off = mode == Mode::Off || self.mode == Mode::Off;
        hw.regs.reset(if passes_off { Resets::OFF } else { Resets::SLEEP });
        self.mode = mode;
        self.wake_pending = false;
        match mode {
            Mode::Active => self.rails.power_up(hw),
            Mode::Standby => {}
            Mode::Off => {
                self.input.reset();
                self.charger.reset(hw);
            }
        }
    }

    fn wake(&mut self, hw: &mut Hardware) {
        let least_uv = hw.regs.select(VUVLO, &LOCKOUT_UV) + LOCKOUT_HYSTERESIS_UV;
        if self.input.is_usable() || hw.cell_uv() >= least_uv {
            self.enter(hw, Mode::Active);
        }
    }

    fn obey_commands(&mut self, hw: &mut Hardware) {
        if hw.regs.take(SFTRST) {
            hw.regs.reset(Resets::SOFT);
            self.charger.reset(hw);
        }
        match (hw.regs.take(OFF), hw.regs.take(SW_STANDBY), hw.regs.take(ACTIVE)) {
            (true, ..) => self.enter(hw, Mode::Off),
            (_, true, _) => self.enter(hw, Mode::Standby),
            (.., true) => self.wake(hw),
            _ => {}
        }
    }

    fn watch_button(&mut self, hw: &mut Hardware) {
        let pressed = hw.board.button_pressed;
        let moved = pressed != hw.regs.is_set(ST_PB);
        if lasted(hw, &mut self.debounce, moved, DEBOUNCE_MS) {
            hw.regs.set(ST_PB, pressed);
            self.interrupt.raise(hw, INTPB);
            if pressed {
                self.wake(hw);
            }
        }
        if lasted(hw, &mut self.hard_reset, pressed, HARD_RESET_MS) {
            self.enter(hw, Mode::Off);
            self.wake(hw);
        }
    }

    fn follow_input(&mut self, hw: &mut Hardware) {
        let arrived = self.input.update(hw, &mut self.interrupt);
        if self.mode == Mode::Off && self.input.is_usable() {
            self.enter(hw, Mode::Standby);
            self.wake_pending = true;
        }
        self.wake_pending |= arrived && self.mode == Mode::Standby;
        if self.wake_pending && self.input.is_usable() && self.input.is_detected() {
            let cell_is_low = hw.cell_uv() < hw.regs.select(VSYS_LOW, &VSYS_LOW_UV);
            let stays = self.input.charges_in_standby(hw) && (cell_is_low || !self.input.is_usb_host());
            if !stays {
                self.enter(hw, Mode::Active);
            }
        }
    }

    fn watch_die(&mut self, hw: &mut Hardware) {
        let hot = hw.board.die_temperature_mdegc >= SHUTDOWN_MDEGC;
        hw.regs.set(ST_TSD, hot);
        if lasted(hw, &mut self.thermal_shutdown, hot && self.mode == Mode::Active, SHUTDOWN_DELAY_MS) {
            self.enter(hw, Mode::Standby);
        }
    }
}

impl Emulator for Tc7734 {
    fn standby_na(&self, _hw: &Hardware) -> u32 {
        match self.mode {
            Mode::Active => 2_100_000,
            Mode::Standby => 130_000,
            Mode::Off => 80_000,
        }
    }

    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        if !core::mem::replace(&mut self.started, true) {
            hw.regs.poke(PRODUCT_CODE.address, UNDEFINED_ID_BITS);
        }
        self.charger.count_time(hw, dt_ms);
        self.obey_commands(hw);
        self.follow_input(hw);
        self.watch_button(hw);
        self.watch_die(hw);
        if self.rails.has_failed(hw, self.mode == Mode::Active) {
            self.enter(hw, Mode::Standby);
        }
        self.charger.run(hw, self.mode, &mut self.input, &mut self.interrupt, dt_ms);

        let system_uv = hw.engine.flow.system_uv;
        if !self.input.is_usable() && self.mode != Mode::Off && system_uv < hw.regs.select(VUVLO, &LOCKOUT_UV) {
            self.enter(hw, Mode::Off);
            self.charger.run(hw, self.mode, &mut self.input, &mut self.interrupt, 0);
        }
        hw.regs.set(ST_VSYS_LOW, system_uv <= hw.regs.select(VSYS_LOW, &VSYS_LOW_UV));
        self.rails.update(hw, self.mode == Mode::Active);
        self.backlight.update(hw, self.mode == Mode::Active);
        self.interrupt.update(hw, self.input.is_sagging(), self.charger.has_error(hw), dt_ms);
    }

    fn transfer_started(&mut self, hw: &mut Hardware, tx: &[u8], rx_len: usize) {
        self.unlocked = hw.regs.peek(PWD.address) == PASSWORD;
        hw.regs.set(PWD, 0);
        if tx.len().saturating_sub(1) + rx_len > 1 {
            hw.breach(BreachKind::UnsupportedBurst, tx.first().copied().unwrap_or_default());
        }
    }

    fn accepts_write(&mut self, hw: &mut Hardware, address: u8, _value: u16) -> bool {
        let refused = matches!(address, 0x03..=0x07 | 0x0F | 0x14) && !self.unlocked;
        if refused {
            hw.breach(BreachKind::LockedWrite, address);
        }
        !refused
    }

    fn written(&mut self, hw: &mut Hardware, address: u8, old: u16, value: u16) {
        if address == VUVLO.address && hw.regs.select(VUVLO, &LOCKOUT_UV) >= hw.regs.select(VSYS_LOW, &VSYS_LOW_UV) {
            hw.breach(BreachKind::ForbiddenCode, address);
        }
        self.charger.written(hw, address, value & !old);
    }

    fn was_read(&mut self, hw: &mut Hardware, address: u8) {
        if address == INTATIL.address {
            self.input.interrupt_was_read(hw);
            self.interrupt.was_read(hw);
        }
    }

    fn flag_raised(&mut self, hw: &mut Hardware, flag: Field) {
        if flag.address == INTATIL.address {
            self.interrupt.raise(hw, flag);
        }
    }

    fn output(&self, hw: &Hardware, name: &str) -> Option<i32> {
        self.rails.output(hw, name, self.mode == Mode::Active).or_else(|| self.backlight.output(hw, name))
    }

    fn set_asleep(&mut self, hw: &mut Hardware, asleep: bool) -> bool {
        if asleep {
            self.enter(hw, Mode::Standby);
        } else {
            self.wake(hw);
        }
        true
    }
}

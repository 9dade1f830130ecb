//! The power key, the watchdog, system power on and off, ship mode and thermal shutdown.

use super::input::Input;
use super::registers::*;
use super::{changed, irq};
use crate::emulator::{Hardware, Timer};
use crate::table::{Field, Resets};

const SHUTDOWN_MDEGC: i32 = 140_000;
const RECOVERY_MDEGC: i32 = 120_000;
const SHORTEST_PRESS_MS: u64 = 32;
const PWRON_AS_LEVEL_OUTPUT: i32 = 0b10;
const CHARGED_TO_NORMAL_UV: i32 = 3_600_000;

#[derive(PartialEq)]
pub enum Key {
    Handled,
    /// It has been down long enough for a power-on reset.
    Reset,
}

#[derive(Clone, Default)]
pub struct Power {
    key_down: bool,
    key_down_at_ms: u64,
    on_level: Timer,
    irq_level: Timer,
    por_level: Timer,
    watchdog: Timer,
    ship_delay: Timer,
    shipping: bool,
    overheated: bool,
    /// Thermal shutdown opened the battery switch, and cooling does not close it.
    tripped: bool,
    had_input: bool,
    had_cell: bool,
    was_charged: bool,
}

impl Power {
    pub fn with_key_down() -> Self {
        Self { key_down: true, ..Self::default() }
    }

    pub fn is_overheated(&self) -> bool {
        self.overheated
    }

    pub fn is_battery_isolated(&self) -> bool {
        self.shipping || self.tripped
    }

    pub fn follow_key(&mut self, hw: &mut Hardware) -> Key {
        if hw.expired(&mut self.on_level) {
            // BATFET_DIS stays set, and bars charging until the host clears it.
            self.shipping = false;
            self.tripped = false;
            hw.regs.set(SYSTEM_STATUS, true);
        }
        if hw.expired(&mut self.irq_level) {
            irq::raise(hw, PWRON_LONG_IRQ);
        }
        if hw.expired(&mut self.por_level) {
            return Key::Reset;
        }
        let down = hw.board.button_pressed && hw.regs.get(PWRON_OUTPUT) != PWRON_AS_LEVEL_OUTPUT;
        if changed(&mut self.key_down, down) {
            if down {
                self.key_pressed(hw);
            } else {
                self.key_released(hw);
            }
        }
        Key::Handled
    }

    fn key_pressed(&mut self, hw: &mut Hardware) {
        self.key_down_at_ms = hw.now_ms;
        hw.start(&mut self.on_level, hw.regs.select(ONLEVEL, &[128, 512, 1000, 2000]));
        if !self.shipping {
            hw.start(&mut self.irq_level, hw.regs.select(IRQLEVEL, &[1000, 1500, 2000, 2500]));
            hw.start(&mut self.por_level, hw.regs.select(PORLEVEL, &[4000, 8000, 12_000, 16_000]));
            irq::replace(hw, PWRON_FALL_IRQ, PWRON_RISE_IRQ);
        }
    }

    fn key_released(&mut self, hw: &mut Hardware) {
        if self.irq_level.is_running() && hw.now_ms - self.key_down_at_ms > SHORTEST_PRESS_MS {
            irq::raise(hw, PWRON_SHORT_IRQ);
        }
        if self.por_level.is_running() {
            irq::raise(hw, PWRON_RISE_IRQ);
        }
        self.on_level.stop();
        self.irq_level.stop();
        self.por_level.stop();
    }

    pub fn update(&mut self, hw: &mut Hardware, input: &Input) {
        if hw.expired(&mut self.watchdog) {
            self.watchdog_ran_out(hw);
        }
        self.shipping |= hw.expired(&mut self.ship_delay);

        let plugged = changed(&mut self.had_input, input.is_usable()) && self.had_input;
        let inserted = changed(&mut self.had_cell, hw.board.cell_present) && self.had_cell;
        let charged = hw.engine.flow.phase.is_charging() && hw.cell_uv() > CHARGED_TO_NORMAL_UV;
        let recovered = changed(&mut self.was_charged, charged) && charged;
        if !hw.regs.is_set(SYSTEM_STATUS) {
            if plugged && hw.regs.is_set(VBUS_ON_EN) {
                power_on(hw, ON_BY_VBUS);
            } else if inserted && hw.regs.is_set(BAT_INSERT_ON_EN) {
                power_on(hw, ON_BY_BAT_INSERT);
            } else if recovered && hw.regs.is_set(BAT_NORMAL_ON_EN) {
                power_on(hw, ON_BY_BAT_NORMAL);
            }
        }

        let limit_mdegc = if self.overheated { RECOVERY_MDEGC } else { SHUTDOWN_MDEGC };
        irq::follow(hw, &mut self.overheated, hw.board.die_temperature_mdegc >= limit_mdegc, DIE_HOT_IRQ);
        self.tripped = self.overheated || (self.tripped && !plugged);
    }

    pub fn written(&mut self, hw: &mut Hardware, address: u8, old: u16) {
        let differs = |hw: &Hardware, field: Field| {
            field.address == address && i32::from(field.code_in(old)) != hw.regs.get(field)
        };
        if differs(hw, BATFET_DIS) {
            if hw.regs.is_set(BATFET_DIS) {
                hw.start(&mut self.ship_delay, hw.regs.select(BATFET_DELAY, &[0, 8, 16, 32]));
            } else {
                self.ship_delay.stop();
                self.shipping = false;
                self.tripped = false;
            }
        }
        if hw.regs.take(WATCHDOG_RESET) || differs(hw, WATCHDOG) {
            hw.regs.set(WATCHDOG_FAULT, false);
            match hw.regs.select(WATCHDOG, &[0, 1, 2, 4, 8, 40, 80]) {
                0 => self.watchdog.stop(),
                seconds => hw.start(&mut self.watchdog, seconds * 1000),
            }
        }
        if hw.regs.take(REGISTER_RESET) {
            self.system_reset(hw, Resets::SOFT);
            hw.engine.restart_timers();
        }
        if hw.regs.take(SOFTWARE_OFF) {
            self.power_off(hw, OFF_BY_SOFTWARE);
        }
    }

    pub fn expire_watchdog(&mut self, hw: &mut Hardware) -> bool {
        let running = self.watchdog.is_running();
        if running {
            self.watchdog_ran_out(hw);
        }
        running
    }

    fn watchdog_ran_out(&mut self, hw: &mut Hardware) {
        hw.regs.set(WATCHDOG_FAULT, true);
        self.system_reset(hw, Resets::WATCHDOG);
        if hw.regs.is_set(WATCHDOG_OFF_EN) {
            self.power_off(hw, OFF_BY_WATCHDOG);
        }
    }

    /// The watchdog's own setting is among what this resets.
    fn system_reset(&mut self, hw: &mut Hardware, cause: Resets) {
        hw.regs.reset(cause);
        self.watchdog.stop();
    }

    /// The chip itself stays up, and goes on answering and charging.
    fn power_off(&mut self, hw: &mut Hardware, reason: Field) {
        self.system_reset(hw, Resets::OFF);
        hw.regs.poke(reason.address, reason.mask());
        for field in [SYSTEM_STATUS, PWRON_SHORT_IRQ, PWRON_LONG_IRQ, PWRON_FALL_IRQ, PWRON_RISE_IRQ] {
            hw.regs.set(field, false);
        }
        if hw.regs.is_set(OFF_CLEARS_IRQ) {
            irq::clear_all(hw);
        }
    }
}

fn power_on(hw: &mut Hardware, reason: Field) {
    hw.regs.set(reason, true);
    hw.regs.set(SYSTEM_STATUS, true);
}

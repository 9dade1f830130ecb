//! The working state and the off state, in which the power path is open and the bus is dead; and the watchdog.

use super::protection::Protection;
use super::registers::*;
use super::rose;
use crate::emulator::{Hardware, Timer};
use crate::table::{Field, Resets};

/// Given for the LDO, PWROK and a delayed power-off, and used for every cause.
const DEBOUNCE_MS: u32 = 8;

#[derive(Clone, Default)]
pub struct Power {
    started: bool,
    off: bool,
    had_vbus: bool,
    had_cell: bool,
    watchdog: Timer,
    /// The watchdog has switched the system off, and will switch it on again.
    restarting: bool,
    /// Nothing wakes the chip while this runs.
    hold_off: Timer,
    delayed_off: Timer,
    fault: Option<Field>,
    fault_debounce: Timer,
}

impl Power {
    pub fn is_on(&self) -> bool {
        !self.off
    }

    pub fn update(&mut self, hw: &mut Hardware, protection: &Protection) {
        let wake_above_uv = hw.regs.select(OK_SET, &[4_000_000, 4_300_000]);
        let vbus = protection.is_vbus_usable() && hw.board.source.is_some_and(|s| s.voltage_uv > wake_above_uv);
        let plugged = rose(&mut self.had_vbus, vbus);
        let inserted = rose(&mut self.had_cell, hw.board.cell_present);
        if rose(&mut self.started, true) {
            hw.regs.set(if plugged { VBUS_PON } else { BATIN_PON }, true);
        }

        if hw.expired(&mut self.watchdog) {
            self.watchdog_ran_out(hw);
        }
        if let (true, Some(reason)) = (hw.expired(&mut self.fault_debounce), self.fault) {
            self.switch_off(hw, reason, Resets::OFF);
        }
        if hw.regs.is_set(POFF_EN) && !self.delayed_off.is_running() {
            hw.start(&mut self.delayed_off, hw.regs.select(S2S3_DELAY, &[0, DEBOUNCE_MS]));
        }
        if hw.expired(&mut self.delayed_off) {
            self.switch_off(hw, EN_POFF, Resets::OFF);
        }

        hw.expired(&mut self.hold_off);
        if !self.off || self.hold_off.is_running() || (protection.is_hot() && hw.regs.is_set(OT_SHUNT_EN)) {
            return;
        }
        if self.restarting {
            self.switch_on(hw, WDOG_PON);
        } else if plugged && hw.regs.is_set(VBUS_WKEN) {
            self.switch_on(hw, VBUS_PON);
        } else if inserted && !super::protection::is_cell_flat(hw) {
            // The prose gates this on BATIN_WKEN, which no register has. It is taken to be on.
            self.switch_on(hw, BATIN_PON);
        }
    }

    /// `fault` is the power-off record of a protection that applies now.
    pub fn debounce(&mut self, hw: &mut Hardware, fault: Option<Field>) {
        if fault.is_none() {
            self.fault_debounce.stop();
        } else if !self.fault_debounce.is_running() {
            hw.start(&mut self.fault_debounce, DEBOUNCE_MS);
        }
        self.fault = fault;
    }

    pub fn watchdog_written(&mut self, hw: &mut Hardware, old: u16) {
        let fed = hw.regs.take(WDOG_CLR);
        if !hw.regs.is_set(WDOG_EN) {
            self.watchdog.stop();
        } else if fed || old != hw.regs.peek(WDOG_EN.address) {
            hw.start(&mut self.watchdog, hw.regs.select(WDOG_TIM, &[500, 2000, 8000, 16_000]));
        }
    }

    pub fn expire_watchdog(&mut self, hw: &mut Hardware) -> bool {
        let running = self.watchdog.is_running();
        if running {
            self.watchdog_ran_out(hw);
        }
        running
    }

    pub fn set_asleep(&mut self, hw: &mut Hardware, asleep: bool) {
        if asleep && !self.off {
            self.switch_off(hw, EN_POFF, Resets::OFF);
        } else if !asleep && self.off {
            self.switch_on(hw, if self.had_vbus { VBUS_PON } else { BATIN_PON });
        }
    }

    fn watchdog_ran_out(&mut self, hw: &mut Hardware) {
        self.switch_off(hw, WDOG_POFF, Resets::WATCHDOG);
        self.restarting = true;
    }

    fn switch_off(&mut self, hw: &mut Hardware, reason: Field, class: Resets) {
        self.off = true;
        self.watchdog.stop();
        self.delayed_off.stop();
        self.fault_debounce.stop();
        hw.regs.reset(class);
        hw.regs.set(POFF_EN, false);
        hw.regs.set(reason, true);
        hw.start(&mut self.hold_off, hw.regs.select(POFF_TIME, &[0, 1000, 2000, 4000]));
    }

    fn switch_on(&mut self, hw: &mut Hardware, reason: Field) {
        self.off = false;
        self.restarting = false;
        hw.regs.set(reason, true);
    }
}

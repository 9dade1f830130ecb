//! Injoinic IP6301, in its 8-pin package, which has no interrupt pin.
//!
//! The board's general-purpose pins are GPIO1, 4, 5 and 10. Its button pulls POR low, and its first output is the LDO.

mod adc;
mod charger;
mod pins;
mod power;
mod protection;
mod registers;

use crate::breach::BreachKind;
use crate::emulator::{Emulator, Hardware, Model};
use crate::table::Register;
use registers::*;

#[derive(Clone, Default)]
pub(crate) struct Ip6301 {
    adc: adc::Adc,
    charger: charger::Charger,
    pins: pins::Pins,
    power: power::Power,
    protection: protection::Protection,
}

impl Model for Ip6301 {
    const NAME: &'static str = "ip6301";
    const ADDRESS: u8 = 0x30;
    const REGISTERS: &'static [Register] = REGISTERS;
}

/// Stores `now` and tells whether it has just become true.
fn rose(state: &mut bool, now: bool) -> bool {
    !core::mem::replace(state, now) && now
}

impl Emulator for Ip6301 {
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        self.protection.watch_board(hw);
        self.power.update(hw, &self.protection);
        let on = self.power.is_on();
        self.charger.update(hw, on, &self.protection, dt_ms);
        if on {
            let fault = self.protection.watch_flow(hw);
            self.power.debounce(hw, fault);
            self.adc.update(hw);
            self.pins.update(hw);
        }
        hw.regs.take(CPUIRQ_CLR);
    }

    fn bus_address(&self, hw: &Hardware, default: u8) -> Option<u8> {
        (self.power.is_on() && pins::carry_i2c(&hw.regs)).then_some(default | hw.regs.get(ADDR) as u8)
    }

    /// The datasheet's one figure, which is for deep sleep.
    fn standby_na(&self, _hw: &Hardware) -> u32 {
        30_000
    }

    fn written(&mut self, hw: &mut Hardware, address: u8, old: u16, _value: u16) {
        match address {
            0x03 => self.charger.detection_written(hw, old),
            0x1A => self.power.watchdog_written(hw, old),
            0x50 | 0x51 | 0x53 => charger::setting_written(hw, address, old),
            0x60 => self.adc.enables_written(hw, old),
            0x7C | 0x7D => self.pins.data_written(hw, address),
            0x75 if hw.regs.get(IO1_MFP) == 0b010 => hw.breach(BreachKind::ForbiddenCode, address),
            0x77 if matches!(hw.regs.get(IO10_MFP), 0b01 | 0b10) => hw.breach(BreachKind::ForbiddenCode, address),
            _ => {}
        }
    }

    fn expire_watchdog(&mut self, hw: &mut Hardware) -> bool {
        self.power.expire_watchdog(hw)
    }

    fn set_asleep(&mut self, hw: &mut Hardware, asleep: bool) -> bool {
        self.power.set_asleep(hw, asleep);
        true
    }
}

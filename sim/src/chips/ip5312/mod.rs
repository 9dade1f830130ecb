//! Injoinic IP5312: sleep, wake, the forced sequences and its bus rules.
//!
//! It starts awake. The board's load counts as a load on the boost, so it keeps the chip awake as a phone would.

mod adc;
mod boost;
mod button;
mod charger;
mod ntc;
mod pins;
mod registers;

use crate::breach::BreachKind;
use crate::emulator::{Emulator, Hardware, Model, Timer};
use crate::table::{Field, Register, Resets};
use adc::Adc;
use boost::Boost;
use button::{Button, Gesture};
use charger::Charger;
use pins::Pins;
use registers::*;

const IDLE_S: [u32; 4] = [8, 16, 32, 63];
/// The real chip cannot sleep with a source present. One that a test has sent to sleep wakes after this long.
const NAP_MS: u32 = 1_000;

#[derive(Clone, Default)]
pub(crate) struct Ip5312 {
    started: bool,
    asleep: bool,
    torch_on: bool,
    had_source: bool,
    had_accessory: bool,
    had_load: bool,
    idle: Timer,
    nap: Timer,
    button: Button,
    boost: Boost,
    charger: Charger,
    adc: Adc,
    pins: Pins,
}

/// Stores `now`, and tells whether it has just become true.
fn rose(last: &mut bool, now: bool) -> bool {
    !core::mem::replace(last, now) && now
}

impl Model for Ip5312 {
    const NAME: &'static str = "ip5312";
    const ADDRESS: u8 = 0x75;
    const REGISTERS: &'static [Register] = REGISTERS;
}

impl Ip5312 {
    /// Enters the working state with the settings lost.
    fn restart(&mut self, hw: &mut Hardware, classes: Resets) {
        hw.regs.reset(classes);
        if classes.intersects(Resets::SOFT.and(Resets::OFF)) {
            self.pins = Pins::default();
            pins::end_recipe(hw);
        }
        (self.asleep, self.torch_on) = (false, false);
        self.idle.stop();
        self.nap.stop();
        self.charger = Charger::default();
        hw.engine.restart();
        self.boost.restart(hw);
        self.adc.restart(hw);
    }

    fn wake(&mut self, hw: &mut Hardware) {
        if self.asleep {
            let pins_too = hw.regs.is_set(RESET_Config);
            self.restart(hw, if pins_too { Resets::SLEEP.and(Resets::OFF) } else { Resets::SLEEP });
            hw.pulse_interrupt();
        }
    }

    fn sleep(&mut self, hw: &mut Hardware) {
        (self.asleep, self.torch_on, self.boost.on) = (true, false, false);
        if hw.board.source.is_some() {
            hw.start(&mut self.nap, NAP_MS);
        }
    }

    fn follow_board(&mut self, hw: &mut Hardware) {
        let has_source = hw.board.source.is_some();
        if self.had_source && !has_source && !self.asleep {
            self.boost.on = hw.regs.is_set(EN_CHG2BST);
        }
        if rose(&mut self.had_source, has_source) | (hw.expired(&mut self.nap) && has_source) {
            self.wake(hw);
        }
        let attached = rose(&mut self.had_accessory, hw.board.accessory_ua.is_some())
            | rose(&mut self.had_load, self.boost.is_loaded(hw));
        if attached && hw.regs.is_set(VOUT_DT) {
            self.wake(hw);
            self.boost.on = true;
        }
    }

    fn follow_button(&mut self, hw: &mut Hardware) {
        let Some(gesture) = self.button.update(hw) else { return };
        let was_asleep = self.asleep;
        self.wake(hw);
        hw.regs.set(gesture.flag(), true);
        if gesture == Gesture::Short {
            self.boost.on = true;
        } else if gesture == Gesture::for_torch(hw) {
            self.torch_on = !self.torch_on;
        } else if gesture == Gesture::for_shutdown(hw) && hw.regs.is_set(En_Onoff_dn) && !was_asleep && !self.had_source
        {
            self.sleep(hw);
        }
    }

    /// The datasheet does not say how long the chip stays awake with its boost off; the light-load time serves.
    fn sleep_when_idle(&mut self, hw: &mut Hardware) {
        let boosting = self.boost.on && (self.boost.is_loaded(hw) || !hw.regs.is_set(EN_ISYSLOW));
        if self.asleep || self.had_source || boosting || self.torch_on || hw.board.forced.is_some() {
            self.idle.stop();
        } else if !self.idle.is_running() {
            hw.start(&mut self.idle, hw.regs.select(Set_tmp_time_vout, &IDLE_S) * 1_000);
        }
        if hw.expired(&mut self.idle) || (!self.had_source && !hw.board.cell_present) {
            self.sleep(hw);
        }
    }

    /// Each trigger needs its enable from an earlier write, and the torch is released in the opposite order.
    fn obey_force_bits(&mut self, hw: &mut Hardware, old: u16, value: u16) {
        let was = |field: Field| field.code_in(old) != 0;
        let is = |field: Field| field.code_in(value) != 0;
        let mut out_of_order = was(Force_light) && was(En_force_light) && !is(En_force_light);
        let mut fires = |trigger, enable| {
            let (rises, armed) = (is(trigger) && !was(trigger), was(enable) && is(enable));
            out_of_order |= rises && !armed;
            rises && armed
        };
        let reset = fires(Force_reset, En_force_restart);
        let boost = fires(Force_boost, En_force_boost);
        let torch = fires(Force_light, En_force_light);
        if out_of_order {
            hw.breach(BreachKind::WrongSequence, Force_reset.address);
        }
        hw.regs.set(Force_reset, false);
        if reset {
            self.restart(hw, Resets::SOFT);
        } else if boost || torch {
            self.wake(hw);
            self.boost.on |= boost;
            self.torch_on |= torch;
        } else if was(Force_light) && !is(Force_light) {
            self.torch_on = false;
        }
    }
}

impl Emulator for Ip5312 {
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        if rose(&mut self.started, true) {
            self.restart(hw, Resets::NONE);
        }
        self.follow_board(hw);
        self.follow_button(hw);
        self.torch_on &= hw.regs.is_set(EN_LIGHT);
        let verdict = ntc::update(hw);
        self.boost.protect(hw, verdict.stops_boost);
        self.sleep_when_idle(hw);

        let boost_uv = self.boost.output_uv(hw);
        self.charger.run(hw, !self.asleep, verdict, boost_uv, dt_ms);
        self.boost.report(hw);
        self.adc.update(hw, !self.asleep, dt_ms);
        self.pins.update(hw);
    }

    fn bus_address(&self, hw: &Hardware, default: u8) -> Option<u8> {
        let powered = hw.board.cell_present || hw.board.source.is_some();
        let listens = powered && hw.regs.is_set(EN_STD_IIC) && hw.regs.is_set(EN_STD_CLK);
        (!self.asleep || listens).then_some(default)
    }

    /// The datasheet shows single registers only, and never says that the address advances.
    fn transfer_started(&mut self, hw: &mut Hardware, tx: &[u8], rx_len: usize) {
        if tx.len().saturating_sub(1) + rx_len > 1 {
            hw.breach(BreachKind::UnsupportedBurst, tx.first().copied().unwrap_or_default());
        }
    }

    fn accepts_write(&mut self, hw: &mut Hardware, address: u8, value: u16) -> bool {
        if address == IOPIN_CTL.address {
            pins::allow_recipe(hw, value);
        }
        true
    }

    fn written(&mut self, hw: &mut Hardware, address: u8, old: u16, value: u16) {
        let switched_on = |field: Field| field.address == address && field.code_in(value & !old) != 0;
        if address == Force_reset.address {
            self.obey_force_bits(hw, old, value);
        }
        self.boost.on |= switched_on(EN_BST) && !self.asleep;
        if switched_on(EN_CHG) && hw.regs.get(CHG_IS_5) != hw.regs.get(CHG_IS_TWIN) {
            hw.breach(BreachKind::WrongSequence, CHG_IS_TWIN.address);
        }
        let clash = address == Set_Light_sw.address && Gesture::for_torch(hw) == Gesture::for_shutdown(hw);
        if clash || (address == led_mode.address && hw.regs.is_set(set_dled_r) && !hw.regs.is_set(led_mode)) {
            hw.breach(BreachKind::ForbiddenCode, address);
        }
        if address == Set_tmp_time_vout.address && old != value {
            self.idle.stop();
        }
        self.pins.written(hw, address, switched_on(GPIO_OEN));
    }

    fn was_read(&mut self, hw: &mut Hardware, address: u8) {
        self.pins.was_read(address);
        if !self.asleep {
            self.adc.was_read(hw, address);
        }
    }

    fn output(&self, hw: &Hardware, name: &str) -> Option<i32> {
        match name {
            "VOUT" if self.charger.passes_through => Some(hw.engine.flow.input_uv),
            "VOUT" => Some(self.boost.output_uv(hw)),
            "L3" => (!hw.regs.is_set(L3_sel)).then_some(i32::from(!self.asleep && hw.regs.is_set(EN_IRQ))),
            "LIGHT" => (!hw.regs.is_set(LIGHT_sel)).then_some(i32::from(self.torch_on)),
            _ => self.pins.output(hw, name, self.boost.on, self.charger.passes_through),
        }
    }

    fn set_asleep(&mut self, hw: &mut Hardware, asleep: bool) -> bool {
        if asleep {
            self.sleep(hw);
        } else {
            self.wake(hw);
        }
        true
    }
}

//! X-Powers AXP2585, with its OTG pin tied high and a 10 mΩ shunt.
//!
//! The host is taken to be running when the simulation starts, so the battery switch is closed, the system is on and
//! the ADCs hold a sample.

mod adc;
mod boost;
mod charger;
mod gauge;
mod input;
mod irq;
mod power;
mod registers;
mod temperature;
mod type_c;

use crate::breach::BreachKind;
use crate::emulator::{Emulator, Hardware, Model};
use crate::table::{Field, Register};
use registers::*;

const RSB_MODE: i32 = 0x7C;

#[derive(Clone, Default)]
pub(crate) struct Axp2585 {
    running: bool,
    revision_d: bool,
    adc: adc::Adc,
    boost: boost::Boost,
    charger: charger::Charger,
    gauge: gauge::Gauge,
    input: input::Input,
    power: power::Power,
    temperature: temperature::Temperature,
    type_c: type_c::TypeC,
}

impl Model for Axp2585 {
    const NAME: &'static str = "axp2585";
    const ADDRESS: u8 = 0x34;
    const REGISTERS: &'static [Register] = REGISTERS;
}

/// Stores `now` and tells whether it differs from what was there.
fn changed<T: PartialEq + Copy>(state: &mut T, now: T) -> bool {
    core::mem::replace(state, now) != now
}

impl Axp2585 {
    /// The power-on reset that a very long press causes.
    fn restart(&mut self, hw: &mut Hardware) {
        *self = Self { power: power::Power::with_key_down(), ..Self::default() };
        hw.regs.power_on();
        hw.engine.restart();
    }
}

/// A duty above the PWM period is forbidden while the LED function that uses it runs.
fn check_led(hw: &mut Hardware, address: u8) {
    let regs = &hw.regs;
    let high_clocks = match regs.get(CHGLED_FUNCTION) {
        _ if regs.is_set(CHGLED_DIS) => 0,
        0b010 => regs.get(NMIN) + regs.get(NS),
        0b011 if regs.is_set(BREATH_PWM_EN) => regs.get(NMIN) + regs.get(NS),
        0b101 if regs.is_set(BREATH_PWM_EN) => regs.get(NPWM),
        _ => 0,
    };
    if high_clocks > regs.get(M) {
        hw.breach(BreachKind::ForbiddenCode, address);
    }
}

impl Emulator for Axp2585 {
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        if self.power.follow_key(hw) == power::Key::Reset {
            self.restart(hw);
        }
        if changed(&mut self.running, true) {
            hw.regs.set(SYSTEM_STATUS, true);
        }
        if changed(&mut self.revision_d, hw.board.revision_d) {
            hw.regs.set(REVISION_D, self.revision_d);
        }
        let elapsed_ua = hw.engine.flow.battery_ua;
        self.input.update(hw);
        self.type_c.update(hw, &mut self.input);
        self.power.update(hw, &self.input);
        self.adc.finish_first_samples(hw);
        self.temperature.update(hw, &self.adc);
        let boost_uv = self.boost.update(hw, &self.temperature, self.power.is_overheated());
        self.charger.update(hw, &self.input, &self.power, &self.temperature, boost_uv, dt_ms);
        self.adc.update(hw);
        self.gauge.update(hw, elapsed_ua, dt_ms);
        irq::drive_line(hw);
    }

    fn bus_address(&self, hw: &Hardware, default: u8) -> Option<u8> {
        (hw.regs.get(INTERFACE_MODE) != RSB_MODE).then_some(default)
    }

    /// The datasheet gives nothing for the ADC, the gauge or battery detection.
    fn standby_na(&self, hw: &Hardware) -> u32 {
        let own_ua = if hw.engine.settings.battery_isolated { 35 } else { 85 };
        1000 * (own_ua + adc::lasting_bias_ua(hw) as u32)
    }

    /// Reads are known to advance the address. Nothing says that writes do.
    fn transfer_started(&mut self, hw: &mut Hardware, tx: &[u8], _rx_len: usize) {
        if let [address, _, _, ..] = tx {
            hw.breach(BreachKind::UnsupportedBurst, *address);
        }
    }

    fn written(&mut self, hw: &mut Hardware, address: u8, old: u16, _value: u16) {
        match address {
            0x10 | 0x14 | 0x17 => self.power.written(hw, address, old),
            0x80 => self.adc.enables_written(hw, old),
            0x8D | 0x8E => charger::timers_written(hw, address, old),
            0x90 | 0x95..=0x97 | 0x99 => check_led(hw, address),
            0xB8 | 0xE2 | 0xE3 => self.gauge.written(hw, address),
            _ => {}
        }
    }

    fn was_read(&mut self, hw: &mut Hardware, address: u8) {
        self.adc.was_read(hw, address);
    }

    fn flag_raised(&mut self, hw: &mut Hardware, flag: Field) {
        if flag == BOOST_OVP_IRQ && hw.regs.is_set(BOOST_OVP_DISABLES) {
            self.boost.trip(hw);
        }
    }

    fn expire_watchdog(&mut self, hw: &mut Hardware) -> bool {
        self.power.expire_watchdog(hw)
    }
}

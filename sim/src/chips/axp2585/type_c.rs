//! The CC logic. It stands still until its clock is enabled.

use super::input::{set_limit_ma, Input};
use super::registers::*;
use super::{changed, irq};
use crate::emulator::{Hardware, Timer};
use crate::SourceKind;

/// The Type-C specification's CC debounce.
const DEBOUNCE_MS: u32 = 150;
const SINK: i32 = 0b01;
const SOURCE: i32 = 0b10;
const POWER_DEFAULT: i32 = 0b01;
const POWER_1A5: i32 = 0b10;
const POWER_3A: i32 = 0b11;

/// What the chip is to the device at the other end.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Sink,
    Source,
}

#[derive(Clone, Default)]
pub struct TypeC {
    role: Option<Role>,
    debounce: Timer,
    attached: bool,
}

impl TypeC {
    pub fn update(&mut self, hw: &mut Hardware, input: &mut Input) {
        let runs = hw.regs.is_set(CC_CLOCK_EN) && hw.regs.is_set(CC_RESET_N);
        let mode = if runs { hw.regs.get(CC_PORT_MODE) } else { 0 };
        let role = match (hw.board.source, hw.board.accessory_ua) {
            (Some(_), _) if mode & SINK != 0 && hw.regs.is_set(AUTO_CC_EN) => Some(Role::Sink),
            (None, Some(_)) if mode & SOURCE != 0 => Some(Role::Source),
            _ => None,
        };
        if changed(&mut self.role, role) {
            self.debounce.stop();
            if role.is_some() {
                hw.start(&mut self.debounce, DEBOUNCE_MS);
            }
        }
        hw.expired(&mut self.debounce);
        let attached = role.is_some() && !self.debounce.is_running();
        irq::follow_pair(hw, &mut self.attached, attached, TYPE_C_INSERT_IRQ, TYPE_C_REMOVE_IRQ);

        let state = match (role, attached) {
            (None, _) if mode == 0 => 0b0000,
            (None, _) if mode == SOURCE => 0b0100,
            (None, _) => 0b0001,
            (Some(Role::Sink), false) => 0b0010,
            (Some(Role::Sink), true) => 0b0011,
            (Some(Role::Source), false) => 0b0101,
            (Some(Role::Source), true) => 0b0110,
        };
        hw.regs.set(CC_STATE, state);
        hw.regs.set(CC_AWAKE_MODE, attached && role == Some(Role::Source));
        hw.regs.set(CC_AWAKE_FINISHED, attached);

        let power = role.filter(|_| attached).map_or(0, |role| advertised_power(hw, role));
        if hw.regs.change(CC_POWER_STATE, power) {
            irq::raise(hw, TYPE_C_POWER_IRQ);
            input.limit_from_cc = role == Some(Role::Sink) && power > POWER_DEFAULT;
            if input.limit_from_cc {
                set_limit_ma(hw, if power == POWER_3A { 3000 } else { 1500 });
            }
        }
    }
}

/// A source without Type-C comes through a cable that advertises default power.
fn advertised_power(hw: &Hardware, role: Role) -> i32 {
    match (role, hw.board.source.map(|source| source.kind)) {
        (Role::Source, _) => hw.regs.get(CC_CURRENT_MODE).max(POWER_DEFAULT),
        _ if hw.regs.is_set(UFP_DEFAULT_ONLY) => POWER_DEFAULT,
        (_, Some(SourceKind::TypeC3A)) => POWER_3A,
        (_, Some(SourceKind::TypeC1A5)) => POWER_1A5,
        _ => POWER_DEFAULT,
    }
}

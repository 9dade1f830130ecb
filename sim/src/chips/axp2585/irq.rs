//! The six interrupt banks. An event sets its flag only while it is enabled.

use super::changed;
use super::registers::*;
use crate::emulator::Hardware;
use crate::table::Field;

const FLAGS: core::ops::RangeInclusive<u8> = WL2IRQ.address..=TYPE_C_POWER_IRQ.address;
const FLAG_TO_ENABLE: u8 = WL2IRQ.address - WL2IRQ_EN.address;

pub fn raise(hw: &mut Hardware, flag: Field) {
    if hw.regs.peek(flag.address - FLAG_TO_ENABLE) & flag.mask() != 0 {
        hw.regs.set(flag, true);
    }
}

/// An event that withdraws the flag of its opposite.
pub fn replace(hw: &mut Hardware, flag: Field, opposite: Field) {
    hw.regs.set(opposite, false);
    raise(hw, flag);
}

/// A flag that is raised when a condition begins and withdrawn when it ends.
pub fn follow(hw: &mut Hardware, state: &mut bool, now: bool, flag: Field) {
    if changed(state, now) {
        if now {
            raise(hw, flag);
        } else {
            hw.regs.set(flag, false);
        }
    }
}

/// Two flags, for the beginning and the end of a condition, each of which withdraws the other.
pub fn follow_pair(hw: &mut Hardware, state: &mut bool, now: bool, begun: Field, ended: Field) {
    if changed(state, now) {
        if now {
            replace(hw, begun, ended);
        } else {
            replace(hw, ended, begun);
        }
    }
}

pub fn clear_all(hw: &mut Hardware) {
    FLAGS.for_each(|address| hw.regs.poke(address, 0));
}

pub fn drive_line(hw: &mut Hardware) {
    let pending = FLAGS.into_iter().any(|address| hw.regs.peek(address) & hw.regs.peek(address - FLAG_TO_ENABLE) != 0);
    hw.set_interrupt(pending);
}

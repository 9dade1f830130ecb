//! Status fields, their flags and the interrupt pulse.

use crate::emulator::Hardware;
use crate::table::Field;

/// Each mask sits on its flag's bit, this many registers further on.
const FLAG_TO_MASK: u8 = 3;

pub(super) fn pulse_unless_masked(hw: &mut Hardware, flag: Field) {
    if hw.regs.peek(flag.address.wrapping_add(FLAG_TO_MASK)) & flag.mask() == 0 {
        hw.pulse_interrupt();
    }
}

/// The pulse comes even if the flag was already set.
pub(super) fn raise(hw: &mut Hardware, flag: Field) {
    hw.regs.set(flag, true);
    pulse_unless_masked(hw, flag);
}

/// Stores a status whose flag marks every change.
pub(super) fn report_change(hw: &mut Hardware, status: Field, code: impl Into<i32>, flag: Field) {
    if hw.regs.change(status, code) {
        raise(hw, flag);
    }
}

/// Stores a status whose flag marks only its beginning.
pub(super) fn report_rise(hw: &mut Hardware, status: Field, active: bool, flag: Field) {
    if hw.regs.change(status, active) && active {
        raise(hw, flag);
    }
}

/// Like [`report_rise`], for a status whose end pulses the pin too.
pub(super) fn report_rise_and_pulse_at_end(hw: &mut Hardware, status: Field, active: bool, flag: Field) {
    match hw.regs.change(status, active) {
        true if active => raise(hw, flag),
        true => pulse_unless_masked(hw, flag),
        false => {}
    }
}

/// A comparator with hysteresis, which rises above `rising` and then holds down to `falling`.
pub(super) fn is_above(value: i32, was_above: bool, (rising, falling): (i32, i32)) -> bool {
    value > if was_above { falling } else { rising }
}

//! Pin functions and GPIO. A data bit reads as its pin while that is an input, and otherwise as last written.

use super::registers::*;
use crate::emulator::Hardware;
use crate::register_file::RegisterFile;
use crate::table::Field;

const HIGH_FROM_UV: i32 = 1_200_000;
const GPIO_FUNCTION: i32 = 0b11;

/// Each pin's function field, its bank of registers and its bit there, in the order of the board's pins.
const PINS: [(Field, u8, u8); 4] = [(IO1_MFP, 0, 1), (IO4_MFP, 0, 4), (IO5_MFP, 0, 5), (IO10_MFP, 1, 2)];

pub fn carry_i2c(regs: &RegisterFile) -> bool {
    regs.is_set(I2C_MODE) || !(regs.is_set(IO4_MFP) || regs.is_set(IO5_MFP))
}

#[derive(Clone, Copy, Default)]
struct Pin {
    is_input: bool,
    written_high: bool,
}

#[derive(Clone, Default)]
pub struct Pins([Pin; 4]);

impl Pins {
    pub fn data_written(&mut self, hw: &Hardware, address: u8) {
        for (pin, (_, bank, bit)) in self.0.iter_mut().zip(PINS) {
            if address == GPIO1_DAT.address + bank {
                pin.written_high = hw.regs.peek(address) >> bit & 1 != 0;
            }
        }
    }

    pub fn update(&mut self, hw: &mut Hardware) {
        for ((pin, &(function, bank, bit)), pin_uv) in self.0.iter_mut().zip(&PINS).zip(hw.board.pins_uv) {
            let has_bit = |first: Field| hw.regs.peek(first.address + bank) >> bit & 1 != 0;
            let is_input = hw.regs.get(function) == GPIO_FUNCTION && has_bit(GPIO1_IE) && !has_bit(GPIO1_OE);
            if core::mem::replace(&mut pin.is_input, is_input) || is_input {
                let data = Field { address: GPIO1_DAT.address + bank, msb: bit, lsb: bit, ..GPIO1_DAT };
                hw.regs.set(data, if is_input { pin_uv >= HIGH_FROM_UV } else { pin.written_high });
            }
        }
    }
}

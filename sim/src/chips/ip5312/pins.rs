//! The six GPIOs, and the signals that the chip can put on them.

use super::registers::*;
use crate::breach::BreachKind;
use crate::emulator::Hardware;

/// Half the 3.1 V logic supply.
const INPUT_HIGH_UV: i32 = 1_550_000;
/// The value of IOPIN_CTL that switches off a board's input protocol chip. It sets two reserved bits.
const RECIPE: u16 = 0xC1;
const L4: u16 = 1 << 1;
const RSET: u16 = 1 << 3;
const NAMES: [&str; 6] = ["GPIO0", "GPIO1", "GPIO2", "GPIO3", "GPIO4", "GPIO5"];

#[derive(Clone, Default)]
pub(super) struct Pins {
    /// The levels to drive, which GPIO_DATA hides for the pins in `inputs`.
    latch: u16,
    inputs: u16,
    /// The host has set GPIO_DATA, or seen what it holds.
    data_is_known: bool,
}

/// Lets a write to IOPIN_CTL enter or leave the recipe without a breach of its reserved bits.
pub(super) fn allow_recipe(hw: &mut Hardware, value: u16) {
    if value == RECIPE {
        hw.regs.poke(IOPIN_CTL.address, RECIPE);
    } else {
        end_recipe(hw);
    }
}

pub(super) fn end_recipe(hw: &mut Hardware) {
    hw.regs.poke(IOPIN_CTL.address, hw.regs.get(IOPIN_CTL) as u16);
}

/// Whether L4 or RSET tells the board's protocol chip to stay at 5 V during pass-through.
pub(super) fn has_interlock(hw: &Hardware) -> bool {
    hw.regs.peek(IOPIN_CTL.address) == RECIPE && hw.regs.peek(IOPIN_EN.address) & (L4 | RSET) != 0
}

/// A bit for each pin whose function is GPIO.
fn selected(hw: &Hardware) -> u16 {
    let first_four = hw.regs.peek(L3_sel.address) & 0x0F;
    first_four | u16::from(hw.regs.get(VSET_sel) == 1) << 4 | u16::from(hw.regs.is_set(NTC_sel)) << 5
}

impl Pins {
    pub fn update(&mut self, hw: &mut Hardware) {
        self.latch = self.latch & self.inputs | hw.regs.get(GPIO_DATA) as u16 & !self.inputs;
        self.inputs = selected(hw) & (hw.regs.get(GPIO_IEN) & !hw.regs.get(GPIO_OEN)) as u16;
        let levels = hw.board.pins_uv.iter().rev().fold(0, |bits, uv| bits << 1 | u16::from(*uv > INPUT_HIGH_UV));
        hw.regs.set(GPIO_DATA, levels & self.inputs | self.latch & !self.inputs);
    }

    pub fn written(&mut self, hw: &mut Hardware, address: u8, enables_output: bool) {
        if address == GPIO_DATA.address {
            (self.latch, self.data_is_known) = (hw.regs.get(GPIO_DATA) as u16, true);
        }
        if enables_output && !self.data_is_known {
            hw.breach(BreachKind::WrongSequence, address);
        }
    }

    pub fn was_read(&mut self, address: u8) {
        self.data_is_known |= address == GPIO_DATA.address;
    }

    pub fn output(&self, hw: &Hardware, name: &str, boosting: bool, passing_through: bool) -> Option<i32> {
        let pin = 1 << NAMES.iter().position(|known| *known == name)?;
        let has_signal = hw.regs.peek(IOPIN_EN.address) & pin != 0 && hw.regs.is_set(IOPIN_CTL);
        let is_gpio = selected(hw) & pin != 0;
        let high = match pin {
            L4 | RSET if has_signal && has_interlock(hw) => boosting || passing_through,
            RSET if has_signal && is_gpio && !hw.regs.is_set(RSET_EXTERNAL) => boosting,
            _ if is_gpio && hw.regs.peek(GPIO_OEN.address) & pin != 0 => self.latch & pin != 0,
            _ => return None,
        };
        Some(high.into())
    }
}

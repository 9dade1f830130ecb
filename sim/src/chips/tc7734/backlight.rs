//! The two LED strings. Here bit 0 stands for LED1 and bit 1 for LED2.

use super::registers::*;
use crate::emulator::{Hardware, Timer};

const INPUT_HIGH_UV: i32 = 1_400_000;
/// Where the board's fault bits have the strings, and their pins tied to ground.
const STRINGS_SHIFT: u8 = 8;
const GROUNDED_SHIFT: u8 = 10;
const BOTH: u16 = 0b11;
const FULL_CODE: i32 = 32;
/// How long the boost overshoots before it drops an open string. The datasheet gives no figure.
const OVERSHOOT_MS: u32 = 2;

#[derive(Clone, Default)]
pub(super) struct Backlight {
    on: bool,
    /// Found at the start, like `open` kept until the next one.
    unused: u16,
    open: u16,
    lit: u16,
    overshoot: Timer,
}

impl Backlight {
    pub fn update(&mut self, hw: &mut Hardware, active: bool) {
        let [pin_uv, ..] = hw.board.pins_uv;
        if !(active && (hw.regs.is_set(LEDD_EN) || pin_uv >= INPUT_HIGH_UV)) {
            *self = Self::default();
            hw.regs.poke(ST_OVD.address, 0);
            return;
        }
        if !core::mem::replace(&mut self.on, true) {
            self.unused = hw.board.shorted_outputs >> GROUNDED_SHIFT & BOTH;
        }
        let driven = if hw.regs.is_set(LEDDIM) { BOTH & !self.unused & !self.open } else { 0 };
        let opened = hw.board.open_outputs >> STRINGS_SHIFT & driven;
        if opened != 0 {
            self.open |= opened;
            hw.start(&mut self.overshoot, OVERSHOOT_MS);
        }
        hw.expired(&mut self.overshoot);
        let shorted = hw.board.shorted_outputs >> STRINGS_SHIFT & driven & !opened;
        self.lit = driven & !opened & !shorted;
        hw.regs.poke(ST_OVD.address, shorted << ST_OSD1.lsb | self.open << ST_OOD1.lsb | self.unused << ST_UULED1.lsb);
        hw.regs.set(ST_OVD, self.overshoot.is_running());
    }

    pub fn output(&self, hw: &Hardware, name: &str) -> Option<i32> {
        let string = ["LED1", "LED2"].iter().position(|pin| *pin == name)?;
        let code = if self.lit >> string & 1 == 0 { 0 } else { hw.regs.get(LEDDIM).min(FULL_CODE) };
        Some(code * 100_000 / FULL_CODE)
    }
}

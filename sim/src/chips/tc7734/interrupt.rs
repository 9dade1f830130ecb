//! INT_STAT and the INT pin.
//!
//! An event's bit vanishes with its pulse, read or not. An error's bit stays until a read finds its cause gone, and the
//! pin fires again and again while that cause lasts.

use super::registers::*;
use crate::emulator::{Hardware, Timer};
use crate::table::Field;

const PULSE_MS: u32 = 5;
const INT_STAT: u8 = INTATIL.address;
const EVENTS: u16 = INTRCHG.mask() | INTCHGCMP.mask() | INTPB.mask() | INTUSBAC.mask();

#[derive(Clone, Default)]
pub(super) struct Interrupt {
    pulse: Timer,
    /// The bits that the running pulse announces.
    pulsing: u16,
    /// The error bits whose cause is still there.
    lasting: u16,
}

impl Interrupt {
    pub fn raise(&mut self, hw: &mut Hardware, flag: Field) {
        hw.regs.set(flag, true);
        self.pulsing |= flag.mask();
        hw.start(&mut self.pulse, PULSE_MS);
    }

    pub fn update(&mut self, hw: &mut Hardware, input_sags: bool, charger_error: bool, dt_ms: u32) {
        if hw.expired(&mut self.pulse) {
            hw.regs.poke(INT_STAT, hw.regs.peek(INT_STAT) & !EVENTS);
            self.pulsing = 0;
        }
        let unmasked = |status: Field, mask: Field| hw.regs.peek(status.address) & !hw.regs.peek(mask.address) != 0;
        let causes = [
            (INTATIL, input_sags),
            (INTCHGER, charger_error),
            (INTSYSFAULT, unmasked(ST_TSD, TSD_MK)),
            (INTPWFAULT, unmasked(ST_OCLDC1, DC1_OCL_MK) || unmasked(ST_OVD, OVD_MK)),
        ];
        self.lasting = causes.iter().filter(|(_, present)| *present).fold(0, |bits, (flag, _)| bits | flag.mask());
        self.drive(hw, dt_ms > 0);
    }

    pub fn was_read(&mut self, hw: &mut Hardware) {
        self.pulse.stop();
        self.pulsing = 0;
        self.drive(hw, true);
    }

    fn drive(&self, hw: &mut Hardware, repeats: bool) {
        hw.regs.poke(INT_STAT, hw.regs.peek(INT_STAT) | self.lasting);
        let enabled = !hw.regs.peek(INTATIL_MK.address);
        hw.set_interrupt((self.pulsing | self.lasting) & enabled != 0);
        if repeats && self.lasting & enabled != 0 {
            hw.pulse_interrupt();
        }
    }
}

//! Reading, clearing and enabling a chip's flags.

use super::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::bits::flags::{Bank, ClearedBy, Flags};
use crate::Error;

impl Device<'_> {
    /// Reads every flag, and clears those that it saw and no others. It tells whether that took a write.
    pub fn collect_flags(&mut self) -> bool {
        let (flags, mut has_written) = (&self.protocol.flags, false);
        for bank in flags.banks {
            if flags.cleared_by == ClearedBy::Reading {
                // Any read keeps them, and a snapshot has them all.
                if self.snapshot.is_empty() {
                    self.read(Field::whole(bank.register));
                }
            } else {
                has_written |= self.clear_flags(bank, bank.bits);
            }
        }
        has_written
    }

    /// Keeps and clears those of these flags that two reads show, where writing 1 clears them. It tells if there were any.
    pub fn clear_flags(&mut self, bank: &Bank, bits: u8) -> bool {
        let field = Field::whole(bank.register);
        if self.read_byte(field) & bits == 0 {
            return false;
        }
        let seen = self.read_surely(field) as u8 & (bits | !bank.bits);
        if seen & bits != 0 {
            self.keep_flags(bank.register, &[seen]);
            self.write(field, seen.into());
        }
        seen & bits != 0
    }

    pub fn interrupt_flags(&mut self) -> Flags {
        let mut enabled = [0; 8];
        for (bank, enabled) in self.switchable_banks().iter().zip(&mut enabled) {
            let byte = self.read_byte(Field::whole(bank.enable_register));
            *enabled = (byte ^ bank.enable_inversion) & bank.enable_bits;
        }
        Flags::from_bytes(enabled)
    }

    pub fn set_interrupt_flags(&mut self, flags: Flags) {
        for (bank, wanted) in self.switchable_banks().iter().zip(flags.bytes()) {
            let switches = Field::whole(bank.enable_register);
            self.write_bits(switches, bank.enable_bits.into(), (wanted ^ bank.enable_inversion).into());
        }
    }

    fn switchable_banks(&mut self) -> &'static [Bank] {
        let banks = self.protocol.flags.banks;
        self.fail_if(banks.iter().any(|bank| bank.enable_bits == 0), Error::Unsupported);
        banks
    }
}

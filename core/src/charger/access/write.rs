//! Writes. Noise can spoil a read, and spoil or swallow a write, and the transfer still succeeds.
//!
//! So a register is read until two reads agree before it is written back, and is read again afterwards.

use super::device::{Device, ATTEMPTS};
use crate::charger::bits::field::{Access, Field};
use crate::charger::bits::map::Mixed;
use crate::Error;

impl Device<'_> {
    /// Writes a register address and its data once, unchecked. That can change any register, so the snapshot goes.
    pub fn write_bytes(&mut self, tx: &[u8]) {
        self.snapshot.discard();
        self.is_disturbed = true;
        match self.protocol.write {
            Some(write) => write(self, tx),
            None => self.transfer(tx, &mut []),
        }
    }

    /// Writes the whole of a field's register once, unchecked.
    pub fn write(&mut self, field: Field, value: u32) {
        let tx = (value << 8 | u32::from(field.register)).to_le_bytes();
        self.write_bytes(tx.get(..=field.register_len()).unwrap_or_default());
    }

    /// Changes one field and no other bit. A 16-bit register is written in one transfer.
    pub fn write_field(&mut self, field: Field, code: i32) {
        self.write_bits(field, field.mask(), (code as u32).wrapping_shl(field.lsb.into()));
    }

    /// Like [`Self::write_field`], but it writes nothing if the field holds the code.
    pub fn hold(&mut self, field: Field, code: i32) {
        if self.read_field(field) != code {
            self.write_field(field, code);
        }
    }

    /// Gives a watchdog's command, and makes sure of the settings that share its register.
    pub fn feed(&mut self, command: Field) {
        self.write_field(Field { access: Access::Rw, ..command }, 1);
    }

    /// Changes the bits under `mask` in a field's register. The field's access says whether that can be read back.
    pub fn write_bits(&mut self, field: Field, mask: u32, bits: u32) {
        let mixed = self.protocol.mixed.iter().find(|mixed| mixed.register == field.register).unwrap_or(&Mixed::PLAIN);
        let held = self.read_surely(field) & !u32::from(mixed.write_as_zero);
        let wanted = held & !mask | bits & mask;
        // A poll writes only what differs.
        if !self.is_ok() || (wanted == held && !self.snapshot.is_empty()) {
            return;
        }
        if field.access != Access::Rw {
            return self.write(field, wanted);
        }
        // The read-back keeps the snapshot true.
        let blocks = self.snapshot.blocks;
        for _ in 0..ATTEMPTS {
            self.write(field, wanted);
            self.snapshot.blocks = blocks;
            let wrong =
                (self.read_afresh(field.register, field.register_len()) ^ wanted) & !u32::from(mixed.unverified);
            self.fail_if(wrong != 0, Error::Verify);
            match self.take_result() {
                Ok(()) => return,
                Err(Error::Verify) => self.has_misfired = true,
                Err(error) => {
                    self.fail(error);
                    break;
                }
            }
        }
        self.fail(Error::Verify);
    }

    /// Serves a switch for a limit whose field has a code for `unlimited`. Switching it on from there writes `usual`.
    pub fn switch_limit(&mut self, limit: Field, unlimited: i32, usual: i32, request: Option<i32>) -> i32 {
        let limited = self.read_field(limit) != unlimited;
        match request {
            Some(0) => self.write_field(limit, unlimited),
            Some(_) if !limited => self.write_field(limit, usual),
            _ => {}
        }
        limited.into()
    }
}

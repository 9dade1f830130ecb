//! The escape hatch: registers by address.

use super::charger::Charger;
use crate::{Bus, Error, Result};

/// The most data bytes in one raw write.
const LONGEST_WRITE: usize = 32;

impl<B: Bus> Charger<B> {
    /// Reads consecutive registers. Flags among them are kept as events. Some addresses must not be touched.
    pub fn read_registers(&mut self, first: u8, bytes: &mut [u8]) -> Result {
        if bytes.is_empty() || usize::from(first) + bytes.len() > 256 {
            return Err(Error::Argument);
        }
        self.run(|device| {
            device.fetch(first, bytes);
            device.keep_flags(first, bytes);
        })
    }

    /// Writes 1 to 32 consecutive registers, with no check of the values: a wrong one can overcharge the cell.
    pub fn write_registers(&mut self, first: u8, bytes: &[u8]) -> Result {
        if !(1..=LONGEST_WRITE.min(256 - usize::from(first))).contains(&bytes.len()) {
            return Err(Error::Argument);
        }
        self.run(|device| {
            if device.protocol.burst_writes {
                let mut tx = [first; 1 + LONGEST_WRITE];
                tx.iter_mut().skip(1).zip(bytes).for_each(|(slot, byte)| *slot = *byte);
                device.write_bytes(tx.get(..=bytes.len()).unwrap_or_default());
            } else {
                (first..=u8::MAX).zip(bytes).for_each(|(register, byte)| device.write_bytes(&[register, *byte]));
            }
        })
    }
}

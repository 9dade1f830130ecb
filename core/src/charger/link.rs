//! Transfers, and what a charger keeps of them: the flags that they pass over, and how they fail.

use super::flags::FlagBytes;
use super::Chip;
use crate::{Bus, Error, Result};

/// The last transfer that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusError {
    /// The first register of the transfer.
    pub register: u8,
    /// What the bus returned.
    pub code: i32,
}

/// The way to one chip. Like all of a charger's state it has no padding and is zero but for the chip, which lets a small
/// CPU build it in place.
#[repr(C)]
pub(crate) struct Link {
    pub chip: &'static Chip,
    /// The first error of the present call. No transfer is made after it.
    pub(super) result: Result,
    pub identified: bool,
    /// Zero for the chip's default, until it is first initialised.
    pub address: u8,
    /// The first register of the next transfer.
    pub(super) register: u8,
    failed_register: u8,
    /// Zero until a transfer fails.
    failed_code: i32,
    /// Flags that have been read, and not yet turned into events.
    pub(super) fresh_flags: FlagBytes,
}

impl Link {
    pub(super) const fn new(chip: &'static Chip) -> Self {
        Self {
            chip,
            result: Ok(()),
            identified: false,
            address: 0,
            register: 0,
            failed_register: 0,
            failed_code: 0,
            fresh_flags: [0; 8],
        }
    }

    pub(super) fn bus_error(&self) -> Option<BusError> {
        (self.failed_code != 0).then_some(BusError { register: self.failed_register, code: self.failed_code })
    }

    /// Takes note of how a transfer ended, and of any flags that it read.
    #[inline(never)]
    fn finish(&mut self, code: i32, read: &[u8]) {
        if code != 0 {
            (self.failed_register, self.failed_code, self.result) = (self.register, code, Err(Error::Bus));
        } else {
            self.chip.flags.keep(&mut self.fresh_flags, self.register, read);
        }
        self.register = self.register.wrapping_add(1);
    }
}

/// Zero for a transfer that succeeded, and for no other.
#[inline(always)]
fn code_of(result: core::result::Result<(), i32>) -> i32 {
    match result {
        Ok(()) => 0,
        Err(0) => -1,
        Err(code) => code,
    }
}

/// A [`Bus`] as the drivers use it. Every argument fits in a CPU register, and the bus's own code is inlined.
pub(crate) trait Port {
    /// Reads consecutive registers from `link.register` on, and keeps any flags among them.
    fn read(&mut self, link: &mut Link, bytes: &mut [u8]);

    /// Sends a register address and its data.
    fn write(&mut self, link: &mut Link, tx: &[u8]);

    fn delay_us(&mut self, us: u32);
}

impl<B: Bus> Port for B {
    fn read(&mut self, link: &mut Link, mut bytes: &mut [u8]) {
        while !bytes.is_empty() && link.result.is_ok() {
            let len = if link.chip.burst_reads { bytes.len() } else { 1 };
            let Some((part, rest)) = bytes.split_at_mut_checked(len) else { return };
            let code = code_of(self.transfer(link.address, core::slice::from_ref(&link.register), part));
            link.finish(code, part);
            bytes = rest;
        }
    }

    fn write(&mut self, link: &mut Link, tx: &[u8]) {
        if let (Ok(()), &[register, ..]) = (link.result, tx) {
            link.register = register;
            let code = code_of(self.transfer(link.address, tx, &mut []));
            link.finish(code, &[]);
        }
    }

    fn delay_us(&mut self, us: u32) {
        Bus::delay_us(self, us);
    }
}

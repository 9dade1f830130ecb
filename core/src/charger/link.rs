//! Transfers, and what a charger keeps of them: the flags that they pass over, and how they fail.

use super::flags::FlagBytes;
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

/// The way to one chip.
pub(crate) struct Link {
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
    /// Flags that have been read, and not yet passed on.
    pub(super) fresh_flags: FlagBytes,
}

impl Link {
    pub(super) const fn new() -> Self {
        Self {
            result: Ok(()),
            identified: false,
            address: 0,
            register: 0,
            failed_register: 0,
            failed_code: 0,
            fresh_flags: FlagBytes::NONE,
        }
    }

    pub(super) fn bus_error(&self) -> Option<BusError> {
        (self.failed_code != 0).then_some(BusError { register: self.failed_register, code: self.failed_code })
    }

    #[inline(always)]
    fn fail(&mut self, code: i32) {
        (self.failed_register, self.failed_code) = (self.register, if code == 0 { -1 } else { code });
        self.result = Err(Error::Bus);
    }
}

/// A [`Bus`] as the drivers use it. Every argument fits in a CPU register, and the bus's own code is inlined.
pub(crate) trait Port {
    /// Reads the registers from `link.register` on in one transfer.
    fn read(&mut self, link: &mut Link, bytes: &mut [u8]);

    /// Sends a register address and its data.
    fn write(&mut self, link: &mut Link, tx: &[u8]);

    fn delay_us(&mut self, us: u32);
}

impl<B: Bus> Port for B {
    fn read(&mut self, link: &mut Link, bytes: &mut [u8]) {
        if link.result.is_ok() && !bytes.is_empty() {
            if let Err(code) = self.transfer(link.address, core::slice::from_ref(&link.register), bytes) {
                link.fail(code);
            }
        }
    }

    fn write(&mut self, link: &mut Link, tx: &[u8]) {
        if let (Ok(()), &[register, ..]) = (link.result, tx) {
            link.register = register;
            if let Err(code) = self.transfer(link.address, tx, &mut []) {
                link.fail(code);
            }
        }
    }

    fn delay_us(&mut self, us: u32) {
        Bus::delay_us(self, us);
    }
}

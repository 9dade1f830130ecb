//! The I2C bus and the delay that a driver needs.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error as _, ErrorKind, I2c};

/// An I2C bus with a delay. [`HalBus`] makes one from the embedded-hal traits.
pub trait Bus {
    /// Writes `tx`, then reads `rx` after a repeated start unless it is empty. `address` has 7 bits.
    ///
    /// The error is any code that helps to find the cause; the charger keeps it for the caller.
    fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), i32>;

    /// Waits at least this long.
    fn delay_us(&mut self, us: u32);
}

impl<B: Bus + ?Sized> Bus for &mut B {
    fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), i32> {
        B::transfer(self, address, tx, rx)
    }

    fn delay_us(&mut self, us: u32) {
        B::delay_us(self, us);
    }
}

/// A [`Bus`] made of an embedded-hal I2C bus and delay.
///
/// Its error codes are 1 for no acknowledge, 2 for lost arbitration, 3 for a bus error, 4 for an overrun and 5 for any
/// other failure.
#[derive(Debug)]
#[non_exhaustive]
pub struct HalBus<I, D> {
    /// The I2C bus.
    pub i2c: I,
    /// The delay.
    pub delay: D,
}

impl<I: I2c, D: DelayNs> HalBus<I, D> {
    /// Joins the two.
    pub const fn new(i2c: I, delay: D) -> Self {
        Self { i2c, delay }
    }
}

impl<I: I2c, D: DelayNs> Bus for HalBus<I, D> {
    fn transfer(&mut self, address: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), i32> {
        let result = if rx.is_empty() { self.i2c.write(address, tx) } else { self.i2c.write_read(address, tx, rx) };
        result.map_err(|error| match error.kind() {
            ErrorKind::NoAcknowledge(_) => 1,
            ErrorKind::ArbitrationLoss => 2,
            ErrorKind::Bus => 3,
            ErrorKind::Overrun => 4,
            _ => 5,
        })
    }

    fn delay_us(&mut self, us: u32) {
        self.delay.delay_us(us);
    }
}

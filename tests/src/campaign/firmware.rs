//! The seam at which a test breaks the supervisor on purpose.

use cellkeeper_core::supervisor::Config;
use cellkeeper_core::Result;

use crate::{Product, Stored};

/// The firmware around a supervisor. A test overrides a method to make a broken one.
pub trait Firmware {
    /// The configuration that the supervisor gets.
    fn configuration(&self, wanted: &Config) -> Config {
        *wanted
    }

    /// One poll.
    fn poll(&mut self, product: &mut Product) -> Result<u32> {
        product.poll()
    }

    /// One reboot.
    fn reboot(&mut self, product: &mut Product, stored: &Stored) -> Result {
        product.reboot_from(stored)
    }
}

/// The supervisor as it is.
pub struct Sound;

impl Firmware for Sound {}

//! What register access remembers between calls.

use crate::charger::bits::flags::FlagBytes;
use crate::charger::terms::thermistor::Thermistor;

/// The last transfer that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct BusError {
    /// The first register of the transfer.
    pub register: u8,
    /// What the bus returned.
    pub code: i32,
}

/// One of eight numbers that a driver keeps between calls. Each driver names its own. They are zero at first.
#[derive(Clone, Copy)]
pub(crate) struct Note(pub usize);

pub(crate) struct State {
    pub address: u8,
    /// A supervisor has found no source, so measuring should leave nothing running.
    pub is_sparing: bool,
    /// The last snapshot showed that the chip needs no pause between transfers.
    pub is_brisk: bool,
    pub thermistor: Thermistor,
    /// Flags that have been read, and not yet passed on.
    pub fresh_flags: FlagBytes,
    pub(super) failed_register: u8,
    /// Zero until a transfer fails.
    pub(super) failed_code: i32,
    pub(super) notes: [u16; 8],
}

impl State {
    pub const fn new(address: u8, thermistor: Thermistor) -> Self {
        Self {
            address,
            is_sparing: false,
            is_brisk: false,
            thermistor,
            fresh_flags: [0; 8],
            failed_register: 0,
            failed_code: 0,
            notes: [0; 8],
        }
    }

    pub fn note(&self, note: Note) -> u16 {
        self.notes.get(note.0).copied().unwrap_or(0)
    }

    pub fn bus_error(&self) -> Option<BusError> {
        (self.failed_code != 0).then_some(BusError { register: self.failed_register, code: self.failed_code })
    }
}

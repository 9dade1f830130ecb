//! Register access. Nothing here is generic, so an image holds it once whatever its buses.

use super::events::{Occurred, Outline};
use super::field::Field;
use super::flags::FlagBytes;
use super::property::Entry;
use super::snapshot::Snapshot;
use super::{Chip, Status, Thermistor};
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

/// Who takes events. Each has its own copy, so that neither hides one from the other.
#[derive(Clone, Copy)]
pub(crate) enum Reader {
    Caller,
    Supervisor,
}

/// What a charger remembers between calls. The fields that small images use come first, for short offsets.
#[repr(C)]
pub(crate) struct State {
    pub chip: &'static Chip,
    pub thermistor: Thermistor,
    pub address: u8,
    pub(super) bursts: bool,
    pub identified: bool,
    failed_register: u8,
    /// Zero until a transfer fails.
    failed_code: i32,
    /// The driver's own, zero at first.
    pub memory: [i32; 3],
    /// Flags that have been read, and not yet turned into events.
    pub(super) fresh_flags: FlagBytes,
    flags: FlagBytes,
    for_caller: Occurred,
    for_supervisor: Occurred,
    last_status: Outline,
    pub snapshot: Snapshot,
}

impl State {
    pub const fn new(chip: &'static Chip) -> Self {
        Self {
            chip,
            address: chip.address,
            identified: false,
            bursts: chip.bursts,
            failed_register: 0,
            failed_code: 0,
            memory: [0; 3],
            fresh_flags: [0; 8],
            thermistor: chip.thermistor,
            flags: [0; 8],
            for_caller: Occurred::NOTHING,
            for_supervisor: Occurred::NOTHING,
            last_status: Outline::of(&Status::IDLE),
            snapshot: Snapshot::NONE,
        }
    }

    pub fn bus_error(&self) -> Option<BusError> {
        (self.failed_code != 0).then_some(BusError { register: self.failed_register, code: self.failed_code })
    }

    pub fn take_events(&mut self, reader: Reader) -> Occurred {
        self.digest_flags();
        core::mem::take(match reader {
            Reader::Caller => &mut self.for_caller,
            Reader::Supervisor => &mut self.for_supervisor,
        })
    }

    pub fn take_flags(&mut self) -> FlagBytes {
        self.digest_flags();
        core::mem::take(&mut self.flags)
    }

    pub fn record(&mut self, occurred: Occurred) {
        self.for_caller.add(occurred);
        self.for_supervisor.add(occurred);
    }

    /// Remembers a transfer that failed.
    pub(super) fn fail(&mut self, register: u8, code: i32) -> Error {
        (self.failed_register, self.failed_code) = (register, if code == 0 { -1 } else { code });
        Error::Bus
    }

    fn digest_flags(&mut self) {
        if u64::from_ne_bytes(self.fresh_flags) != 0 {
            self.record(self.chip.flags.meaning(&self.fresh_flags));
            for (kept, fresh) in self.flags.iter_mut().zip(&mut self.fresh_flags) {
                *kept |= core::mem::take(fresh);
            }
        }
    }
}

/// A chip on its bus, for the length of a call.
pub(crate) struct Device<'a> {
    pub state: &'a mut State,
    pub bus: &'a mut dyn Bus,
}

/// Bytes.
impl Device<'_> {
    /// One transfer, whose `tx` starts with a register address.
    #[inline(never)]
    pub fn transfer(&mut self, tx: &[u8], rx: &mut [u8]) -> Result {
        let register = tx.first().copied().unwrap_or(0);
        self.bus.transfer(self.state.address, tx, rx).map_err(|code| self.state.fail(register, code))
    }

    /// Reads up to four consecutive registers, from the poll's snapshot if that has them.
    #[inline(always)]
    pub fn read_array<const N: usize>(&mut self, register: u8) -> Result<[u8; N]> {
        const { assert!(N <= 4) };
        self.read_word(register, N).map(|word| word.to_le_bytes().first_chunk().copied().unwrap_or([0; N]))
    }

    /// Like [`Self::read_array`], for up to four registers as a little-endian word. Its bytes beyond them mean nothing.
    #[inline(never)]
    pub fn read_word(&mut self, register: u8, len: usize) -> Result<u32> {
        match self.state.snapshot.read {
            Some(read) => read(self, register, len),
            None => read_chip(self, register, len),
        }
    }

    /// Reads one register from the chip. For one that no snapshot holds, it is quicker than [`Self::read_word`].
    #[inline(always)]
    pub fn read_live_byte(&mut self, register: u8) -> Result<u32> {
        read_chip(self, register, 1)
    }

    /// Reads consecutive registers from the chip, and keeps any flags among them.
    pub fn read_live(&mut self, mut register: u8, mut bytes: &mut [u8]) -> Result {
        let len = if self.state.bursts { bytes.len().max(1) } else { 1 };
        while let Some((part, rest)) = bytes.split_at_mut_checked(len) {
            self.transfer(&[register], part)?;
            self.state.chip.flags.keep(&mut self.state.fresh_flags, register, part);
            (register, bytes) = (register.wrapping_add(1), rest);
        }
        Ok(())
    }

    /// Writes a register address and its data. Later reads go to the chip, since a write can change any register.
    pub fn write(&mut self, tx: &[u8]) -> Result {
        self.drop_snapshot();
        match self.state.chip.write {
            Some(write) => write(self, tx),
            None => self.transfer(tx, &mut []),
        }
    }

    /// Writes a register of one or two bytes, the low one first.
    #[inline(never)]
    pub fn write_word(&mut self, register: u8, len: usize, value: u32) -> Result {
        let tx = (value << 8 | u32::from(register)).to_le_bytes();
        self.write(tx.get(..1 + (len & 3)).unwrap_or_default())
    }
}

#[inline(never)]
pub(super) fn read_chip(device: &mut Device, register: u8, len: usize) -> Result<u32> {
    let mut bytes = [0; 4];
    device.read_live(register, bytes.get_mut(..len.min(4)).unwrap_or_default())?;
    Ok(u32::from_le_bytes(bytes))
}

// These two are free functions so that a scale's hooks can point straight at them.
#[inline(never)]
pub(super) fn read_field(device: &mut Device, field: Field) -> Result<i32> {
    device.read_word(field.register, field.register_len()).map(|word| field.code_in(word) as i32)
}

#[inline(never)]
pub(super) fn write_field(device: &mut Device, field: Field, code: i32) -> Result {
    let kept = device.read_word(field.register, field.register_len())? & !u32::from(field.write_as_zero);
    let changed = (kept ^ (code as u32).wrapping_shl(field.lsb.into())) & field.mask();
    device.write_word(field.register, field.register_len(), kept ^ changed)
}

/// Fields.
impl Device<'_> {
    #[inline(always)]
    pub fn read_field(&mut self, field: Field) -> Result<i32> {
        read_field(self, field)
    }

    #[inline(always)]
    pub fn is_set(&mut self, field: Field) -> Result<bool> {
        self.read_field(field).map(|code| code != 0)
    }

    /// Changes one field and no other bit. A 16-bit register is written in one transfer.
    #[inline(always)]
    pub fn write_field(&mut self, field: Field, code: i32) -> Result {
        write_field(self, field, code)
    }
}

/// Properties and status.
impl Device<'_> {
    #[inline(always)]
    pub fn get(&mut self, entry: Entry) -> Result<i32> {
        entry.scale.read(self, entry.field)
    }

    pub fn set(&mut self, entry: Entry, request: i32) -> Result<i32> {
        if !entry.is_writable() {
            return Err(Error::Unsupported);
        }
        let setting = entry.scale.round(self.state, request)?;
        entry.scale.write(self, entry.field, setting.code).map(|()| setting.value)
    }

    /// Reads the status, and records how it differs from the last one.
    pub fn status(&mut self) -> Result<Status> {
        let status = (self.state.chip.status)(self)?;
        let now = Outline::of(&status);
        if now != self.state.last_status {
            self.state.record(Occurred::between(self.state.last_status, now));
            self.state.last_status = now;
        }
        Ok(status)
    }

    /// Runs one of the chip's optional actions.
    pub fn run(&mut self, action: Option<fn(&mut Device) -> Result>) -> Result {
        action.ok_or(Error::Unsupported)?(self)
    }
}

//! Register access. Nothing here is generic, so an image holds it once whatever its buses.

use super::events::Occurred;
use super::field::Field;
use super::flags::FlagBytes;
use super::property::Entry;
use super::{Chip, Status, Thermistor};
use crate::{Bus, Error, Result};

/// Room for the registers of one poll.
pub(crate) const SNAPSHOT_LEN: usize = 48;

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
    pub address: u8,
    pub identified: bool,
    snapshot_valid: bool,
    failed_register: u8,
    /// Zero until a transfer fails.
    failed_code: i32,
    /// The driver's own, zero at first.
    pub memory: [i32; 2],
    /// Flags that have been read, and not yet turned into events.
    fresh_flags: FlagBytes,
    pub thermistor: Thermistor,
    flags: FlagBytes,
    for_caller: Occurred,
    for_supervisor: Occurred,
    last_status: Status,
    snapshot: [u8; SNAPSHOT_LEN],
}

impl State {
    pub const fn new(chip: &'static Chip) -> Self {
        Self {
            chip,
            address: chip.address,
            identified: false,
            snapshot_valid: false,
            failed_register: 0,
            failed_code: 0,
            memory: [0; 2],
            fresh_flags: [0; 8],
            thermistor: chip.thermistor,
            flags: [0; 8],
            for_caller: Occurred::NOTHING,
            for_supervisor: Occurred::NOTHING,
            last_status: Status::IDLE,
            snapshot: [0; SNAPSHOT_LEN],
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

    /// The settings in the poll's snapshot, unless a write has outdated it.
    pub fn settings(&self) -> Option<&[u8]> {
        self.snapshot.get(..self.chip.supervision.settings_len.into()).filter(|_| self.snapshot_valid)
    }

    fn digest_flags(&mut self) {
        if self.fresh_flags != [0; 8] {
            self.record(self.chip.flags.meaning(&self.fresh_flags));
            for (kept, fresh) in self.flags.iter_mut().zip(&mut self.fresh_flags) {
                *kept |= core::mem::take(fresh);
            }
        }
    }

    fn in_snapshot(&self, register: u8, len: usize) -> Option<&[u8]> {
        let mut start = 0;
        for &(first, block_len) in self.chip.supervision.blocks {
            let offset = usize::from(register.wrapping_sub(first));
            if offset + len <= block_len.into() {
                return self.snapshot.get(start + offset..)?.get(..len);
            }
            start += usize::from(block_len);
        }
        None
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
    pub fn transfer(&mut self, tx: &[u8], rx: &mut [u8]) -> Result {
        self.bus.transfer(self.state.address, tx, rx).map_err(|code| {
            self.state.failed_register = tx.first().copied().unwrap_or(0);
            self.state.failed_code = if code == 0 { -1 } else { code };
            Error::Bus
        })
    }

    /// Reads consecutive registers, from the poll's snapshot if that has them.
    pub fn read(&mut self, register: u8, bytes: &mut [u8]) -> Result {
        match self.state.snapshot_valid.then(|| self.state.in_snapshot(register, bytes.len())).flatten() {
            Some(known) => {
                bytes.iter_mut().zip(known).for_each(|(byte, known)| *byte = *known);
                Ok(())
            }
            None => self.read_live(register, bytes),
        }
    }

    pub fn read_array<const N: usize>(&mut self, register: u8) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.read(register, &mut bytes).map(|()| bytes)
    }

    /// Reads consecutive registers from the chip, and keeps any flags among them.
    pub fn read_live(&mut self, mut register: u8, mut bytes: &mut [u8]) -> Result {
        let chip = self.state.chip;
        while let Some((part, rest)) = bytes.split_at_mut_checked(if chip.bursts { bytes.len().max(1) } else { 1 }) {
            self.transfer(&[register], part)?;
            for (bank, fresh) in chip.flags.banks.iter().zip(&mut self.state.fresh_flags) {
                if let Some(byte) = part.get(usize::from(bank.register.wrapping_sub(register))) {
                    *fresh |= byte & bank.bits;
                }
            }
            (register, bytes) = (register.wrapping_add(1), rest);
        }
        Ok(())
    }

    /// Writes a register address and its data. Later reads go to the chip, since a write can change any register.
    pub fn write(&mut self, tx: &[u8]) -> Result {
        self.state.snapshot_valid = false;
        match self.state.chip.write {
            Some(write) => write(self, tx),
            None => self.transfer(tx, &mut []),
        }
    }

    /// Fetches the registers of a poll in few transfers. Reads use them until a write or [`Self::drop_snapshot`].
    pub fn take_snapshot(&mut self) -> Result {
        self.drop_snapshot();
        let mut snapshot = [0; SNAPSHOT_LEN];
        let mut room = snapshot.as_mut_slice();
        for &(first, len) in self.state.chip.supervision.blocks {
            let (block, rest) = room.split_at_mut_checked(len.into()).ok_or(Error::Argument)?;
            self.read_live(first, block)?;
            room = rest;
        }
        (self.state.snapshot, self.state.snapshot_valid) = (snapshot, true);
        Ok(())
    }

    pub fn drop_snapshot(&mut self) {
        self.state.snapshot_valid = false;
    }
}

/// Fields.
impl Device<'_> {
    pub fn read_field(&mut self, field: Field) -> Result<i32> {
        self.read_register_of(field).map(|value| field.code_in(value) as i32)
    }

    pub fn is_set(&mut self, field: Field) -> Result<bool> {
        self.read_field(field).map(|code| code != 0)
    }

    /// Changes one field and no other bit. A 16-bit register is written in one transfer.
    pub fn write_field(&mut self, field: Field, code: i32) -> Result {
        let kept = self.read_register_of(field)? & !(field.mask() | u32::from(field.write_as_zero));
        let [low, high, ..] = (kept | (code as u32).wrapping_shl(field.lsb.into()) & field.mask()).to_le_bytes();
        self.write([field.register, low, high].get(..=field.register_len()).unwrap_or_default())
    }

    fn read_register_of(&mut self, field: Field) -> Result<u32> {
        let mut bytes = [0; 2];
        self.read(field.register, bytes.get_mut(..field.register_len()).unwrap_or_default())?;
        Ok(u16::from_le_bytes(bytes).into())
    }
}

/// Properties and status.
impl Device<'_> {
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
        self.state.record(Occurred::between(&self.state.last_status, &status));
        self.state.last_status = status;
        Ok(status)
    }

    /// Runs one of the chip's optional actions.
    pub fn run(&mut self, action: Option<fn(&mut Device) -> Result>) -> Result {
        action.ok_or(Error::Unsupported)?(self)
    }
}

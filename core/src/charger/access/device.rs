//! A chip on its bus for the length of a call: errors, transfers and reads.
//!
//! A call stops at its first error without unwinding: from then on nothing is sent, a read gives no meaningful value, and
//! the driver cannot change its notes. So a driver tests for errors only where a value could do harm in another way.

use super::snapshot::{Block, Room, Snapshot};
use super::state::{Note, State};
use crate::charger::bits::field::Field;
use crate::charger::bits::flags::{ClearedBy, FlagMap};
use crate::charger::bits::map::Mixed;
use crate::charger::terms::events::Events;
use crate::digest::digest;
use crate::{Bus, Error, Result};

/// How often a read is repeated to find two in a row that agree, and how often a write is tried.
pub(super) const ATTEMPTS: u32 = 3;

/// How to talk to a kind of chip.
pub(crate) struct Protocol {
    /// Whether a read may cover several registers.
    pub burst_reads: bool,
    /// Whether a write may.
    pub burst_writes: bool,
    pub mixed: &'static [Mixed],
    pub flags: FlagMap,
    /// The registers that a steady poll reads, in order.
    pub polled: &'static [Block],
    /// Sends a register address and its data, for a chip on which that takes more than one plain transfer.
    pub write: Option<fn(&mut Device, &[u8])>,
    pub pause: Option<Pause>,
}

/// The wait before each transfer, on a chip whose bus logic runs slowly in some states.
pub(crate) struct Pause {
    pub us: u32,
    /// Whether the first block of a snapshot shows a state that needs none.
    pub is_needless: fn(&mut Device) -> bool,
}

pub(crate) struct Device<'a> {
    pub protocol: &'static Protocol,
    pub state: &'a mut State,
    bus: &'a mut dyn Bus,
    /// The first error of the call. No transfer is made after it.
    result: Result,
    pub snapshot: Snapshot<'a>,
    /// What is read may decide what is written, so each read from the chip is repeated until two agree.
    pub is_careful: bool,
    /// There has been a write or a wait since this was last cleared.
    pub is_disturbed: bool,
    /// A write has had to be repeated. The one that went wrong may have given any command in its register.
    pub has_misfired: bool,
    /// The ADC channels that have a sample, once the driver has worked that out for a whole poll.
    pub ready_channels: Option<u16>,
    /// Events that the driver has found, which no flag and no part of the status stands for.
    pub raised: Events,
}

/// The call and its errors.
impl<'a> Device<'a> {
    pub fn new(protocol: &'static Protocol, state: &'a mut State, bus: &'a mut dyn Bus) -> Self {
        Self {
            protocol,
            state,
            bus,
            result: Ok(()),
            snapshot: Snapshot { blocks: &[], room: None },
            is_careful: false,
            is_disturbed: false,
            has_misfired: false,
            ready_channels: None,
            raised: Events::NONE,
        }
    }

    /// Lets it take snapshots.
    pub fn lend(&mut self, room: &'a mut Room) {
        self.snapshot.room = Some(room);
    }

    /// Ends the call with this error, unless an earlier one has. It gives a meaningless value for a hook to return.
    pub fn fail(&mut self, error: Error) -> i32 {
        self.result = self.result.and(Err(error));
        0
    }

    pub fn fail_if(&mut self, condition: bool, error: Error) {
        if condition {
            self.fail(error);
        }
    }

    pub fn is_ok(&self) -> bool {
        self.result.is_ok()
    }

    /// Gives the first error so far, and lets transfers resume.
    pub fn take_result(&mut self) -> Result {
        core::mem::replace(&mut self.result, Ok(()))
    }

    pub fn note(&self, note: Note) -> u16 {
        self.state.note(note)
    }

    /// Changes a note, unless the call has failed.
    pub fn set_note(&mut self, note: Note, value: u16) {
        if let (Ok(()), Some(kept)) = (self.result, self.state.notes.get_mut(note.0)) {
            *kept = value;
        }
    }

    /// Waits, unless the call has failed. The snapshot is then out of date.
    pub fn delay_us(&mut self, us: u32) {
        if self.is_ok() {
            self.delay_even_after_failure_us(us);
        }
    }

    /// For a wait after a write, which may take effect even if it fails.
    pub fn delay_even_after_failure_us(&mut self, us: u32) {
        self.snapshot.discard();
        self.is_disturbed = true;
        self.bus.delay_us(us);
    }

    /// One transfer. `tx` begins with a register's address.
    pub fn transfer(&mut self, tx: &[u8], rx: &mut [u8]) {
        let (Ok(()), &[register, ..]) = (self.result, tx) else { return };
        if let (Some(pause), false) = (&self.protocol.pause, self.state.is_brisk) {
            self.bus.delay_us(pause.us);
        }
        if let Err(code) = self.bus.transfer(self.state.address, tx, rx) {
            (self.state.failed_register, self.state.failed_code) = (register, if code == 0 { -1 } else { code });
            (self.state.is_brisk, self.result) = (false, Err(Error::Bus));
        }
    }
}

/// Reads.
impl Device<'_> {
    /// Reads consecutive registers from the chip, in one transfer if it allows that, and keeps any flags that this clears.
    pub fn fetch(&mut self, mut first: u8, mut bytes: &mut [u8]) {
        let flags = &self.protocol.flags;
        let clears_flags = flags.cleared_by == ClearedBy::Reading && flags.may_lie_in(first, bytes.len());
        let burst_len = if self.protocol.burst_reads { bytes.len().max(1) } else { 1 };
        while let Some((burst, rest)) = bytes.split_at_mut_checked(burst_len) {
            self.transfer(&[first], burst);
            if clears_flags {
                self.keep_flags(first, burst);
            }
            (first, bytes) = (first.wrapping_add(1), rest);
        }
    }

    /// Keeps any flags among registers that have just been read.
    pub fn keep_flags(&mut self, first: u8, bytes: &[u8]) {
        let flags = &self.protocol.flags;
        for (bank, kept) in flags.banks.iter().zip(&mut self.state.fresh_flags) {
            match bytes.get(usize::from(bank.register.wrapping_sub(first))) {
                // No chip raises all eight at once, but a data line that has let go reads so.
                Some(0xFF) if flags.cleared_by == ClearedBy::Reading => {}
                Some(byte) if self.result.is_ok() => *kept |= byte & bank.bits,
                _ => {}
            }
        }
    }

    /// Fetches the blocks of a poll, or only those with settings, and gives a digest of the settings. Reads then come
    /// from the snapshot. After an error it holds the blocks that were answered.
    pub fn take_snapshot(&mut self, settings_only: bool) -> u32 {
        let (blocks, mut start, mut settings_digest) = (self.protocol.polled, 0, 0u32);
        self.snapshot.discard();
        for (index, block) in blocks.iter().enumerate() {
            if (settings_only && block.settings_len == 0) || (block.has_results && self.state.is_sparing) {
                break;
            }
            let Some(room) = self.snapshot.room.take() else { break };
            let part = room.get_mut(start..start + usize::from(block.len)).unwrap_or_default();
            self.fetch(block.first, part);
            if let Some(settings @ [_, ..]) = part.get(..block.settings_len.into()) {
                settings_digest = settings_digest.rotate_left(7) ^ digest(settings);
            }
            start += usize::from(block.len);
            self.snapshot.room = Some(room);
            if !self.is_ok() {
                break;
            }
            self.snapshot.blocks = blocks.get(..=index).unwrap_or_default();
            if let (0, Some(pause)) = (index, &self.protocol.pause) {
                self.state.is_brisk = (pause.is_needless)(self);
            }
        }
        settings_digest
    }

    /// Reads up to four registers from the chip as a little-endian word, and brings the snapshot's copy up to date.
    pub(super) fn read_afresh(&mut self, first: u8, len: usize) -> u32 {
        let mut bytes = [0; 4];
        self.fetch(first, bytes.get_mut(..len).unwrap_or_default());
        let word = u32::from_le_bytes(bytes);
        if let (Ok(()), Some(copy)) = (self.result, self.snapshot.find(first, len)) {
            *copy = (u32::from_le_bytes(*copy) & !low_bytes(len) | word).to_le_bytes();
        }
        word
    }

    fn copy_of(&mut self, first: u8, len: usize) -> Option<u32> {
        self.snapshot.find(first, len).map(|copy| u32::from_le_bytes(*copy) & low_bytes(len))
    }

    /// Reads a field's register until two reads in a row agree. The snapshot's copy counts as the first.
    pub fn read_surely(&mut self, field: Field) -> u32 {
        self.read_run_surely(field.register, field.register_len())
    }

    fn read_run_surely(&mut self, first: u8, len: usize) -> u32 {
        let mut last = self.copy_of(first, len).unwrap_or_else(|| self.read_afresh(first, len));
        for _ in 0..ATTEMPTS {
            let now = self.read_afresh(first, len);
            if now == last {
                return now;
            }
            last = now;
        }
        self.fail(Error::Verify) as u32
    }

    /// Reads up to four registers from that of `first` on, as a little-endian word.
    pub fn read_run(&mut self, first: Field, len: usize) -> u32 {
        match self.copy_of(first.register, len) {
            Some(word) => word,
            None if self.is_careful => self.read_run_surely(first.register, len),
            None => self.read_afresh(first.register, len),
        }
    }

    /// Reads the register that a field lies in.
    pub fn read(&mut self, field: Field) -> u32 {
        self.read_run(field, field.register_len())
    }

    pub fn read_byte(&mut self, field: Field) -> u8 {
        self.read(field) as u8
    }

    pub fn read_field(&mut self, field: Field) -> i32 {
        field.code_in(self.read(field)) as i32
    }

    pub fn is_set(&mut self, field: Field) -> bool {
        self.read_field(field) != 0
    }

    /// Ends the call with [`Error::Interlock`] unless a field is set, or is clear.
    pub fn require(&mut self, field: Field, set: bool) {
        let is_set = self.is_set(field);
        self.fail_if(is_set != set, Error::Interlock);
    }
}

/// The mask of a word's first one to four bytes.
fn low_bytes(len: usize) -> u32 {
    u32::MAX.wrapping_shr(32u32.wrapping_sub(8 * len as u32))
}

//! The registers of one poll, fetched in few transfers. An image with no supervisor links none of this.

use super::device::{read_chip, Device, State};
use crate::{Error, Result};

/// Room for the registers of one poll.
const LEN: usize = 48;

type ReadWord = fn(&mut Device, u8, usize) -> Result<u32>;

#[repr(C)]
pub(crate) struct Snapshot {
    /// Set while the rest is valid. Only through this pointer is the look-up reached.
    pub(super) read: Option<ReadWord>,
    /// The driver's own, to spare it from working a thing out twice. It is zero in a fresh or an outdated snapshot.
    pub note: u16,
    /// A bit for each bank of flags that has been read, and needs no clearing.
    pub(super) collected_banks: u8,
    len: u8,
    /// With room to read a whole word at the last register.
    bytes: [u8; LEN + 4],
}

impl Snapshot {
    pub(super) const NONE: Self = Self { read: None, note: 0, collected_banks: 0, len: 0, bytes: [0; LEN + 4] };

    pub fn is_valid(&self) -> bool {
        self.read.is_some()
    }
}

impl State {
    /// The settings in the poll's snapshot, unless a write has outdated it.
    pub fn settings(&self) -> Option<&[u8]> {
        self.snapshot.read.and(self.snapshot.bytes.get(..self.chip.supervision.settings_len.into()))
    }
}

impl Device<'_> {
    /// Fetches the registers of a poll. Reads use them until a write or [`Self::drop_snapshot`].
    #[inline(never)]
    pub fn take_snapshot(&mut self) -> Result {
        self.drop_snapshot();
        let state = &mut *self.state;
        let (mut start, mut collected_banks) = (0, 0);
        for &(first, block_len) in state.chip.supervision.blocks {
            let (mut register, end) = (first, start + usize::from(block_len));
            let len = if state.bursts { block_len } else { 1 };
            while start < end {
                let part = state.snapshot.bytes.get_mut(start..start + usize::from(len)).ok_or(Error::Argument)?;
                if let Err(code) = self.bus.transfer(state.address, &[register], part) {
                    return Err(state.fail(register, code));
                }
                if state.chip.flags.may_lie_in(register, len) {
                    collected_banks |= state.chip.flags.keep(&mut state.fresh_flags, register, part);
                }
                (start, register) = (start + usize::from(len), register.wrapping_add(1));
            }
        }
        state.snapshot.read = Some(look_up);
        (state.snapshot.collected_banks, state.snapshot.len) = (collected_banks as u8, start as u8);
        Ok(())
    }

    #[inline(always)]
    pub fn drop_snapshot(&mut self) {
        let snapshot = &mut self.state.snapshot;
        (snapshot.read, snapshot.note, snapshot.collected_banks, snapshot.len) = (None, 0, 0, 0);
    }
}

/// It searches from the end, since the settings come first and a steady poll reads few of them.
fn look_up(device: &mut Device, register: u8, len: usize) -> Result<u32> {
    let mut start = usize::from(device.state.snapshot.len);
    for &(first, block_len) in device.state.chip.supervision.blocks.iter().rev() {
        start = start.wrapping_sub(block_len.into());
        let offset = usize::from(register.wrapping_sub(first));
        if offset + len <= block_len.into() {
            let word =
                device.state.snapshot.bytes.get(start.wrapping_add(offset).min(LEN)..).and_then(<[u8]>::first_chunk);
            return Ok(word.map_or(0, |word| u32::from_le_bytes(*word)));
        }
    }
    read_chip(device, register, len)
}

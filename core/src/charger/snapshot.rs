//! The registers of one poll, fetched in few transfers. Each field knows its place among them from the build.

use super::device::{Device, State};
use super::field::Field;

/// Consecutive registers, as the first address and the length.
pub(crate) type Block = (u8, u8);

/// Room for the registers of one poll.
const LEN: u8 = 45;

/// The place of a register that no snapshot holds.
pub(super) const NO_SLOT: u8 = 63;

/// The place of these consecutive registers in a snapshot of `blocks`.
pub(crate) const fn slot(mut blocks: &[Block], register: u8, len: u8) -> u8 {
    let mut start = 0;
    while let [(first, block_len), rest @ ..] = blocks {
        assert!(start + *block_len <= LEN, "the blocks do not fit in a snapshot");
        if register >= *first && register - *first + len <= *block_len {
            return start + (register - *first);
        }
        (start, blocks) = (start + *block_len, rest);
    }
    NO_SLOT
}

#[repr(C)]
pub(crate) struct Snapshot {
    /// The driver's own, to spare it from working a thing out twice. It is zero in a fresh or a discarded snapshot.
    pub note: u16,
    /// Zero unless the bytes are valid.
    valid_slots: u16,
    /// With room to read a whole word at any slot.
    bytes: [u8; LEN as usize + 3],
}

impl Snapshot {
    pub(super) const NONE: Self = Self { note: 0, valid_slots: 0, bytes: [0; LEN as usize + 3] };

    #[inline(always)]
    pub fn is_valid(&self) -> bool {
        self.valid_slots != 0
    }

    #[inline(always)]
    pub fn discard(&mut self) {
        (self.note, self.valid_slots) = (0, 0);
    }

    #[inline(always)]
    pub(super) fn word(&self, field: Field) -> Option<u32> {
        let bytes = self.bytes.get(field.slot()..).filter(|_| field.slot() < self.valid_slots.into())?;
        bytes.first_chunk().map(|&word| u32::from_le_bytes(word))
    }
}

impl State {
    /// The settings in the poll's snapshot. They mean nothing once a write has outdated it.
    #[inline(always)]
    pub fn settings(&self) -> &[u8] {
        self.snapshot.bytes.get(..self.chip().supervision.settings_len.min(LEN).into()).unwrap_or_default()
    }
}

impl Device<'_> {
    /// Fetches the registers of a poll. Reads use them until a write or [`Snapshot::discard`].
    pub fn take_snapshot(&mut self) {
        let State { link, snapshot, .. } = &mut *self.state;
        let mut rest = snapshot.bytes.as_mut_slice();
        for &(first, len) in link.chip.supervision.blocks {
            let Some((part, more)) = rest.split_at_mut_checked(len.into()) else { return };
            link.register = first;
            self.port.read(link, part);
            rest = more;
        }
        snapshot.valid_slots = if link.result.is_ok() { LEN.into() } else { 0 };
        snapshot.note = 0;
    }
}

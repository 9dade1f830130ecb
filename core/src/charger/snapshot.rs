//! The registers of one poll, fetched in few transfers. Each field knows its place among them from the build.

use super::device::{Device, State};
use super::field::{Field, Numbering};

/// Consecutive registers, as the first address and the length.
pub(crate) type Block = (u8, u8);

/// A block for each of these registers, for a chip that has no burst reads. It runs at compile time.
#[allow(clippy::indexing_slicing)]
pub(crate) const fn singly<const N: usize>(registers: [u8; N]) -> [Block; N] {
    let (mut blocks, mut place) = ([(0, 1); N], 0);
    while place < N {
        blocks[place].0 = registers[place];
        place += 1;
    }
    blocks
}

/// Room for the registers of one poll.
pub(super) const LEN: u8 = 45;

/// The place of a register that no snapshot holds.
pub(super) const NO_SLOT: u8 = 63;

/// The place of these consecutive registers in a snapshot of `blocks`. It runs at compile time.
pub(crate) const fn slot(mut blocks: &[Block], register: u8, len: u8) -> u8 {
    let mut start = 0;
    while let [(first, block_len), rest @ ..] = blocks {
        assert!(start + *block_len <= LEN, "the blocks do not fit in a snapshot");
        if register >= *first && register - *first + len <= *block_len {
            return start + (register - *first);
        }
        let is_apart =
            register as u16 + len as u16 <= *first as u16 || register as u16 >= *first as u16 + *block_len as u16;
        assert!(is_apart, "the registers lie partly in a block");
        (start, blocks) = (start + *block_len, rest);
    }
    NO_SLOT
}

/// Adds a value to a digest. Any change of a single value changes the result. The rotation lets high bits spread too.
#[inline(always)]
pub(crate) fn mix(digest: u32, value: u32) -> u32 {
    (digest ^ value).wrapping_mul(0x9E37_79B1).rotate_left(15)
}

/// The registers of a poll, with room to read a whole word at the last.
pub(super) type Polled = [u8; LEN as usize + 3];

/// What is known of the polled registers.
#[repr(C, align(4))]
pub(crate) struct Snapshot {
    /// The driver's own, to spare it from working a thing out twice. It is zero in a fresh or a discarded snapshot.
    pub note: u16,
    /// Zero unless they are valid.
    valid: u16,
}

impl Snapshot {
    pub(super) const NONE: Self = Self { note: 0, valid: 0 };

    #[inline(always)]
    pub fn is_valid(&self) -> bool {
        self.valid != 0
    }

    #[inline(always)]
    pub fn discard(&mut self) {
        *self = Self::NONE;
    }
}

impl State {
    /// A digest of the settings in the poll's snapshot. They mean nothing once a write has outdated it.
    #[inline(never)]
    pub fn settings_digest(&self) -> u32 {
        let len = usize::from(self.chip().supervision.settings_len.min(LEN));
        let word = |start: usize| {
            self.polled.get(start..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_le_bytes(bytes))
        };
        let rest = word(len & !3) & !(u32::MAX << (8 * (len & 3)));
        (0..len / 4).fold(rest, |digest, index| mix(digest, word(4 * index)))
    }

    #[inline(always)]
    pub(super) fn polled_word(&self, field: Field) -> Option<u32> {
        let bytes = self.polled.get(field.slot()..field.slot() + 4).filter(|_| self.snapshot.is_valid())?;
        bytes.first_chunk().map(|&word| u32::from_le_bytes(word))
    }
}

impl Device<'_> {
    /// Fetches the registers of a poll. Reads use them until a write or [`Snapshot::discard`].
    #[inline(never)]
    pub fn take_snapshot(&mut self) {
        let State { chip, link, snapshot, polled, .. } = &mut *self.state;
        let (mut rest, mut unread) = (polled.as_mut_slice(), size_of::<Polled>());
        for &(first, len) in chip.supervision.blocks {
            let Some((part, more)) = rest.split_at_mut_checked(len.into()) else { break };
            link.register = first;
            self.port.read(link, part);
            if link.result.is_err() {
                break;
            }
            (unread, rest) = (more.len(), more);
        }
        *snapshot = Snapshot { note: 0, valid: link.result.is_ok().into() };
        // After a failure too, since reading has cleared some flags.
        link.register = 0;
        if let Some(read) = polled.get(..size_of::<Polled>().wrapping_sub(unread)) {
            link.keep_flags(&chip.flags, read, Numbering::Slot);
        }
    }
}

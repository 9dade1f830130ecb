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
        let (mut digest, mut start, len) = (1, 0, usize::from(self.chip().supervision.settings_len));
        while let Some(&bytes) = self.polled.get(start..start + 4).and_then(<[u8]>::first_chunk) {
            let word = u32::from_le_bytes(bytes);
            start += 4;
            if start >= len {
                return mix(digest, word.wrapping_shl(8 * (start - len) as u32));
            }
            digest = mix(digest, word);
        }
        digest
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
        let State { link, snapshot, polled, .. } = &mut *self.state;
        let mut len = 0;
        for &(first, block_len) in link.chip.supervision.blocks {
            let end = len + usize::from(block_len);
            link.register = first;
            self.port.read(link, polled.get_mut(len..end).unwrap_or_default());
            if link.result.is_err() {
                break;
            }
            len = end;
        }
        *snapshot = Snapshot { note: 0, valid: link.result.is_ok().into() };
        // After a failure too, since reading has cleared some flags.
        link.register = 0;
        link.keep_flags(polled.get(..len).unwrap_or_default(), Numbering::Slot);
    }
}

//! A copy of the registers that a poll needs, fetched in few transfers.

/// Consecutive registers that a poll fetches.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub first: u8,
    pub len: u8,
    /// How many of its first bytes are settings that the supervisor keeps. Blocks that have some come first.
    pub settings_len: u8,
    /// It holds ADC results, which are of no use while the ADC rests between polls. Such a block comes last.
    pub has_results: bool,
}

impl Block {
    pub const fn settings(first: u8, len: u8) -> Self {
        Self { first, len, settings_len: len, has_results: false }
    }

    /// Registers that change by themselves, or as measuring starts and stops.
    pub const fn readings(first: u8, len: u8) -> Self {
        Self { first, len, settings_len: 0, has_results: false }
    }

    pub const fn results(first: u8, len: u8) -> Self {
        Self { has_results: true, ..Self::readings(first, len) }
    }

    /// The same block, with this many further registers after its settings.
    pub const fn and_readings(self, len: u8) -> Self {
        Self { len: self.len + len, ..self }
    }
}

/// Room for the blocks of any chip, and for a whole word at the last register.
pub(crate) type Room = [u8; 52];

pub(crate) struct Snapshot<'a> {
    /// Those that have been fetched.
    pub(super) blocks: &'static [Block],
    /// Their bytes, one block after another. Only a poll brings room for them.
    pub(super) room: Option<&'a mut Room>,
}

impl Snapshot<'_> {
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Later reads go to the chip.
    pub fn discard(&mut self) {
        self.blocks = &[];
    }

    /// The four bytes from the copy of `first` on, if it has `len` registers from there.
    pub(super) fn find(&mut self, first: u8, len: usize) -> Option<&mut [u8; 4]> {
        let mut start = 0;
        for block in self.blocks {
            let offset = usize::from(first.wrapping_sub(block.first));
            if offset + len <= block.len.into() {
                return self.room.as_mut()?.get_mut(start + offset..)?.first_chunk_mut();
            }
            start += usize::from(block.len);
        }
        None
    }
}

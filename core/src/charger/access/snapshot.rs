//! A copy of the registers that a poll needs, fetched in few transfers.

/// Consecutive registers that a poll fetches in one transfer.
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

/// Room for the blocks of any chip.
pub(super) const LEN: usize = 48;

pub(crate) struct Snapshot {
    /// Those that have been fetched.
    pub(super) blocks: &'static [Block],
    /// Their bytes, one block after another.
    pub(super) bytes: [u8; LEN],
}

impl Snapshot {
    pub(super) const EMPTY: Self = Self { blocks: &[], bytes: [0; LEN] };

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Later reads go to the chip.
    pub fn discard(&mut self) {
        self.blocks = &[];
    }

    /// The copy of these consecutive registers, if it has all of them.
    pub fn find(&mut self, first: u8, len: usize) -> Option<&mut [u8]> {
        let mut start = 0;
        for block in self.blocks {
            let offset = usize::from(first.wrapping_sub(block.first));
            if offset + len <= block.len.into() {
                return self.bytes.get_mut(start + offset..)?.get_mut(..len);
            }
            start += usize::from(block.len);
        }
        None
    }
}

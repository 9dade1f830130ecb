//! The record of what the host did against the datasheet's rules.

use core::fmt;

/// A rule of the datasheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BreachKind {
    /// A write changed a reserved bit.
    ReservedBitChanged = 1,
    /// A read or write touched an address that the datasheet does not give.
    UndocumentedAddress = 2,
    /// A write covered only one byte of a 16-bit register.
    SplitWrite = 3,
    /// A write held a code that is out of range, reserved or of unknown meaning.
    ForbiddenCode = 4,
    /// A protected register was written without its unlock.
    LockedWrite = 5,
    /// A register with no writable field was written.
    ReadOnlyWrite = 6,
    /// A transfer covered several registers on a chip where that is not known to work.
    UnsupportedBurst = 7,
    /// A step came out of the order, or outside the state, that the datasheet demands.
    WrongSequence = 8,
    /// A transfer started too soon after the last start. It needs [`Board::bus_clock_hz`](crate::Board::bus_clock_hz).
    StartTooSoon = 9,
    /// The repeated start of a read came too soon, which only a slower clock or a pause within the transfer cures.
    RepeatedStartTooSoon = 10,
}

impl BreachKind {
    /// What the host did, as a phrase.
    pub const fn description(self) -> &'static str {
        match self {
            Self::ReservedBitChanged => "a write changed a reserved bit",
            Self::UndocumentedAddress => "the address is not documented",
            Self::SplitWrite => "half of a 16-bit register was written",
            Self::ForbiddenCode => "a write held a code that is out of range or reserved",
            Self::LockedWrite => "a protected register was written without its unlock",
            Self::ReadOnlyWrite => "a read-only register was written",
            Self::UnsupportedBurst => "a transfer covered several registers",
            Self::WrongSequence => "a step came out of the order that the datasheet demands",
            Self::StartTooSoon => "a transfer started too soon after the last",
            Self::RepeatedStartTooSoon => "a repeated start came too soon",
        }
    }
}

/// One breach of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The rule.
    pub kind: BreachKind,
    /// The address of the register concerned.
    pub register: u8,
}

impl fmt::Display for Breach {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "register {:#04X}: {}", self.register, self.kind.description())
    }
}

const KEPT: usize = 16;

/// Counts every breach and keeps the first few, since later ones tend to follow from those.
#[derive(Clone)]
pub(crate) struct BreachLog {
    first: [Breach; KEPT],
    count: u32,
}

impl BreachLog {
    pub const EMPTY: Self = Self { first: [Breach { kind: BreachKind::SplitWrite, register: 0 }; KEPT], count: 0 };

    pub fn record(&mut self, kind: BreachKind, register: u8) {
        if let Some(slot) = self.first.get_mut(self.count as usize) {
            *slot = Breach { kind, register };
        }
        self.count = self.count.saturating_add(1);
    }

    pub fn kept(&self) -> &[Breach] {
        self.first.get(..self.count as usize).unwrap_or(&self.first)
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    /// Forgets all but the first `count`.
    pub fn truncate(&mut self, count: u32) {
        self.count = self.count.min(count);
    }
}

//! Where a chip's own interrupt flags are, and the events that they stand for.

use super::field::Field;
use crate::charger::terms::events::{Events, Occurred};
use crate::charger::terms::status::Faults;
use crate::constants::bit_set;

bit_set! {
    /// A set of one chip's interrupt flags. Its module names them under `flag`.
    Flags(u64)
}

/// [`Flags`] with a byte for each bank. A C charger is not aligned for a `u64`.
pub(crate) type FlagBytes = [u8; 8];

impl Flags {
    pub(crate) const fn from_bytes(bytes: FlagBytes) -> Self {
        Self(u64::from_le_bytes(bytes))
    }

    pub(crate) const fn bytes(self) -> FlagBytes {
        self.0.to_le_bytes()
    }

    const fn at(position: u8) -> Self {
        Self(1u64.wrapping_shl(position as u32))
    }
}

/// A register of flags.
#[derive(Clone, Copy)]
pub(crate) struct Bank {
    pub register: u8,
    /// The bits that are flags.
    pub bits: u8,
    pub enable_register: u8,
    /// The flags whose interrupt is switched by the same bit of `enable_register`.
    pub enable_bits: u8,
    /// All ones if a set bit masks the interrupt, or zero if it enables it.
    pub enable_inversion: u8,
}

impl Bank {
    /// These `bits` of the register that holds `flag`.
    pub const fn new(flag: Field, bits: u8) -> Self {
        Self { register: flag.register, bits, enable_register: 0, enable_bits: 0, enable_inversion: 0 }
    }

    /// With `bits` of the register that holds `enable` letting the interrupts through.
    pub const fn enabled_by(self, enable: Field, bits: u8) -> Self {
        Self { enable_register: enable.register, enable_bits: bits, ..self }
    }

    /// With `bits` of the register that holds `mask` holding the interrupts back.
    pub const fn masked_by(self, mask: Field, bits: u8) -> Self {
        Self { enable_inversion: 0xFF, ..self.enabled_by(mask, bits) }
    }
}

/// What clears a chip's flags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClearedBy {
    /// So no second read can confirm them.
    Reading,
    /// The register's other bits are written as read.
    WritingOne,
}

/// One event or one fault, by the number of its bit.
#[derive(Clone, Copy)]
pub(crate) enum Signal {
    Event(u8),
    Fault(u8),
}

impl Signal {
    fn occurred(self) -> Occurred {
        match self {
            Self::Event(bit) => Occurred { events: Events::from_bits(1u32.wrapping_shl(bit.into())), ..Occurred::NONE },
            Self::Fault(bit) => {
                Occurred { events: Events::FAULT, faults: Faults::from_bits(1u32.wrapping_shl(bit.into())) }
            }
        }
    }
}

impl Events {
    pub(crate) const fn signal(self) -> Signal {
        Signal::Event(self.bits().trailing_zeros() as u8)
    }
}

impl Faults {
    pub(crate) const fn signal(self) -> Signal {
        Signal::Fault(self.bits().trailing_zeros() as u8)
    }
}

/// A chip's flags.
pub(crate) struct FlagMap {
    pub cleared_by: ClearedBy,
    /// At most eight, by rising address.
    pub banks: &'static [Bank],
    /// The position of a flag in [`Flags`], and what it stands for. Any other flag is [`Events::OTHER`].
    pub signals: &'static [(u8, Signal)],
}

impl FlagMap {
    /// Whether these registers overlap the range from the first bank to the last.
    pub fn may_lie_in(&self, first: u8, len: usize) -> bool {
        self.banks.first().is_some_and(|bank| usize::from(bank.register) < usize::from(first) + len)
            && self.banks.last().is_some_and(|bank| bank.register >= first)
    }

    /// What these flags stand for.
    pub fn meaning(&self, flags: Flags) -> Occurred {
        let (mut occurred, mut unnamed) = (Occurred::NONE, flags);
        for &(position, signal) in self.signals {
            if flags.contains(Flags::at(position)) {
                occurred.add(signal.occurred());
                unnamed = unnamed.without(Flags::at(position));
            }
        }
        occurred.events |= Events::OTHER.when(!unnamed.is_empty());
        occurred
    }

    /// The flags that raise any of these events.
    pub fn raising(&self, events: Events) -> Flags {
        let raising = (0..64).map(Flags::at).filter(|&flag| self.meaning(flag).events.intersects(events));
        raising.fold(Flags::NONE, Flags::union)
    }
}

/// The position in [`Flags`] of the flag in this field.
pub(crate) const fn position(banks: &[Bank], flag: Field) -> u8 {
    match banks {
        [bank, ..] if bank.register == flag.register && bank.bits as u32 & flag.mask() != 0 => flag.lsb,
        [_, rest @ ..] => 8 + position(rest, flag),
        // Too large for a shift, so that a flag in no bank fails the build.
        [] => 64,
    }
}

/// Declares a chip's `flag` module and its `FLAGS`, from its banks and documented lines of `NAME = FIELD;`, with
/// `=> Events::X` or `=> Faults::X`, or several of them, before the semicolon. The banks' order is part of the ABI.
macro_rules! flags {
    ($(#[doc = $doc:literal])+ $prefix:literal, $cleared_by:expr, $banks:expr;
        $($(#[doc = $item_doc:literal])+ $name:ident = $field:ident $(=> $($signal:path),+)?;)*) => {
        use $crate::charger::bits::flags::{position, FlagMap, Signal};

        const BANKS: &[Bank] = &$banks;
        const SIGNALS: &[(u8, Signal)] = &[$($($((position(BANKS, $field), $signal.signal()),)+)?)*];

        pub(super) const FLAGS: FlagMap = FlagMap { cleared_by: $cleared_by, banks: BANKS, signals: SIGNALS };

        $(#[doc = $doc])+
        pub mod flag {
            $($(#[doc = $item_doc])+ pub const $name: $crate::charger::Flags =
                $crate::charger::Flags::from_bits(1 << super::position(super::BANKS, super::$field));)*
        }

        #[cfg(feature = "describe")]
        pub(super) struct FlagNames;

        $crate::constants::description! {
            FlagNames, $prefix, Flag, [$($doc)+], $([$($item_doc)+] $name = flag::$name.bits() as i64,)*
        }
    };
}
pub(crate) use flags;

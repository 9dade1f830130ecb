//! A chip's own interrupt flags: reading, clearing and enabling them, and the events that they stand for.

use super::device::Device;
use super::events::{Happenings, Signal};
use super::field::{Field, Numbering};
use super::link::Link;
use super::Events;
use crate::constants::bit_set;
use crate::Error;

bit_set! {
    /// A set of one chip's interrupt flags. Its module names them under `flag`.
    Flags(u64)
}

/// A byte for each bank of flags.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
pub(crate) struct FlagBytes([u8; 8]);

impl FlagBytes {
    pub const NONE: Self = Self([0; 8]);

    #[inline(always)]
    pub fn flags(self) -> Flags {
        Flags(u64::from_le_bytes(self.0))
    }

    #[inline(always)]
    pub fn add(&mut self, more: Self) {
        self.0 = self.flags().union(more.flags()).0.to_le_bytes();
    }
}

/// A register of flags.
#[derive(Clone, Copy)]
pub(crate) struct Bank {
    /// Its `write_as_zero` holds the flags that writing 1 clears. The read clears the others.
    field: Field,
    /// The bits that are flags.
    bits: u8,
    enable_register: u8,
    /// The flags whose interrupt is switched by the same bit of `enable_register`.
    enable_bits: u8,
    /// All ones if a set bit masks the interrupt, or zero if it enables it.
    enable_inversion: u8,
}

impl Bank {
    /// The register that holds `flag`, in which `bits` clear when read.
    pub const fn cleared_by_read(flag: Field, bits: u8) -> Self {
        Self::new(flag, bits, 0)
    }

    /// The register that holds `flag`, in which `bits` clear when 1 is written. Its other bits are written as read.
    pub const fn cleared_by_write(flag: Field, bits: u8) -> Self {
        Self::new(flag, bits, bits)
    }

    const fn new(field: Field, bits: u8, cleared_by_write: u8) -> Self {
        assert!(field.is_polled(), "a poll relies on its snapshot to show every flag");
        Self {
            field: field.writing_as_zero(cleared_by_write),
            bits,
            enable_register: 0,
            enable_bits: 0,
            enable_inversion: 0,
        }
    }

    /// With `bits` of the register that holds `enable` letting the interrupts through.
    pub const fn enabled_by(self, enable: Field, bits: u8) -> Self {
        Self { enable_register: enable.register(), enable_bits: bits, ..self }
    }

    /// With `bits` of the register that holds `mask` holding the interrupts back.
    pub const fn masked_by(self, mask: Field, bits: u8) -> Self {
        Self { enable_inversion: 0xFF, ..self.enabled_by(mask, bits) }
    }
}

/// A chip's flags.
pub(crate) struct FlagMap {
    /// At most eight.
    pub banks: &'static [Bank],
    /// The position of a flag in [`Flags`], and what it stands for. Any other flag is [`Events::OTHER`].
    pub signals: &'static [(u8, Signal)],
}

impl FlagMap {
    /// What these flags stand for, but for [`Events::OTHER`].
    #[inline(always)]
    pub fn signalled(&self, flags: &FlagBytes) -> Happenings {
        let mut happenings = Happenings::NONE;
        for &(position, signal) in self.signals {
            if flags.0.get(usize::from(position >> 3 & 7)).is_some_and(|byte| byte >> (position & 7) & 1 != 0) {
                happenings.add(signal.happenings());
            }
        }
        happenings
    }

    /// All that these flags stand for.
    pub fn meaning(&self, flags: &FlagBytes) -> Happenings {
        let (mut happenings, mut unnamed) = (self.signalled(flags), *flags);
        for &(position, _) in self.signals {
            if let Some(byte) = unnamed.0.get_mut(usize::from(position >> 3 & 7)) {
                *byte &= !(1 << (position & 7));
            }
        }
        happenings.add(Happenings::of(Events::OTHER.when(!unnamed.flags().is_empty())));
        happenings
    }

    /// The flags that raise any of these events.
    pub fn raising(&self, events: Events) -> Flags {
        let raises = |bit: &u64| self.meaning(&FlagBytes(bit.to_le_bytes())).events().intersects(events);
        let bits = core::iter::successors(Some(1u64), |bit| bit.checked_add(*bit));
        Flags(bits.filter(raises).fold(0, |flags, bit| flags | bit))
    }
}

/// The position in [`Flags`] of the flag in this field.
pub(crate) const fn position(banks: &[Bank], flag: Field) -> u8 {
    match banks {
        [bank, ..] if bank.field.register() == flag.register() && bank.bits as u32 & flag.mask() != 0 => flag.lsb(),
        [_, rest @ ..] => 8 + position(rest, flag),
        // Too large for a shift, so that a flag in no bank fails the build.
        [] => 64,
    }
}

impl Link {
    /// Keeps any flags among registers that have just been read. The first of them is at `self.register`.
    #[inline(never)]
    pub(super) fn keep_flags(&mut self, map: &FlagMap, bytes: &[u8], numbering: Numbering) {
        for (bank, kept) in map.banks.iter().zip(&mut self.fresh_flags.0) {
            let place = usize::from(bank.field.number(numbering)).wrapping_sub(self.register.into());
            if let Some(byte) = bytes.get(place) {
                *kept |= byte & bank.bits;
            }
        }
    }

    pub fn has_fresh_flags(&self) -> bool {
        !self.fresh_flags.flags().is_empty()
    }
}

impl Device<'_> {
    /// Reads every flag, and clears those that it saw and no others. All reads keep the flags that they pass over.
    pub fn collect_flags(&mut self) {
        for &Bank { field, .. } in self.state.chip().flags.banks {
            let seen = self.read(field);
            if seen & u32::from(field.write_as_zero()) != 0 {
                self.write(field, seen);
            }
        }
    }

    pub(super) fn interrupt_flags(&mut self) -> Flags {
        let mut enabled = [0; 8];
        for (bank, enabled) in self.switchable_banks().iter().zip(&mut enabled) {
            if bank.enable_bits != 0 {
                let byte = self.read_byte(Field::whole(bank.enable_register));
                *enabled = (byte ^ bank.enable_inversion) & bank.enable_bits;
            }
        }
        Flags(u64::from_le_bytes(enabled))
    }

    pub(super) fn set_interrupt_flags(&mut self, flags: Flags) {
        for (bank, wanted) in self.switchable_banks().iter().zip(flags.0.to_le_bytes()) {
            if bank.enable_bits != 0 {
                let switches = Field::whole(bank.enable_register);
                let others = self.read_byte(switches) & !bank.enable_bits;
                self.write(switches, (others | (wanted ^ bank.enable_inversion) & bank.enable_bits).into());
            }
        }
    }

    fn switchable_banks(&mut self) -> &'static [Bank] {
        let banks = self.state.chip().flags.banks;
        self.fail_if(banks.iter().all(|bank| bank.enable_bits == 0), Error::Unsupported);
        banks
    }
}

/// Declares a chip's `flag` module and its `FLAGS`, from its banks and documented lines of `NAME = FIELD;`, with
/// `=> Events::X` or `=> Faults::X`, or several of them, before the semicolon. The banks' order is part of the ABI.
macro_rules! flags {
    ($(#[doc = $doc:literal])+ $prefix:literal, $banks:expr;
        $($(#[doc = $item_doc:literal])+ $name:ident = $field:ident $(=> $($signal:path),+)?;)*) => {
        const BANKS: &[$crate::charger::flags::Bank] = &$banks;

        pub(super) const FLAGS: $crate::charger::flags::FlagMap = $crate::charger::flags::FlagMap {
            banks: &BANK_TABLE,
            signals: &SIGNAL_TABLE,
        };

        const SIGNALS: &[(u8, $crate::charger::events::Signal)] =
            &[$($($(($crate::charger::flags::position(BANKS, $field), $signal.signal()),)+)?)*];

        // Statics have sections of their own, which the linker drops with their chip.
        static BANK_TABLE: [$crate::charger::flags::Bank; BANKS.len()] = $banks;
        static SIGNAL_TABLE: [(u8, $crate::charger::events::Signal); SIGNALS.len()] = *SIGNALS.first_chunk().unwrap();

        $(#[doc = $doc])+
        pub mod flag {
            $($(#[doc = $item_doc])+ pub const $name: $crate::charger::Flags =
                $crate::charger::Flags::from_bits(1 << $crate::charger::flags::position(super::BANKS, super::$field));)*
        }

        #[cfg(feature = "describe")]
        pub(super) struct FlagNames;

        $crate::constants::description! {
            FlagNames, $prefix, Flag, [$($doc)+], $([$($item_doc)+] $name = flag::$name.bits() as i64,)*
        }
    };
}
pub(crate) use flags;

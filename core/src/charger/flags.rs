//! A chip's own interrupt flags: reading, clearing and enabling them, and the events that they stand for.

use super::device::Device;
use super::events::{Occurred, Signal};
use super::field::Field;
use super::Events;
use crate::constants::bit_set;
use crate::{Error, Result};

bit_set! {
    /// A set of one chip's interrupt flags. Its module names them under `flag`.
    Flags(u64)
}

/// A byte for each bank of flags.
pub(crate) type FlagBytes = [u8; 8];

/// A register of flags.
#[derive(Clone, Copy)]
pub(crate) struct Bank {
    pub register: u8,
    /// The bits that are flags.
    pub bits: u8,
    /// Its place among the chip's banks.
    place: u8,
    /// Whether writing 1 clears a flag. Otherwise the read does.
    write_to_clear: bool,
    enable_register: u8,
    /// The flags whose interrupt is switched by the same bit of `enable_register`.
    enable_bits: u8,
    /// All ones if a set bit masks the interrupt, or zero if it enables it.
    enable_inversion: u8,
}

impl Bank {
    /// The register that holds `flag`, in which `bits` clear when read.
    pub const fn cleared_by_read(flag: Field, bits: u8) -> Self {
        Self {
            register: flag.register,
            bits,
            place: 0,
            write_to_clear: false,
            enable_register: 0,
            enable_bits: 0,
            enable_inversion: 0,
        }
    }

    /// The register that holds `flag`, in which `bits` clear when 1 is written. Its other bits are written as read.
    pub const fn cleared_by_write(flag: Field, bits: u8) -> Self {
        Self { write_to_clear: true, ..Self::cleared_by_read(flag, bits) }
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

/// A chip's flags.
pub(crate) struct FlagMap {
    /// At most eight.
    pub banks: &'static [Bank],
    /// The position of a flag in [`Flags`], and what it stands for. Any other flag is [`Events::OTHER`].
    pub signals: &'static [(u8, Signal)],
    /// The lowest and the highest of the banks' registers.
    pub span: (u8, u8),
}

impl FlagMap {
    /// A quick test of consecutive registers, which is false only if they hold no flag.
    #[inline(always)]
    pub fn may_lie_in(&self, first: u8, len: u8) -> bool {
        first <= self.span.1 && u32::from(first) + u32::from(len) > self.span.0.into()
    }

    /// Keeps any flags among these consecutive registers. Gives a bit for each bank among them that needs no clearing.
    pub fn keep(&self, kept: &mut FlagBytes, first: u8, bytes: &[u8]) -> u32 {
        let mut collected = 0;
        for bank in self.banks {
            if let Some(byte) = bytes.get(usize::from(bank.register).wrapping_sub(first.into())) {
                let (place, flags) = (usize::from(bank.place & 7), byte & bank.bits);
                if let Some(kept) = kept.get_mut(place) {
                    *kept |= flags;
                }
                collected |= u32::from(flags == 0 || !bank.write_to_clear) << place;
            }
        }
        collected
    }

    pub fn meaning(&self, flags: &FlagBytes) -> Occurred {
        let (mut occurred, mut unnamed) = (Occurred::NOTHING, *flags);
        for &(position, signal) in self.signals {
            let (bank, bit) = (usize::from(position >> 3 & 7), 1 << (position & 7));
            if let (Some(true), Some(byte)) = (flags.get(bank).map(|byte| byte & bit != 0), unnamed.get_mut(bank)) {
                *byte &= !bit;
                occurred.add(signal.occurred());
            }
        }
        occurred.events |= Events::OTHER.when(u64::from_ne_bytes(unnamed) != 0);
        occurred
    }

    /// The flags that raise any of these events.
    pub fn raising(&self, events: Events) -> Flags {
        let raises = |bit: &u64| self.meaning(&bit.to_le_bytes()).events.intersects(events);
        let bits = core::iter::successors(Some(1u64), |bit| bit.checked_add(*bit));
        Flags(bits.filter(raises).fold(0, |flags, bit| flags | bit))
    }
}

/// The banks, each knowing its place. It runs at compile time, where an index out of bounds fails the build.
#[allow(clippy::indexing_slicing)]
pub(crate) const fn numbered<const N: usize>(mut banks: [Bank; N]) -> [Bank; N] {
    let mut place = 0;
    while place < N {
        banks[place].place = place as u8;
        place += 1;
    }
    banks
}

pub(crate) const fn span(banks: &[Bank]) -> (u8, u8) {
    let [Bank { register, .. }, rest @ ..] = banks else { return (u8::MAX, 0) };
    let (lowest, highest) = span(rest);
    (if *register < lowest { *register } else { lowest }, if *register > highest { *register } else { highest })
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

impl Device<'_> {
    /// Reads every flag, and clears those that it saw and no others. All reads keep the flags that they pass over.
    pub fn collect_flags(&mut self) -> Result {
        for bank in self.state.chip.flags.banks {
            if self.state.snapshot.collected_banks >> (bank.place & 7) & 1 != 0 {
                continue;
            }
            let [seen] = self.read_array(bank.register)?;
            if bank.write_to_clear && seen & bank.bits != 0 {
                self.write_word(bank.register, 1, seen.into())?;
            }
        }
        Ok(())
    }

    pub(super) fn interrupt_flags(&mut self) -> Result<Flags> {
        let mut enabled = [0; 8];
        for (bank, enabled) in self.switchable_banks()?.iter().zip(&mut enabled) {
            if bank.enable_bits != 0 {
                let [byte] = self.read_array(bank.enable_register)?;
                *enabled = (byte ^ bank.enable_inversion) & bank.enable_bits;
            }
        }
        Ok(Flags(u64::from_le_bytes(enabled)))
    }

    pub(super) fn set_interrupt_flags(&mut self, flags: Flags) -> Result {
        for (bank, wanted) in self.switchable_banks()?.iter().zip(flags.0.to_le_bytes()) {
            if bank.enable_bits != 0 {
                let [byte] = self.read_array(bank.enable_register)?;
                let byte = byte & !bank.enable_bits | (wanted ^ bank.enable_inversion) & bank.enable_bits;
                self.write_word(bank.enable_register, 1, byte.into())?;
            }
        }
        Ok(())
    }

    fn switchable_banks(&self) -> Result<&'static [Bank]> {
        let banks = self.state.chip.flags.banks;
        banks.iter().any(|bank| bank.enable_bits != 0).then_some(banks).ok_or(Error::Unsupported)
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
            span: $crate::charger::flags::span(BANKS),
        };

        const SIGNALS: &[(u8, $crate::charger::events::Signal)] =
            &[$($($(($crate::charger::flags::position(BANKS, $field), $signal.signal()),)+)?)*];

        // Statics have sections of their own, which the linker drops with their chip.
        static BANK_TABLE: [$crate::charger::flags::Bank; BANKS.len()] = $crate::charger::flags::numbered($banks);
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

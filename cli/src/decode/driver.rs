//! Runs a chip's real driver over a dump, so that every conversion is the firmware's own.

use std::collections::BTreeMap;

use cellkeeper_core::charger::{Charger, Key, Range, Status};
use cellkeeper_core::describe::{ChipInfo, RegisterInfo};
use cellkeeper_core::{Bus, Error};

/// A driver may hold a sample back until it has looked at the ADC before.
const TRIES: usize = 3;

/// Why a dump gives no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unknown {
    /// The dump lacks this register.
    Needs(u8),
    /// The value lives in the driver, not in the chip.
    NotInRegisters,
    Refused(Error),
}

/// Answers reads from the dump. Writes change nothing, so an ADC that was off stays off.
struct DumpBus<'a> {
    bytes: &'a BTreeMap<u8, u8>,
    /// What a missing register reads as. With None, the read fails.
    filler: Option<u8>,
    missing: Option<u8>,
    reads: usize,
}

impl<'a> DumpBus<'a> {
    fn new(bytes: &'a BTreeMap<u8, u8>, filler: Option<u8>) -> Self {
        Self { bytes, filler, missing: None, reads: 0 }
    }
}

impl Bus for DumpBus<'_> {
    fn transfer(&mut self, _: u8, tx: &[u8], rx: &mut [u8]) -> Result<(), i32> {
        for (offset, byte) in rx.iter_mut().enumerate() {
            let address = tx.first().ok_or(1)?.wrapping_add(offset as u8);
            self.reads += 1;
            self.missing = (!self.bytes.contains_key(&address)).then_some(address);
            *byte = self.bytes.get(&address).copied().or(self.filler).ok_or(1)?;
        }
        Ok(())
    }

    fn delay_us(&mut self, _: u32) {}
}

/// A chip whose registers hold these bytes.
pub struct Driver {
    pub info: &'static ChipInfo,
    pub bytes: BTreeMap<u8, u8>,
}

impl Driver {
    /// The same chip with each bit whose reset value is known put back to it.
    pub fn at_reset(&self) -> Self {
        let mut bytes = self.bytes.clone();
        for register in self.info.registers {
            let (Some(value), Some(reset)) = (self.register(register), register.reset) else { continue };
            let reset = reset & register.reset_mask | value & !register.reset_mask;
            bytes.extend((register.address..=u8::MAX).zip(reset.to_le_bytes()).take(usize::from(register.bits / 8)));
        }
        Self { info: self.info, bytes }
    }

    pub fn register(&self, register: &RegisterInfo) -> Option<u16> {
        let byte = |offset| self.bytes.get(&register.address.wrapping_add(offset)).copied();
        Some(u16::from_le_bytes([byte(0)?, if register.bits == 16 { byte(1)? } else { 0 }]))
    }

    /// False only if the registers that the dump has rule this chip out.
    pub fn may_be_this_chip(&self) -> bool {
        self.identified(&self.bytes).is_some()
    }

    /// A charger that has passed `init`, with whatever it needs to find in the registers that are missing.
    fn identified<'a>(&self, bytes: &'a BTreeMap<u8, u8>) -> Option<Charger<DumpBus<'a>>> {
        (0..=u8::MAX).find_map(|filler| {
            let mut charger = Charger::new(self.info.chip, DumpBus::new(bytes, Some(filler)));
            charger.init().ok().map(|()| charger)
        })
    }

    /// Each call has a fresh driver, so that none depends on those before it.
    fn ask<T>(&self, call: impl Fn(&mut Charger<DumpBus>) -> Result<T, Error>) -> Result<T, Unknown> {
        let nothing = BTreeMap::new();
        let charger = self.identified(&self.bytes).or_else(|| self.identified(&nothing));
        let mut charger = charger.ok_or(Unknown::Refused(Error::WrongChip))?;
        *charger.bus_mut() = DumpBus::new(&self.bytes, None);
        let mut results = (0..TRIES).map(|_| call(&mut charger));
        let result = results.find(|result| !matches!(result, Err(Error::NotReady))).unwrap_or(Err(Error::NotReady));
        match (result, charger.release()) {
            (_, DumpBus { reads: 0, .. }) => Err(Unknown::NotInRegisters),
            (_, DumpBus { missing: Some(address), .. }) => Err(Unknown::Needs(address)),
            (result, _) => result.map_err(Unknown::Refused),
        }
    }

    pub fn get(&self, property: impl Key) -> Result<i32, Unknown> {
        self.ask(|charger| charger.get(property))
    }

    pub fn status(&self) -> Result<Status, Unknown> {
        self.ask(|charger| charger.status())
    }

    pub fn range(&self, property: impl Key) -> Option<Range> {
        Charger::new(self.info.chip, DumpBus::new(&self.bytes, None)).range(property).ok()
    }
}

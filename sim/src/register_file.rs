//! The contents of a chip's registers, and what reads, writes and resets do to them.

use crate::breach::{BreachKind, BreachLog};
use crate::table::{Access, Field, Register, Resets};

#[derive(Clone)]
pub(crate) struct RegisterFile {
    table: &'static [Register],
    /// A 16-bit register lives whole at its first address.
    values: [u16; 256],
    /// For each address, one more than its register's place in `table`; 0 if undocumented.
    places: [u8; 256],
}

// A `u8` cannot index past 256 entries.
#[allow(clippy::indexing_slicing)]
impl RegisterFile {
    /// It holds no register until [`Self::power_on`].
    #[inline(always)]
    pub fn unpowered(table: &'static [Register]) -> Self {
        Self { table, values: [0; 256], places: [0; 256] }
    }

    /// Gives every register its reset value.
    pub fn power_on(&mut self) {
        for (place, register) in (1..=u8::MAX).zip(self.table) {
            self.poke(register.address, register.reset);
            self.places[usize::from(register.address)] = place;
            if register.bits == 16 {
                self.places[usize::from(register.address.wrapping_add(1))] = place;
            }
        }
    }

    /// The register that covers an address.
    pub fn register_at(&self, address: u8) -> Option<&'static Register> {
        self.table.get(usize::from(self.places[usize::from(address)]).checked_sub(1)?)
    }

    pub fn peek(&self, address: u8) -> u16 {
        self.values[usize::from(address)]
    }

    pub fn poke(&mut self, address: u8, value: u16) {
        self.values[usize::from(address)] = value;
    }
}

impl RegisterFile {
    /// A field's code, as the type that physical quantities have.
    pub fn get(&self, field: Field) -> i32 {
        i32::from(field.code_in(self.peek(field.address)))
    }

    pub fn is_set(&self, field: Field) -> bool {
        self.get(field) != 0
    }

    /// Stores the low bits of `code`, so a negative code lands in two's complement. Takes a `bool` too.
    pub fn set(&mut self, field: Field, code: impl Into<i32>) {
        let bits = ((code.into() as u16) << field.lsb) & field.mask();
        self.poke(field.address, self.peek(field.address) & !field.mask() | bits);
    }

    /// Stores a code and tells whether it differs from the last.
    pub fn change(&mut self, field: Field, code: impl Into<i32>) -> bool {
        let before = self.peek(field.address);
        self.set(field, code);
        before != self.peek(field.address)
    }

    /// Clears a field and tells whether it was set: how a chip consumes a self-clearing command.
    pub fn take(&mut self, field: Field) -> bool {
        self.change(field, 0)
    }

    /// The entry of `values` that a field's code selects; the last entry serves all higher codes.
    pub fn select<T: Copy + Default>(&self, field: Field, values: &[T]) -> T {
        values.get(self.get(field) as usize).or(values.last()).copied().unwrap_or_default()
    }

    /// Returns every field of the given classes to its reset value.
    pub fn reset(&mut self, classes: Resets) {
        for register in self.table {
            for field in register.fields.iter().filter(|field| field.resets.intersects(classes)) {
                self.set(*field, field.code_in(register.reset));
            }
        }
    }

    /// A bus read of one byte of `register`.
    pub fn read(&mut self, register: &Register, address: u8) -> u8 {
        let shift = if address == register.address { 0 } else { 8 };
        let value = self.peek(register.address);
        let flags = register.fields.iter().filter(|field| field.access == Access::ClearOnRead);
        let cleared = flags.fold(0, |mask, field| mask | field.mask()) & (0xFF << shift);
        self.poke(register.address, value & !cleared);
        (value >> shift) as u8
    }

    /// A bus write of a whole register. A forbidden code is stored: what follows is the chip's to decide.
    pub fn write(&mut self, register: &Register, written: u16, log: &mut BreachLog) {
        let old = self.peek(register.address);
        let mut value = old;
        let mut writable = false;
        for field in register.fields {
            match field.access {
                Access::Ro | Access::ClearOnRead => continue,
                Access::WriteOneToClear => value &= !(written & field.mask()),
                Access::Rw | Access::SelfClearing => {
                    let code = field.code_in(written);
                    if code != field.code_in(old) && !(field.min_code..=field.max_code).contains(&code) {
                        log.record(BreachKind::ForbiddenCode, register.address);
                    }
                    value = value & !field.mask() | written & field.mask();
                }
            }
            writable = true;
        }
        if !writable {
            log.record(BreachKind::ReadOnlyWrite, register.address);
        } else if (written ^ old) & register.reserved_mask() != 0 {
            log.record(BreachKind::ReservedBitChanged, register.address);
        }
        self.poke(register.address, value);
    }
}

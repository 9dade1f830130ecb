//! Registers and fields by name, for host tools.

use super::field::{Access, Field};

/// A register.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct RegisterInfo {
    /// Its name.
    pub name: &'static str,
    /// Its address. A 16-bit register has its low byte here and its high byte at the next address.
    pub address: u8,
    /// 8 or 16.
    pub bits: u8,
    /// Its value after power-on, unless that is unknown or varies.
    pub reset: Option<u16>,
    /// The bits of `reset` that are known. A chip may have any value in the others.
    pub reset_mask: u16,
    /// Its documented fields.
    pub fields: &'static [FieldInfo],
}

/// A group of bits in a register.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct FieldInfo {
    /// Its name in the datasheet.
    pub name: &'static str,
    pub(crate) field: Field,
}

impl FieldInfo {
    /// Its bits.
    pub fn mask(&self) -> u16 {
        self.field.mask() as u16
    }

    /// Its code within a value of its register.
    pub fn code_in(&self, register_value: u16) -> u16 {
        self.field.code_in(register_value.into()) as u16
    }

    /// Whether it holds a setting, as opposed to a status, a flag or a command.
    pub fn is_setting(&self) -> bool {
        matches!(self.field.access, Access::Rw | Access::Live)
    }
}

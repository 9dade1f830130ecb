//! Where a group of bits lives.
//!
//! Most fields are constants, for which the inlined methods come to one instruction. That saves over 100 B a chip.

/// What the bus can do to a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// A setting.
    Rw,
    /// A setting that cannot be read back: the chip changes it, shows something else, or may leave the bus.
    Live,
    /// Read only, or cleared by the read.
    Ro,
    /// Writing 1 starts an action, and the chip clears the field.
    Command,
    /// A flag that writing 1 clears.
    W1c,
}

/// A group of bits in an 8-bit register or, if it reaches past bit 7, in a little-endian 16-bit one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    pub register: u8,
    pub lsb: u8,
    pub width: u8,
    pub access: Access,
}

impl Field {
    pub const fn new(register: u8, msb: u8, lsb: u8, access: Access) -> Self {
        Self { register, lsb, width: msb - lsb + 1, access }
    }

    /// A whole 8-bit register.
    pub const fn whole(register: u8) -> Self {
        Self::new(register, 7, 0, Access::Rw)
    }

    /// This field's register and the next, as one field.
    pub const fn with_next_register(self) -> Self {
        Self::new(self.register, 15, 0, self.access)
    }

    /// The same bits for a property that cannot be set.
    pub const fn read_only(self) -> Self {
        Self { access: Access::Ro, ..self }
    }

    /// This field, a lower one of the same register and all bits between, as one field.
    pub const fn down_to(self, lower: Self) -> Self {
        Self { lsb: lower.lsb, width: self.width + self.lsb - lower.lsb, ..self }
    }

    /// One of its bits, counted from its lowest.
    pub const fn bit(self, index: u8) -> Self {
        Self { lsb: self.lsb.wrapping_add(index), width: 1, ..self }
    }

    /// The bytes in its register.
    pub const fn register_len(self) -> usize {
        if self.lsb as u32 + self.width as u32 > 8 {
            2
        } else {
            1
        }
    }

    pub const fn is_writable(self) -> bool {
        !matches!(self.access, Access::Ro)
    }

    /// Its bits within the register.
    #[inline(always)]
    pub const fn mask(self) -> u32 {
        (!u32::MAX.wrapping_shl(self.width as u32)).wrapping_shl(self.lsb as u32)
    }

    /// Its code within a value of the register.
    #[inline(always)]
    pub const fn code_in(self, register_value: u32) -> u32 {
        (register_value & self.mask()).wrapping_shr(self.lsb as u32)
    }

    /// Whether any of its bits is set in a value of its 8-bit register.
    #[inline(always)]
    pub const fn is_set(self, register_value: u8) -> bool {
        register_value as u32 & self.mask() != 0
    }

    /// What its code stands for in a table of eight, given a value of the register. The field has three bits.
    pub const fn select<T: Copy>(self, register_value: u32, table: &[T; 8]) -> T {
        #[allow(clippy::indexing_slicing)]
        table[self.code_in(register_value) as usize % 8]
    }

    /// A code of this field, read as two's complement.
    pub const fn signed(self, code: u32) -> i32 {
        let spare = 32u32.wrapping_sub(self.width as u32);
        (code.wrapping_shl(spare) as i32).wrapping_shr(spare)
    }
}

/// The values of up to four consecutive 8-bit registers.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub first: u8,
    /// Little-endian.
    pub word: u32,
}

impl Run {
    /// The value of a field's register.
    #[inline(always)]
    pub const fn byte(self, field: Field) -> u32 {
        self.word.wrapping_shr(8 * field.register.wrapping_sub(self.first) as u32) & 0xFF
    }

    #[inline(always)]
    pub const fn code(self, field: Field) -> u32 {
        field.code_in(self.byte(field))
    }

    #[inline(always)]
    pub const fn is_set(self, field: Field) -> bool {
        self.code(field) != 0
    }
}

//! The declarative description of a chip's registers.

/// What the bus can do to a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// Read and write.
    Rw,
    /// Read only; a write leaves it alone.
    Ro,
    /// Read only, and cleared by the read.
    ClearOnRead,
    /// Cleared by writing 1.
    WriteOneToClear,
    /// A command: the host writes it, and the chip clears it when it has acted.
    SelfClearing,
}

/// The events, besides power-on, that return a field to its reset value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resets(u8);

impl Resets {
    /// The chip's register-reset command.
    pub const SOFT: Self = Self(1);
    /// Expiry of the watchdog.
    pub const WATCHDOG: Self = Self(1 << 1);
    /// The system is switched off.
    pub const OFF: Self = Self(1 << 2);
    /// The chip enters or leaves sleep or standby.
    pub const SLEEP: Self = Self(1 << 3);
    /// The input is removed.
    pub const UNPLUG: Self = Self(1 << 4);

    pub(crate) const NONE: Self = Self(0);

    /// The union of two sets.
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the two sets share an event.
    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// A documented group of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The datasheet's name.
    pub name: &'static str,
    /// The address of its register.
    pub address: u8,
    /// The highest bit.
    pub msb: u8,
    /// The lowest bit.
    pub lsb: u8,
    /// What the bus can do to it.
    pub access: Access,
    /// What resets it.
    pub resets: Resets,
    /// The lowest code that the host may write.
    pub min_code: u16,
    /// The highest code that the host may write.
    pub max_code: u16,
}

impl Field {
    /// The field's bits within its register.
    pub const fn mask(&self) -> u16 {
        (0xFFFF >> (15 - self.msb)) & (0xFFFF << self.lsb)
    }

    /// The field's code within a value of its register.
    pub const fn code_in(&self, register_value: u16) -> u16 {
        (register_value & self.mask()) >> self.lsb
    }
}

/// A documented register. Bits outside its fields are reserved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// The datasheet's name.
    pub name: &'static str,
    /// Its address. A 16-bit register has its low byte here and its high byte at the next address.
    pub address: u8,
    /// The width: 8 or 16.
    pub bits: u8,
    /// The value after power-on, reserved bits included.
    pub reset: u16,
    /// Its documented fields.
    pub fields: &'static [Field],
}

impl Register {
    /// The bits that belong to no documented field.
    pub fn reserved_mask(&self) -> u16 {
        let all = if self.bits == 16 { 0xFFFF } else { 0xFF };
        self.fields.iter().fold(all, |mask, field| mask & !field.mask())
    }
}

/// Declares `REGISTERS`, and a constant for each field.
///
/// ```text
/// registers! {
///     0x02 "Charge_Current_Limit" 16 = 0x0640 {
///         ICHG [11:4] Rw (SOFT WATCHDOG) valid 4..=250;
///         HOT_EN as "EN_NTC" [0] Rw;     // `as` gives a datasheet name that is repeated or is no identifier
///     }
/// }
/// ```
macro_rules! registers {
    ($($address:literal $name:literal $bits:literal = $reset:literal {
        $($field:ident $(as $label:literal)? [$msb:literal $(: $lsb:literal)?] $access:ident
            $(($($class:ident)*))? $(valid $min:literal ..= $max:literal)?;)*
    })*) => {
        $($(
            #[allow(non_upper_case_globals)]
            pub(super) const $field: $crate::table::Field = $crate::table::Field {
                name: [$($label,)? stringify!($field)][0],
                address: $address,
                msb: $msb,
                lsb: [$($lsb,)? $msb][0],
                access: $crate::table::Access::$access,
                resets: $crate::table::Resets::NONE $($(.and($crate::table::Resets::$class))*)?,
                min_code: [$($min,)? 0][0],
                max_code: [$($max,)? 0xFFFF >> (15 - ($msb - [$($lsb,)? $msb][0]))][0],
            };
        )*)*
        pub(super) const REGISTERS: &[$crate::table::Register] = &[$(
            $crate::table::Register {
                name: $name, address: $address, bits: $bits, reset: $reset, fields: &[$($field),*],
            }
        ),*];
    };
}
pub(crate) use registers;

//! Where a group of bits lives, and the macro that declares a chip's register map.

use super::snapshot::{slot, Block, LEN, NO_SLOT};

/// What the bus can do to a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// A setting.
    Rw,
    /// Read only, or cleared by the read.
    Ro,
    /// Writing 1 starts an action, and the chip clears the field.
    Command,
    /// A flag that writing 1 clears.
    W1c,
}

/// How registers are counted. The value is where a [`Field`] holds that number.
#[derive(Clone, Copy)]
pub(crate) enum Numbering {
    Address = 0,
    Slot = 8,
}

/// A group of bits in an 8-bit register, or in a little-endian 16-bit one.
///
/// It is packed into a word, so that it travels in a CPU register and a table entry stays small.
///
/// | Bits | Hold |
/// |---|---|
/// | 7:0 | the register's address |
/// | 13:8 | its place in a poll's snapshot |
/// | 15:14 | one less than its length in bytes |
/// | 19:16 | the lowest bit |
/// | 23:20 | 16 less the width |
/// | 31:24 | the bits to [write as zero](Self::write_as_zero), or all ones if the field cannot be set |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field(u32);

/// Construction, most of which happens at compile time.
impl Field {
    /// For a chip that has no such field. It never reaches the bus.
    pub const ABSENT: Self = Self::whole(0).read_only();

    pub const fn new(register: u8, msb: u8, lsb: u8, access: Access, write_as_zero: u8) -> Self {
        let write_as_zero = if matches!(access, Access::Ro) { u8::MAX } else { write_as_zero };
        Self(u32::from_le_bytes([register, NO_SLOT, (15 - (msb - lsb)) << 4 | lsb, write_as_zero]))
    }

    /// A whole 8-bit register that no snapshot holds.
    pub const fn whole(register: u8) -> Self {
        Self::new(register, 7, 0, Access::Rw, 0)
    }

    /// The same bits in a register, or a run of registers, of one to four bytes. A poll reads `blocks`.
    pub const fn spanning(self, len: u8, blocks: &[Block]) -> Self {
        Self(self.0 & !0xFF00 | (len as u32 - 1) << 14 | (slot(blocks, self.register(), len) as u32) << 8)
    }

    /// The same bits in the first register of a run.
    pub const fn alone(self) -> Self {
        Self(self.0 & !(3 << 14))
    }

    pub const fn writing_as_zero(self, bits: u8) -> Self {
        Self(self.0 << 8 >> 8 | (bits as u32) << 24)
    }

    /// The same bits for a property that cannot be set.
    pub const fn read_only(self) -> Self {
        self.writing_as_zero(u8::MAX)
    }

    /// This field, a lower one of the same register and all bits between, as one field.
    pub const fn down_to(self, lower: Self) -> Self {
        Self(self.0 - (self.lsb() - lower.lsb()) as u32 * (0x11 << 16))
    }

    /// One of its bits, counted from its lowest.
    pub const fn bit(self, index: u8) -> Self {
        Self(self.0.wrapping_add((index as u32) << 16) | 15 << 20)
    }
}

impl Field {
    pub const fn register(self) -> u8 {
        self.0 as u8
    }

    pub const fn slot(self) -> usize {
        (self.0 >> 8) as usize & NO_SLOT as usize
    }

    /// The address or the slot of an 8-bit register.
    pub const fn number(self, numbering: Numbering) -> u8 {
        (self.0 >> numbering as u32) as u8
    }

    pub const fn is_polled(self) -> bool {
        self.slot() < LEN as usize
    }

    pub const fn register_len(self) -> usize {
        1 + (self.0 >> 14 & 3) as usize
    }

    pub const fn lsb(self) -> u8 {
        (self.0 >> 16 & 15) as u8
    }

    pub const fn width(self) -> u32 {
        16 - (self.0 >> 20 & 15)
    }

    /// The register's commands and write-1-to-clear flags. Writing them back as read would fire or clear them.
    pub const fn write_as_zero(self) -> u8 {
        (self.0 >> 24) as u8
    }

    pub const fn is_writable(self) -> bool {
        self.write_as_zero() != u8::MAX
    }

    /// Its bits within the register.
    #[inline(always)]
    pub const fn mask(self) -> u32 {
        0xFFFF >> (16 - self.width()) << self.lsb()
    }

    /// Its code within a value of the register.
    #[inline(always)]
    pub const fn code_in(self, register_value: u32) -> u32 {
        register_value >> self.lsb() & 0xFFFF >> (16 - self.width())
    }

    /// Its code within a word of consecutive 8-bit registers that starts with the register of `first`.
    #[inline(always)]
    pub const fn code_in_word(self, first: Self, word: u32) -> u32 {
        self.code_in(word >> (8 * (self.register() - first.register())))
    }

    /// Whether any of its bits is set in a value of its 8-bit register.
    #[inline(always)]
    pub const fn is_set(self, register_value: u8) -> bool {
        register_value as u32 & self.mask() != 0
    }

    /// A code of this field, read as two's complement.
    pub const fn signed(self, code: u32) -> i32 {
        let spare = 32u32.wrapping_sub(self.width());
        (code.wrapping_shl(spare) as i32).wrapping_shr(spare)
    }
}

/// Declares a [`Field`] constant for each documented field. Names and reset values go only into `REGISTERS`, which
/// firmware builds leave out.
///
/// ```text
/// registers! {
///     polled [(0x02, 6), (0x16, 1)];
///     0x02 "Charge_Current_Limit" 16 = 0x0640 { ICHG [11:4] Rw; }
///     0x16 "Control" 8 { WD_RST [2] Command; HOT_EN as "EN_NTC" [0] Rw; }
/// }
/// ```
///
/// `polled` lists the blocks that a supervisor's poll fetches, in order. On a chip with burst reads, `span` makes a
/// field that reads a run of registers.
/// A reset value that is unknown or varies is left out. Where only some bits of it are known, `& 0x3F` after it
/// gives those. `as` gives a datasheet name that repeats or is no identifier.
macro_rules! registers {
    (polled $blocks:expr;
        $($address:literal $name:literal $bits:literal $(= $reset:literal $(& $known:literal)?)? { $($body:tt)* })*) => {
        const BLOCKS: &[$crate::charger::snapshot::Block] = &$blocks;
        // A static has a section of its own, which the linker drops with its chip.
        pub(super) static POLLED: [$crate::charger::snapshot::Block; BLOCKS.len()] = $blocks;

        pub(super) const fn span(first: $crate::charger::field::Field, len: u8) -> $crate::charger::field::Field {
            first.spanning(len, BLOCKS)
        }

        $($crate::charger::field::registers!(@fields $address $bits { $($body)* } $($body)*);)*

        #[cfg(feature = "describe")]
        pub(super) const REGISTERS: &[$crate::describe::RegisterInfo] = &[$($crate::describe::RegisterInfo {
            name: $name,
            address: $address,
            bits: $bits,
            reset: [$(Some($reset),)? None][0],
            reset_mask: [$($($known,)?)? u16::MAX][0],
            fields: $crate::charger::field::registers!(@describe $($body)*),
        }),*];
    };
    (@fields $address:literal $bits:literal $body:tt
        $($field:ident $(as $label:literal)? [$msb:literal $(: $lsb:literal)?] $access:ident;)*) => {$(
        // Some fields are reached through a whole register, and are listed for the host tools alone.
        #[allow(dead_code)]
        pub(super) const $field: $crate::charger::field::Field = span(
            $crate::charger::field::Field::new(
                $address,
                $msb,
                [$($lsb,)? $msb][0],
                $crate::charger::field::Access::$access,
                $crate::charger::field::registers!(@write_as_zero $body),
            ),
            $bits / 8,
        );
    )*};
    (@write_as_zero { $($field:ident $(as $label:literal)? [$msb:literal $(: $lsb:literal)?] $access:ident;)* }) => {
        $crate::charger::field::write_as_zero(&[$(($msb, [$($lsb,)? $msb][0], $crate::charger::field::Access::$access)),*])
    };
    (@describe $($field:ident $(as $label:literal)? [$msb:literal $(: $lsb:literal)?] $access:ident;)*) => {
        &[$($crate::describe::FieldInfo {
            name: [$($label,)? stringify!($field)][0],
            field: $field,
            access: $crate::charger::field::Access::$access,
        }),*]
    };
}
pub(crate) use registers;

/// The bits of those fields, given by highest bit, lowest bit and access, that must not be written back as read.
pub(crate) const fn write_as_zero(fields: &[(u8, u8, Access)]) -> u8 {
    match fields {
        [] => 0,
        [(msb, lsb, access @ (Access::Command | Access::W1c)), rest @ ..] => {
            Field::new(0, *msb, *lsb, *access, 0).mask() as u8 | write_as_zero(rest)
        }
        [_, rest @ ..] => write_as_zero(rest),
    }
}

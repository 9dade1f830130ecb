//! A chip's register map, and what a write must know of it.

use super::field::{Access, Field};

/// A register that holds more than plain settings.
#[derive(Clone, Copy)]
pub(crate) struct Mixed {
    pub register: u8,
    /// Its commands and write-1-to-clear flags. Writing them back as read would fire or clear them.
    pub write_as_zero: u8,
    /// The bits that need not read back as written.
    pub unverified: u8,
}

impl Mixed {
    pub const PLAIN: Self = Self { register: 0, write_as_zero: 0, unverified: 0 };

    /// What the fields of a register come to, unless all are plain settings or none can be written.
    const fn of(mut fields: &[Field]) -> Option<Self> {
        let (mut mixed, mut is_writable) = (Self::PLAIN, false);
        while let [field, rest @ ..] = fields {
            mixed.register = field.register;
            if matches!(field.access, Access::Command | Access::W1c) {
                mixed.write_as_zero |= field.mask() as u8;
            }
            if !matches!(field.access, Access::Rw) {
                mixed.unverified |= field.mask() as u8;
            }
            (is_writable, fields) = (is_writable || field.is_writable(), rest);
        }
        if is_writable && mixed.unverified != 0 {
            Some(mixed)
        } else {
            None
        }
    }
}

/// The first `N` mixed registers of a map, and how many there are. It runs at compile time.
#[allow(clippy::indexing_slicing)]
pub(crate) const fn mixed<const N: usize>(mut registers: &[&[Field]]) -> ([Mixed; N], usize) {
    let (mut found, mut count) = ([Mixed::PLAIN; N], 0);
    while let [fields, rest @ ..] = registers {
        if let Some(mixed) = Mixed::of(fields) {
            if count < N {
                found[count] = mixed;
            }
            count += 1;
        }
        registers = rest;
    }
    (found, count)
}

/// Declares a [`Field`] constant for each documented field, and `MIXED`. Names and reset values go only into
/// `REGISTERS`, which firmware builds leave out.
///
/// ```text
/// registers! {
///     0x02 "Charge_Current_Limit" 16 = 0x0640 { ICHG [11:4] Rw; }
///     0x16 "Control" 8 { WD_RST [2] Command; HOT_EN as "EN_NTC" [0] Rw; }
/// }
/// ```
///
/// A reset value that is unknown or varies is left out. Where only some bits of it are known, `& 0x3F` after it
/// gives those. `as` gives a datasheet name that repeats or is no identifier.
macro_rules! registers {
    ($($address:literal $name:literal $bits:literal $(= $reset:literal $(& $known:literal)?)? {
        $($field:ident $(as $label:literal)? [$msb:literal $(: $lsb:literal)?] $access:ident;)*
    })*) => {
        use $crate::charger::bits::{field, map};

        $($(
            pub(super) const $field: field::Field =
                field::Field::new($address, $msb, [$($lsb,)? $msb][0], field::Access::$access);
            const _: () = assert!($field.register_len() == $bits / 8);
        )*)*

        const MAP: &[&[field::Field]] = &[$(&[$($field),*]),*];
        pub(super) static MIXED: [map::Mixed; map::mixed::<0>(MAP).1] = map::mixed(MAP).0;

        #[cfg(feature = "describe")]
        pub(super) const REGISTERS: &[$crate::charger::bits::info::RegisterInfo] =
            &[$($crate::charger::bits::info::RegisterInfo {
                name: $name,
                address: $address,
                bits: $bits,
                reset: [$(Some($reset),)? None][0],
                reset_mask: [$($($known,)?)? u16::MAX][0],
                fields: &[$($crate::charger::bits::info::FieldInfo {
                    name: [$($label,)? stringify!($field)][0],
                    field: $field,
                }),*],
            }),*];
    };
}
pub(crate) use registers;

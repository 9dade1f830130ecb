//! Macros that state a set of constants once, for Rust, the C headers and the host tools.
//!
//! The string after the type's name is the prefix of the C constants, between `CK_` and the constant's own name.

#[cfg(feature = "describe")]
mod info;
#[cfg(feature = "describe")]
pub use info::{Constant, ConstantSet, Kind};

/// An enum of `int32_t` values.
macro_rules! values {
    ($($enums:tt)*) => {
        $crate::constants::values_as! { i32; $($enums)* }
    };
}
pub(crate) use values;

/// Like `values!`, held in Rust as the given integer.
macro_rules! values_as {
    ($repr:ident; $($(#[doc = $doc:literal])+ pub enum $type:ident: $prefix:literal {
        $($(#[doc = $item_doc:literal])+ $name:ident = $value:literal,)*
    })*) => {$(
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        #[repr($repr)]
        pub enum $type {
            $($(#[doc = $item_doc])+ $name = $value,)*
        }

        impl From<$type> for i32 {
            fn from(value: $type) -> i32 {
                value as i32
            }
        }

        impl TryFrom<i32> for $type {
            type Error = $crate::Error;

            fn try_from(value: i32) -> $crate::Result<Self> {
                match value {
                    $($value => Ok($type::$name),)*
                    _ => Err($crate::Error::Range),
                }
            }
        }

        $crate::constants::description! {
            $type, $prefix, Value, [$($doc)+], $([$($item_doc)+] $name = $value,)*
        }
    )*};
}
pub(crate) use values_as;

/// Like `values_as!`, with a text after each value.
macro_rules! named {
    ($repr:ident; $($(#[doc = $doc:literal])+ pub enum $type:ident: $prefix:literal {
        $($(#[doc = $item_doc:literal])+ $name:ident = $value:literal: $text:expr,)*
    })*) => {$(
        $crate::constants::values_as! {
            $repr; $(#[doc = $doc])+ pub enum $type: $prefix { $($(#[doc = $item_doc])+ $name = $value,)* }
        }

        impl $type {
            /// A few words for a log.
            pub const fn text(self) -> &'static core::ffi::CStr {
                match self {
                    $(Self::$name => $text,)*
                }
            }
        }

        impl core::fmt::Display for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(self.text().to_str().unwrap_or_default())
            }
        }
    )*};
}
pub(crate) use named;

/// A set of bits in a `uint32_t`, each given by its position.
macro_rules! bits {
    ($($(#[doc = $doc:literal])+ pub struct $type:ident: $prefix:literal {
        $($(#[doc = $item_doc:literal])+ $name:ident = $bit:literal,)*
    })*) => {$(
        $crate::constants::bit_set! { $(#[doc = $doc])+ $type(u32) }

        impl $type {
            $($(#[doc = $item_doc])+ pub const $name: Self = Self(1 << $bit);)*
        }

        $crate::constants::description! {
            $type, $prefix, Bit, [$($doc)+], $([$($item_doc)+] $name = 1 << $bit,)*
        }
    )*};
}
pub(crate) use bits;

/// A newtype with the operations of a set.
macro_rules! bit_set {
    ($(#[doc = $doc:literal])+ $type:ident($word:ty)) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $type($word);

        impl $type {
            /// The empty set.
            pub const NONE: Self = Self(0);

            /// The set with these bits, as C has them.
            pub const fn from_bits(bits: $word) -> Self {
                Self(bits)
            }

            /// The bits, as C has them.
            pub const fn bits(self) -> $word {
                self.0
            }

            /// The members of either set.
            pub const fn union(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }

            /// This set less the members of `other`.
            pub const fn without(self, other: Self) -> Self {
                Self(self.0 & !other.0)
            }

            /// This set if the condition holds, or else the empty one.
            pub const fn when(self, condition: bool) -> Self {
                Self(if condition { self.0 } else { 0 })
            }

            /// Whether every member of `other` is in this set.
            pub const fn contains(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            /// Whether any member of `other` is in this set.
            pub const fn intersects(self, other: Self) -> bool {
                self.0 & other.0 != 0
            }

            /// Whether the set has no member.
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }
        }

        impl core::ops::BitOr for $type {
            type Output = Self;

            fn bitor(self, other: Self) -> Self {
                self.union(other)
            }
        }

        impl core::ops::BitOrAssign for $type {
            fn bitor_assign(&mut self, other: Self) {
                self.0 |= other.0;
            }
        }

        impl core::ops::BitAnd for $type {
            type Output = Self;

            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }
    };
}
pub(crate) use bit_set;

macro_rules! description {
    ($type:ident, $prefix:literal, $kind:ident, [$($doc:literal)+], $([$($item_doc:literal)+] $name:ident = $value:expr,)*) => {
        #[cfg(feature = "describe")]
        impl $type {
            /// The names and meanings of these constants.
            pub const DESCRIPTION: $crate::constants::ConstantSet = $crate::constants::ConstantSet {
                prefix: $prefix,
                doc: concat!($($doc, "\n"),+),
                kind: $crate::constants::Kind::$kind,
                constants: &[$($crate::constants::Constant {
                    name: stringify!($name),
                    doc: concat!($($item_doc, "\n"),+),
                    value: $value,
                },)*],
            };
        }
    };
}
pub(crate) use description;

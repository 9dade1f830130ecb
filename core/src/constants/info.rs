//! Constants by name, for host tools.

/// What the constants of a set are in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Values of an `int32_t`.
    Value,
    /// Properties, which are `uint32_t`.
    Property,
    /// Bits of a `uint32_t`.
    Bit,
    /// A chip's flags, which are bits of a `uint64_t`.
    Flag,
}

/// Constants that belong together.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ConstantSet {
    /// What stands between `CK_` and each name in C. It may be empty.
    pub prefix: &'static str,
    /// What the set is for.
    pub doc: &'static str,
    /// The type of its members.
    pub kind: Kind,
    /// Its members.
    pub constants: &'static [Constant],
}

/// A named number.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Constant {
    /// Its name in Rust.
    pub name: &'static str,
    /// Its meaning.
    pub doc: &'static str,
    /// Its value.
    pub value: i64,
}

//! A short stand-in for values that there is no room to keep, to tell later whether they have changed.

/// Any change of a single value changes the result. The rotation lets high bits spread too.
pub(crate) fn digest<T: Copy + Into<i32>>(values: &[T]) -> u32 {
    values.iter().fold(0, |digest, &value| (digest ^ value.into() as u32).wrapping_mul(0x9E37_79B1).rotate_left(15))
}

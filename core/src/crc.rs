//! The checksum of saved state.

/// Feeds four bytes to a CRC-32 (IEEE 802.3).
#[inline(never)]
pub(crate) fn feed(crc: u32, word: u32) -> u32 {
    (0..32).fold(crc ^ word, |crc, _| crc >> 1 ^ if crc & 1 == 0 { 0 } else { 0xedb8_8320 })
}

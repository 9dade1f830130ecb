//! Rows of bytes, as `i2cdump` and Zephyr's shell print them.

use super::{hex_byte, hex_digits, not_a_byte};

pub const ROW_BYTES: usize = 16;
/// This many spaces part `i2cdump`'s bytes from their text.
const GAP: &str = "   ";

/// The place of a row's first cell, and its cells. None is a read that failed.
type Row = Result<(usize, Vec<Option<u8>>), String>;

/// `00000010: 40 06 80 0c  |@...|`, whose place is an offset from the first register read.
pub fn zephyr(text: &str) -> Option<Row> {
    let (offset, rest) = text.split_once(':').filter(|(offset, _)| offset.len() == 8)?;
    let offset = u16::from_str_radix(offset, 16).ok()?;
    let cells = rest.split('|').next()?.split_whitespace().map(cell).collect::<Result<_, _>>();
    Some(cells.map(|cells| (offset.into(), cells)))
}

/// `10: 40 06 XX 0c    @?X?`, or in word mode `10: 0640 XXXX`. A dump of a range leaves the cells before it blank.
pub fn i2cdump(text: &str) -> Option<Row> {
    let (address, rest) = text.split_once(':')?;
    let (address, body) = (usize::from(hex_byte(address)?), rest.trim_start());
    let mut words = body.split_whitespace();
    let first = words.next()?;
    let (width, indent) = (first.len(), rest.len() - body.len());
    // Anything else with a colon is an address/value pair.
    let is_cell = |word: &str| word.len() == width && word.chars().all(|c| c.is_ascii_hexdigit() || c == 'X');
    let has_text =
        body.contains(GAP) && indent % (width + 1) == 1 && address % 8 == 0 && !body.contains(['#', ';', '/']);
    let is_row = words.next().is_some_and(|second| has_text || second.len() == width) || first.starts_with("XX");
    if !is_row || !(is_cell(first) && matches!(width, 2 | 4) || hex_digits(first).is_some()) {
        return None;
    }
    let blanks = if address % 8 == 0 && indent % (width + 1) == 1 { indent / (width + 1) } else { 0 };
    let words = body.split(GAP).next()?.split_whitespace().take(ROW_BYTES.saturating_sub(blanks));
    // The high byte of a word is the next register, which has its own cell.
    let low_byte = |word| if width == 4 && is_cell(word) { &word[2..] } else { word };
    Some(words.map(low_byte).map(cell).collect::<Result<_, _>>().map(|cells| (address + blanks, cells)))
}

fn cell(word: &str) -> Result<Option<u8>, String> {
    match hex_byte(word).filter(|_| hex_digits(word).unwrap_or(word).len() == 2) {
        Some(byte) => Ok(Some(byte)),
        None if word.eq_ignore_ascii_case("xx") => Ok(None),
        None => Err(not_a_byte(word)),
    }
}

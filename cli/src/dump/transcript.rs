//! Commands that read registers, and their answers.

use super::{hex_byte, hex_digits};

#[derive(Clone, Copy)]
pub struct Request {
    pub device: u8,
    pub register: u8,
}

impl Request {
    /// `i2c read BUS DEVICE REGISTER`, `i2c read_byte` or `i2cget`, after any prompt.
    pub fn parse(text: &str) -> Option<Self> {
        let is_command = |word: &str| ["i2c", "i2cget"].contains(&word.rsplit(['$', '#', '/']).next().unwrap_or(word));
        let words: Vec<&str> = text
            .split_whitespace()
            .skip_while(|word| !is_command(word))
            .filter(|word| !word.starts_with('-'))
            .collect();
        // Zephyr takes every number as hex, and i2cget only those with `0x`.
        let as_in_c = |word: &str| if hex_digits(word).is_some() { hex_byte(word) } else { word.parse().ok() };
        match words[..] {
            [_, "read" | "read_byte", _, device, register, ..] => {
                Some(Self { device: hex_byte(device)?, register: hex_byte(register)? })
            }
            [command, _, device, register, ..] if command.ends_with("i2cget") => {
                Some(Self { device: as_in_c(device)?, register: as_in_c(register)? })
            }
            _ => None,
        }
    }
}

/// `Output: 0x4`, `0x40`, a word such as `0x0640`, or a block such as `0x40 0x06`.
pub fn answer(text: &str) -> Option<Vec<Option<u8>>> {
    let mut bytes = Vec::new();
    for word in text.strip_prefix("Output:").unwrap_or(text).split_whitespace() {
        let digits = hex_digits(word)?;
        let value = u16::from_str_radix(digits, 16).ok()?;
        bytes.extend(value.to_le_bytes().into_iter().take(digits.len().div_ceil(2)).map(Some));
    }
    (!bytes.is_empty()).then_some(bytes)
}

//! Lines that give one address and its value.

use super::hex_digits;
use crate::input::quoted;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Radix {
    Hex = 16,
    Decimal = 10,
}

#[derive(Clone, Copy)]
struct Number<'a> {
    digits: &'a str,
    /// Written as `0x1f`, `1Fh` or `REG1F`.
    is_marked_hex: bool,
}

impl<'a> Number<'a> {
    fn parse(word: &'a str) -> Option<Self> {
        let bare = ["REG", "Reg", "reg"].iter().find_map(|prefix| word.strip_prefix(prefix)).unwrap_or(word);
        let digits = hex_digits(bare).or(bare.strip_suffix(['h', 'H'])).unwrap_or(bare);
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        is_number.then_some(Self { digits, is_marked_hex: digits.len() < word.len() })
    }

    /// The base that a number without a mark gives away.
    fn shown_radix(self) -> Option<Radix> {
        match self.digits.as_bytes() {
            digits if !digits.iter().all(u8::is_ascii_digit) => Some(Radix::Hex),
            [b'0', _] | [b'0', _, _, _] => Some(Radix::Hex),
            [_, _, _] => Some(Radix::Decimal),
            _ => None,
        }
    }

    fn value(self, radix: Radix) -> Option<u16> {
        u16::from_str_radix(self.digits, if self.is_marked_hex { 16 } else { radix as u32 }).ok()
    }
}

pub struct Pair<'a> {
    pub line: u64,
    /// The address, then the value.
    numbers: [Number<'a>; 2],
}

impl<'a> Pair<'a> {
    /// None for a line that does not try to be a pair.
    pub fn parse(line: u64, text: &'a str, value_comes_first: bool) -> Result<Option<Self>, String> {
        let mut numbers: Vec<Number> = words(text).filter_map(Number::parse).collect();
        let leading = words(text).filter(|word| !is_label(word)).map_while(Number::parse).count();
        // Among names, time stamps or other numbers, only marked numbers count.
        if (leading, numbers.len()) != (2, 2) {
            numbers.retain(|number| number.is_marked_hex);
        }
        if value_comes_first {
            numbers.reverse();
        }
        match numbers[..] {
            [address, value] => Ok(Some(Self { line, numbers: [address, value] })),
            _ if starts_with_number(text) && !text.starts_with('[') => {
                Err(format!("{} is not an address and a value", quoted(text)))
            }
            _ => Ok(None),
        }
    }

    /// The address, and the value as one byte or as two with the low one first.
    pub fn bytes(&self, radixes: [Radix; 2], is_word: &dyn Fn(u8) -> bool) -> Result<(usize, Vec<Option<u8>>), String> {
        let [address, value] = self.numbers;
        let no_fit = |number: Number, what| format!("{} does not fit {what}", quoted(number.digits));
        let first = address
            .value(radixes[0])
            .and_then(|first| u8::try_from(first).ok())
            .ok_or_else(|| no_fit(address, "an address"))?;
        let is_wide = value.digits.len() > 2 && (value.is_marked_hex || radixes[1] == Radix::Hex);
        match value.value(radixes[1]).map(u16::to_le_bytes) {
            Some([low, high]) if is_word(first) && (is_wide || high != 0) => {
                Ok((first.into(), vec![Some(low), Some(high)]))
            }
            Some([low, 0]) => Ok((first.into(), vec![Some(low)])),
            _ => Err(no_fit(value, "the register")),
        }
    }
}

/// The base of the unmarked addresses and of the unmarked values, or the line that leaves one in doubt.
pub fn radixes(pairs: &[Pair], given: Option<Radix>) -> Result<[Radix; 2], (u64, String)> {
    let unmarked = |column: usize| {
        pairs.iter().map(move |pair| (pair.line, pair.numbers[column])).filter(|(_, number)| !number.is_marked_hex)
    };
    let shows = |column, radix| unmarked(column).any(|(_, number)| number.shown_radix() == Some(radix));
    let shown = |column| [Radix::Hex, Radix::Decimal].into_iter().find(|&radix| shows(column, radix));
    let radix = |column: usize| match (
        given.or(shown(column)).or(shown(1 - column)),
        unmarked(column).find(|(_, n)| n.digits.len() > 1),
    ) {
        (Some(radix), _) => Ok(radix),
        (None, None) => Ok(Radix::Hex),
        (None, Some((line, number))) => Err((line, format!("{} may be hex or decimal; give --radix", number.digits))),
    };
    Ok([radix(0)?, radix(1)?])
}

/// For a row of column names, whether the value comes before the address.
pub fn header(text: &str) -> Option<bool> {
    let text = Some(text).filter(|text| !text.contains(|c: char| c.is_ascii_digit()))?.to_lowercase();
    let place = |names: [&str; 2]| names.iter().find_map(|name| text.find(name));
    Some(place(["val", "data"])? < place(["addr", "reg"])?)
}

pub fn starts_with_number(text: &str) -> bool {
    words(text).next().and_then(Number::parse).is_some_and(|number| number.is_marked_hex || number.digits.len() <= 3)
}

fn is_label(word: &str) -> bool {
    ["reg", "register", "addr", "address", "val", "value", "-"].iter().any(|label| word.eq_ignore_ascii_case(label))
}

/// The words before any comment.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let end = ["#", "//", "/*"].iter().filter_map(|start| text.find(start)).min().unwrap_or(text.len());
    text[..end].split(|c: char| c.is_whitespace() || ",;:=>|\"'()[]{}".contains(c)).filter(|word| !word.is_empty())
}

//! Numbers with either decimal mark, digit grouping and a trailing unit.

const GROUPING: [char; 5] = [' ', '\u{A0}', '\u{202F}', '\'', '\u{2019}'];

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that `text` proves. `1,234` proves nothing: it may be a thousand and more.
    pub fn proved_by(text: &str) -> Option<Self> {
        let digits = split_unit(text).0.trim_start_matches(['-', '+', '\u{2212}']);
        let last = Self::last_in(digits)?;
        if digits.matches(last.symbol()).count() > 1 {
            return Some(last.other());
        }
        (!is_grouped(digits, last.symbol())).then_some(last)
    }

    pub fn last_in(text: &str) -> Option<Self> {
        text.rfind(['.', ',']).map(|at| if text[at..].starts_with('.') { Self::Point } else { Self::Comma })
    }

    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    fn symbol(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

/// A finite number, or what is wrong with `text`. With no known mark, a point is decimal and a comma must prove itself.
pub fn parse_number(text: &str, mark: Option<DecimalMark>) -> Result<f64, &'static str> {
    let plain = if mark == Some(DecimalMark::Comma) { None } else { text.parse::<f64>().ok() };
    let value = plain.map_or_else(|| parse_formatted(text, mark), Ok)?;
    value.is_finite().then_some(value).ok_or("is not a finite number")
}

/// A short number of only a sign, digits and the mark, which nearly all in a log are. It rounds as `str::parse` does.
pub fn parse_plain(text: &[u8], mark: Option<DecimalMark>) -> Option<f64> {
    const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (sign, digits) = text.strip_prefix(b"-").map_or((1.0, text), |digits| (-1.0, digits));
    if digits.len() >= POWERS.len() || !digits.last()?.is_ascii_digit() {
        return None;
    }
    let (symbol, mut whole, mut mark_at) = (mark.unwrap_or(DecimalMark::Point).symbol() as u8, 0_i64, None);
    for (at, &byte) in digits.iter().enumerate() {
        let digit = byte.wrapping_sub(b'0');
        if digit < 10 {
            whole = whole * 10 + i64::from(digit);
        } else if byte != symbol || mark_at.replace(at).is_some() {
            return None;
        }
    }
    Some(sign * whole as f64 / POWERS[mark_at.map_or(0, |at| digits.len() - 1 - at)])
}

fn parse_formatted(text: &str, mark: Option<DecimalMark>) -> Result<f64, &'static str> {
    let mark = match mark.or_else(|| DecimalMark::proved_by(text)) {
        Some(mark) => mark,
        None if text.contains(',') => return Err("may have a decimal comma or a thousands separator"),
        None => DecimalMark::Point,
    };
    // An accountant's number formats write `(5)` and `5-`.
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = text.strip_prefix(['-', '\u{2212}']).or_else(bracketed).or(text.strip_suffix('-'));
    let (sign, digits) = negative.map_or(("", text), |digits| ("-", digits));
    let (whole, fraction) = digits.split_once(mark.symbol()).map_or((digits, None), |(w, f)| (w, Some(f)));
    let mut plain = String::with_capacity(text.len());
    plain.push_str(sign);
    match whole.chars().find(|&c| c == mark.other().symbol() || GROUPING.contains(&c)) {
        Some(group) if is_grouped(whole.trim_start_matches('+'), group) => plain.extend(whole.split(group)),
        Some('.' | ',') if starts_with_number(text) => {
            return Err("has another decimal mark than the rest of the file")
        }
        _ => plain.push_str(whole),
    }
    if let Some(fraction) = fraction {
        plain.extend([".", fraction]);
    }
    plain.parse().map_err(|_| "is not a number")
}

fn is_grouped(digits: &str, separator: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = digits.split(separator);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Splits `4.2 V` into its number and whatever follows the last digit.
pub fn split_unit(text: &str) -> (&str, &str) {
    let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(text.len(), |at| at + 1);
    (&text[..end], text[end..].trim_start())
}

pub fn starts_with_number(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '\u{2212}', '.', ',']).starts_with(char::is_numeric)
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn reads_local_formats() {
        for (text, mark, value) in [
            ("4,123", Some(Comma), 4.123),
            ("4,123", Some(Point), 4123.0),
            ("-1.234,5", Some(Comma), -1234.5),
            ("1\u{A0}234,5", None, 1234.5),
            ("1'234.5", None, 1234.5),
            ("(0.5)", None, -0.5),
            ("0,5-", Some(Comma), -0.5),
            ("0,125", None, 0.125),
            ("\u{2212}2.5", None, -2.5),
            ("1,5E-3", Some(Comma), 0.0015),
            ("4,200,000", None, 4_200_000.0),
        ] {
            assert_eq!(parse_number(text, mark), Ok(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_could_be_misread() {
        for (text, mark) in
            [("4,123", None), ("4,12", Some(Point)), ("0.125", Some(Comma)), ("1 2", None), ("NaN", None), ("", None)]
        {
            assert!(parse_number(text, mark).is_err(), "{text}");
        }
    }
}

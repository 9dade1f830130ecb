//! Splits a console's line into words, numbers and time stamps.

use std::borrow::Cow;

use crate::log::stamp::{day_number, is_month, DateOrder};
use crate::log::units::Quantity;

/// The longest date that may stand before a time.
const DATE_BYTES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    /// With its unit, if one follows in brackets.
    Word(&'a str),
    /// With whatever letters cling to it.
    Number(&'a str),
    Stamp(&'a str),
    /// `=` with no space before it, which names the value by one word.
    Equals,
    /// `:`, or `=` after a space.
    Colon,
    Mark(char),
}

/// The line without colours and cursor movements, also where a capture spelled the escape out or lost it.
pub fn plain_text(line: &str) -> Cow<'_, str> {
    const ESCAPES: [&str; 6] = ["\x1b", "␛", "\\033", "\\x1b", "\\u001b", "#033"];
    if !line.contains('[') {
        return line.into();
    }
    let line = line.replace("^[[", "\x1b[");
    let (mut plain, mut rest) = (String::new(), &line[..]);
    while let Some((before, code)) = rest.split_once('[') {
        let is_parameter = |c: char| c.is_ascii_digit() || matches!(c, ';' | '?');
        let unescaped = ESCAPES.iter().find_map(|escape| before.strip_suffix(escape));
        let is_code = unescaped.is_some() || code.starts_with("0m") || code.starts_with("0;3");
        let after = code.trim_start_matches(is_parameter).strip_prefix(char::is_alphabetic).filter(|_| is_code);
        match after {
            Some(_) => plain.push_str(unescaped.unwrap_or(before)),
            None => plain.extend([before, "["]),
        }
        rest = after.unwrap_or(code);
    }
    (plain + rest).into()
}

pub fn tokens(line: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest, mut follows_space) = (Vec::new(), line, false);
    while let Some(c) = rest.chars().next() {
        let is_blank = c.is_whitespace() || c.is_control() || matches!(c, '"' | '\'' | '`');
        let is_value = matches!(tokens.last(), Some(Token::Equals | Token::Colon));
        let (token, length) = if let Some(length) = stamp_length(rest) {
            (Token::Stamp(&rest[..length]), length)
        } else if let Some(length) = number_length(rest, is_value) {
            (Token::Number(&rest[..length]), length)
        } else if let Some(length) = word_length(rest) {
            (Token::Word(&rest[..length]), length)
        } else if c == '=' && !follows_space {
            (Token::Equals, 1)
        } else {
            (if matches!(c, ':' | '=' | '：') { Token::Colon } else { Token::Mark(c) }, c.len_utf8())
        };
        tokens.extend((!is_blank).then_some(token));
        (rest, follows_space) = (&rest[length..], c.is_whitespace());
    }
    tokens
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The length of `mark` and the digits after it, if `text` starts so.
fn marked_digits(text: &str, mark: &[char]) -> usize {
    text.strip_prefix(mark).map(digits).filter(|&count| count > 0).map_or(0, |count| count + 1)
}

/// The length of the time, with its date and zone, that `text` starts with.
pub fn stamp_length(text: &str) -> Option<usize> {
    if !text.starts_with(|c: char| c.is_ascii_digit()) && !text.get(..3).is_some_and(is_month) {
        return None;
    }
    let colon = text.bytes().take(DATE_BYTES).position(|byte| byte == b':')?;
    let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let mut end = colon + marked_digits(&text[colon..], &[':']);
    let seconds = marked_digits(&text[end..], &[':']);
    // Without hours, only a fraction tells `12:34.567` from a name and its value.
    let is_clock = start < colon && end == colon + 3 && (seconds == 3 || marked_digits(&text[end..], &['.']) > 0);
    end += seconds;
    if !is_clock
        || marked_digits(&text[end..], &[':']) > 0
        || !is_date(text[..start].trim_end_matches([' ', 'T', '_', ',']))
    {
        return None;
    }
    end += marked_digits(&text[end..], &['.']);
    if marked_digits(&text[end..], &[',']) == 4 && text[end + 4..].starts_with([']', ' ']) {
        end += 4;
    }
    let half_day = [" AM", " PM", "Z"]
        .into_iter()
        .find(|suffix| text[end..].strip_prefix(suffix).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric)));
    end += half_day.map_or(0, str::len);
    if let zone @ (3 | 5) = marked_digits(&text[end..], &['+', '-']) {
        end += zone + marked_digits(&text[end + zone..], &[':']);
    }
    Some(end)
}

fn is_date(text: &str) -> bool {
    let mut words = text.split(|c: char| c.is_ascii_digit() || " ,-./".contains(c)).filter(|word| !word.is_empty());
    let is_spelled = match (words.next(), words.next()) {
        (None, _) => !text.contains([' ', ',']) && !text.ends_with(['.', '-']),
        (Some(word), next) => is_month(word) && next.is_none(),
    };
    is_spelled
        && [DateOrder::Ymd, DateOrder::Dmy, DateOrder::Mdy].iter().any(|&order| day_number(text, order).is_some())
}

/// Only a number that follows its name may hold a decimal comma, since commas also part bare numbers.
fn number_length(text: &str, is_value: bool) -> Option<usize> {
    let unsigned = text.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(text);
    let mut end = text.len() - unsigned.len() + digits(unsigned);
    let fraction = marked_digits(&text[end..], &['.']);
    if digits(unsigned) + fraction == 0 {
        return None;
    }
    let comma = marked_digits(&text[end..], &[',']);
    end += if is_value && comma > 0 && !text[end + comma..].starts_with('.') { comma } else { fraction };
    if text[end..].starts_with(['e', 'E']) && marked_digits(&text[end + 1..], &['-', '+']) > 0 {
        end += 2;
    }
    Some(end + run_length(&text[end..], &['.'], &['%', '*']))
}

fn word_length(text: &str) -> Option<usize> {
    if text.starts_with("*C") {
        return Some(2);
    }
    let end = Some(run_length(text, &['.', '-', '/'], &['_'])).filter(|_| !text.starts_with(['.', '-', '/']))?;
    let bracketed = text[end..].trim_start().strip_prefix(['(', '[']).and_then(|rest| rest.split_once([')', ']']));
    let names_value = |after: &str| after.trim_start().starts_with(|c: char| c.is_ascii_digit() || ":=-".contains(c));
    match bracketed {
        _ if end == 0 => None,
        Some((unit, after)) if unit.len() < 16 && names_value(after) && Quantity::of_unit(unit).is_some() => {
            Some(text.len() - after.len())
        }
        _ => Some(end),
    }
}

/// The length of the letters, digits and `others` at the start, with each of `joints` that another of them follows.
fn run_length(text: &str, joints: &[char], others: &[char]) -> usize {
    let belongs = |c: char| c.is_alphanumeric() || matches!(c, '°' | '℃' | '℉') || others.contains(&c);
    let ends = |&(at, c): &(usize, char)| !(belongs(c) || (joints.contains(&c) && text[at + 1..].starts_with(belongs)));
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use super::Token::*;
    use super::*;

    #[test]
    fn a_stamp_is_one_token() {
        for stamp in ["00:00:02.345,000", "2024-03-14T09:00:00+0100", "Mar  4 09:00:00", "3/14/2024 9:00:00 PM"] {
            assert_eq!(tokens(&format!("[{stamp}]")), [Mark('['), Stamp(stamp), Mark(']')]);
        }
        assert!(!tokens("24:10:28:11:22:33").contains(&Stamp("24:10:28")));
    }

    #[test]
    fn a_unit_stays_with_its_name_or_number() {
        let expected = [Word("U (mV)"), Colon, Number("4100"), Mark(','), Word("I"), Equals, Number("-1,5e-3A")];
        assert_eq!(tokens("U (mV): 4100,I=-1,5e-3A"), expected);
    }
}

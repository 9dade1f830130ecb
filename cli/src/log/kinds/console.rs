//! Picks the names and values out of a line of text, such as `I (1345) bat: V=4.12 I=-500`.

use super::message::{Field, Message, LOG_TICK, LOG_TIME, LOG_UPTIME};
use super::token::{tokens, Token};
use crate::input::split_unit;
use crate::log::column::is_blank;
use crate::log::mode::{is_mode_name, Direction};
use crate::log::names::{is_among, is_identity};
use crate::log::units::Quantity;

/// Words that come and go in the lines of one and the same message.
const PASSING: &str = "trace debug dbg info inf notice warn warning wrn error err verbose ok low full idle rest \
                       resting uart mon tue wed thu fri sat sun";
pub const LEVEL_LETTERS: &str = "E W I D V";
/// Words between a name and its value.
const LINKING: &str = "sending state is at now of got value reading publishing new";

pub fn read(line: &str) -> Message {
    let mut tokens = tokens(line);
    let mode = take_mode(&mut tokens);
    let mut reader = Reader::default();
    let mut at = 0;
    while at < tokens.len() {
        at += reader.take(&tokens[..at], &tokens[at..]);
    }
    let tag = reader.fields.last().map(|field| field.tag.clone()).unwrap_or_default();
    reader.fields.extend(mode.map(|mode| Field { tag, ..Field::new("mode", mode) }));
    Message { fields: reader.fields, ..Message::default() }
}

/// The times in a line's prefix, and the words that tell its message from others.
pub fn read_prefix(prefix: &str) -> (Vec<Field>, String) {
    let mut fields = read(&format!("{prefix} | x=0")).fields;
    let tag = fields.iter().rfind(|field| field.name == "x").map(|field| field.tag.clone()).unwrap_or_default();
    fields.retain(Field::is_prefix);
    (fields, tag)
}

/// Takes out a word such as `Discharging` that stands by itself, and so tells the mode.
fn take_mode<'a>(tokens: &mut Vec<Token<'a>>) -> Option<&'a str> {
    let (at, word) = tokens.iter().enumerate().find_map(|(at, token)| match *token {
        Token::Word(word)
            if word.ends_with("ing") || (word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_uppercase())) =>
        {
            Direction::of(word).filter(|_| !word.contains('_') && !word.starts_with('I')).map(|_| (at, word))
        }
        _ => None,
    })?;
    let is_value = matches!(tokens[..at], [.., Token::Word(name), Token::Equals | Token::Colon] if is_mode_name(name));
    let is_name = match tokens[at + 1..] {
        [Token::Equals, ..] | [Token::Colon, Token::Number(_), ..] => true,
        [Token::Word(next), ..] => next.to_lowercase().starts_with("curr"),
        _ => false,
    };
    (!is_value && !is_name).then(|| {
        tokens.remove(at);
        word
    })
}

#[derive(Default)]
struct Reader<'a> {
    fields: Vec<Field>,
    tag: Vec<&'a str>,
    /// Whether a field has been read under the tag, so that further words start another.
    is_tag_used: bool,
    /// The words since the last mark.
    phrase: Vec<&'a str>,
    is_assigned: bool,
}

impl<'a> Reader<'a> {
    /// Returns how many tokens of `rest` it has used.
    fn take(&mut self, before: &[Token], rest: &[Token<'a>]) -> usize {
        use Token::{Colon, Equals, Mark, Number, Stamp, Word};
        match *rest {
            [Word(level), Mark('('), Number(ms), Mark(')'), ..] if is_among(level, LEVEL_LETTERS) => {
                self.push_time(LOG_UPTIME, format!("{ms}ms"));
                return 4;
            }
            [Word(word), ..] => self.phrase.push(word),
            [Equals | Colon, ..] if self.phrase.is_empty() => {}
            [assign @ (Equals | Colon), ..] => return self.assign(assign == Equals, &rest[1..]),
            [Stamp(stamp), ..] if self.is_assigned && self.names_time() => self.push(stamp.into()),
            [Stamp(stamp), ..] => {
                self.end_phrase();
                let is_first = !self.fields.iter().any(|field| field.name == LOG_TIME);
                self.push_time(if is_first { LOG_TIME } else { LOG_UPTIME }, stamp.into());
            }
            [Number(number), ..] => return self.number(number, before, &rest[1..]),
            _ => self.end_phrase(),
        }
        1
    }

    /// In `gauge: 09:00:00 V=4.1`, the stamp is no value of `gauge`.
    fn names_time(&self) -> bool {
        self.fields.iter().any(|field| !field.is_prefix()) || self.phrase.len() == 1
    }

    fn assign(&mut self, is_tight: bool, after: &[Token<'a>]) -> usize {
        let linking = after.iter().take_while(|token| matches!(token, Token::Word(word) if is_linking(word))).count();
        let name = self.phrase[self.phrase.len() - 1];
        if is_tight {
            self.phrase.pop();
            self.end_phrase();
            self.phrase.push(name);
        }
        match after[linking..] {
            [Token::Number(_) | Token::Stamp(_), ..] => {
                self.is_assigned = true;
                return 1 + linking;
            }
            [Token::Word(_), Token::Equals | Token::Colon, ..] => self.end_phrase(),
            [Token::Word(word), ..]
                if is_tight || is_blank(word) || is_mode_name(name) && Direction::of(word).is_some() =>
            {
                self.push(word.into());
                return 2 + linking;
            }
            _ => self.end_phrase(),
        }
        1
    }

    fn number(&mut self, number: &'a str, before: &[Token], after: &[Token<'a>]) -> usize {
        while !self.is_assigned && self.phrase.last().is_some_and(|word| is_linking(word)) {
            self.phrase.pop();
        }
        let is_bare = !self.is_assigned && self.phrase.last().is_some_and(|name| name.len() == 1);
        let (unit, used) = match *after {
            _ if !split_unit(number).1.is_empty() => ("", 0),
            [Token::Word(unit @ ("s" | "ms")), Token::Colon, ..] if self.phrase.is_empty() => (unit, 1),
            [Token::Word(_), Token::Equals | Token::Colon, ..] => ("", 0),
            // In `T 25 V 4.1`, the letter names the next number.
            [Token::Word(word), Token::Number(_), ..] if is_bare && word.len() == 1 => ("", 0),
            [Token::Word("deg" | "degrees"), Token::Word(unit @ ("C" | "F")), ..] => (unit, 2),
            [Token::Word(word), ..] if Quantity::of_unit(word).is_some() => (word, 1),
            [Token::Mark('%'), ..] => ("%", 1),
            _ => ("", 0),
        };
        // The line protocol of InfluxDB marks whole numbers with an `i`.
        let value = format!("{}{unit}", number.strip_suffix('i').unwrap_or(number));
        let quantity = Quantity::of_unit(split_unit(&value).1);
        let is_level = |word: &&str| word.len() > 1 && is_passing(word);
        if !self.phrase.iter().all(is_level) || quantity.is_some_and(|quantity| quantity != Quantity::Time) {
            self.push(value);
        } else if let Some((name, unit)) = self.time_in(&value, before, &after[used..]) {
            self.push_time(name, value + unit);
        }
        1 + used
    }

    /// What a number without a name stands for, with the unit that its form implies.
    fn time_in(&self, value: &str, before: &[Token], after: &[Token]) -> Option<(&'static str, &'static str)> {
        let (number, unit) = split_unit(value);
        let is_unix_time = number.parse::<f64>().ok()? > 1.5e9;
        let is_in_prefix = self.fields.iter().all(|field| field.is_prefix() || is_identity(&field.name));
        match (before, after) {
            _ if is_unix_time => Some((LOG_TIME, "")),
            _ if !is_in_prefix => None,
            // A process number, and the terminal of SEGGER's RTT viewer.
            ([.., Token::Word(_), Token::Mark('[')], [Token::Mark(']'), Token::Colon, ..]) => None,
            (_, [Token::Mark('>'), ..]) if number.len() == 2 => None,
            _ if !unit.is_empty() => Some((LOG_UPTIME, "")),
            // Linux and defmt.
            _ if number.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 6) => Some((LOG_UPTIME, "s")),
            // Arduino on the ESP32.
            (_, [Token::Mark(']'), Token::Mark('['), Token::Word(level), ..]) if is_among(level, LEVEL_LETTERS) => {
                Some((LOG_UPTIME, "ms"))
            }
            _ => Some((LOG_TICK, "")),
        }
    }

    fn end_phrase(&mut self) {
        let words = std::mem::take(&mut self.phrase).into_iter();
        for word in words.filter(|word| !is_passing(word) && !is_among(word, LEVEL_LETTERS)) {
            if std::mem::take(&mut self.is_tag_used) {
                self.tag.clear();
            }
            self.tag.push(word);
        }
        self.is_assigned = false;
    }

    fn push(&mut self, value: String) {
        let last = self.phrase.pop();
        let words: Vec<&str> = self.phrase.drain(..).filter(|word| !is_passing(word)).chain(last).collect();
        self.fields.push(Field { tag: self.tag.join(" "), name: words.join(" "), value });
        (self.is_assigned, self.is_tag_used) = (false, true);
    }

    fn push_time(&mut self, name: &str, value: String) {
        if !self.fields.iter().any(|field| field.name == name) {
            self.fields.push(Field::new(name, value));
        }
    }
}

fn is_linking(word: &str) -> bool {
    is_among(&word.to_lowercase(), LINKING)
}

fn is_passing(word: &str) -> bool {
    is_among(&word.to_lowercase(), PASSING)
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn finds_tags_names_and_values() {
        for (line, expected) in [
            ("W (1345) bat: V=4.1 I=-5", "|log uptime|1345ms bat|V|4.1 bat|I|-5"),
            ("Bus Voltage:  4.10 V, Current: -5 mA", "|Bus Voltage|4.10V |Current|-5mA"),
            ("[  12.500000] fg: 4100mV 25.5 °C", "|log uptime|12.500000s |fg|4100mV ||25.5°C"),
            ("00> usb V=5 bat V=4", "usb|V|5 bat|V|4"),
            ("Discharging, voltage is 4.1", "|voltage|4.1 |mode|Discharging"),
        ] {
            let fields = read(line).fields.into_iter().map(|field| [field.tag, field.name, field.value].join("|"));
            assert_eq!(fields.collect::<Vec<_>>().join(" "), expected);
        }
    }
}

//! Dates, clock times and durations, as seconds.

pub const DAY_S: f64 = 86_400.0;
/// A leap year, so that every date of a system log, which has no year, is real.
const YEAR_UNSTATED: i64 = 1904;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// How to read a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// What `12:34` means when nothing else in the stamp tells.
#[derive(Clone, Copy, PartialEq)]
pub enum ShortClock {
    HoursMinutes,
    MinutesSeconds,
}

/// A time stamp, split but not yet interpreted.
pub struct Stamp<'a> {
    /// A date, a count of days, or nothing.
    pub date: &'a str,
    clock: &'a str,
    /// AM or PM, and a time zone.
    suffix: &'a str,
}

impl<'a> Stamp<'a> {
    pub fn split(text: &'a str) -> Option<Self> {
        let text = text.trim_matches(['[', ']']);
        let colon = text.bytes().position(|byte| byte == b':')?;
        let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let rest = text[colon..].trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, ':' | '.' | ','));
        let date = text[..start].trim_end_matches([' ', 'T', ',', '_']);
        Some(Self { date, clock: &text[start..text.len() - rest.len()], suffix: rest.trim_start() })
    }

    /// Whether this is `12:34` and no more.
    pub fn is_short_clock(&self) -> bool {
        self.date.is_empty() && self.suffix.is_empty() && self.clock.split([':', '.', ',']).count() == 2
    }

    /// Seconds since the start of the date, in UTC if the stamp names its zone.
    pub fn clock_s(&self, short: ShortClock) -> Option<f64> {
        // The usual form, which is worth a short cut.
        if let (&[h, hh, b':', m @ b'0'..=b'5', mm, b':', s @ b'0'..=b'5', ss], "") =
            (self.clock.as_bytes(), self.suffix)
        {
            let pair = |tens: u8, ones: u8| Some(char::from(tens).to_digit(10)? * 10 + char::from(ones).to_digit(10)?);
            return Some(f64::from(pair(h, hh)? * 3600 + pair(m, mm)? * 60 + pair(s, ss)?));
        }
        // Zephyr writes microseconds as `00:00:01.250,300`.
        let (whole, fraction) = self.clock.split_once(['.', ',']).unwrap_or((self.clock, ""));
        let mut parts = whole.split(':').map(|part| part.parse::<u32>().ok());
        let in_minutes = !fraction.is_empty() || (self.is_short_clock() && short == ShortClock::MinutesSeconds);
        let (hours, minutes, seconds) = match (parts.next()??, parts.next()??, parts.next(), parts.next()) {
            (hours, minutes @ 0..60, Some(Some(seconds @ 0..=60)), None) => (hours, minutes, seconds),
            (minutes, seconds @ 0..60, None, _) if in_minutes => (0, minutes, seconds),
            (hours, minutes @ 0..60, None, _) => (hours, minutes, 0),
            _ => return None,
        };
        let mut digits = fraction.chars().filter(|&c| c != ',').take(9);
        let (ticks, per_s) =
            digits.try_fold((0, 1), |(ticks, per_s), c| Some((ticks * 10 + c.to_digit(10)?, per_s * 10)))?;
        let (hours, zone) = match self.suffix.split_at_checked(2) {
            Some(("AM" | "am", zone)) if hours <= 12 => (hours % 12, zone),
            Some(("PM" | "pm", zone)) if hours <= 12 => (hours % 12 + 12, zone),
            _ => (hours, self.suffix),
        };
        let whole_s = f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + f64::from(seconds);
        Some(whole_s + f64::from(ticks) / f64::from(per_s) - zone_offset_s(zone)?)
    }
}

fn zone_offset_s(zone: &str) -> Option<f64> {
    let zone = zone.trim_start();
    // Go writes `+0000 UTC`.
    let zone = zone.split_once(' ').filter(|_| zone.starts_with(['+', '-'])).map_or(zone, |(offset, _)| offset);
    let zone = zone.strip_prefix("UTC").or(zone.strip_prefix("GMT")).unwrap_or(zone);
    if zone.is_empty() || zone == "Z" {
        return Some(0.0);
    }
    let (sign, digits) = zone.strip_prefix('+').map(|d| (1.0, d)).or(zone.strip_prefix('-').map(|d| (-1.0, d)))?;
    let (hours, minutes) = digits.split_once(':').or(digits.split_at_checked(2)).unwrap_or((digits, ""));
    let minutes = if minutes.is_empty() { 0 } else { minutes.parse::<u8>().ok()? };
    Some(sign * (f64::from(hours.parse::<u8>().ok()?) * 3600.0 + f64::from(minutes) * 60.0))
}

/// The day's number: for a date, from a fixed day long ago; for `2d` or `2 days`, 2. `order` only settles doubt.
pub fn day_number(date: &str, order: DateOrder) -> Option<i64> {
    let (mut numbers, mut named_month, mut in_days) = (Vec::new(), None, date.ends_with(['.', '-']));
    for word in date.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        let (digits, letters) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
        if !digits.is_empty() {
            numbers.push(i64::from(digits.parse::<u32>().ok()?));
        }
        let letters = letters.to_ascii_lowercase();
        in_days |= matches!(letters.as_str(), "d" | "day" | "days");
        let month = MONTHS.iter().zip(1..).find(|(month, _)| letters.len() >= 3 && month.starts_with(&letters));
        named_month = named_month.or(month.map(|(_, number)| number));
    }
    let (year, month, day) = match (numbers.as_slice(), named_month, order) {
        (&[day], Some(month), _) => (YEAR_UNSTATED, month, day),
        ([], None, _) if date.is_empty() => return Some(0),
        (&[days], None, _) if in_days => return Some(days),
        (&[packed @ (19_000_101..)], None, _) => (packed / 10_000, packed / 100 % 100, packed % 100),
        (&[year @ (100..), day], Some(month), _) | (&[day, year], Some(month), _) => (year, month, day),
        (&[year @ (100..), month, day], None, _) | (&[year, month, day], None, DateOrder::Ymd) => (year, month, day),
        (&[day, month, year], None, DateOrder::Dmy) | (&[month, day, year], None, DateOrder::Mdy) => (year, month, day),
        _ => return None,
    };
    let year = if year < 100 { year + 2000 } else { year };
    let is_real =
        (1..=12).contains(&month) && day >= 1 && day <= month_start(year, month + 1) - month_start(year, month);
    is_real.then(|| month_start(year, month) + day)
}

/// The days to add for a step between two dates without a year: past New Year, or over a 29 February that never was.
pub fn unstated_year_days(from_day: i64, to_day: i64) -> i64 {
    let march = month_start(YEAR_UNSTATED, 3);
    match (from_day - march, to_day - march) {
        (-1, 1) => -1,
        (276..=306, -59..=-29) => 366,
        _ => 0,
    }
}

pub fn is_month(word: &str) -> bool {
    word.len() >= 3 && MONTHS.iter().any(|month| month.get(..word.len()).is_some_and(|m| m.eq_ignore_ascii_case(word)))
}

/// Counts years from March, which puts the leap day last.
fn month_start(year: i64, month: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(text: &str) -> Option<f64> {
        let stamp = Stamp::split(text)?;
        Some(day_number(stamp.date, DateOrder::Mdy)? as f64 * DAY_S + stamp.clock_s(ShortClock::HoursMinutes)?)
    }

    #[test]
    fn measures_between_stamps() {
        for (from, to, elapsed_s) in [
            ("2024-02-28 23:59:59", "2024-03-01T00:00:00.25", 86_401.25),
            ("2023-12-31T23:00:00Z", "2024-01-01T01:30:00+01:30", 3600.0),
            ("11/27/2018 11:59:00 AM", "11/27/2018 12:01:00 PM", 120.0),
            ("11/30/2018 11:59 PM", "12/1/2018 12:01 AM", 120.0),
            ("30-Sep-2010 14:00:00", "Fri, October 1, 2010 14:00:00", DAY_S),
            ("Mar  9 23:59:59", "Mar 10 00:00:01", 2.0),
            ("2024-03-14 09:00:00 +0000 UTC", "2024-03-14 10:00:01 +0100 CET", 1.0),
            ("0:00:00", "125:19:08,5", 451_148.5),
            ("0d 23:00:00", "1.01:00:00", 7200.0),
            ("0 days 00:00:00", "59:30.5", 3570.5),
            ("[00:00:00.000,000]", "[00:00:01.250,000]", 1.25),
        ] {
            assert_eq!(seconds(to).unwrap() - seconds(from).unwrap(), elapsed_s, "{from} to {to}");
        }
    }

    #[test]
    fn refuses_impossible_stamps() {
        for text in
            ["2023-02-29 10:00:00", "13/13/2020 10:00", "10:61:00", "13:00:00 PM", "10:00:00 CEST", "-0:00:01", ":"]
        {
            assert_eq!(seconds(text), None, "{text}");
        }
    }
}

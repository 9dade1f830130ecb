//! The time column: numbers in some unit, or stamps.

use anyhow::{bail, Result};

use super::column::Column;
use super::header::Header;
use super::names::Role;
use super::stamp::{day_number, unstated_year_days, DateOrder, ShortClock, Stamp, DAY_S};
use super::units::{Quantity, DAY, MINUTE, SECOND};
use crate::input::{parse_number, quoted, DecimalMark, Table};

/// Some three hundred years. Beyond it, an f64 no longer holds microseconds.
const MAX_TIME_S: f64 = 9e9;
/// A clock that starts below this is an uptime, and not the time of day.
pub const BOOT_S: f64 = 300.0;

/// Reads the time of one row after another.
#[derive(Clone)]
pub struct Clock {
    pub column: Column,
    stamps: Option<Stamps>,
    /// The first row's time, where the column counts days.
    first_day_s: Option<f64>,
}

#[derive(Clone)]
struct Stamps {
    /// Where the date is, if it has a column of its own.
    date_column: Option<usize>,
    order: DateOrder,
    short: ShortClock,
    has_dates: bool,
    /// The last date seen, with its number.
    date: (String, i64),
    /// The first row's day and time of day.
    start: Option<(i64, f64)>,
    /// The days that passed without the date showing it.
    extra_days: i64,
    previous_clock_s: f64,
}

impl Clock {
    pub fn detect(header: &Header, index: usize) -> Result<Self> {
        let column = header.column(index, Quantity::Time)?;
        // Spreadsheets leave out a time of exactly midnight, so the first row may have none.
        let mut rows = header.head.rows(header.source)?;
        rows.advance()?;
        rows.advance()?;
        let second = Stamp::split(rows.field(index)).filter(|stamp| !stamp.date.is_empty());
        let Some(first) = Stamp::split(header.first_value(index)).or(second) else {
            return Ok(Self { column, stamps: None, first_day_s: None });
        };
        let short = match column.unit {
            Some(SECOND) => ShortClock::MinutesSeconds,
            unit if unit != Some(MINUTE) && first.is_short_clock() => bail!(header.error(format!(
                "{} in column {} may be hours:minutes or minutes:seconds; give --time-unit min or s",
                quoted(header.first_value(index)),
                column.title
            ))),
            _ => ShortClock::HoursMinutes,
        };
        let date_column = header.candidates(Role::Time).into_iter().map(|(_, other)| other).find(|&other| {
            let text = header.first_value(other);
            let is_date = !text.contains(':') && parse_number(text, None).is_err();
            first.date.is_empty() && is_date && !text.is_empty() && !possible_days(text).is_empty()
        });
        let order = match header.options.date_order {
            Some(order) => order,
            None => detect_date_order(header, index, date_column)?,
        };
        let stamps = Stamps {
            date_column,
            order,
            short,
            has_dates: !first.date.is_empty(),
            date: (String::new(), 0),
            start: None,
            extra_days: 0,
            previous_clock_s: 0.0,
        };
        Ok(Self { column, stamps: Some(stamps), first_day_s: None })
    }

    pub fn has_stamps(&self) -> bool {
        self.stamps.is_some()
    }

    /// What [`read`](Self::read) gives at the moment of a reboot. None if the clock has dates, which run on.
    pub fn zero_s(&self) -> Option<f64> {
        match &self.stamps {
            Some(stamps) if stamps.has_dates || stamps.date_column.is_some() => None,
            Some(stamps) => stamps.start.map(|(_, start_s)| stamps.extra_days as f64 * DAY_S - start_s),
            None => Some(-self.first_day_s.unwrap_or(0.0)),
        }
    }

    pub fn fault(&self, row: &Table, what: &str) -> String {
        format!("{} in column {} {what}", quoted(row.field(self.column.index)), self.column.title)
    }

    /// Seconds, to the microsecond. Stamps and days count from the first row.
    pub fn read(&mut self, row: &Table, mark: Option<DecimalMark>) -> Result<f64, String> {
        let time_s = match &mut self.stamps {
            Some(stamps) => {
                stamps.read(row, self.column.index).ok_or_else(|| self.fault(row, "is not a valid date or time"))?
            }
            // A spreadsheet's date is a day number, good to a millisecond.
            None if self.column.unit == Some(DAY) => {
                let time_s = self.column.required(row, mark)?;
                ((time_s - *self.first_day_s.get_or_insert(time_s)) * 1e3).round() / 1e3
            }
            None => self.column.required(row, mark)?,
        };
        if !(-MAX_TIME_S..=MAX_TIME_S).contains(&time_s) {
            return Err(self.fault(row, "is too large a time (see --time-unit)"));
        }
        Ok((time_s * 1e6).round() / 1e6)
    }
}

impl Stamps {
    fn read(&mut self, row: &Table, index: usize) -> Option<f64> {
        let text = row.field(index);
        // Spreadsheets leave out a time of exactly midnight.
        let (date, clock_s) = match Stamp::split(text) {
            Some(stamp) => (self.date_column.map_or(stamp.date, |other| row.field(other)), stamp.clock_s(self.short)?),
            None if !text.is_empty() && self.has_dates => (text, 0.0),
            None => return None,
        };
        if date != self.date.0 {
            let day = day_number(date, self.order)?;
            self.extra_days += unstated_year_days(self.date.1, day);
            self.date = (date.into(), day);
        }
        let is_time_of_day = date.is_empty() && self.previous_clock_s < DAY_S;
        let is_uptime =
            self.start.is_some_and(|(_, start_s)| start_s < BOOT_S) && self.previous_clock_s < DAY_S - 3600.0;
        if is_time_of_day && self.previous_clock_s - clock_s > DAY_S * 0.75 && !(is_uptime && clock_s < BOOT_S) {
            self.extra_days += 1;
        }
        self.previous_clock_s = clock_s;
        let day = self.date.1 + self.extra_days;
        let (start_day, start_s) = *self.start.get_or_insert((day, clock_s));
        Some((day - start_day) as f64 * DAY_S + (clock_s - start_s))
    }
}

fn possible_days(date: &str) -> Vec<(DateOrder, i64)> {
    let orders = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];
    orders.into_iter().filter_map(|order| Some((order, day_number(date, order)?))).collect()
}

/// The order in which every date is real and none is earlier than the last. A step of one day settles any doubt.
fn detect_date_order(header: &Header, index: usize, date_column: Option<usize>) -> Result<DateOrder> {
    let mut rows = header.head.rows(header.source)?;
    let (mut last_date, mut readings, mut doubt) = (None::<String>, Vec::new(), None);
    while rows.advance()? {
        let Some(stamp) = Stamp::split(rows.field(index)) else { continue };
        let date = date_column.map_or(stamp.date, |other| rows.field(other));
        if last_date.as_deref() == Some(date) {
            continue;
        }
        let days = possible_days(date);
        let step = |&(order, day): &(DateOrder, i64)| match last_date {
            Some(_) => readings.iter().find(|(o, _)| *o == order).map(|(_, last)| day - last),
            None => Some(0),
        };
        if let Some(&(order, _)) = days.iter().find(|reading| step(reading) == Some(1)) {
            return Ok(order);
        }
        let remaining: Vec<_> =
            days.into_iter().filter(|reading| step(reading).is_some_and(|days| days >= 0)).collect();
        match remaining[..] {
            [] => continue,
            [(order, day), ref others @ ..]
                if others.iter().all(|other| other.1 == day) && date_is_plain(date, &remaining) =>
            {
                return Ok(order)
            }
            _ if last_date.is_some() => {
                doubt.get_or_insert_with(|| {
                    rows.error(format!("the date {} can be read in two ways; give --date-order", quoted(date)))
                });
            }
            _ => {}
        }
        (last_date, readings) = (Some(date.into()), remaining);
    }
    doubt.map_or(Ok(readings.first().map_or(DateOrder::Dmy, |reading| reading.0)), Err)
}

/// Whether the order is settled for later rows too. The readings of 05/05/2024 agree only by chance.
fn date_is_plain(date: &str, readings: &[(DateOrder, i64)]) -> bool {
    let numbers: Vec<_> = date.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    readings.len() == 1 || numbers.len() != 3 || numbers[0].len() == 4
}

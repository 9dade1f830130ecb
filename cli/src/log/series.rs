//! Joins readings that each have a time of their own into rows, as a database's or a home server's export needs.

use anyhow::{ensure, Result};

use super::layout::Layout;
use super::row::median;
use super::scan::{LeftOut, Order, Scan, Values, VOLTAGE};
use crate::input::Source;

/// They are sorted in memory.
const MAX_READINGS: usize = 5_000_000;
/// Readings this close, as a share of the usual interval, are of one sample.
const TOGETHER_SHARE: f64 = 0.3;
/// So many unchanged samples are put back before a change. The first of them stands for all earlier ones.
const MAX_REPEATS: f64 = 100.0;

#[derive(Clone, Copy)]
struct Reading {
    time_s: f64,
    /// NaN while the device is unavailable.
    value: f64,
    line: u32,
    /// The index in [`Values`].
    slot: u8,
}

/// All of a log's readings, in order of time.
pub struct Series {
    readings: Vec<Reading>,
    interval_s: f64,
    /// Whether a value is listed only when it changes.
    lists_changes: bool,
    pub restarts: u64,
    pub left_out: LeftOut,
}

impl Series {
    pub fn load(source: &Source, layout: &Layout) -> Result<Self> {
        let mut scan = Scan::new(source, layout, Order::Any)?;
        let mut readings = read_all(&mut scan)?;
        if !(0..6).all(|slot| runs_one_way(&readings, slot)) {
            // An uptime restarts, or else this names the line at fault.
            scan = Scan::new(source, layout, Order::Sparse)?;
            readings.clear();
            readings = read_all(&mut scan)?;
        }
        readings.sort_unstable_by(|a, b| a.time_s.total_cmp(&b.time_s).then(a.line.cmp(&b.line)));
        if layout.time.clock().is_some_and(|clock| clock.has_stamps()) {
            let first_s = readings.first().map_or(0.0, |first| first.time_s);
            readings.iter_mut().for_each(|reading| reading.time_s -= first_s);
        }
        let usual_step_s =
            |slot| median(pairs(&readings, slot).map(|(a, b)| b.time_s - a.time_s).filter(|&s| s > 0.0).collect());
        let interval_s = (0..3).filter_map(usual_step_s).reduce(f64::min).unwrap_or(0.0);
        let lists_changes = (0..4).all(|slot| pairs(&readings, slot).all(|(a, b)| a.value != b.value));
        Ok(Self { readings, interval_s, lists_changes, restarts: scan.timeline.restarts, left_out: scan.left_out })
    }
}

fn read_all(scan: &mut Scan) -> Result<Vec<Reading>> {
    let mut readings = Vec::new();
    while let Some((time_s, values)) = scan.read()? {
        let line = u32::try_from(scan.table.line()).unwrap_or(u32::MAX);
        readings.extend(
            values.iter().zip(0..).filter_map(|(value, slot)| Some(Reading { time_s, value: (*value)?, line, slot })),
        );
        ensure!(
            readings.len() <= MAX_READINGS,
            scan.table
                .error(format!("more than the limit of {MAX_READINGS} readings that must be put in order of time"))
        );
    }
    Ok(readings)
}

/// Each reading of one quantity with the next.
fn pairs(readings: &[Reading], slot: u8) -> impl Iterator<Item = (&Reading, &Reading)> {
    let own = || readings.iter().filter(move |reading| reading.slot == slot);
    readings.iter().filter(move |reading| reading.slot == slot).zip(own().skip(1))
}

fn runs_one_way(readings: &[Reading], slot: u8) -> bool {
    pairs(readings, slot).all(|(a, b)| a.time_s <= b.time_s) || pairs(readings, slot).all(|(a, b)| a.time_s >= b.time_s)
}

/// A place in a [`Series`]. Each value holds until its next reading.
#[derive(Default)]
pub struct Cursor {
    next: usize,
    held: Values,
    is_unavailable: bool,
    previous_s: f64,
    pub line: u64,
}

impl Cursor {
    pub fn read(&mut self, series: &Series) -> Option<(f64, Values)> {
        loop {
            let time_s = series.readings.get(self.next)?.time_s;
            // A row's current counts for all the time since the row before, so the old one must run up to a change.
            let repeats = (((time_s - self.previous_s) / series.interval_s).round() - 1.0).min(MAX_REPEATS);
            if series.lists_changes
                && !self.is_unavailable
                && self.held[VOLTAGE].is_some()
                && series.interval_s > 0.0
                && repeats >= 1.0
            {
                self.previous_s = time_s - repeats * series.interval_s;
                return Some((self.previous_s, self.held));
            }
            let is_news = self.take_sample(series, time_s);
            if is_news && self.held[VOLTAGE].is_some() {
                self.previous_s = time_s;
                return Some((time_s, self.held));
            }
        }
    }

    /// False if the sample tells nothing of the voltage or the current.
    fn take_sample(&mut self, series: &Series, time_s: f64) -> bool {
        let (mut taken, mut is_news) = ([false; 6], false);
        for reading in &series.readings[self.next..] {
            let slot = usize::from(reading.slot);
            if reading.time_s > time_s + TOGETHER_SHARE * series.interval_s || std::mem::replace(&mut taken[slot], true)
            {
                break;
            }
            (self.next, self.line) = (self.next + 1, reading.line.into());
            let value = Some(reading.value).filter(|value| !value.is_nan());
            is_news |= slot < 3 && value.is_some();
            if slot == VOLTAGE {
                self.is_unavailable = value.is_none();
            }
            self.held[slot] = value.or(self.held[slot].filter(|_| slot == VOLTAGE));
        }
        is_news
    }
}

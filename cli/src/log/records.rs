//! A log's rows in order of time, with the current's sign and the counters still as the tester wrote them.

use std::rc::Rc;

use anyhow::Result;

use super::guess::SAMPLE_ROWS;
use super::layout::{Flow, Layout};
use super::probe::Probe;
use super::row::{Record, Row};
use super::scan::{Order, Scan, VOLTAGE};
use super::series::{Cursor, Series};
use crate::input::Source;

/// All that it takes to read a log's rows, any number of times.
pub struct Plan {
    pub source: Source,
    pub layout: Layout,
    /// For a log whose rows are not whole samples in order of time.
    series: Option<Rc<Series>>,
}

impl Plan {
    pub fn new(source: &Source, layout: Layout, is_sparse: bool) -> Result<Self> {
        let needs_sorting = layout.time.clock().is_some() && (is_sparse || starts_out_of_order(source, &layout)?);
        let series = needs_sorting.then(|| Series::load(source, &layout)).transpose()?.map(Rc::new);
        Ok(Self { source: source.clone(), layout, series })
    }

    pub fn records(&self) -> Result<Records> {
        let feed = match &self.series {
            Some(series) => Feed::Series(series.clone(), Cursor::default()),
            None => Feed::Table(Box::new(Scan::new(&self.source, &self.layout, Order::Whole)?)),
        };
        let has_two_currents = matches!(self.layout.current, Flow::InAndOut(..));
        Ok(Records { feed, has_two_currents, probe: Probe::new(self.layout.temperature_is_chosen) })
    }
}

/// Whether the newest row comes first, or many rows hold a current or a temperature without a voltage.
fn starts_out_of_order(source: &Source, layout: &Layout) -> Result<bool> {
    let mut scan = Scan::new(source, layout, Order::Any)?;
    // Faults are left for the pass that reads every row.
    let rows: Vec<_> = std::iter::from_fn(|| scan.read().ok().flatten()).take(SAMPLE_ROWS).collect();
    let partial = rows.iter().filter(|(_, values)| values[VOLTAGE].is_none() && values.iter().any(Option::is_some));
    let falling = rows.windows(2).filter(|pair| pair[1].0 < pair[0].0).count();
    let is_newest_first = falling > 1 && rows.windows(2).all(|pair| pair[1].0 <= pair[0].0);
    Ok(is_newest_first || partial.count() > 1 + rows.len() / 5)
}

enum Feed {
    Table(Box<Scan>),
    Series(Rc<Series>, Cursor),
}

pub struct Records {
    feed: Feed,
    has_two_currents: bool,
    pub probe: Probe,
}

impl Records {
    pub fn read(&mut self) -> Result<Option<Record>> {
        let sample = match &mut self.feed {
            Feed::Table(scan) => scan.read()?,
            Feed::Series(series, cursor) => cursor.read(series),
        };
        let Some((time_s, [Some(voltage_v), mut current_a, out_a, temperature_c, charge_ah, charge_out_ah])) = sample
        else {
            return Ok(None);
        };
        if self.has_two_currents {
            let size = |current_a: Option<f64>| current_a.unwrap_or(0.0).abs();
            current_a = current_a.or(out_a).map(|_| size(current_a) - size(out_a));
        }
        let line = self.line();
        let temperature_c = temperature_c.and_then(|reading_c| self.probe.sift(reading_c, time_s, line));
        Ok(Some(Record { row: Row { time_s, voltage_v, current_a, temperature_c, charge_ah }, charge_out_ah }))
    }

    /// The line of the last row read.
    pub fn line(&self) -> u64 {
        match &self.feed {
            Feed::Table(scan) => scan.table.line(),
            Feed::Series(_, cursor) => cursor.line,
        }
    }

    /// None once the file is in memory.
    pub fn bytes_read(&self) -> Option<u64> {
        match &self.feed {
            Feed::Table(scan) => Some(scan.table.lines().bytes_read()),
            Feed::Series(..) => None,
        }
    }

    /// How often the time has restarted, and a note of the rows that were left out.
    pub fn omissions(&self) -> (u64, Option<String>) {
        match &self.feed {
            Feed::Table(scan) => (scan.timeline.restarts, scan.left_out.note()),
            Feed::Series(series, _) => (series.restarts, series.left_out.note()),
        }
    }
}

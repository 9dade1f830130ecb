//! Gathers a log's messages into the rows of a table, whether a sample's values share a line or have one each.

use anyhow::Result;

use super::census::{Census, Chosen, Series};
use super::message::{Message, Visit};
use crate::input::{Draft, Source};
use crate::log::column::is_blank;
use crate::log::names::Role;
use crate::log::options::LogOptions;

/// A file with no reading among so many lines is of another kind.
const MAX_LEADING_MESSAGES: u64 = 10_000;

/// A table whose header is its first line.
pub struct Rewritten {
    pub source: Source,
    pub is_sparse: bool,
    pub notes: Vec<String>,
}

pub fn passed_over(lines: u64) -> Vec<String> {
    (lines > 0).then(|| format!("passed over other lines: {lines}")).into_iter().collect()
}

/// `each` goes through the file's messages. None if they hold no voltage or, unless one is needed, no readings at all.
pub fn messages(
    name: &str,
    each: &dyn Fn(Visit) -> Result<()>,
    options: &LogOptions,
    needs_voltage: bool,
) -> Result<Option<Rewritten>> {
    let mut census = Census::default();
    each(&mut |message| {
        census.add(message, options);
        // A list may give all of another quantity first.
        let is_list = || census.series.iter().any(|series| series.is_listed || series.role == Some(Role::Current));
        Ok(census.messages != MAX_LEADING_MESSAGES
            || census.voltage().is_some()
            || options.voltage_column.is_some()
            || is_list())
    })?;
    let Some(main) = census.voltage().or_else(|| census.commonest().filter(|_| !needs_voltage)) else {
        return Ok(None);
    };
    let ((columns, warning), is_sparse) = (census.columns(main, options), census.is_sparse(main));
    let mut draft = Draft::new(name)?;
    draft.row(main.first_line, columns.iter().map(|column| &column.name))?;
    let mut gatherer = Gatherer::new(&census, main, &columns, draft);
    // A file without a voltage is only tabulated so that a message can list its names.
    let has_voltage = main.role == Some(Role::Voltage) || options.voltage_column.is_some();
    each(&mut |message| gatherer.add(message).map(|()| has_voltage || gatherer.draft.line_count < 2))?;
    gatherer.flush()?;
    let notes = warning.into_iter().chain(passed_over(gatherer.others)).collect();
    Ok(Some(Rewritten { source: gatherer.draft.finish()?, is_sparse, notes }))
}

struct Gatherer<'a> {
    census: &'a Census,
    columns: &'a [Chosen],
    /// The column of each series.
    places: Vec<Option<usize>>,
    /// The column whose values make a row.
    main: Option<usize>,
    /// The column that a sample starts with.
    opener: Option<usize>,
    is_sparse: bool,
    values: Vec<String>,
    is_fresh: Vec<bool>,
    line: u64,
    last_length: usize,
    draft: Draft,
    others: u64,
}

impl<'a> Gatherer<'a> {
    fn new(census: &'a Census, main: &Series, columns: &'a [Chosen], draft: Draft) -> Self {
        let mut places = vec![None; census.series.len()];
        columns.iter().enumerate().for_each(|(place, column)| places[column.series] = Some(place));
        let series = |place: &usize| &census.series[columns[*place].series];
        let in_step = |place: &usize| series(place).count.abs_diff(main.count) <= 1 + main.count / 10;
        let openers = (0..columns.len()).filter(|place| in_step(place) && !series(place).is_prefix());
        Self {
            census,
            columns,
            places,
            main: (0..columns.len()).find(|place| std::ptr::eq(series(place), main)),
            opener: openers
                .min_by_key(|place| (u64::MAX - series(place).opens * 4 / main.count, columns[*place].series)),
            is_sparse: census.is_sparse(main),
            values: vec![String::new(); columns.len()],
            is_fresh: vec![false; columns.len()],
            line: 0,
            last_length: 0,
            draft,
            others: 0,
        }
    }

    /// Whether a new value in this column is worth a row.
    fn is_measured(&self, place: usize) -> bool {
        let role = self.columns[place].role;
        Some(place) == self.main
            || role.is_some_and(|role| role != Role::Time && (self.is_sparse || role != Role::Temperature))
    }

    fn add(&mut self, message: &Message) -> Result<()> {
        let placed =
            message.fields.iter().filter_map(|field| Some((self.places[self.census.index_of(field)?]?, field)));
        let fields: Vec<_> = placed.collect();
        let is_measurement = fields.iter().any(|&(place, _)| self.is_measured(place));
        let is_cut_short = message.is_suspect && fields.len() < self.last_length;
        if is_cut_short || fields.iter().all(|(_, field)| field.is_prefix()) {
            self.others += u64::from(!message.fields.is_empty());
            return Ok(());
        }
        let starts_row = |place: usize| Some(place) == self.opener || (self.is_measured(place) && self.is_fresh[place]);
        if self.is_sparse || fields.iter().any(|&(place, _)| starts_row(place)) {
            self.flush()?;
        }
        let has_main = fields.iter().any(|&(place, _)| Some(place) == self.main);
        if has_main {
            self.last_length = if fields.len() > 2 { fields.len() } else { 0 };
        }
        if has_main || (is_measurement && !self.main.is_some_and(|main| self.is_fresh[main])) {
            self.line = message.line;
        }
        // The time on the voltage's own line is the row's.
        let mut is_set = vec![false; self.columns.len()];
        for (place, field) in fields {
            let is_wanted = has_main || (!self.is_fresh[place] && (is_measurement || !field.is_prefix()));
            if is_wanted && !std::mem::replace(&mut is_set[place], true) {
                self.values[place].clone_from(&field.value);
                self.is_fresh[place] = true;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let has_news = (0..self.columns.len()).any(|place| self.is_fresh[place] && self.is_measured(place));
        if has_news && (self.is_sparse || self.main.is_none_or(|main| !is_blank(&self.values[main]))) {
            self.draft.row(self.line, &self.values)?;
        }
        self.is_fresh.fill(false);
        // A value holds until the next, but firmware may print only that one of two currents which flows.
        for (value, column) in self.values.iter_mut().zip(self.columns) {
            if self.is_sparse || matches!(column.role, Some(Role::CurrentIn | Role::CurrentOut)) {
                value.clear();
            }
        }
        Ok(())
    }
}

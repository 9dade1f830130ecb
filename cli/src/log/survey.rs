//! The first pass over a log: checks every row, and judges the current's sign and the kind of counter.

use anyhow::{bail, ensure, Result};

use super::columns::Header;
use super::count_rows;
use super::counter::{CounterJudge, CounterKind};
use super::layout::{CounterColumns, Layout};
use super::options::Positive;
use super::records::Records;
use super::sign::{SignJudge, Verdict};
use crate::input::Source;

const ROWS_PER_PROGRESS_STEP: u64 = 1 << 14;

pub struct Survey {
    pub rows: u64,
    rows_with_current: u64,
    sign: SignJudge,
    counter: CounterJudge,
    skipped: Option<String>,
}

impl Survey {
    pub fn run(source: &Source, layout: &Layout, progress: &dyn Fn(f64)) -> Result<Self> {
        let mut survey = Self {
            rows: 0,
            rows_with_current: 0,
            sign: SignJudge::default(),
            counter: CounterJudge::new(),
            skipped: None,
        };
        let (mut records, size_bytes) = (Records::new(source, layout)?, source.size_bytes());
        while let Some(record) = records.read()? {
            survey.rows += 1;
            survey.rows_with_current += u64::from(record.row.current_a.is_some());
            if record.row.impossible_value().is_none() {
                if let Some(current_a) = record.row.current_a {
                    survey.sign.add(record.row.voltage_v, current_a);
                }
                survey.counter.add(&record);
            }
            if survey.rows % ROWS_PER_PROGRESS_STEP == 0 {
                progress(records.table.lines().bytes_read() as f64 / size_bytes as f64);
            }
        }
        survey.skipped =
            records.first_skipped.map(|first| format!("left out {}, first at {first}", count_rows(records.skipped)));
        ensure!(survey.rows > 0, "{}: no row can be read: {}", source.name, survey.skipped.unwrap_or_default());
        Ok(survey)
    }

    pub fn sign(&self, header: &Header, layout: &Layout, notes: &mut Vec<String>) -> Result<f64> {
        let Some(column) = layout.current.as_ref().filter(|_| self.rows_with_current > 0) else { return Ok(1.0) };
        let effect = |positive| if positive == Positive::Charges { "charges" } else { "discharges" };
        let positive = match (header.options.positive_current, self.sign.verdict()) {
            (Some(given), Verdict::Shown(shown)) if given != shown => {
                notes.push(format!(
                    "following --positive-current, though the voltage shows that it {} the cell",
                    effect(shown)
                ));
                given
            }
            (Some(given), _) => given,
            (None, _) if layout.step_kind.is_some() => Positive::Charges,
            (None, Verdict::Shown(shown)) => {
                notes.push(format!("the voltage shows that positive current {} the cell", effect(shown)));
                shown
            }
            (None, Verdict::Unclear) => {
                notes.push(
                    "the voltage does not show the current's sign; \
                            assuming that positive charges the cell (--positive-current overrides)"
                        .into(),
                );
                Positive::Charges
            }
            (None, Verdict::Unsigned) => bail!(header.error(format!(
                "column {} has the same sign in charge and discharge; give it a sign, \
                 or insist with --positive-current",
                column.title
            ))),
        };
        Ok(if positive == Positive::Charges { 1.0 } else { -1.0 })
    }

    pub fn counter(&self, layout: &Layout, notes: &mut Vec<String>) -> Option<CounterKind> {
        match &layout.counter {
            CounterColumns::None => None,
            CounterColumns::InAndOut(..) => Some(CounterKind::InAndOut),
            CounterColumns::Single(column) => self.counter.verdict().or_else(|| {
                notes.push(format!(
                    "column {} does not follow the current, so it is not used as a charge counter",
                    column.title
                ));
                None
            }),
        }
    }

    pub fn note_gaps(&self, layout: &Layout, notes: &mut Vec<String>) {
        notes.extend(self.skipped.clone());
        match self.rows - self.rows_with_current {
            0 => {}
            _ if self.rows_with_current == 0 => notes.push("the log has no current (see --current-column)".into()),
            missing => notes.push(format!("no current in {}", count_rows(missing))),
        }
        if layout.temperature.is_none() {
            notes.push("the log has no temperature (see --temperature-column)".into());
        }
    }
}

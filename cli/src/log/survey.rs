//! The first pass over a log: checks every row, and judges the current's sign, the counter and the guessed units.

use anyhow::{bail, ensure, Result};

use super::counter::{CounterJudge, CounterKind};
use super::header::Header;
use super::layout::{Flow, Layout};
use super::options::Positive;
use super::outline::Outline;
use super::pace::Sweep;
use super::records::Plan;
use super::row::count_rows;
use super::sign::{SignJudge, Verdict};
use super::unsigned::{Finding, TurnFinder, Turns};

const ROWS_PER_PROGRESS_STEP: u64 = 1 << 14;

/// What the command knows and can take.
#[derive(Clone, Copy)]
pub struct Purpose<'a> {
    /// The cell's capacity, against which guessed units are checked.
    pub capacity_ah: Option<f64>,
    pub most_rows: u64,
    /// Is told the share of the file that has been checked.
    pub progress: &'a dyn Fn(f64),
}

impl Default for Purpose<'_> {
    fn default() -> Self {
        Self { capacity_ah: None, most_rows: u64::MAX, progress: &|_| () }
    }
}

/// What turns the logged current into one that is positive in charge.
#[derive(Clone)]
pub enum Sign {
    /// 1 or -1.
    Factor(f64),
    Turns(Turns),
}

pub struct Survey {
    pub rows: u64,
    pub duration_s: f64,
    pub restarts: u64,
    rows_with_current: u64,
    outline: Outline,
    verdict: Verdict,
    turns: Finding,
    counter: CounterJudge,
    omissions: Vec<String>,
}

impl Survey {
    pub fn run(plan: &Plan, purpose: Purpose) -> Result<Self> {
        let (mut records, name, size_bytes) = (plan.records()?, &plan.source.name, plan.source.size_bytes());
        let (mut rows, mut rows_with_current, mut first_s, mut duration_s) = (0, 0, None, 0.0);
        let (mut outline, mut sign, mut turns) = (Outline::default(), SignJudge::default(), TurnFinder::default());
        let mut counter = CounterJudge::new();
        while let Some(record) = records.read()? {
            let row = &record.row;
            duration_s = row.time_s - *first_s.get_or_insert(row.time_s);
            rows_with_current += u64::from(row.current_a.is_some());
            if row.impossible_value().is_none() {
                if let Some(current_a) = row.current_a {
                    sign.add(row.voltage_v, current_a);
                    turns.add(rows, row);
                }
                if row.current_a.is_some() || rows_with_current == 0 {
                    outline.add(row);
                }
                counter.add(&record);
            }
            rows += 1;
            if rows > purpose.most_rows {
                break;
            }
            if let (0, Some(bytes)) = (rows % ROWS_PER_PROGRESS_STEP, records.bytes_read()) {
                (purpose.progress)(bytes as f64 / size_bytes as f64);
            }
        }
        let (restarts, left_out) = records.omissions();
        ensure!(rows > 0, "{name}: no row can be read{}", left_out.map_or(String::new(), |note| format!(": {note}")));
        let probe = plan.layout.temperature.as_ref().and_then(|column| records.probe.note(&column.title));
        let (verdict, turns, omissions) =
            (sign.verdict(&outline), turns.finish(), left_out.into_iter().chain(probe).collect());
        Ok(Self { rows, duration_s, restarts, rows_with_current, outline, verdict, turns, counter, omissions })
    }

    /// Refuses a time that stands still, and guessed units with which the log would be of no real cell.
    pub fn check_pace(&self, header: &Header, layout: &Layout, capacity_ah: Option<f64>) -> Result<()> {
        let time = layout.time.clock().map(|clock| &clock.column);
        if let Some(time) = time.filter(|_| self.rows > 10 && self.duration_s == 0.0) {
            bail!(header.error(format!(
                "the time in column {} stands still; choose another with --time-column, or give --interval-s",
                time.title
            )));
        }
        let Some(sweep) = Sweep::of(&self.outline) else { return Ok(()) };
        let too_fast = time.filter(|time| time.is_guessed).and_then(|time| Some((sweep.too_fast()?, vec![time])));
        let guessed: Vec<_> =
            time.into_iter().chain(layout.current.columns()).filter(|column| column.is_guessed).collect();
        let misfit = capacity_ah.filter(|_| !guessed.is_empty()).and_then(|ah| Some((sweep.misfit(ah)?, guessed)));
        let Some((cause, columns)) = too_fast.or(misfit) else { return Ok(()) };
        let guesses: Vec<_> = columns.iter().map(|column| column.described()).collect();
        let flags = columns.iter().map(|column| format!("--{}-unit ({})", column.quantity, column.quantity.symbols()));
        bail!(header.error(format!(
            "a unit is missing, and with column {} {cause}; give {}",
            guesses.join(" and "),
            flags.collect::<Vec<_>>().join(" and ")
        )))
    }

    pub fn sign(&self, header: &Header, layout: &Layout, notes: &mut Vec<String>) -> Result<Sign> {
        // A column that says `D` throughout may be no mode at all.
        let is_settled_by_mode = layout.mode.is_some() && !matches!(self.turns, Finding::Turns(_));
        let column = match &layout.current {
            Flow::Single(column) if self.rows_with_current > 0 && !is_settled_by_mode => column,
            _ => return Ok(Sign::Factor(1.0)),
        };
        let effect = |positive| if positive == Positive::Charges { "charges" } else { "discharges" };
        let (positive, note) = match (header.options.positive_current, &self.turns, &self.verdict) {
            (Some(given), Finding::Turns(_), _) => {
                let doubt =
                    "the voltage shows charge and discharge under one sign; without the flag, it gives the sign";
                (given, Some(format!("warning: following --positive-current, though {doubt}")))
            }
            (Some(given), _, &Verdict::Shown(shown)) if given != shown => {
                let doubt = format!("the voltage shows that it {} the cell", effect(shown));
                (given, Some(format!("following --positive-current, though {doubt}")))
            }
            (Some(given), ..) => (given, None),
            (None, Finding::Turns(turns), _) => {
                let count = turns.count();
                notes.push(format!(
                    "the current has no sign; taking it from the voltage (changes of direction: {count})"
                ));
                if turns.are_brief {
                    notes.push("warning: many of those are brief, and some will be wrong; log the sign".into());
                }
                return Ok(Sign::Turns(turns.clone()));
            }
            (None, Finding::Tangled, _) | (None, _, Verdict::Unsigned) => bail!(header.error(format!(
                "column {} has the same sign in charge and discharge, and the voltage does not show each turn; \
                 log the sign or the mode, or replay on the voltage alone with --current-column none",
                column.title
            ))),
            (None, _, &Verdict::Shown(shown)) => {
                (shown, Some(format!("the voltage shows that positive current {} the cell", effect(shown))))
            }
            (None, _, Verdict::Unclear) => {
                let note = "the voltage does not show the current's sign; \
                            assuming that positive charges the cell (--positive-current overrides)";
                (Positive::Charges, Some(note.into()))
            }
        };
        notes.extend(note);
        if let (None, Finding::Doubt) = (header.options.positive_current, &self.turns) {
            notes.push(
                "warning: the current has one sign throughout, though the voltage hints that it flows both ways".into(),
            );
        }
        Ok(Sign::Factor(if positive == Positive::Charges { 1.0 } else { -1.0 }))
    }

    pub fn counter(&self, layout: &Layout, sign: &Sign, notes: &mut Vec<String>) -> Option<CounterKind> {
        let column = match &layout.counter {
            Flow::None => return None,
            Flow::InAndOut(..) => return Some(CounterKind::InAndOut),
            Flow::Single(column) => column,
        };
        let kind = match (self.counter.verdict(), sign) {
            // It was judged against the size of the current, which only a count of both directions follows.
            (Some(_), Sign::Turns(_)) => Some(CounterKind::Throughput),
            (kind, _) => kind,
        };
        if kind.is_none() {
            notes.push(format!(
                "column {} does not follow the current, so it is not used as a charge counter",
                column.title
            ));
        }
        kind
    }

    pub fn note_gaps(&self, layout: &Layout, notes: &mut Vec<String>) {
        notes.extend(self.omissions.iter().cloned());
        if self.restarts > 0 {
            let count = self.restarts;
            notes.push(format!("the time restarts, as at a reboot; counting on with no pause (restarts: {count})"));
        }
        match self.rows - self.rows_with_current {
            0 => {}
            _ if self.rows_with_current == 0 => notes.push("the log has no current".into()),
            missing => notes.push(format!("no current in {}", count_rows(missing))),
        }
        if layout.temperature.is_none() {
            notes.push("the log has no temperature".into());
        }
    }
}

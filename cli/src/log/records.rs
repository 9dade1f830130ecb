//! Reads a log's rows in base units, with the current's sign and the counters still as the tester wrote them.

use anyhow::Result;

use super::columns::Column;
use super::layout::{CounterColumns, Layout};
use super::names::means_discharge;
use super::Row;
use crate::input::{Source, Table};

/// A row whose `charge_ah` is the tester's own reading: its only counter, or the one for charge put in.
pub struct Record {
    pub row: Row,
    pub charge_out_ah: Option<f64>,
}

pub struct Records {
    layout: Layout,
    pub table: Table,
    /// The last column that every row must reach.
    needed: usize,
    pub skipped: u64,
    /// Why the first row was skipped.
    pub first_skipped: Option<String>,
}

impl Records {
    pub fn new(source: &Source, layout: &Layout) -> Result<Self> {
        let needed =
            [&layout.clock.column, &layout.voltage].into_iter().chain(&layout.current).map(|column| column.index).max();
        // Only a column at the very end may be left off: a short row is otherwise one with a field missing somewhere.
        let needed =
            needed.unwrap_or(0).max(layout.head.first_row.len().min(layout.head.names.len()).saturating_sub(2));
        Ok(Self { layout: layout.clone(), table: layout.head.rows(source)?, needed, skipped: 0, first_skipped: None })
    }

    pub fn read(&mut self) -> Result<Option<Record>> {
        let hint = "; --skip-bad-rows leaves such rows out";
        while self.table.advance()? {
            let is_cut_short =
                !self.table.lines().was_terminated() && self.table.width() < self.layout.head.first_row.len();
            let cause = match self.parse() {
                _ if is_cut_short => "the last row is cut short".into(),
                Ok(record) => return Ok(Some(record)),
                Err(_) if self.layout.head.is_repeated_by(&self.table) => continue,
                Err(cause) if self.layout.skip_bad_rows => cause,
                Err(cause) => return Err(self.table.error(format!("{cause}{hint}"))),
            };
            self.skipped += 1;
            self.first_skipped.get_or_insert_with(|| format!("line {}: {cause}", self.table.line()));
        }
        Ok(None)
    }

    fn parse(&mut self) -> Result<Record, String> {
        let (layout, table, mark) = (&self.layout, &self.table, self.layout.mark);
        layout.head.check_width(table, self.needed)?;
        let optional = |column: &Option<Column>| column.as_ref().map_or(Ok(None), |column| column.value(table, mark));
        let voltage_v = layout.voltage.required(table, mark)?;
        let (mut current_a, temperature_c) = (optional(&layout.current)?, optional(&layout.temperature)?);
        if layout.step_kind.is_some_and(|index| means_discharge(table.field(index))) {
            current_a = current_a.map(|size_a| -size_a);
        }
        let (charge_ah, charge_out_ah) = match &layout.counter {
            CounterColumns::None => (None, None),
            CounterColumns::Single(column) => (column.value(table, mark)?, None),
            CounterColumns::InAndOut(charge_in, charge_out) => {
                (charge_in.value(table, mark)?, charge_out.value(table, mark)?)
            }
        };
        // Last, so that a row that is skipped leaves the clock alone.
        let time_s = self.layout.clock.read(table, mark)?;
        Ok(Record { row: Row { time_s, voltage_v, current_a, temperature_c, charge_ah }, charge_out_ah })
    }
}

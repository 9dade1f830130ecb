//! Merges the rows of a long log as they stream in, so that a fit's memory does not grow with it.

use super::row::Row;

/// A larger change of the current, or a longer pause, is an edge that the fit should see.
const STEP_SHARE: f64 = 0.1;
const PAUSE_S: f64 = 600.0;

/// Merged rows keep the charge that flowed.
pub struct Thinner {
    stride: u64,
    seen: u64,
    kept: Vec<Row>,
    pending: Option<Pending>,
}

struct Pending {
    last: Row,
    rows: u64,
    seconds: f64,
    charge_as: f64,
    volt_seconds: f64,
    is_steady: bool,
}

impl Thinner {
    /// Keeps about one row in `stride`, and as many again at the edges of the current.
    pub fn new(stride: u64) -> Self {
        Self { stride, seen: 0, kept: Vec::new(), pending: None }
    }

    pub fn add(&mut self, row: Row) {
        self.seen += 1;
        let Some(&previous) = self.pending.as_ref().map(|pending| &pending.last).or(self.kept.last()) else {
            return self.kept.push(row);
        };
        let (now_a, before_a) = (row.current_a.unwrap_or(0.0), previous.current_a.unwrap_or(0.0));
        let elapsed_s = row.time_s - previous.time_s;
        let is_edge = (now_a - before_a).abs() > STEP_SHARE * now_a.abs().max(before_a.abs()) || elapsed_s > PAUSE_S;
        let has_room = self.kept.len() as u64 + 2 <= 2 * self.seen / self.stride;
        if is_edge && has_room {
            self.flush();
        }
        let empty = Pending { last: row, rows: 0, seconds: 0.0, charge_as: 0.0, volt_seconds: 0.0, is_steady: true };
        let pending = self.pending.get_or_insert(empty);
        pending.last = Row { current_a: row.current_a.or(previous.current_a.filter(|_| self.stride > 1)), ..row };
        pending.is_steady &= !is_edge || pending.rows == 0;
        pending.rows += 1;
        pending.seconds += elapsed_s;
        pending.charge_as += pending.last.current_a.unwrap_or(0.0) * elapsed_s;
        pending.volt_seconds += row.voltage_v * elapsed_s;
        if pending.rows >= self.stride || (is_edge && has_room) {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let Some(Pending { mut last, rows, seconds, charge_as, volt_seconds, is_steady }) = self.pending.take() else {
            return;
        };
        if rows > 1 && seconds > 0.0 {
            last.current_a = last.current_a.map(|_| charge_as / seconds);
            // Only the mean voltage goes with the mean of a changing current.
            last.voltage_v = if is_steady { last.voltage_v } else { volt_seconds / seconds };
        }
        self.kept.push(last);
    }

    pub fn finish(mut self) -> Vec<Row> {
        self.flush();
        self.kept.shrink_to_fit();
        self.kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thinned(stride: u64, current_a: impl Fn(u32) -> f64) -> (Vec<Row>, Vec<Row>) {
        let row = |n: u32| {
            let (time_s, voltage_v) = (n.into(), 4.0 + 0.1 * current_a(n));
            Row { time_s, voltage_v, current_a: Some(current_a(n)), temperature_c: None, charge_ah: None }
        };
        let (rows, mut thinner): (Vec<Row>, _) = ((0..10_000).map(row).collect(), Thinner::new(stride));
        rows.iter().for_each(|&row| thinner.add(row));
        (rows, thinner.finish())
    }

    fn charge_as(rows: &[Row]) -> f64 {
        rows.windows(2).map(|pair| pair[1].current_a.unwrap() * (pair[1].time_s - pair[0].time_s)).sum()
    }

    #[test]
    fn a_stride_of_one_changes_nothing() {
        let (rows, kept) = thinned(1, |n| -f64::from(n % 7) / 3.0);
        assert_eq!(rows, kept);
    }

    #[test]
    fn both_sides_of_a_pulse_are_kept() {
        let (rows, kept) = thinned(50, |n| if (5003..5013).contains(&n) { -2.0 } else { 0.0 });
        assert!([5002, 5003, 5012, 5013].iter().all(|&n| kept.contains(&rows[n])));
        assert!(kept.len() < 210);
    }

    #[test]
    fn a_restless_current_keeps_its_charge_and_its_drop() {
        let (rows, kept) = thinned(50, |n| -f64::from(n % 7) / 3.0);
        assert!(kept.len() <= 410 && (charge_as(&rows) - charge_as(&kept)).abs() < 1e-6);
        assert!(kept.iter().all(|row| (row.voltage_v - 4.0 - 0.1 * row.current_a.unwrap()).abs() < 1e-9));
    }
}

//! A log of any length, summed up in a bounded number of spans of equal row count.

use super::row::Row;

const MAX_SPANS: usize = 1024;

/// The means over some rows.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub time_s: f64,
    pub voltage_v: f64,
    pub current_a: f64,
    /// The charge that has flowed since the first row, in either direction.
    pub throughput_ah: f64,
}

#[derive(Default)]
pub struct Outline {
    pub spans: Vec<Span>,
    rows: u64,
    /// Each span holds two to this power of rows.
    order: u32,
    sum: Span,
    previous_s: Option<f64>,
    throughput_ah: f64,
}

impl Outline {
    pub fn add(&mut self, row: &Row) {
        let current_a = row.current_a.unwrap_or(0.0);
        let elapsed_s = self.previous_s.replace(row.time_s).map_or(0.0, |previous_s| row.time_s - previous_s);
        self.throughput_ah += current_a.abs() * elapsed_s / 3600.0;
        let (time_s, voltage_v, throughput_ah) = (row.time_s, row.voltage_v, self.throughput_ah);
        self.sum = self.sum.plus(&Span { time_s, voltage_v, current_a, throughput_ah });
        self.rows += 1;
        if self.rows.trailing_zeros() < self.order {
            return;
        }
        self.spans.push(std::mem::take(&mut self.sum).over((1_u64 << self.order) as f64));
        if self.spans.len() == MAX_SPANS {
            self.spans = halved(&self.spans);
            self.order += 1;
        }
    }

    /// The outline in fewer spans than `count`.
    pub fn spans_below(&self, count: usize) -> Vec<Span> {
        let mut spans = self.spans.clone();
        while spans.len() >= count {
            spans = halved(&spans);
        }
        spans
    }
}

impl Span {
    fn plus(self, other: &Self) -> Self {
        Self {
            time_s: self.time_s + other.time_s,
            voltage_v: self.voltage_v + other.voltage_v,
            current_a: self.current_a + other.current_a,
            throughput_ah: self.throughput_ah + other.throughput_ah,
        }
    }

    fn over(self, count: f64) -> Self {
        Self {
            time_s: self.time_s / count,
            voltage_v: self.voltage_v / count,
            current_a: self.current_a / count,
            throughput_ah: self.throughput_ah / count,
        }
    }
}

fn halved(spans: &[Span]) -> Vec<Span> {
    spans.chunks_exact(2).map(mean).collect()
}

pub fn mean(spans: &[Span]) -> Span {
    spans.iter().fold(Span::default(), Span::plus).over(spans.len() as f64)
}

//! What led to a violation.

use std::collections::VecDeque;

use super::judge::Judge;
use crate::Product;

const LINES: usize = 40;

/// The last disturbances and changes of state, with their times.
#[derive(Default)]
pub struct Diary(VecDeque<(u64, String)>);

impl Diary {
    pub fn write(&mut self, now_ms: u64, line: String) {
        self.0.push_back((now_ms, line));
        if self.0.len() > LINES {
            self.0.pop_front();
        }
    }

    /// How things stand, and then the diary.
    pub fn account(&self, product: &Product, judge: &Judge) -> String {
        let Product { gives_temperature, gives_voltage, gives_current, .. } = product;
        let given = format!("temperature {gives_temperature}, voltage {gives_voltage}, current {gives_current}");
        let (state, board, has_gauge) = (product.describe(), product.sim().board().clone(), product.gauge.is_some());
        let lines: Vec<_> = self.0.iter().map(|(ms, line)| format!("{ms:>12} ms: {line}")).collect();
        format!("{state}\n{board:?}\n{judge:?}\nGiven: {given}, gauge {has_gauge}\n{}", lines.join("\n"))
    }
}

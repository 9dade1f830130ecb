//! The plot of a replay: the estimates, their error, and what the gauge was given.

use anyhow::Result;
use cellkeeper_core::gauge::Report;

use super::figure::{to_svg, Band, Line, Panel, AMBER, BLUE, GREEN, GREY, RED};
use super::time_axis;
use super::trace::Trace;
use crate::log::Row;

#[derive(Default)]
pub struct ReplayPlot {
    first_s: Option<f64>,
    duration_s: f64,
    soc_pct: Trace,
    display_pct: Trace,
    counted_pct: Trace,
    implied_start_pct: Trace,
    voltage_v: Trace,
    current_a: Trace,
}

impl ReplayPlot {
    /// `counted_pct` is the change in state of charge since the first row, by the log's counter.
    pub fn add(&mut self, row: &Row, report: Option<&Report>, counted_pct: Option<f64>) {
        let time_s = row.time_s - *self.first_s.get_or_insert(row.time_s);
        let soc_pct = report.map(|report| f64::from(report.soc_mpct) / 1e3);
        self.duration_s = time_s;
        self.soc_pct.add(time_s, soc_pct);
        self.display_pct.add(time_s, report.map(|report| f64::from(report.display_mpct) / 1e3));
        self.counted_pct.add(time_s, counted_pct);
        self.implied_start_pct.add(time_s, soc_pct.zip(counted_pct).map(|(soc, counted)| soc - counted));
        self.voltage_v.add(time_s, Some(row.voltage_v));
        self.current_a.add(time_s, row.current_a);
    }

    /// `start_pct` is the level from which the counter counts.
    pub fn to_svg(&self, title: &str, start_pct: f64) -> Result<String> {
        let (x_label, unit_s) = time_axis(self.duration_s);
        let line = |name: &str, color, width, trace: &Trace, offset: f64| Line {
            name: name.into(),
            color,
            width,
            pieces: trace.pieces(|(time_s, y)| (time_s / unit_s, y + offset)),
        };
        let band = |height, title: &str, y_label, lines| Band {
            height,
            columns: 1,
            panels: vec![Panel {
                title: title.into(),
                x_label,
                x_range: 0.0..self.duration_s / unit_s,
                y_label,
                lines,
            }],
        };
        let charge = vec![
            line("charge counter", GREY, 4, &self.counted_pct, start_pct),
            line("shown to the user", AMBER, 2, &self.display_pct, 0.0),
            line("state of charge", BLUE, 2, &self.soc_pct, 0.0),
        ];
        let error = vec![line("", RED, 1, &self.implied_start_pct, -start_pct)];
        let mut bands = vec![
            band(320, "Charge", "%", charge),
            band(170, "State of charge minus charge counter", "points", error),
            band(170, "Voltage", "V", vec![line("", BLUE, 1, &self.voltage_v, 0.0)]),
            band(170, "Current into the cell", "A", vec![line("", GREEN, 1, &self.current_a, 0.0)]),
        ];
        bands.retain(|band| band.panels[0].lines.iter().any(|line| !line.pieces.is_empty()));
        to_svg(title, &bands)
    }
}

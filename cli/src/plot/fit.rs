//! The plot of a fit: the profile's curves, and the model against each log.

use anyhow::Result;
use cellkeeper_core::gauge::Profile;

use super::figure::{to_svg, Band, Line, Panel, AMBER, BLUE, GREEN, GREY, RED, SKY};
use super::time_axis;
use super::trace::Trace;
use crate::fit::Fit;
use crate::log::Log;

pub fn fit_svg(fit: &Fit, logs: &[Log]) -> Result<String> {
    let mut bands = vec![Band { height: 320, columns: 2, panels: profile_panels(&fit.profile) }];
    for (log, modelled_v) in logs.iter().zip(&fit.modelled_v) {
        bands.push(Band { height: 220, columns: 2, panels: log_panels(log, modelled_v) });
    }
    to_svg(&format!("Profile of a {:.0} mAh cell", f64::from(fit.profile.capacity_uah) / 1e3), &bands)
}

fn profile_panels(profile: &Profile) -> Vec<Panel> {
    let curve = |name, color, value: &dyn Fn(i32) -> f64| Line {
        name,
        color,
        width: 2,
        pieces: vec![(0..=100).map(|pct| (pct.into(), value(pct * 1000))).collect()],
    };
    let panel = |title: &str, y_label, lines| Panel {
        title: title.into(),
        x_label: "State of charge (%)",
        x_range: 0.0..100.0,
        y_label,
        lines,
    };
    let ocv = curve(String::new(), BLUE, &|soc_mpct| f64::from(profile.ocv_uv(soc_mpct)) / 1e6);
    let resistances = [(-20, BLUE), (0, SKY), (10, GREEN), (25, AMBER), (40, RED)].map(|(celsius, color)| {
        let ohms =
            |soc_mpct| f64::from(profile.steady_drop_uv(soc_mpct, celsius * 1000)) / f64::from(profile.capacity_uah);
        curve(format!("{celsius} °C"), color, &|soc_mpct| 1e3 * ohms(soc_mpct))
    });
    vec![panel("Voltage at rest", "V", vec![ocv]), panel("Steady resistance", "mΩ", resistances.into())]
}

/// The measured and the modelled voltage, and beside them the model's error.
fn log_panels(log: &Log, modelled_v: &[f64]) -> Vec<Panel> {
    let (mut measured, mut modelled, mut error) = (Trace::default(), Trace::default(), Trace::default());
    let (first_s, mut duration_s) = (log.rows.first().map_or(0.0, |row| row.time_s), 0.0);
    for (row, &model_v) in log.rows.iter().zip(modelled_v) {
        duration_s = row.time_s - first_s;
        measured.add(duration_s, Some(row.voltage_v));
        modelled.add(duration_s, Some(model_v));
        error.add(duration_s, Some(1e3 * (model_v - row.voltage_v)));
    }
    let (x_label, unit_s) = time_axis(duration_s);
    let line = |name: &str, color, width, trace: Trace| Line {
        name: name.into(),
        color,
        width,
        pieces: trace.pieces(|(time_s, y)| (time_s / unit_s, y)),
    };
    let panel = |title: &str, y_label, lines| Panel {
        title: title.into(),
        x_label,
        x_range: 0.0..duration_s / unit_s,
        y_label,
        lines,
    };
    vec![
        panel(&log.name, "V", vec![line("measured", GREY, 2, measured), line("model", BLUE, 1, modelled)]),
        panel("Error: model minus measured", "mV", vec![line("", RED, 1, error)]),
    ]
}

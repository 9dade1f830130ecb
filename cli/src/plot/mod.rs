//! SVG plots of a fit and of a replay.

mod figure;
mod fit;
mod replay;
mod trace;

pub use fit::fit_svg;
pub use replay::ReplayPlot;

/// The label of a time axis this long, and the seconds in its unit.
fn time_axis(duration_s: f64) -> (&'static str, f64) {
    match duration_s {
        ..300.0 => ("Time (s)", 1.0),
        ..14_400.0 => ("Time (min)", 60.0),
        ..432_000.0 => ("Time (h)", 3600.0),
        _ => ("Time (days)", 86_400.0),
    }
}

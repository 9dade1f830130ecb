//! Holds guessed units against what a cell can do: a log in minutes, read as seconds, empties it 60 times too fast.

use super::outline::{mean, Outline, Span};
use super::row::duration;

/// Few enough that the swings of a varying load are smoothed away.
const SPANS: usize = 256;
/// How far the voltage moves between 20 and 80 % of a whole discharge.
const MIDDLE_OF_CURVE_V: f64 = 0.5;
const MIDDLE_OF_PHOSPHATE_CURVE_V: f64 = 0.12;
/// A smaller share of that may be the cell settling, and says nothing of its charge.
const LEAST_DEPTH: f64 = 0.3;
/// A whole discharge at 9C.
const FASTEST_DISCHARGE_S: f64 = 400.0;
/// The share of the capacity that a whole discharge may seem to hold. Minutes read as seconds give 0.017.
const CAPACITY_SHARE: std::ops::Range<f64> = 0.04..20.0;

/// The longest stretch in which the voltage goes one way.
pub struct Sweep {
    /// The share of a whole discharge that the voltage suggests.
    depth: f64,
    seconds: f64,
    charge_ah: f64,
}

impl Sweep {
    /// None if the voltage hardly moves.
    pub fn of(outline: &Outline) -> Option<Self> {
        let extent = |leg: &[Span], value: fn(&Span) -> f64| value(&leg[leg.len() - 1]) - value(&leg[0]);
        let size = |leg: &[Span]| (extent(leg, |span| span.throughput_ah), extent(leg, |span| span.time_s));
        let spans = outline.spans_below(SPANS);
        let leg = legs(&spans).into_iter().reduce(|a, b| if size(a) < size(b) { b } else { a })?;
        let tenth = Some(leg.len() / 10).filter(|&tenth| tenth > 0)?;
        let [early, late] = [tenth, leg.len() - 3 * tenth].map(|start| mean(&leg[start..][..2 * tenth]).voltage_v);
        let is_phosphate = spans.iter().all(|span| span.voltage_v < 3.66)
            && (3.1..3.45).contains(&early.min(late))
            && extent(leg, |span| span.voltage_v).abs() > 0.5;
        let depth = (early - late).abs() / if is_phosphate { MIDDLE_OF_PHOSPHATE_CURVE_V } else { MIDDLE_OF_CURVE_V };
        let (charge_ah, seconds) = size(leg);
        (depth > LEAST_DEPTH).then_some(Self { depth: depth.min(1.0), seconds, charge_ah })
    }

    /// Why the time cannot be right, whatever the current is.
    pub fn too_fast(&self) -> Option<String> {
        (self.seconds < FASTEST_DISCHARGE_S * self.depth)
            .then(|| format!("the cell would charge or discharge in {}", duration(self.seconds)))
    }

    /// Why the time and the current cannot both be right.
    pub fn misfit(&self, capacity_ah: f64) -> Option<String> {
        let (moved_mah, capacity_mah) = (self.charge_ah * 1e3, capacity_ah * 1e3);
        (moved_mah > 0.0 && !CAPACITY_SHARE.contains(&(moved_mah / self.depth / capacity_mah)))
            .then(|| format!("a charge or discharge of this {capacity_mah:.0} mAh cell would move {moved_mah:.1} mAh"))
    }
}

/// Cuts the spans wherever the voltage turns back by half of its range.
fn legs(spans: &[Span]) -> Vec<&[Span]> {
    let volts = || spans.iter().map(|span| span.voltage_v);
    let turn_v = (volts().fold(0.0, f64::max) - volts().fold(f64::INFINITY, f64::min)) / 2.0;
    let (mut legs, mut start, mut extreme) = (Vec::new(), 0, 0);
    for (index, now_v) in volts().enumerate() {
        let (swept_v, beyond_v) = (spans[extreme].voltage_v - spans[start].voltage_v, now_v - spans[extreme].voltage_v);
        if swept_v * beyond_v >= 0.0 {
            extreme = index;
        } else if beyond_v.abs() > turn_v {
            legs.push(&spans[start..=extreme]);
            (start, extreme) = (extreme, index);
        }
    }
    legs.extend(spans.get(start..=extreme));
    legs
}

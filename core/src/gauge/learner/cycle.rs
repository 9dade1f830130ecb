//! The record of the cell from one full charge to the next.
//!
//! A full cell is the one place on the curve that is known without knowing the curve. So charge is counted from there,
//! and the record is believed only if the count comes back to about zero at the next.

use super::point::{Mean, Point, StoredPoint};
use super::reading::Reading;
use crate::gauge::fixed::{fixed, Fixed};

/// One for each point of a profile's curve, and two for a cell that holds more than was thought.
pub const TRACE_POINTS: usize = 26;
/// Above this trend, the cell is being charged.
const CHARGING: Fixed = fixed!(0.02);

/// Where on the profile's curve a depth lies.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The level at which a charge ends.
    pub full: Fixed,
    /// The configured capacity over the cell's.
    pub gain: Fixed,
}

impl Scale {
    pub fn level(&self, depth: Fixed) -> Fixed {
        self.full - depth * self.gain
    }

    /// The nearest point of the curve. They lie 2 % apart up to 10 %, and 5 % apart from there.
    fn stretch_of(&self, depth: Fixed) -> i32 {
        let level = self.level(depth).bounded(fixed!(1.0));
        level.times(50).min(level.times(20) + fixed!(3.0)).of(1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cycle {
    /// Whether the count has run unbroken since the cell was full.
    pub is_open: bool,
    /// Whether the current sensor may have been stuck for a while.
    pub is_suspect: bool,
    pub depth: Fixed,
    /// How much of the count was not measured.
    pub guessed: Fixed,
    pub elapsed_s: u32,
    pub deepest: Point,
    /// The mean of each stretch of the curve, from the first time that the discharge went through it.
    pub trace: [StoredPoint; TRACE_POINTS],
    pub traced: usize,
    /// The stretch that holds `deepest`, so far.
    pub stretch: Mean,
    /// The middle of the charge.
    pub charge: Mean,
    /// Over all steps of the load, the sum of the model's step squared, and of that step times its error.
    pub steps_squared: Fixed,
    pub steps_error: Fixed,
}

impl Cycle {
    /// Whether the discharge went far enough to learn from.
    pub fn is_deep(&self) -> bool {
        self.deepest.depth > fixed!(0.15)
    }

    pub fn count(&mut self, moved: Fixed, is_measured: bool) {
        self.depth = (self.depth - moved).bounded(fixed!(2.0));
        if !is_measured {
            self.guessed = (self.guessed + moved.abs()).share();
        }
        self.is_open &= self.guessed < fixed!(0.05);
    }

    /// Takes a sound reading with its point, and the point before it.
    pub fn record(&mut self, point: &Point, before: &Point, reading: &Reading, scale: &Scale) {
        // Towards empty, the resistance is no longer typical.
        let is_typical = scale.level(point.depth) > fixed!(0.25);
        let (step, error) = (point.quick - before.quick, point.error - before.error);
        // A step that stands clear of the noise and that the voltage ignored was the current sensor's alone.
        let is_ignored = step.abs() > fixed!(0.04) && (step + error).over(step.abs()).abs() < fixed!(0.1);
        if is_typical && !is_ignored && self.steps_squared < fixed!(16.0) {
            self.steps_squared += step * step;
            self.steps_error = (self.steps_error + step * error).bounded(fixed!(32.0));
        }
        if reading.trend() > CHARGING {
            if point.depth > fixed!(0.2) && point.depth < fixed!(0.45) {
                self.charge.add(point, reading.elapsed_ms);
            }
            return;
        }
        let (stretch, lowest) = (scale.stretch_of(point.depth), scale.stretch_of(self.deepest.depth));
        if stretch < lowest {
            self.close_stretch();
        }
        if stretch <= lowest {
            self.stretch.add(point, reading.elapsed_ms);
        }
        if point.depth > self.deepest.depth {
            self.deepest = *point;
        }
    }

    pub fn close_stretch(&mut self) {
        if let (Some(mean), Some(slot)) = (self.stretch.get(), self.trace.get_mut(self.traced)) {
            *slot = mean.stored();
            self.traced += 1;
        }
        self.stretch.weight_ms = 0;
    }

    /// The discharge at this depth, if it was recorded within `reach` of it.
    pub fn at(&self, depth: Fixed, reach: Fixed) -> Option<Point> {
        let mut points = self.trace.iter().take(self.traced).map(Point::from_stored);
        let mut found = points.next()?;
        let mut distance = (depth - found.depth).abs();
        for next in points {
            if found.depth < depth {
                distance = distance.min((depth - next.depth).abs());
                found.approach(&next, (depth - found.depth).over(next.depth - found.depth).share());
            }
        }
        (distance < reach).then_some(Point { depth, ..found })
    }
}

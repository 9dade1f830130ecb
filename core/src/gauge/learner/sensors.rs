//! Tells a cell's behaviour from a sensor's: in a cell, the voltage and the current move together.

use super::point::Point;
use super::reading::Reading;
use crate::gauge::fixed::{fixed, Fixed};

/// A jump that lasts for this many readings is no glitch.
const LASTING: u8 = 3;
/// A sensor that repeats itself exactly for this many readings may be stuck.
const FROZEN: u8 = 8;

pub enum Verdict {
    /// The reading follows from the last sound one, which is given.
    Sound(Point),
    /// The voltage stepped and the current did not change at all. Either sensor may be coarse, or that one stuck.
    Suspect,
    /// Nothing is to be learned from this reading.
    Doubtful,
    /// Nor from those before it, since nobody knows when the fault began.
    Stuck,
}

#[derive(Clone, Debug, Default)]
pub struct SensorCheck {
    sound: Option<Point>,
    /// The readings in a row that did not follow from `sound`.
    jumped: u8,
    /// The readings in a row, up to `sound`, that repeated the voltage or the current.
    repeats: u8,
    voltage: Fixed,
    rate: Fixed,
    /// The model's error when the voltage last changed.
    error_at_change: Fixed,
    /// Whether `sound` was clear of the ends of the curve, where a cell's voltage can jump by itself.
    was_mid_curve: bool,
}

impl SensorCheck {
    pub fn judge(&mut self, reading: &Reading, point: &Point, is_mid_curve: bool) -> Verdict {
        let is_same_voltage = core::mem::replace(&mut self.voltage, reading.voltage) == reading.voltage;
        let is_same_rate = core::mem::replace(&mut self.rate, reading.rate) == reading.rate;
        // A charger may hold the voltage still, but a load cannot.
        if !is_same_voltage || reading.rate >= Fixed::ZERO {
            self.error_at_change = point.error;
        } else if (point.error - self.error_at_change).abs() > fixed!(0.14) {
            return Verdict::Stuck;
        }

        let verdict = match self.sound {
            Some(before) if follows(&before, point, reading) => {
                let step = (point.error - before.error).abs() - reading.moved().times(2);
                let is_suspect = is_same_rate && self.repeats >= FROZEN && is_mid_curve && step > fixed!(0.012);
                if is_suspect {
                    Verdict::Suspect
                } else {
                    Verdict::Sound(before)
                }
            }
            Some(_) if self.jumped + 1 < LASTING => {
                self.jumped += 1;
                return Verdict::Doubtful;
            }
            Some(_) if self.repeats >= FROZEN && self.was_mid_curve => Verdict::Stuck,
            _ => Verdict::Doubtful,
        };
        self.repeats = if is_same_voltage || is_same_rate { self.repeats.saturating_add(1) } else { 0 };
        (self.sound, self.jumped, self.was_mid_curve) = (Some(*point), 0, is_mid_curve);
        verdict
    }
}

/// Whether the voltage moved as it would with 1/8 to 4 times the model's resistance, anywhere on a curve.
fn follows(before: &Point, now: &Point, reading: &Reading) -> bool {
    let expected = now.drop() - before.drop();
    let found = expected + now.error - before.error;
    let slack = fixed!(0.03) + reading.moved().times(16);
    let (least, most) = (expected * fixed!(0.125), expected.times(4));
    found >= least.min(most) - slack && found <= least.max(most) + slack
}

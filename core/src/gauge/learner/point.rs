//! How the cell compared with its profile at one depth of discharge.

use crate::gauge::fixed::Fixed;

/// A point is stored in steps of 2^-12: a quarter of a millivolt, or 0.02 % of the capacity.
const STORED_SHIFT: u32 = 12;
/// One reading stands for a minute at most, so that a sleep does not outweigh all else.
const HEAVIEST_MS: u32 = 60_000;
const MOST_WEIGHT_MS: u32 = 1 << 28;

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// The charge counted since the cell was full, in configured capacities.
    pub depth: Fixed,
    /// The measured less the modelled voltage.
    pub error: Fixed,
    /// What the model's instant and fast resistances add to the voltage.
    pub quick: Fixed,
    /// What its slow resistance and diffusion add.
    pub slow: Fixed,
}

pub type StoredPoint = [i16; 4];

impl Point {
    pub fn drop(&self) -> Fixed {
        self.quick + self.slow
    }

    /// Moves `share` of the way to `target`.
    pub fn approach(&mut self, target: &Self, share: Fixed) {
        self.depth.approach(target.depth, share);
        self.error.approach(target.error, share);
        self.quick.approach(target.quick, share);
        self.slow.approach(target.slow, share);
    }

    pub fn stored(&self) -> StoredPoint {
        let stored = |value: Fixed| (value.0 >> STORED_SHIFT) as i16;
        [stored(self.depth), stored(self.error), stored(self.quick), stored(self.slow)]
    }

    pub fn from_stored(&[depth, error, quick, slow]: &StoredPoint) -> Self {
        let value = |stored: i16| Fixed(i32::from(stored) << STORED_SHIFT);
        Self { depth: value(depth), error: value(error), quick: value(quick), slow: value(slow) }
    }
}

/// The mean of points over time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mean {
    pub point: Point,
    pub weight_ms: u32,
}

impl Mean {
    pub fn add(&mut self, point: &Point, elapsed_ms: u32) {
        let weight_ms = elapsed_ms.min(HEAVIEST_MS);
        self.weight_ms = self.weight_ms.min(MOST_WEIGHT_MS) + weight_ms;
        self.point.approach(point, Fixed::ratio(weight_ms as i32, self.weight_ms as i32));
    }

    pub fn get(&self) -> Option<&Point> {
        (self.weight_ms > 0).then_some(&self.point)
    }
}

//! What is special about iron phosphate: a plateau that says little, between two knees.
//!
//! The upper knee is so steep that a filter which trusted it would stick there. It only tells full from not full.

use super::fixed::{fixed, Fixed};
use super::model::{from_uv, Model};

/// The state of charge at which the plateau ends, and that of a cell which has climbed the knee.
pub const END: Fixed = fixed!(0.9);
pub const KNEE: Fixed = fixed!(0.97);
/// No such cell rests as high as this unless it is full.
pub const FULL_VOLTAGE: Fixed = from_uv(3_420_000);

/// The lasting error, as a share of the voltage drop. The resistance tables have to stand for the hysteresis too.
pub const BIAS_PER_DROP: Fixed = fixed!(0.125);

/// How far the rest voltage depends on whether the cell was last charged or discharged.
pub fn hysteresis(model: &Model) -> Fixed {
    if model.is_flat() {
        fixed!(0.02)
    } else {
        Fixed::ZERO
    }
}

/// The slope over the flatter side of where the cell may be. That at one point would claim too much near a knee.
pub fn slope(model: &Model, soc: Fixed, spread: Fixed) -> Fixed {
    let span = spread.max(fixed!(0.02));
    let high = (soc + span).min(END);
    (model.ocv(high) - model.ocv(high - span)).over(span).max(fixed!(0.06))
}

/// Whether the voltage is past the upper knee, even if the modelled `drop` were three times too small.
pub fn shows_full(voltage: Fixed, drop: Fixed) -> bool {
    voltage - drop.max(Fixed::ZERO).times(3) > FULL_VOLTAGE + fixed!(0.03)
}

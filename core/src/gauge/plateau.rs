//! What is special about iron phosphate: a plateau that says little, between two knees.
//!
//! The upper knee is so steep that a filter which trusted it would stick there. It only tells full from not full.

use super::fixed::{fixed, Fixed};
use super::model::{from_uv, Model};

/// The state of charge at which the plateau starts and ends.
pub const START: Fixed = fixed!(0.2);
pub const END: Fixed = fixed!(0.9);
/// A full cell settles to this in days. The plateau ends 40 mV lower.
pub const FULL_REST_VOLTAGE: Fixed = from_uv(3_380_000);
/// A charge that tapers above this voltage fills the cell.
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

/// The slope that the filter may rely on. Along the plateau it is one mean, because the ripples of a profile are not the
/// cell's, and a filter would read a position from them. Below, it is that of the flatter side of where the cell may be.
pub fn slope(model: &Model, soc: Fixed, spread: Fixed, least_soc: Fixed) -> Fixed {
    let (low, high) = if soc > START || least_soc > Fixed::ZERO {
        (START, END)
    } else {
        (soc, (soc + spread.max(fixed!(0.02))).min(END))
    };
    (model.ocv(high) - model.ocv(low)).over(high - low).within(fixed!(0.06), fixed!(4.0))
}

/// The least state of charge that a voltage proves, even if a charge's modelled `lift` were three times too small.
pub fn least_soc(model: &Model, voltage: Fixed, lift: Fixed, slow_trend: Fixed) -> Fixed {
    let voltage = voltage - lift.max(Fixed::ZERO).times(3);
    if slow_trend > fixed!(-0.01) && voltage > from_uv(3_450_000) {
        fixed!(0.97)
    } else if slow_trend < fixed!(0.01) && lift.abs() < fixed!(0.03) && voltage > model.ocv(START) {
        fixed!(0.08)
    } else {
        Fixed::ZERO
    }
}

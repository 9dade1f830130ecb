//! The estimator's constants: one set for every cell.
//!
//! Each spread is one standard deviation. A constant in `_BITS` is a power of two, applied as a shift.

use super::fixed::{about, Fixed};

/// One voltage gives the state of charge to 1/4, with nothing known of the load before it.
pub const START_SOC_BITS: u32 = 2;
/// At the top of the curve no earlier load can hide.
pub const START_FULL_SPREAD: Fixed = about(0.005);
/// The capacity of a cell that the gauge has not seen yet, with the gain error of the current sensor.
pub const START_GAIN_SPREAD: Fixed = about(0.11);
/// The unknown load before a start leaves the voltage of C/4 across the instant resistance.
pub const START_HISTORY_BITS: u32 = 2;
/// The load assumed at a start with no current reading.
pub const START_UNKNOWN_RATE: Fixed = about(-0.1);

/// The drift of the count in an hour, from the sensor's offset and from self-discharge.
pub const SOC_DRIFT: Fixed = about(0.005);
/// A lower rate than this may be the offset of the sensor.
pub const FAINT_RATE: Fixed = about(0.025);
/// The change of the capacity over one capacity of throughput.
pub const GAIN_DRIFT: Fixed = about(0.02);
/// The change of the resistance factor over one capacity of throughput.
pub const RESISTANCE_DRIFT: Fixed = about(0.1);

/// The model's lasting voltage error is the profile's own, and 1/32 of the voltage drop.
pub const BIAS_PER_DROP_BITS: u32 = 5;
/// It also errs along the curve by 1/256 of the capacity, which matters where the curve is steep.
pub const BIAS_SOC_BITS: u32 = 8;
/// It errs by this much more while charging, because of hysteresis.
pub const BIAS_CHARGING: Fixed = about(0.02);
/// A rougher profile's error lasts longer: for 8 % of the capacity for each 10 mV.
pub const BIAS_RENEWAL_BITS: u32 = 3;
/// At rest it lasts for 32 hours.
pub const BIAS_HOURS_BITS: u32 = 5;
/// The passing error of one window's voltage is this much, and the voltage drop.
pub const NOISE_VOLTAGE: Fixed = about(0.04);
/// The state of charge at which a charger terminates.
pub const FULL_SPREAD: Fixed = about(0.01);

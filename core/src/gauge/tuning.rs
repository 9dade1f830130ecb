//! The estimator's constants: one set for every cell. Each spread is one standard deviation.

use super::fixed::{about, Fixed};

/// The state of charge that one voltage gives, with nothing known of the load before it.
pub const START_SOC_SPREAD: Fixed = about(0.125);
/// The same at the top of the curve, where no earlier load can hide.
pub const START_FULL_SPREAD: Fixed = about(0.005);
/// The capacity of a cell that the gauge has not seen yet, with the gain error of the current sensor.
pub const START_GAIN_SPREAD: Fixed = about(0.1);
/// The unknown load before a start, by the voltage that it leaves across the instant resistance.
pub const START_HISTORY_SPREAD: Fixed = about(0.25);
/// The load assumed at a start with no current reading.
pub const START_UNKNOWN_RATE: Fixed = about(-0.1);

/// The drift of the count in an hour, from the sensor's offset and from self-discharge.
pub const SOC_DRIFT: Fixed = about(0.004);
/// The change of the capacity over one capacity of throughput.
pub const GAIN_DRIFT: Fixed = about(0.02);
/// The change of the resistance factor over one capacity of throughput.
pub const RESISTANCE_DRIFT: Fixed = about(0.15);

/// The model's lasting voltage error beyond the profile's own: this share of the voltage drop.
pub const BIAS_PER_DROP: Fixed = about(0.03125);
/// It also errs along the curve by this much state of charge, which matters where the curve is steep.
pub const BIAS_SOC: Fixed = about(0.0039);
/// It errs by this much more while charging, because of hysteresis.
pub const BIAS_CHARGING: Fixed = about(0.02);
/// One capacity of throughput renews this much lasting error, so a rougher profile's error lasts longer.
pub const BIAS_RENEWAL: Fixed = about(0.125);
/// The passing error of one window's voltage: this much, and a share of the voltage drop.
pub const NOISE_VOLTAGE: Fixed = about(0.03);
pub const NOISE_PER_DROP: Fixed = about(0.5);
/// The state of charge at which a charger terminates.
pub const FULL_SPREAD: Fixed = about(0.01);

//! The estimator's constants: one set for every cell. Each spread is one standard deviation.

use super::fixed::{fixed, Fixed};

/// The state of charge that one voltage gives, with nothing known of the load before it.
pub const START_SOC_SPREAD: Fixed = fixed(0.15);
/// The same at the top of the curve, where no earlier load can hide.
pub const START_FULL_SPREAD: Fixed = fixed(0.005);
/// The capacity of a cell that the gauge has not seen yet, with the gain error of the current sensor.
pub const START_GAIN_SPREAD: Fixed = fixed(0.1);
/// The voltage that an unknown earlier load has left, as a share of the instant drop at 1C.
pub const START_HISTORY_SPREAD: Fixed = fixed(0.15);
/// The heaviest mean load assumed before a start.
pub const START_MOST_MEAN_RATE: Fixed = fixed(-0.5);
pub const START_HURRY: Fixed = fixed(0.5);
pub const START_SETTLE: Fixed = fixed(1.0);
pub const EXCESS_GAIN: Fixed = fixed(16.0);
/// The load assumed at a start with no current reading.
pub const START_UNKNOWN_RATE: Fixed = fixed(-0.1);

/// The drift of the count in an hour, from the sensor's offset and from self-discharge.
pub const SOC_DRIFT: Fixed = fixed(0.004);
/// The change of the capacity over one capacity of throughput.
pub const GAIN_DRIFT: Fixed = fixed(0.015);
/// The change of the resistance factor over one capacity of throughput.
pub const RESISTANCE_DRIFT: Fixed = fixed(0.15);

/// The model's lasting voltage error: this share of the drop across the resistances.
pub const BIAS_PER_DROP: Fixed = fixed(0.03);
/// It also errs along the curve by this much state of charge, which matters where the curve is steep.
pub const BIAS_SOC: Fixed = fixed(0.005);
/// It errs by this many volts more while charging, because of hysteresis.
pub const BIAS_CHARGING: Fixed = fixed(0.02);
/// The lasting error is renewed this many times over one capacity of throughput.
pub const BIAS_RENEWALS: Fixed = fixed(0.08);
/// The passing error of one window's mean voltage: this many volts, and a share of the drop.
pub const NOISE_VOLTAGE: Fixed = fixed(0.02);
pub const NOISE_PER_DROP: Fixed = fixed(0.3);
/// The state of charge at which a charger terminates.
pub const FULL_SPREAD: Fixed = fixed(0.01);

//! The estimator's constants: one set for every cell. Each spread is one standard deviation.

use super::fixed::{fixed, Fixed};

/// What one voltage says of the state of charge, with nothing known of the load before it.
pub const START_SOC_SPREAD: Fixed = fixed!(0.25);
/// At the top of the curve no earlier load can hide.
pub const START_FULL_SPREAD: Fixed = fixed!(0.005);
/// The capacity of a cell that the gauge has not seen yet, with the gain error of the current sensor.
pub const START_GAIN_SPREAD: Fixed = fixed!(0.11);
/// The unknown load before a start leaves the voltage of this rate across the instant resistance.
pub const START_HISTORY_RATE: Fixed = fixed!(0.25);
/// The load assumed at a start with no current reading.
pub const START_UNKNOWN_RATE: Fixed = fixed!(-0.1);

/// The rate of a charge that nobody has named or measured.
pub const UNKNOWN_CHARGE_RATE: Fixed = fixed!(0.5);

/// The voltage after a gap may be this far from the model's, with no load, and say nothing.
pub const GAP_SLACK: Fixed = fixed!(0.01);
/// This much further, with the profile's error and the drop at 1C, contradicts the level.
pub const CONTRADICTION: Fixed = fixed!(0.05);
/// The charge that may have moved in a gap of unknown length, beyond what the voltage shows.
pub const UNTIMED_SPREAD: Fixed = fixed!(0.015);
pub const UNTIMED_CHARGE_SPREAD: Fixed = fixed!(0.06);
/// The rate that a sensor may miss or make up, and the rate of a sleep that nobody has named.
pub const OFFSET_RATE: Fixed = fixed!(0.004);
/// The self-discharge of a warm cell, 7 % in a month.
pub const SELF_DISCHARGE_RATE: Fixed = fixed!(0.0001);
/// A larger step in the rate, or one that moves more charge, is not counted unless the voltage answers it.
pub const WILD_STEP: Fixed = fixed!(1.5);
pub const WILD_CHARGE: Fixed = fixed!(0.008);

/// The random drift of the count in an hour.
pub const SOC_DRIFT: Fixed = fixed!(0.005);
/// The same for a count that is made from the voltage, and how it grows with the profile's error.
pub const UNMEASURED_SOC_DRIFT: Fixed = fixed!(0.03);
pub const UNMEASURED_DRIFT_PER_VOLT: Fixed = fixed!(1.0);
/// A lower rate than this may be the offset of the sensor.
pub const FAINT_RATE: Fixed = fixed!(0.025);
/// The change of the capacity over one capacity of throughput.
pub const GAIN_DRIFT: Fixed = fixed!(0.02);
/// The change of the resistance factor over one capacity of throughput.
pub const RESISTANCE_DRIFT: Fixed = fixed!(0.1);

/// The model's lasting voltage error is the profile's own, and this share of the voltage drop.
pub const BIAS_PER_DROP: Fixed = fixed!(0.03125);
/// It also errs along the curve by this share of the capacity, which matters where the curve is steep.
pub const BIAS_ALONG_SOC: Fixed = fixed!(0.004);
/// It errs by this much more while charging, because of hysteresis.
pub const BIAS_CHARGING: Fixed = fixed!(0.02);
/// A rougher profile's error lasts longer: for this much throughput for each volt, or 8 % for 10 mV.
pub const BIAS_THROUGHPUT_PER_VOLT: Fixed = fixed!(8.0);
/// Charge that may have moved uncounted adds this share of its variance, for each capacity.
pub const BIAS_RENEWAL_PER_DOUBT: Fixed = fixed!(0.7);
/// The passing error of one window's voltage is this much, and the voltage drop.
pub const NOISE_VOLTAGE: Fixed = fixed!(0.04);
/// The state of charge at which a charger terminates.
pub const FULL_SPREAD: Fixed = fixed!(0.01);

//! The typical cell of each chemistry.
//!
//! A curve is the plain mean of its sources, which docs/cells.md lists and credits. Each is first brought to 4.2 V:
//!
//! - A measured cell's curve is what `cellkeeper fit` makes of its logs at its label's capacity.
//! - A curve that charges to more is cut where it lies that much below its top, and the rest is spread over 0 to 100 %.
//! - A PyBaMM set's curve is its positive less its negative electrode's, from its lower limit up to 4.18 V.
//!
//! A resistance is the mean over the measured cells of their three tables' sum, at 25 °C and 40 to 80 %. Iron phosphate
//! has one such cell, a power cell at 40 % that is not typical, so it keeps the generic resistance.
//!
//! Saved state holds a fingerprint of these tables, so a changed figure needs a migration.

use super::profile::IRON_PHOSPHATE_MOST_UV;
use super::Profile;

/// What a cell is made of. An image holds the tables of only those chemistries that it names.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chemistry {
    /// Takes the label's charge and cut-off voltages, either of which may be zero.
    pub(super) family: fn(i32, i32) -> Family,
}

impl Chemistry {
    /// Nickel-rich: NMC and NCA, as in most cylindrical cells.
    pub const NMC: Self = Self { family: |_, _| NICKEL };
    /// Cobalt oxide, as in most pouch and phone cells.
    pub const LCO: Self = Self { family: |_, _| COBALT };
    /// Iron phosphate, LiFePO4.
    pub const LFP: Self = Self { family: |_, _| IRON_PHOSPHATE };
    /// Whatever the label's voltages point to, or else the generic profile. This links all the others.
    pub const UNKNOWN: Self = Self { family: infer };
}

/// How the typical cell of a chemistry differs from the generic profile.
pub(super) struct Family {
    pub charge_voltage_uv: i32,
    pub cutoff_voltage_uv: i32,
    /// At `charge_voltage_uv`.
    pub ocv_mv: &'static [u16; 24],
    pub ocv_error_mv: u16,
    /// Its resistances and taper times, as a share of the generic profile's.
    pub resistance_pct: u16,
    pub resistance_error_pct: u16,
}

const MIXED: Family = Family {
    charge_voltage_uv: Profile::GENERIC.charge_voltage_uv,
    cutoff_voltage_uv: Profile::GENERIC.cutoff_voltage_uv,
    ocv_mv: &Profile::GENERIC.ocv_mv,
    ocv_error_mv: Profile::GENERIC.ocv_error_mv,
    resistance_pct: 100,
    resistance_error_pct: Profile::GENERIC.resistance_error_pct,
};

const NICKEL: Family = Family {
    charge_voltage_uv: 4_200_000,
    cutoff_voltage_uv: 3_000_000,
    ocv_mv: &[
        2706, 3081, 3197, 3260, 3308, 3344, 3433, 3486, 3538, 3586, 3624, 3657, 3687, 3720, 3754, 3793, 3839, 3886,
        3936, 3985, 4032, 4072, 4113, 4176,
    ],
    ocv_error_mv: 60,
    resistance_pct: 83,
    resistance_error_pct: 40,
};

const COBALT: Family = Family {
    charge_voltage_uv: 4_200_000,
    cutoff_voltage_uv: 3_000_000,
    ocv_mv: &[
        3177, 3472, 3583, 3649, 3674, 3687, 3713, 3738, 3756, 3769, 3780, 3790, 3802, 3819, 3840, 3864, 3894, 3927,
        3962, 3999, 4040, 4083, 4126, 4182,
    ],
    ocv_error_mv: 30,
    resistance_pct: 91,
    // Its three cells range from 38 to 133 %.
    resistance_error_pct: 50,
};

const IRON_PHOSPHATE: Family = Family {
    charge_voltage_uv: 3_600_000,
    cutoff_voltage_uv: 2_500_000,
    ocv_mv: &[
        2596, 2898, 3002, 3101, 3139, 3182, 3220, 3232, 3250, 3265, 3278, 3290, 3297, 3299, 3302, 3306, 3311, 3317,
        3326, 3333, 3343, 3348, 3380, 3577,
    ],
    // It has one source, and Zephyr's table lies 70 mV below that.
    ocv_error_mv: 60,
    resistance_pct: 100,
    resistance_error_pct: 40,
};

/// A chemistry that is only likely leaves this much doubt about the curve.
const GUESS_ERROR_MV: u16 = 80;

fn infer(charge_voltage_uv: i32, cutoff_voltage_uv: i32) -> Family {
    match (charge_voltage_uv, cutoff_voltage_uv) {
        (1..=IRON_PHOSPHATE_MOST_UV, _) | (0, 1..2_500_000) => IRON_PHOSPHATE,
        (4_300_000.., _) => Family { ocv_error_mv: GUESS_ERROR_MV, ..COBALT },
        // A cobalt cell has nothing left to give so far down.
        (_, 1..2_700_000) => Family { ocv_error_mv: GUESS_ERROR_MV, ..NICKEL },
        _ => MIXED,
    }
}

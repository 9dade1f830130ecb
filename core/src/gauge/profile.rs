//! The description of a cell.

use crate::{Error, Result};

/// An iron phosphate cell charges to this voltage at most, and every other to more.
pub(super) const IRON_PHOSPHATE_MOST_UV: i32 = 3_800_000;

/// Resistance at each of [`Profile::TABLE_TEMPERATURE_DEGC`] (rows) and [`Profile::TABLE_SOC_PCT`] (columns).
///
/// A value is the voltage drop at a current of 1C, in mV, so a profile scales to any capacity. A charging
/// current below 40 % meets the resistance at 40 %.
pub type ResistanceTable = [[u16; 7]; 6];

/// A cell's voltage curve, resistances and charge behaviour: plain integers that can live in flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[non_exhaustive]
pub struct Profile {
    /// The size of this struct in bytes.
    pub size: u16,
    /// The version of the model that the tables describe.
    pub version: u16,
    /// The charge of a new cell from 0 to 100 %.
    pub capacity_uah: i32,
    /// The default cut-off voltage.
    pub cutoff_voltage_uv: i32,
    /// The default charge voltage.
    pub charge_voltage_uv: i32,
    /// The default termination current, in thousandths of 1C.
    pub termination_rate_mc: u16,
    /// The charge that the constant-voltage phase adds, divided by the fall in current.
    pub taper_charge_s: u16,
    /// The time in which the current falls by a factor of e at constant voltage.
    pub taper_time_s: u16,
    /// How far the cell's rest voltage may be from `ocv_mv`, as one standard deviation. At most 100.
    pub ocv_error_mv: u16,
    /// How far the cell's resistance may be from the tables, as one standard deviation. At most 50.
    pub resistance_error_pct: u16,
    /// The voltage at rest, at each of [`Self::OCV_SOC_PCT`]. It must rise.
    pub ocv_mv: [u16; 24],
    /// How far the electrodes' surface runs ahead of their bulk, in seconds of the current, at each temperature.
    pub diffusion_s: [u16; 6],
    /// The resistance that acts at once.
    pub instant_mv: ResistanceTable,
    /// The resistance that builds up over seconds.
    pub fast_mv: ResistanceTable,
    /// The resistance that builds up over minutes. Its drop saturates: see [`Self::SLOW_KNEE_MC`].
    pub slow_mv: ResistanceTable,
}

impl Profile {
    /// The version of the model that this library implements.
    pub const VERSION: u16 = 1;
    /// The state of charge at each point of the voltage curve.
    pub const OCV_SOC_PCT: [u8; 24] =
        [0, 2, 4, 6, 8, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100];
    /// The state of charge at each column of a resistance table.
    pub const TABLE_SOC_PCT: [u8; 7] = [0, 10, 20, 40, 60, 80, 100];
    /// The temperature at each row of a resistance table.
    pub const TABLE_TEMPERATURE_DEGC: [i8; 6] = [-20, -10, 0, 10, 25, 40];
    /// The time constants of the fast resistance, of diffusion and of the slow resistance.
    pub const TIME_CONSTANTS_MS: [u32; 3] = [12_000, 120_000, 1_200_000];
    /// The slow drop is proportional to `rate / (rate + knee)`. This is the knee, in thousandths of 1C.
    pub const SLOW_KNEE_MC: u16 = 125;

    /// Takes another profile's resistances, scaled: the instant and fast ones and the taper by one share, and the slow
    /// one and diffusion by the other.
    pub(super) fn take_resistances(&mut self, from: &Self, quick_pct: u16, slow_pct: u16) {
        scale(self.instant_mv.as_flattened_mut(), from.instant_mv.as_flattened(), quick_pct);
        scale(self.fast_mv.as_flattened_mut(), from.fast_mv.as_flattened(), quick_pct);
        scale(self.slow_mv.as_flattened_mut(), from.slow_mv.as_flattened(), slow_pct);
        scale(&mut self.diffusion_s, &from.diffusion_s, slow_pct);
        let mut taper = [0; 2];
        scale(&mut taper, &[from.taper_charge_s, from.taper_time_s], quick_pct);
        [self.taper_charge_s, self.taper_time_s] = taper;
    }

    /// Checks that the gauge can run on this profile.
    pub fn validate(&self) -> Result {
        let mut below = 1499;
        let valid = usize::from(self.size) == size_of::<Self>()
            && self.version == Self::VERSION
            && self.ocv_error_mv <= 100
            && self.resistance_error_pct <= 50
            && self.ocv_mv.iter().all(|&mv| core::mem::replace(&mut below, mv) < mv)
            && below <= 4800;
        valid.then_some(()).ok_or(Error::Profile)
    }
}

fn scale(to: &mut [u16], from: &[u16], pct: u16) {
    for (to, &from) in to.iter_mut().zip(from) {
        *to = ((u32::from(from) * u32::from(pct) + 50) / 100).min(u16::MAX.into()) as u16;
    }
}

//! The description of a cell.

use super::Config;
use crate::{Error, Result};

/// A table made elsewhere is coarse, and seldom made from the very cell.
const TABLE_ERROR_MV: u16 = 15;
/// An iron phosphate table is often taken under load, and lies further from the rest voltage than its plateau is high.
const IRON_PHOSPHATE_TABLE_ERROR_MV: u16 = 100;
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

    /// A typical 4.2 V lithium-ion cell of 1 Ah. [`Config::capacity_uah`](super::Config::capacity_uah) scales it.
    pub const GENERIC: Self = super::generic::GENERIC;

    /// The generic profile at this capacity.
    pub const fn generic(capacity_uah: i32) -> Self {
        Self { capacity_uah, ..Self::GENERIC }
    }

    /// The generic profile with the cell's own voltage curve.
    ///
    /// `ocv_uv` holds 2 to 101 rest voltages at even steps from 0 to 100 %, like Zephyr's `ocv-capacity-table-0`.
    /// They must not fall. The default charge and cut-off voltages follow the table's ends.
    pub fn from_ocv_table(capacity_uah: i32, ocv_uv: &[i32]) -> Result<Self> {
        Self::with_ocv_table(capacity_uah, ocv_uv, |profile| *profile)
    }

    /// Like [`Self::from_ocv_table`], but lends the profile, so that a small stack holds only one copy of it.
    pub fn with_ocv_table<T>(capacity_uah: i32, ocv_uv: &[i32], receive: impl FnOnce(&Self) -> T) -> Result<T> {
        let mut profile = Self::GENERIC;
        profile.capacity_uah = capacity_uah;
        profile.take_curve(ocv_uv)?;
        profile.validate()?;
        Config::default().resolve(&profile).map_err(|_| Error::Profile)?;
        Ok(receive(&profile))
    }

    fn take_curve(&mut self, ocv_uv: &[i32]) -> Result {
        let (2..=101, Some(&empty_uv), Some(&full_uv)) = (ocv_uv.len(), ocv_uv.first(), ocv_uv.last()) else {
            return Err(Error::Profile);
        };
        if !ocv_uv.iter().is_sorted() || empty_uv < 1_500_000 || !(2_300_000..=4_800_000).contains(&full_uv) {
            return Err(Error::Profile);
        }
        let (steps, mut below_mv) = (ocv_uv.len() - 1, 0);
        for (point, pct) in self.ocv_mv.iter_mut().zip(Self::OCV_SOC_PCT) {
            let place = usize::from(pct) * steps;
            let at = |index: usize| ocv_uv.get(index).map_or(full_uv, |&uv| uv) as u32;
            let (low, high) = (at(place / 100), at(place / 100 + 1));
            // A plateau in the table becomes the gentlest slope that the curve can hold.
            below_mv = (((low + (high - low) * (place % 100) as u32 / 100 + 500) / 1000) as u16).max(below_mv + 1);
            *point = below_mv;
        }
        self.ocv_error_mv =
            if full_uv <= IRON_PHOSPHATE_MOST_UV { IRON_PHOSPHATE_TABLE_ERROR_MV } else { TABLE_ERROR_MV };
        // A full cell rests somewhat below its charge voltage, which is a multiple of 50 mV.
        if !(4_100_000..=4_220_000).contains(&full_uv) {
            self.charge_voltage_uv = ((full_uv as u32).div_ceil(50_000) * 50_000) as i32;
        }
        self.cutoff_voltage_uv = empty_uv.min(self.cutoff_voltage_uv).max(2_000_000);
        (full_uv - empty_uv >= 300_000).then_some(()).ok_or(Error::Profile)
    }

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

//! A profile from a table of rest voltages.

use super::profile::IRON_PHOSPHATE_MOST_UV;
use super::{Config, Profile};
use crate::{Error, Result};

/// A table made elsewhere is coarse, and seldom made from the very cell.
const TABLE_ERROR_MV: u16 = 15;
/// An iron phosphate table is often taken under load, and lies further from the rest voltage than its plateau is high.
const IRON_PHOSPHATE_TABLE_ERROR_MV: u16 = 100;

impl Profile {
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
}

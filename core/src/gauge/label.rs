//! A profile from what a cell's label says.

use core::ops::RangeInclusive;

use super::profile::IRON_PHOSPHATE_MOST_UV;
use super::{Chemistry, Config, Profile};
use crate::{Error, Result};

const FULL_MPCT: i32 = 100_000;
/// How the curve goes on above 4.2 V: 11 mV for each point.
const TOP_SLOPE_UV_PER_MPCT: i32 = 11;

impl Profile {
    /// The charge voltages that [`Self::from_label`] takes.
    pub const LABEL_CHARGE_VOLTAGE_UV: RangeInclusive<i32> = 3_600_000..=4_450_000;

    /// The profile of a typical cell with this label. A voltage of zero takes the chemistry's usual one.
    ///
    /// The capacity is the one at the label's charge voltage. To charge to less, set that in the gauge's [`Config`].
    ///
    /// Gives [`Error::Range`] for a value that no gauge takes, and [`Error::Label`] if the charge voltage is not the
    /// chemistry's: iron phosphate charges to at most 3.8 V, and the others to more.
    pub fn from_label(
        chemistry: Chemistry,
        capacity_uah: i32,
        charge_voltage_uv: i32,
        cutoff_voltage_uv: i32,
    ) -> Result<Self> {
        let mut profile = Self::GENERIC;
        profile.take_label(chemistry, capacity_uah, charge_voltage_uv, cutoff_voltage_uv).map(|()| profile)
    }

    /// As [`from_label`](Self::from_label), with no copy on the stack. On an error nothing changes.
    pub fn take_label(
        &mut self,
        chemistry: Chemistry,
        capacity_uah: i32,
        charge_voltage_uv: i32,
        cutoff_voltage_uv: i32,
    ) -> Result {
        let family = (chemistry.family)(charge_voltage_uv, cutoff_voltage_uv);
        let or = |given: i32, usual: i32| if given == 0 { usual } else { given };
        let charge_voltage_uv = or(charge_voltage_uv, family.charge_voltage_uv);
        let cutoff_voltage_uv = or(cutoff_voltage_uv, family.cutoff_voltage_uv);
        if capacity_uah == 0 || !Self::LABEL_CHARGE_VOLTAGE_UV.contains(&charge_voltage_uv) {
            return Err(Error::Range);
        }
        let is_iron_phosphate = family.charge_voltage_uv <= IRON_PHOSPHATE_MOST_UV;
        if is_iron_phosphate != (charge_voltage_uv <= IRON_PHOSPHATE_MOST_UV) {
            return Err(Error::Label);
        }
        let limits = Config { capacity_uah, charge_voltage_uv, cutoff_voltage_uv, ..Config::default() };
        limits.resolve(&Self::GENERIC).map_err(|_| Error::Range)?;

        *self = Self::GENERIC;
        self.capacity_uah = capacity_uah;
        (self.charge_voltage_uv, self.cutoff_voltage_uv) = (charge_voltage_uv, cutoff_voltage_uv);
        (self.ocv_mv, self.ocv_error_mv) = (*family.ocv_mv, family.ocv_error_mv);
        self.resistance_error_pct = family.resistance_error_pct;
        self.take_resistances(&Self::GENERIC, family.resistance_pct, family.resistance_pct);
        // Iron phosphate is full at any of its charge voltages.
        if !is_iron_phosphate && charge_voltage_uv != family.charge_voltage_uv {
            self.move_full(charge_voltage_uv - family.charge_voltage_uv);
        }
        Ok(())
    }

    /// Another charge voltage uses more or less of the same curve. This spreads that part over 0 to 100 %.
    fn move_full(&mut self, raised_uv: i32) {
        let rest_uv = |soc_mpct: i32| self.ocv_uv(soc_mpct) + (soc_mpct - FULL_MPCT).max(0) * TOP_SLOPE_UV_PER_MPCT;
        let full_uv = rest_uv(FULL_MPCT) + raised_uv;
        let full_mpct = (0..17).rev().fold(0, |below, bit| match below + (1 << bit) {
            higher if rest_uv(higher) <= full_uv => higher,
            _ => below,
        });
        let mut below_mv = 0;
        self.ocv_mv = Self::OCV_SOC_PCT.map(|pct| {
            below_mv = (((rest_uv(full_mpct * i32::from(pct) / 100) + 500) / 1000) as u16).max(below_mv + 1);
            below_mv
        });
    }
}

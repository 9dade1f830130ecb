//! What has been learned, and how a cycle's findings change it.
//!
//! Each figure has an error, and findings weigh against it by their own. A figure that is as good as a device can
//! measure is settled, and stays. So a fitted profile is left alone, and wear shows in the gauge's health instead of
//! being learned as the cell's nature.

use super::findings::{Found, FoundCurve};
use crate::gauge::fixed::Fixed;
use crate::gauge::Profile;

/// Cycles share their errors, so no number of them does better than this.
const SETTLED_MV: u8 = 12;
/// The error of one cycle's resistances.
const FOUND_RESISTANCE_PCT: u8 = 14;
const SETTLED_RESISTANCE_PCT: u8 = 8;
/// The points of the curve below 20 %, where a small error in the count is a large one in the voltage.
const KNEE_POINTS: usize = 7;

#[derive(Clone, Debug)]
pub struct Knowledge {
    pub profile: Profile,
    /// The error of each point of the curve.
    pub errors_mv: [u8; 24],
    /// The instant and fast resistances, as a share of those of the gauge's own profile.
    pub quick_pct: u16,
    /// The same for the slow resistance and diffusion.
    pub slow_pct: u16,
    /// The configured capacity over the cell's, which goes with the curve.
    pub gain: Fixed,
}

impl Knowledge {
    pub const GENERIC: Self = Self {
        profile: Profile::GENERIC,
        errors_mv: [Profile::GENERIC.ocv_error_mv as u8; 24],
        quick_pct: 100,
        slow_pct: 100,
        gain: Fixed::ONE,
    };

    /// Goes back to the gauge's own profile, at the configured capacity.
    pub fn forget(&mut self, own: &Profile) {
        let capacity_uah = self.profile.capacity_uah;
        self.profile = *own;
        self.profile.capacity_uah = capacity_uah;
        (self.quick_pct, self.slow_pct, self.gain) = (100, 100, Fixed::ONE);
        self.unsettle(own);
    }

    /// Keeps the figures, but trusts them no more than the gauge's own, so that the next cycle can overrule them.
    pub fn unsettle(&mut self, own: &Profile) {
        self.errors_mv = [own.ocv_error_mv as u8; 24];
        self.profile.resistance_error_pct = own.resistance_error_pct;
    }

    /// Weighs in a cycle's resistances. Returns whether any changed.
    pub fn weigh_resistances(&mut self, quick_excess: Fixed, slow_excess: Fixed) -> bool {
        let mut error_pct = self.profile.resistance_error_pct as u8;
        if error_pct <= SETTLED_RESISTANCE_PCT {
            return false;
        }
        let share = weigh(&mut error_pct, FOUND_RESISTANCE_PCT.into());
        self.profile.resistance_error_pct = error_pct.into();
        for (pct, excess) in [(&mut self.quick_pct, quick_excess), (&mut self.slow_pct, slow_excess)] {
            *pct = (Fixed::ONE + excess * share).of((*pct).into()) as u16;
        }
        true
    }

    /// Weighs in a cycle's curve. Returns whether any point changed.
    pub fn weigh_curve(&mut self, found: &FoundCurve) -> bool {
        let (mut changed, mut shift_per_pct) = (false, Fixed::ZERO);
        let points = self.profile.ocv_mv.iter_mut().zip(&mut self.errors_mv);
        for ((mv, error_mv), (found, &pct)) in points.zip(found.iter().zip(&Profile::OCV_SOC_PCT)).rev() {
            let (known_mv, pct) = (i32::from(*mv), i32::from(pct));
            let shift_mv = match *found {
                // Below the deepest point, the curve keeps its shape and its foot.
                None => shift_per_pct.of(pct << 4),
                Some(Found { mv: found_mv, spread_mv }) => {
                    let is_settled = *error_mv <= SETTLED_MV.max(spread_mv / 2);
                    let share = if is_settled { Fixed::ZERO } else { weigh(error_mv, spread_mv.into()) };
                    *error_mv = if is_settled { *error_mv } else { (*error_mv).max(SETTLED_MV) };
                    let shift_mv = share.of(i32::from(found_mv.get()) - known_mv);
                    (changed, shift_per_pct) = (changed || !is_settled, Fixed::ratio(shift_mv, pct << 4));
                    shift_mv
                }
            };
            *mv = (known_mv + shift_mv) as u16;
        }
        changed
    }

    /// Whether the curve above the knee is further from a cycle's than both their errors allow.
    pub fn is_contradicted_by(&self, found: &FoundCurve) -> bool {
        let mut excess_mv = 0;
        for ((&mv, &error_mv), found) in self.profile.ocv_mv.iter().zip(&self.errors_mv).zip(found).skip(KNEE_POINTS) {
            if let Some(found) = found {
                excess_mv += i32::from(mv.abs_diff(found.mv.get())) - i32::from(error_mv) - i32::from(found.spread_mv);
            }
        }
        excess_mv > 0
    }

    /// Makes the profile whole and valid after any change.
    pub fn derive_profile(&mut self, own: &Profile) {
        let profile = &mut self.profile;
        let (mut above_mv, mut above_pct, mut error_sum) = (4801, 100, 0);
        let points = profile.ocv_mv.iter_mut().zip(&self.errors_mv).zip(&Profile::OCV_SOC_PCT);
        for (((mv, &error_mv), &pct), least_mv) in points.zip(1500..1524).rev() {
            *mv = (*mv).max(least_mv).min(above_mv - 1);
            error_sum += u16::from(error_mv.min(100)) * u16::from(above_pct - pct);
            (above_mv, above_pct) = (*mv, pct);
        }
        profile.ocv_error_mv = error_sum / 100;
        (self.quick_pct, self.slow_pct) = (self.quick_pct.clamp(10, 800), self.slow_pct.clamp(10, 800));
        profile.take_resistances(own, self.quick_pct, self.slow_pct);
    }
}

/// The share of the way from a figure to a finding that their errors call for. The figure's error shrinks.
fn weigh(error: &mut u8, finding_error: i32) -> Fixed {
    let variance = i32::from(*error).pow(2);
    let share = Fixed::ratio(variance, variance + finding_error.pow(2));
    let left = variance - share.of(variance);
    while i32::from(*error).pow(2) > left {
        *error -= 1;
    }
    share
}

//! The thermistor's comparators. The datasheet gives no thresholds: 0, 45 and 55 °C are assumed.

use super::registers::*;
use crate::emulator::Hardware;

const COLD_OHM: f32 = 27_280.0;
const WARM_OHM: f32 = 4_911.0;
const HOT_OHM: f32 = 3_536.0;
const SHORT_OHM: f32 = 100.0;

#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub halves_charge: bool,
    pub stops_charge: bool,
    pub stops_boost: bool,
}

pub(super) fn update(hw: &mut Hardware) -> Verdict {
    let (ohm, regs) = (hw.thermistor_ohm, &mut hw.regs);
    let (cold, warm, hot, shorted) = (ohm > COLD_OHM, ohm < WARM_OHM, ohm < HOT_OHM, ohm < SHORT_OHM);
    // A short is how a board says that it has no thermistor, so by default it removes all protection.
    let watching = regs.is_set(EN_NTC) && !regs.is_set(NTC_sel) && !(shorted && regs.is_set(EN_NTC_SC));
    let too_hot_to_boost = watching && hot && regs.is_set(EN_NTC_BST_HOT);
    let verdict = Verdict {
        halves_charge: watching && warm && !hot && regs.is_set(EN_NTC_MID),
        stops_charge: watching && (cold || hot) && regs.is_set(EN_NTC_CHG),
        stops_boost: too_hot_to_boost || (watching && cold && regs.is_set(EN_NTC_BST_COLD)),
    };
    regs.set(Ntc_in, i32::from(!hot) << 2 | i32::from(!warm) << 1 | i32::from(cold));
    regs.set(Ntc_sc, !shorted);
    regs.set(Ntc_min_chg, verdict.halves_charge);
    regs.set(Ntc_std_chg, verdict.stops_charge);
    regs.set(Ntc_std_bst, too_hot_to_boost);
    verdict
}

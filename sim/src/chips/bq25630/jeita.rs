//! The TS pin: its zones, and what each does to the charge.

use super::events::{is_above, pulse_unless_masked, raise};
use super::registers::*;
use crate::emulator::Hardware;
use crate::table::Field;

/// The network that the datasheet works out for a 103AT.
const TOP_OHM: f32 = 5_230.0;
const PARALLEL_OHM: f32 = 30_100.0;

/// Codes of TS_STAT.
pub(super) const NORMAL: i32 = 0b000;
const COLD: i32 = 0b001;
const HOT: i32 = 0b010;
const COOL: i32 = 0b011;
const WARM: i32 = 0b100;
const PRECOOL: i32 = 0b101;
const PREWARM: i32 = 0b110;

struct Comparator {
    zone: i32,
    threshold: Field,
    /// For each code, where the zone is entered and left, in hundredths of a percent of the bias. The pin rises as
    /// the cell cools, so a cold zone is entered at the higher figure and a hot zone at the lower.
    levels: &'static [(i32, i32)],
}

/// The outer zones come first, since they win.
const CHARGING: &[Comparator] = &[
    Comparator { zone: COLD, threshold: TS_TH1, levels: &[(7525, 7425), (7325, 7225)] },
    Comparator { zone: HOT, threshold: TS_TH6, levels: &[(3775, 3950), (3450, 3625)] },
    Comparator { zone: COOL, threshold: TS_TH2, levels: &[(7075, 6975), (6975, 6825), (6825, 6675), (6675, 6525)] },
    Comparator { zone: WARM, threshold: TS_TH5, levels: &[(4650, 4825), (4475, 4650), (4300, 4475), (4125, 4300)] },
    Comparator { zone: PRECOOL, threshold: TS_TH3, levels: &[(6525, 6375), (6375, 6225), (6225, 6075), (6075, 5900)] },
    Comparator { zone: PREWARM, threshold: TS_TH4, levels: &[(5375, 5550), (5200, 5375), (5000, 5200), (4825, 5000)] },
];

/// The datasheet gives both orders for TS_TH_OTG_COLD; this is the register table's. The last hot level is never met.
const BOOSTING: &[Comparator] = &[
    Comparator { zone: COLD, threshold: TS_TH_OTG_COLD, levels: &[(7700, 7525), (8000, 7850)] },
    Comparator { zone: HOT, threshold: TS_TH_OTG_HOT, levels: &[(3775, 3950), (3450, 3625), (3125, 3300), (-2, -1)] },
];

#[derive(Clone, Default)]
pub(super) struct Jeita {
    /// A bit for each zone whose comparator has tripped.
    tripped: u8,
}

/// The pin's share of its bias.
pub(super) fn ratio(thermistor_ohm: f32) -> f32 {
    let bottom_ohm = thermistor_ohm * PARALLEL_OHM / (thermistor_ohm + PARALLEL_OHM);
    bottom_ohm / (TOP_OHM + bottom_ohm)
}

impl Jeita {
    pub fn update(&mut self, hw: &mut Hardware, input_on: bool, has_adapter: bool) {
        let boosting = hw.regs.is_set(EN_OTG) && !has_adapter;
        let measuring = hw.regs.is_set(EN_ADC) && !hw.regs.is_set(DIS_TS_ADC);
        let zone = if hw.regs.is_set(TS_IGNORE) {
            NORMAL
        } else if input_on || boosting || measuring {
            self.compare(hw, if boosting { BOOSTING } else { CHARGING })
        } else {
            // REGN is off, so the network has no bias.
            return;
        };
        match hw.regs.change(TS_STAT, zone) {
            true if zone == NORMAL => pulse_unless_masked(hw, TS_FLAG),
            true => raise(hw, TS_FLAG),
            false => {}
        }
    }

    fn compare(&mut self, hw: &Hardware, comparators: &[Comparator]) -> i32 {
        let level = (ratio(hw.thermistor_ohm) * 1e4) as i32;
        let before = core::mem::take(&mut self.tripped);
        let mut zone = NORMAL;
        for comparator in comparators.iter().rev() {
            let (enter, leave) = hw.regs.select(comparator.threshold, comparator.levels);
            let sign = if enter > leave { 1 } else { -1 };
            if is_above(sign * level, before & 1 << comparator.zone != 0, (sign * enter, sign * leave)) {
                self.tripped |= 1 << comparator.zone;
                zone = comparator.zone;
            }
        }
        zone
    }
}

/// What the zone does to the charge.
pub(super) struct Derating {
    pub suspends: bool,
    pub drop_uv: i32,
    current_permille: i32,
}

impl Derating {
    pub fn scale(&self, current_ua: i32) -> i32 {
        current_ua / 1000 * self.current_permille
    }

    pub fn lowers_current(&self) -> bool {
        self.current_permille < 1000
    }
}

pub(super) fn derating(hw: &Hardware) -> Derating {
    let regs = &hw.regs;
    let (voltage, current) = match regs.get(TS_STAT) {
        COOL => (TS_VSET_COOL, TS_ISET_COOL),
        PRECOOL => (TS_VSET_PRECOOL, TS_ISET_PRECOOL),
        PREWARM => (TS_VSET_PREWARM, TS_ISET_PREWARM),
        WARM => (TS_VSET_WARM, TS_ISET_WARM),
        zone => return Derating { suspends: zone != NORMAL, drop_uv: 0, current_permille: 1000 },
    };
    let folded = |permille: i32| permille.checked_div(regs.select(CHG_RATE, &[1, 2, 4, 6])).unwrap_or(permille);
    Derating {
        suspends: !regs.is_set(current),
        drop_uv: regs.select(voltage, &[300_000, 200_000, 100_000, 0]),
        current_permille: regs
            .select(current, &[1000, folded(regs.select(TS_ISET_SEL, &[200, 600])), folded(400), 1000]),
    }
}

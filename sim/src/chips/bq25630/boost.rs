//! The OTG boost.

use super::events::{is_above, raise, report_rise};
use super::registers::*;
use super::{jeita, BOOST_SHORTED};
use crate::emulator::{Hardware, Timer};

const START_MS: u32 = 30;
const LEAST_CELL_UV: &[(i32, i32)] =
    &[(3_200_000, 3_000_000), (3_000_000, 2_800_000), (2_800_000, 2_600_000), (2_600_000, 2_400_000)];

#[derive(Clone, Default)]
pub(super) struct Boost {
    started: bool,
    starting: Timer,
}

impl Boost {
    /// Whether the boost runs. An adapter or an open BATFET makes it `blocked`, which leaves EN_OTG set.
    pub fn update(&mut self, hw: &mut Hardware, cell_uv: i32, blocked: bool) -> bool {
        let levels_uv = hw.regs.select(VBAT_OTG_MIN, LEAST_CELL_UV);
        let cell_low = !is_above(cell_uv, !hw.regs.is_set(VBAT_OTG_STAT), levels_uv);
        report_rise(hw, VBAT_OTG_STAT, cell_low, VBAT_OTG_FLAG);
        let shorted = hw.board.shorted_outputs & BOOST_SHORTED != 0;
        let fault = shorted && (self.started || hw.regs.is_set(OTG_FAULT_STAT));
        report_rise(hw, OTG_FAULT_STAT, fault, OTG_FAULT_FLAG);

        let refused = !is_above(cell_uv, self.started, levels_uv);
        if refused && self.started {
            raise(hw, BAT_FAULT_FLAG);
        }
        if refused || fault || hw.regs.is_set(VSYS_FAULT_STAT) {
            hw.regs.set(EN_OTG, false);
        }
        if !hw.regs.is_set(EN_OTG) || blocked || hw.regs.is_set(LQD_STAT) {
            *self = Self::default();
            return false;
        }
        self.started |= hw.expired(&mut self.starting);
        if !self.started && !self.starting.is_running() {
            hw.start(&mut self.starting, START_MS);
        } else if self.started && shorted {
            hw.wake_in_ms(1);
        }
        let has_headroom = hw.regs.get(VOTG) * 20_000 > cell_uv.saturating_add(cell_uv / 20);
        self.started && !shorted && has_headroom && hw.regs.get(TS_STAT) == jeita::NORMAL
    }
}

//! The input current optimiser, and with it the input limit in force.

use super::events::report_change;
use super::input::Input;
use super::registers::*;
use crate::emulator::{Hardware, Timer};

/// The datasheet gives no time for the search.
const SEARCH_MS: u32 = 1_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Search {
    #[default]
    Idle,
    Starting,
    /// It ends once the load is heavy enough to find the source's limit, or IINDPM.
    Running,
    Found(i32),
}

#[derive(Clone, Default)]
pub(super) struct Ico {
    search: Search,
    settling: Timer,
}

impl Ico {
    pub fn source_detected(&mut self, input: &Input) {
        self.search = if input.is_of_unknown_strength() { Search::Starting } else { Search::Idle };
    }

    pub fn search_again(&mut self) {
        if self.search != Search::Idle {
            self.search = Search::Starting;
        }
    }

    /// Returns the input limit in force, in µA. The search can lower it, but never takes it above IINDPM.
    pub fn update(&mut self, hw: &mut Hardware, has_source: bool, input_on: bool) -> i32 {
        if hw.regs.take(FORCE_ICO) && hw.regs.is_set(EN_ICO) {
            self.search = Search::Starting;
        }
        if !has_source {
            self.search = Search::Idle;
        }
        let enabled = hw.regs.is_set(EN_ICO) && has_source;
        let low_power_mode = hw.regs.is_set(EN_API);
        let active = enabled && input_on && !low_power_mode;
        if active {
            self.step(hw);
        }
        let code = match self.search {
            Search::Found(found) if enabled => found.min(hw.regs.get(IINDPM)),
            _ => hw.regs.get(IINDPM),
        };
        let status = match self.search {
            _ if !enabled => 0b00,
            Search::Idle => 0b00,
            _ if !active => 0b11,
            Search::Starting | Search::Running => 0b01,
            Search::Found(_) => 0b10,
        };
        report_change(hw, ICO_STAT, status, ICO_FLAG);
        hw.regs.set(ICO_IINDPM, if enabled { code } else { 0 });
        if low_power_mode {
            hw.regs.get(API_ILIM) * 2_500
        } else {
            code * 10_000
        }
    }

    fn step(&mut self, hw: &mut Hardware) {
        if self.search == Search::Starting {
            self.search = Search::Running;
            hw.start(&mut self.settling, SEARCH_MS);
        }
        hw.expired(&mut self.settling);
        let flow = hw.engine.flow;
        if self.search != Search::Running || self.settling.is_running() {
            return;
        }
        if flow.input_voltage_limited {
            // The highest step that keeps the source clear of the voltage loop.
            self.search = Search::Found(((flow.input_ua - 1_000) / 10_000).max(IINDPM.min_code.into()));
        } else if flow.input_current_limited {
            self.search = Search::Found(hw.regs.get(IINDPM));
        }
    }
}

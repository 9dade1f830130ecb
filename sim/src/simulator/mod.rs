//! A chip on its board, as a test sees it.

mod board;
mod bus;
mod inside;
mod truth;

use crate::bus::FaultPlan;
use crate::chips::State;
use crate::corruption::DamagePlan;
use crate::emulator::{Emulator, Hardware};
use crate::supply::Supply;
use crate::timing::LastStart;
use crate::{Board, Chip, Counters};
pub use truth::{Readings, Truth};

/// One emulated chip with its cell, plug, load and bus. Time passes only in [`Self::advance_ms`] and in delays.
#[derive(Clone)]
pub struct Simulator {
    chip: &'static Chip,
    state: State,
    hw: Hardware,
    pointer: u8,
    faults: FaultPlan,
    read_damage: DamagePlan,
    write_damage: DamagePlan,
    last_start: LastStart,
    supply: Supply,
    counters: Counters,
    /// Delay that has not yet added up to a millisecond.
    spare_us: u32,
    longest_step_ms: u32,
    charged_nc: u64,
    standby_na: u32,
    standby_pc: u64,
    frozen: bool,
}

/// Creation and time.
impl Simulator {
    /// A chip just powered on, on the default [`Board`].
    pub fn new(chip: &'static Chip) -> Self {
        Self::with_board(chip, Board::default())
    }

    /// A chip just powered on, on the given board.
    pub fn with_board(chip: &'static Chip, board: Board) -> Self {
        let mut sim = Self::unpowered(chip, board);
        sim.power_on_reset();
        sim
    }

    /// A chip that has no power until [`Self::power_on_reset`]. Move it to its place first, and a small stack never
    /// holds a simulator while the chip runs.
    // Inlined, so that it is built in that place.
    #[inline(always)]
    pub fn unpowered(chip: &'static Chip, board: Board) -> Self {
        Self {
            chip,
            state: (chip.power_on)(),
            hw: Hardware::new(chip.registers, board),
            pointer: 0,
            faults: FaultPlan::NONE,
            read_damage: DamagePlan::default(),
            write_damage: DamagePlan::default(),
            last_start: LastStart::default(),
            supply: Supply::Steady,
            counters: Counters::default(),
            spare_us: 0,
            longest_step_ms: 1,
            charged_nc: 0,
            standby_na: 0,
            standby_pc: 0,
            frozen: false,
        }
    }

    /// The kind of chip.
    pub fn chip(&self) -> &'static Chip {
        self.chip
    }

    /// The time since creation.
    pub fn now_ms(&self) -> u64 {
        self.hw.now_ms
    }

    /// Lets time pass. Any length is stable: it is cut into steps of at most 5 s, and at the chip's own deadlines.
    /// With 0, the chip only takes note of poked registers.
    pub fn advance_ms(&mut self, ms: u32) {
        let mut left_ms = ms;
        loop {
            let to_wake_ms = self.hw.wake_ms.min(self.supply.next_change_ms()).saturating_sub(self.hw.now_ms).max(1);
            let dt_ms = u64::from(left_ms.min(self.longest_step_ms)).min(to_wake_ms) as u32;
            if self.hw.board.cell_present && self.hw.board.forced.is_none() {
                let current_ua = self.hw.engine.flow.battery_ua;
                self.hw.board.cell.pass_current(current_ua, dt_ms);
                self.charged_nc = self.charged_nc.wrapping_add(current_ua.max(0) as u64 * u64::from(dt_ms));
            }
            self.standby_pc = self.standby_pc.wrapping_add(u64::from(self.standby_na) * u64::from(dt_ms));
            self.hw.now_ms += u64::from(dt_ms);
            self.update(dt_ms);
            left_ms -= dt_ms;
            if left_ms == 0 {
                return;
            }
        }
    }

    /// A delay asked for by the host: it is counted, and time passes.
    pub fn wait_us(&mut self, us: u32) {
        self.counters.count_delay(us);
        let spare_us = self.spare_us + us % 1000;
        self.spare_us = spare_us % 1000;
        self.advance_ms(us / 1000 + spare_us / 1000);
    }

    fn with_chip<T: Default>(&mut self, action: impl FnOnce(&mut dyn Emulator, &mut Hardware) -> T) -> T {
        (self.chip.emulator)(&mut self.state).map(|chip| action(chip, &mut self.hw)).unwrap_or_default()
    }

    fn update(&mut self, dt_ms: u32) {
        self.hw.wake_ms = u64::MAX;
        self.supply.update(&mut self.hw.board, self.hw.now_ms);
        if !self.frozen {
            self.standby_na = self.with_chip(|chip, hw| {
                chip.update(hw, dt_ms);
                hw.board.source.map_or_else(|| chip.standby_na(hw), |_| 0)
            });
        }
    }
}

//! Changing the board. The chip sees each change at once, though it may take time to act, as in source detection.

use super::Simulator;
use crate::supply::Supply;
use crate::{Board, Measurement, Source};

/// The board.
impl Simulator {
    /// The board as it is.
    pub fn board(&self) -> &Board {
        &self.hw.board
    }

    /// Changes anything on the board.
    pub fn change_board(&mut self, change: impl FnOnce(&mut Board)) {
        change(&mut self.hw.board);
        self.board_changed();
    }

    pub(super) fn board_changed(&mut self) {
        let board = &mut self.hw.board;
        board.cell.set_temperature(board.temperature_mdegc);
        self.longest_step_ms = board.cell.longest_step_ms();
        self.hw.thermistor_ohm = board.thermistor.resistance_ohm(board.temperature_mdegc);
        self.update(0);
    }

    /// Plugs in a source, after pulling out any other.
    pub fn plug(&mut self, source: Source) {
        self.unplug();
        self.change_board(|board| board.source = Some(source));
    }

    /// Pulls out the source, also one that flickers or follows the sun.
    pub fn unplug(&mut self) {
        self.supply = Supply::Steady;
        self.change_board(|board| board.source = None);
    }

    /// From now on the plugged source is there for `on_ms` and gone for `off_ms`, in turn. With either at 0 it is
    /// steady again. False if none is plugged.
    pub fn flicker(&mut self, on_ms: u32, off_ms: u32) -> bool {
        let change_ms = self.hw.now_ms + u64::from(on_ms);
        let flickering = Supply::Flickering { on_ms, off_ms, away: None, change_ms };
        self.change_supply(|_| if on_ms == 0 || off_ms == 0 { Supply::Steady } else { flickering })
    }

    /// Makes the plugged source a solar panel that has its voltage and current at noon. The sun is up from 06:00 to
    /// 18:00, and it is now `time_of_day_ms` after midnight. False if none is plugged.
    pub fn follow_sun(&mut self, time_of_day_ms: u32) -> bool {
        self.change_supply(|at_noon| Supply::Solar { at_noon, time_of_day_ms, light: 0.0, change_ms: 0 })
    }

    fn change_supply(&mut self, supply: impl FnOnce(Source) -> Supply) -> bool {
        let Some(source) = self.supply.source(&self.hw.board) else { return false };
        self.supply = supply(source);
        self.change_board(|board| board.source = Some(source));
        true
    }

    /// Sets what the system draws.
    pub fn set_load_ua(&mut self, load_ua: i32) {
        self.change_board(|board| board.load_ua = load_ua);
    }

    /// Sets the temperature of the cell and its thermistor.
    pub fn set_temperature_mdegc(&mut self, temperature_mdegc: i32) {
        self.change_board(|board| board.temperature_mdegc = temperature_mdegc);
    }

    /// Leaves the cell rested at a state of charge.
    pub fn set_soc_pct(&mut self, soc_pct: f32) {
        self.change_board(|board| board.cell.set_soc_pct(soc_pct));
    }

    /// Holds the button down while `ms` pass, then lets go.
    pub fn press_button(&mut self, ms: u32) {
        self.change_board(|board| board.button_pressed = true);
        self.advance_ms(ms);
        self.change_board(|board| board.button_pressed = false);
    }

    /// Makes the chip measure a row of a real log in place of the cell model, until [`Board::forced`] is cleared.
    pub fn force_measurement(&mut self, voltage_uv: i32, current_ua: i32, temperature_mdegc: i32) {
        self.change_board(|board| {
            board.forced = Some(Measurement { voltage_uv, current_ua });
            board.temperature_mdegc = temperature_mdegc;
        });
    }
}

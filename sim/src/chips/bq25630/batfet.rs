//! The chip's own supply, the BATFET's modes, the QON button and the system reset.

use super::registers::*;
use crate::emulator::{Hardware, Timer};

const CELL_ON_UV: i32 = 2_400_000;
const WAKE_MS: u32 = 580;
const RESET_MS: u32 = 350;

/// Codes of BATFET_CTRL.
const IDLE: i32 = 0b00;
const SHUTDOWN: i32 = 0b01;
const SHIP: i32 = 0b10;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Unpowered,
    Shutdown,
    Ship,
    Standby,
    Resetting,
    Normal,
}

/// What the rest of the chip is to do.
pub(super) enum Power {
    Off,
    /// Go through a power-on reset, then run.
    Starting,
    Running,
}

#[derive(Clone, Default)]
pub(super) struct Batfet {
    mode: Mode,
    /// BATFET_DLY has passed since the request in BATFET_CTRL or SYS_RESET.
    due: bool,
    delay: Timer,
    reset: Timer,
    button_was_down: bool,
    button_hold: Timer,
}

impl Batfet {
    /// A button that is still down from before the reset does not count again.
    pub fn running(hw: &Hardware) -> Self {
        Self { mode: Mode::Normal, button_was_down: hw.board.button_pressed, ..Self::default() }
    }

    pub fn bus_is_on(&self) -> bool {
        matches!(self.mode, Mode::Standby | Mode::Resetting | Mode::Normal)
    }

    /// What the chip draws in a mode that cuts the cell off.
    pub fn isolated_na(&self) -> Option<u32> {
        match self.mode {
            Mode::Unpowered => Some(0),
            Mode::Shutdown => Some(100),
            Mode::Ship => Some(150),
            Mode::Standby => Some(1_300),
            Mode::Resetting | Mode::Normal => None,
        }
    }

    pub fn is_resetting(&self) -> bool {
        self.mode == Mode::Resetting
    }

    pub fn is_open(&self, hw: &Hardware) -> bool {
        self.mode != Mode::Normal || (self.due && hw.regs.is_set(BATFET_CTRL_WVBUS))
    }

    /// The host has changed BATFET_CTRL or SYS_RESET.
    pub fn requested(&mut self, hw: &mut Hardware, has_adapter: bool) {
        if has_adapter && !hw.regs.is_set(BATFET_CTRL_WVBUS) {
            hw.regs.set(SYS_RESET, false);
        }
        self.due = false;
        hw.start(&mut self.delay, hw.regs.select(BATFET_DLY, &[20, 10_000]));
    }

    pub fn begin_system_reset(&mut self, hw: &mut Hardware) {
        self.mode = Mode::Resetting;
        hw.regs.set(EN_OTG, false);
        hw.start(&mut self.reset, RESET_MS);
    }

    pub fn update(&mut self, hw: &mut Hardware, has_adapter: bool, cell_uv: i32) -> Power {
        let held = self.button_held(hw);
        let cell_off_uv = hw.regs.select(VBAT_UVLO, &[2_200_000, 1_800_000]);
        match self.mode {
            Mode::Unpowered | Mode::Shutdown | Mode::Ship if has_adapter => return Power::Starting,
            Mode::Unpowered if cell_uv > CELL_ON_UV => return Power::Starting,
            Mode::Ship if held && cell_uv > CELL_ON_UV => return Power::Starting,
            Mode::Unpowered | Mode::Shutdown | Mode::Ship => {}
            _ if !has_adapter && cell_uv < cell_off_uv => self.mode = Mode::Unpowered,
            Mode::Resetting if hw.expired(&mut self.reset) => return Power::Starting,
            Mode::Resetting => {}
            Mode::Standby if has_adapter || held || hw.regs.get(BATFET_CTRL) == IDLE => {
                hw.regs.set(BATFET_CTRL, IDLE);
                (self.mode, self.due) = (Mode::Normal, false);
            }
            Mode::Standby | Mode::Normal => self.serve_requests(hw, has_adapter, held),
        }
        if self.bus_is_on() {
            Power::Running
        } else {
            Power::Off
        }
    }

    fn serve_requests(&mut self, hw: &mut Hardware, has_adapter: bool, held: bool) {
        if has_adapter && hw.regs.get(BATFET_CTRL) == SHUTDOWN {
            hw.regs.set(BATFET_CTRL, IDLE);
        }
        let (request, reset_requested) = (hw.regs.get(BATFET_CTRL), hw.regs.is_set(SYS_RESET));
        self.due = (hw.expired(&mut self.delay) || self.due) && (request != IDLE || reset_requested);
        let may_reset = !has_adapter || hw.regs.is_set(BATFET_CTRL_WVBUS);
        if (self.due && reset_requested) || (held && may_reset && !hw.regs.is_set(DIS_QON_RST)) {
            self.begin_system_reset(hw);
        } else if self.due && !has_adapter {
            hw.regs.set(EN_OTG, false);
            self.mode = match request {
                SHUTDOWN => Mode::Shutdown,
                SHIP => Mode::Ship,
                _ => Mode::Standby,
            };
        }
    }

    /// True once, when the button has been down for as long as the mode demands.
    fn button_held(&mut self, hw: &mut Hardware) -> bool {
        let is_down = hw.board.button_pressed;
        if !is_down {
            self.button_hold.stop();
        } else if !self.button_was_down {
            let hold_ms = match self.mode {
                Mode::Ship => WAKE_MS,
                Mode::Standby => hw.regs.select(TSTANDBY_EXIT, &[WAKE_MS, 10]),
                _ => hw.regs.select(TQON_RST, &[10_000, 18_000]),
            };
            hw.start(&mut self.button_hold, hold_ms);
        }
        self.button_was_down = is_down;
        hw.expired(&mut self.button_hold)
    }
}

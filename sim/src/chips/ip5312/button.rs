//! What presses of the button amount to.

use super::registers::*;
use crate::emulator::{Hardware, Timer};
use crate::table::Field;

/// The datasheet gives no figure.
const DEBOUNCE_MS: u64 = 30;
const DOUBLE_WITHIN_MS: u64 = 1_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Gesture {
    #[default]
    Short,
    Double,
    Long,
}

impl Gesture {
    pub fn for_torch(hw: &Hardware) -> Self {
        hw.regs.select(Set_Light_sw, &[Self::Long, Self::Double])
    }

    pub fn for_shutdown(hw: &Hardware) -> Self {
        hw.regs.select(Set_Onoff_dn, &[Self::Double, Self::Long])
    }

    pub fn flag(self) -> Field {
        match self {
            Self::Short => Short_flag,
            Self::Double => Short2_flag,
            Self::Long => Long_flag,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Button {
    down_since_ms: Option<u64>,
    last_click_ms: Option<u64>,
    long: Timer,
}

impl Button {
    pub fn update(&mut self, hw: &mut Hardware) -> Option<Gesture> {
        if hw.board.button_pressed {
            if self.down_since_ms.is_none() {
                self.down_since_ms = Some(hw.now_ms);
                hw.start(&mut self.long, hw.regs.select(Onoff_timeset, &[1_000, 2_000, 3_000, 4_000]));
            }
            return hw.expired(&mut self.long).then_some(Gesture::Long);
        }
        let held_ms = hw.now_ms - self.down_since_ms.take()?;
        let was_long = !self.long.is_running();
        self.long.stop();
        if was_long || held_ms < DEBOUNCE_MS {
            None
        } else if self.last_click_ms.take().is_some_and(|click_ms| hw.now_ms - click_ms <= DOUBLE_WITHIN_MS) {
            Some(Gesture::Double)
        } else {
            self.last_click_ms = Some(hw.now_ms);
            Some(Gesture::Short)
        }
    }
}

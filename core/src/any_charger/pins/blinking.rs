//! Pins that do not hold still, and what that means.
//!
//! With no cell, these parts fill the capacitor on the battery pin, end the charge, and start again as it sags. The
//! TP4056's CHRG then blinks every 1 to 4 s with 10 µF, while STDBY stays on. The BQ24074 leaves CHG off, and its search
//! for a cell throws the battery pin up and down. It flashes CHG at 2 Hz when its safety timer has run out.

use super::part::{Part, PinSet};

/// Longer than the slowest blink.
const CALM_MS: u32 = 5_000;
/// A short pulse is easily missed, so a part that has no cell must stay dark for this long to be believed.
const CALM_WITHOUT_CELL_MS: u32 = 30_000;
/// Three blinks. A replug or a wrong read makes two changes.
const CHANGES_OF_BLINKING: u8 = 6;
/// No cell's voltage moves this far between two polls.
const LEAP_UV: u32 = 1_000_000;
/// A step like this during a charge is worth a close look at the pins.
const STEP_OF_A_REMOVAL_UV: u32 = 200_000;
/// A cell stays within this while the pins blink. An empty battery pin sags by the recharge threshold, 100 mV or more.
const SWING_OF_A_CELL_UV: u32 = 80_000;
/// The voltage before the first change counts as a cell's if the pins had been still for this long.
const PROVEN_CELL_MS: u32 = 60_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    NoCell,
    /// The part signals its safety timer.
    Timer,
    /// The part signals some other fault.
    Fault,
    /// The source comes and goes. With no input pin, a flashing fault looks the same, and is taken for this because
    /// the supervisor's timers must go on counting.
    UnsteadySource,
}

/// What has been seen since the pins were last calm.
#[derive(Clone, Copy, Debug, Default)]
struct Burst {
    changes: u8,
    seen: PinSet,
    has_leapt: bool,
    /// The voltage of the cell that was there before.
    cell_uv: Option<i32>,
    has_swung: bool,
    highest_uv: Option<i32>,
    cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Blinking {
    pins: PinSet,
    voltage_uv: Option<i32>,
    still_ms: u32,
    burst: Burst,
}

impl Blinking {
    /// For a single look, with no clock to wait by.
    pub fn assume_calm(pins: PinSet) -> Self {
        Self { pins, still_ms: u32::MAX, ..Self::default() }
    }

    pub fn update(&mut self, part: &Part, pins: PinSet, voltage_uv: Option<i32>, elapsed_ms: u32) {
        let move_uv = voltage_uv.zip(self.voltage_uv).map_or(0, |(now, before)| now.abs_diff(before));
        let leaps = move_uv > LEAP_UV;
        if pins.contains(PinSet::INPUT) != self.pins.contains(PinSet::INPUT) {
            self.restart();
        } else if pins != self.pins || leaps {
            if self.burst.changes == 0 {
                let cell_uv = self.voltage_uv.filter(|_| self.still_ms >= PROVEN_CELL_MS);
                self.burst = Burst { cell_uv, ..Burst::default() };
            }
            (self.burst.changes, self.still_ms) = (self.burst.changes.saturating_add(1), 0);
        } else if move_uv > STEP_OF_A_REMOVAL_UV && self.is_calm() && pins.contains(PinSet::CHARGING) {
            self.restart();
        } else {
            // The cell may just have gone, with the first blink still to be seen.
            let most_ms = if move_uv > SWING_OF_A_CELL_UV { CALM_WITHOUT_CELL_MS } else { u32::MAX };
            self.still_ms = self.still_ms.saturating_add(elapsed_ms).min(most_ms);
        }
        (self.pins, self.voltage_uv) = (pins, voltage_uv);

        if self.is_calm() {
            self.burst = Burst::default();
        } else {
            self.burst.add(part, pins, voltage_uv, leaps);
        }
    }

    /// The source or the enable pin has changed, so the pins may too.
    pub fn restart(&mut self) {
        (self.burst, self.still_ms) = (Burst::default(), 0);
    }

    pub fn pins(&self) -> PinSet {
        self.pins
    }

    pub fn voltage_uv(&self) -> Option<i32> {
        self.voltage_uv
    }

    /// Whether a status pin has changed since the pins were last calm.
    pub fn has_changed(&self) -> bool {
        self.burst.changes > 0
    }

    pub fn still_ms(&self) -> u32 {
        self.still_ms
    }

    /// Whether the voltage has been as high since the pins were last calm as it is on an empty battery pin.
    pub fn may_be_at_top(&self, part: &Part) -> bool {
        self.burst.may_be_at_top(part)
    }

    pub fn is_calm(&self) -> bool {
        let may_be_missed = self.burst.cause == Some(Cause::NoCell) && !self.pins.contains(PinSet::CHARGING);
        self.still_ms >= if may_be_missed { CALM_WITHOUT_CELL_MS } else { CALM_MS }
    }

    /// Why the pins blink, or show both charging and done, if they do.
    pub fn cause(&self, part: &Part) -> Option<Cause> {
        if self.is_calm() && self.pins.contains(PinSet::CHARGING | PinSet::DONE) {
            // Either a flicker too fast for the input, or the way in which the MCP73871 and its kind show a fault.
            let is_low = self.voltage_uv.is_some_and(|uv| !part.may_be_at_top(uv));
            return Some(if is_low { Cause::Fault } else { Cause::NoCell });
        }
        self.burst.cause
    }
}

impl Burst {
    fn add(&mut self, part: &Part, pins: PinSet, voltage_uv: Option<i32>, leaps: bool) {
        self.seen |= pins;
        self.has_leapt |= leaps;
        self.highest_uv = self.highest_uv.max(voltage_uv);
        self.has_swung |=
            voltage_uv.zip(self.cell_uv).is_some_and(|(now, cell)| now.abs_diff(cell) > SWING_OF_A_CELL_UV);
        if self.changes >= CHANGES_OF_BLINKING && self.cause != Some(Cause::NoCell) {
            self.cause = Some(self.explain(part));
        }
    }

    fn may_be_at_top(&self, part: &Part) -> bool {
        self.highest_uv.is_none_or(|uv| part.may_be_at_top(uv))
    }

    fn explain(&self, part: &Part) -> Cause {
        let cycles = if part.has(PinSet::DONE) {
            self.seen.contains(part.wired.without(PinSet::INPUT))
        } else {
            let is_same_cell = self.cell_uv.is_some() && !self.has_swung;
            !is_same_cell && self.may_be_at_top(part)
        };
        if cycles || self.has_leapt {
            Cause::NoCell
        } else if part.wired == PinSet::CHARGING | PinSet::INPUT && self.seen.contains(PinSet::INPUT) {
            Cause::Timer
        } else {
            Cause::UnsteadySource
        }
    }
}

//! Whether the cell is full, and when a full cell is charged again.
//!
//! With a voltage to go by, the supervisor keeps the charger off at full and starts the next charge itself.

use super::allowance::Restarts;
use super::facts::{Facts, Millivolts, Voltage};
use crate::charger::Phase;

/// How far the recharge threshold may follow a cell that rests low, or a divider that reads low.
const MOST_SAG_UV: i32 = 300_000;
/// A cell this near to the charge voltage, which firmware finds with its charger off, was left so for being full.
const NEARLY_FULL_UV: i32 = 40_000;
/// A current sensor may show this much with nothing flowing.
const STOPPED_UA: u32 = 15_000;
/// A full cell that has fed the load for this long is full no more.
const DRAINED_S: u8 = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fullness {
    Open,
    /// The chip has terminated, as it also does with no cell. The voltage with the charger off will tell.
    Terminated,
    /// Full, and nothing is known to have been drawn since.
    Topped,
    Full,
    /// It was full, and is feeding the load.
    Draining,
    /// It is due for a charge, and has been restarted too often.
    Resting,
}

#[derive(Debug)]
pub(super) struct Fill {
    fullness: Fullness,
    /// The charge is, or was, to the whole charge voltage.
    is_whole: bool,
    /// Where the cell rested when it became full.
    rest: Millivolts,
    drain_s: u8,
}

impl Fill {
    pub const NEW: Self = Self { fullness: Fullness::Open, is_whole: false, rest: Millivolts::NONE, drain_s: 0 };

    pub fn restored_full(is_whole: bool, rest: Millivolts) -> Self {
        Self { fullness: Fullness::Full, is_whole, rest, drain_s: 0 }
    }

    pub fn fullness(&self) -> Fullness {
        self.fullness
    }

    /// The last charge has ended, and the next has not begun.
    pub fn has_ended(&self) -> bool {
        !matches!(self.fullness, Fullness::Open | Fullness::Terminated)
    }

    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub fn rest(&self) -> Millivolts {
        self.rest
    }

    pub fn reopen(&mut self) {
        *self = Self { is_whole: self.is_whole, ..Self::NEW };
    }

    /// Tells whether the charger is now given the whole charge voltage. A cell that was filled to less goes on.
    pub fn aim(&mut self, is_whole: bool) {
        if is_whole && !self.is_whole {
            self.reopen();
        }
        if self.fullness == Fullness::Open {
            self.is_whole = is_whole;
        }
    }

    /// Whether the charger has to be off. One that has ended a charge by itself during a sleep may stay as it is.
    pub fn keeps_charger_off(&self, facts: &Facts) -> bool {
        let may_stay = self.has_ended() && has_terminated(facts);
        self.fullness != Fullness::Open && !is_left_to_the_charger(facts) && !may_stay
    }

    /// Only for a poll that has found an input.
    pub fn follow(&mut self, facts: &Facts, restarts: &mut Restarts) {
        if is_left_to_the_charger(facts) {
            self.follow_the_charger(facts);
        } else if let Some(voltage) = facts.voltage {
            self.follow_the_voltage(facts, &voltage, restarts);
        }
        if self.has_ended() {
            self.follow_drain(facts);
        }
    }

    fn follow_the_charger(&mut self, facts: &Facts) {
        if !has_terminated(facts) || facts.is_first {
            self.reopen();
        } else if !self.has_ended() {
            self.fullness = Fullness::Topped;
        }
    }

    fn follow_the_voltage(&mut self, facts: &Facts, voltage: &Voltage, restarts: &mut Restarts) {
        let is_left_full = !facts.seen.enabled && voltage.now_uv >= facts.top_uv() - NEARLY_FULL_UV;
        let is_low = voltage.high_uv() < self.recharge_uv(facts);
        // Some chips show a termination when a load or a weak source has taken their current away.
        let lowest_uv = facts.top_uv() - facts.config.recharge_drop_uv() - MOST_SAG_UV;
        let can_be_full = !facts.is_held_down() && !facts.seen.draining && voltage.now_uv >= lowest_uv;
        match self.fullness {
            Fullness::Open if facts.is_first && is_left_full => {
                *self = Self::restored_full(true, Millivolts::from_uv(voltage.now_uv));
            }
            // The first poll cannot tell at what voltage the chip terminated.
            Fullness::Open if has_terminated(facts) && !facts.is_first && can_be_full => {
                self.fullness = Fullness::Terminated
            }
            // The chip's own restarts draw on the allowance too.
            Fullness::Open if is_trying_to_end(facts, voltage) && !restarts.take() => {
                self.fullness = Fullness::Terminated;
            }
            // It may have been an empty holder that terminated, so a cell that rests low is tried again.
            Fullness::Terminated if voltage.is_rested && is_low && may_try_again(facts, restarts) => {
                self.reopen();
            }
            Fullness::Terminated if voltage.is_rested => {
                (self.fullness, self.rest) = (Fullness::Topped, Millivolts::from_uv(voltage.high_uv()));
            }
            Fullness::Open | Fullness::Terminated => {}
            _ if is_low => self.restart(facts, voltage, restarts),
            Fullness::Resting if voltage.level_uv >= self.recharge_uv(facts) => self.fullness = Fullness::Full,
            _ => {}
        }
    }

    /// A cell has to fall from where it rested, or a worn one would be restarted as soon as its current stopped.
    fn recharge_uv(&self, facts: &Facts) -> i32 {
        let offset_uv = facts.config.recharge_drop_uv();
        let usual_uv = facts.top_uv() - offset_uv;
        self.rest.uv().map_or(usual_uv, |rest_uv| (rest_uv - offset_uv / 2).min(usual_uv).max(usual_uv - MOST_SAG_UV))
    }

    fn restart(&mut self, facts: &Facts, voltage: &Voltage, restarts: &mut Restarts) {
        let has_fallen = self.rest.uv().is_some_and(|rest_uv| voltage.level_uv < rest_uv - MOST_SAG_UV);
        if restarts.take() || (has_fallen && restarts.take_urgently()) {
            self.reopen();
        } else if voltage.level_uv < self.recharge_uv(facts) {
            self.fullness = Fullness::Resting;
        }
    }

    fn follow_drain(&mut self, facts: &Facts) {
        // One late poll says little of the time before it.
        let step_s = facts.elapsed.s.min(u32::from(DRAINED_S) / 4) as u8;
        self.drain_s = match facts.is_draining() {
            true => (self.drain_s + step_s).min(DRAINED_S),
            false => self.drain_s.saturating_sub(step_s),
        };
        self.fullness = match (self.fullness, self.drain_s) {
            (Fullness::Topped | Fullness::Full, DRAINED_S) => Fullness::Draining,
            (Fullness::Draining, 0) => Fullness::Full,
            (fullness, _) => fullness,
        };
    }
}

fn has_terminated(facts: &Facts) -> bool {
    facts.seen.enabled && facts.seen.status.phase == Phase::Full
}

/// It leaves one restart over. A charger on pins shows an empty holder otherwise, and may take hours to end a charge.
fn may_try_again(facts: &Facts, restarts: &mut Restarts) -> bool {
    !facts.abilities.fixed_limits && restarts.used() < 2 && restarts.take()
}

/// A chip that stops for a moment to check for the end finds a worn cell sagged, and would go on so for hours.
fn is_trying_to_end(facts: &Facts, voltage: &Voltage) -> bool {
    let has_stopped = facts.current_ua().is_some_and(|ua| ua.unsigned_abs() < STOPPED_UA) && !facts.is_held_down();
    let has_sagged = (2 * NEARLY_FULL_UV..MOST_SAG_UV).contains(&(facts.top_uv() - voltage.now_uv));
    let was_at_the_top = voltage.level_uv >= facts.top_uv() - NEARLY_FULL_UV;
    facts.seen.status.phase == Phase::Taper && facts.is_settled && was_at_the_top && has_stopped && has_sagged
}

/// Such a charger stays enabled at full, and restarts by its own threshold.
fn is_left_to_the_charger(facts: &Facts) -> bool {
    facts.lacks_voltage() || facts.abilities.blind_when_off || facts.abilities.unstoppable
}

//! The cell's voltage, current and temperature, from the board or else from the charger.

use super::facts::{Millivolts, Voltage};
use crate::charger::control::{Observation, Reading};

/// A charger's ADC that is read sooner may give the same sample again, which confirms nothing.
const LEAST_GAP_MS: u16 = 100;
const LEVEL_TIME_MS: u16 = 32_000;
/// For so many polls, the report keeps a charger's last reading while the next is on its way.
const MOST_POLLS_AWAITED: u8 = 3;
/// The arithmetic holds for voltages up to this. A higher one is as wrong.
const HIGHEST_UV: i32 = 60_000_000;

/// A quantity that the board or the charger measures.
#[derive(Debug)]
pub(super) struct Channel {
    value: i32,
    /// Of the board's last reading, counted from the poll after it.
    age_ms: u32,
}

impl Channel {
    const NO_VALUE: i32 = i32::MIN;
    const NEVER_GIVEN: u32 = u32::MAX;
    const JUST_GIVEN: u32 = u32::MAX - 1;
    /// Older than any timeout.
    const OLDEST_MS: u32 = i32::MAX as u32;

    pub const NEW: Self = Self { value: Self::NO_VALUE, age_ms: Self::NEVER_GIVEN };

    pub fn value(&self) -> Option<i32> {
        (self.value != Self::NO_VALUE).then_some(self.value)
    }

    pub fn give(&mut self, value: i32) {
        (self.value, self.age_ms) = (value.max(Self::NO_VALUE + 1), Self::JUST_GIVEN);
    }

    pub fn was_ever_given(&self) -> bool {
        self.age_ms != Self::NEVER_GIVEN
    }

    /// The board's reading, unless it will be stale after this time.
    pub fn of_board(&self, elapsed_ms: u32, timeout_ms: i32) -> Option<i32> {
        self.value().filter(|_| self.age_after(elapsed_ms) <= timeout_ms as u32)
    }

    fn age_after(&self, elapsed_ms: u32) -> u32 {
        match self.age_ms {
            Self::NEVER_GIVEN => Self::NEVER_GIVEN,
            Self::JUST_GIVEN => 0,
            age_ms => age_ms.saturating_add(elapsed_ms).min(Self::OLDEST_MS),
        }
    }

    /// Puts the board's reading in place of the charger's, or else keeps the charger's.
    fn merge(&mut self, reading: &mut Reading, poll: &Poll, keeps_awaited: bool) {
        if let Some(value) = self.of_board(poll.elapsed_ms, poll.timeout_ms) {
            *reading = Reading::Value(value);
        }
        self.age_ms = self.age_after(poll.elapsed_ms);
        if !(keeps_awaited && *reading == Reading::Pending) {
            self.value = reading.value().unwrap_or(Self::NO_VALUE);
        }
    }
}

/// What the readings need to know of a poll.
pub(super) struct Poll {
    pub elapsed_ms: u32,
    /// The age at which a reading from the board is stale.
    pub timeout_ms: i32,
    /// No charge flows, or has flowed in the last moments.
    pub is_at_rest: bool,
}

#[derive(Debug)]
pub(super) struct Readings {
    pub current: Channel,
    pub temperature: Channel,
    voltage: Channel,
    before: Millivolts,
    level_uv: i32,
    since_fresh_ms: u16,
    /// How many voltage samples in a row were taken at rest.
    rested_samples: u8,
    polls_awaited: u8,
}

impl Readings {
    pub const NEW: Self = Self {
        current: Channel::NEW,
        temperature: Channel::NEW,
        voltage: Channel::NEW,
        before: Millivolts::NONE,
        level_uv: 0,
        since_fresh_ms: u16::MAX,
        rested_samples: 0,
        polls_awaited: 0,
    };

    pub fn voltage(&self) -> &Channel {
        &self.voltage
    }

    pub fn give_voltage(&mut self, voltage_uv: i32) {
        if self.voltage.age_ms != Channel::JUST_GIVEN {
            self.retire(self.voltage.value());
        }
        self.voltage.give(voltage_uv);
    }

    /// Takes a poll's readings, and puts the board's into the observation.
    #[inline(never)] // Bounds the stack.
    pub fn merge(&mut self, seen: &mut Observation, poll: &Poll) -> Option<Voltage> {
        self.since_fresh_ms = u16::try_from(u32::from(self.since_fresh_ms) + poll.elapsed_ms).unwrap_or(u16::MAX);
        let is_boards = self.voltage.of_board(poll.elapsed_ms, poll.timeout_ms).is_some();
        let is_fresh = match is_boards {
            true => self.voltage.age_ms == Channel::JUST_GIVEN,
            false => self.since_fresh_ms >= LEAST_GAP_MS,
        };
        if is_fresh && !is_boards {
            self.retire(self.voltage.value());
        }

        let is_awaited = seen.voltage_uv == Reading::Pending;
        self.polls_awaited = if is_awaited { self.polls_awaited.saturating_add(1) } else { 0 };
        let keeps_awaited = is_awaited && self.polls_awaited <= MOST_POLLS_AWAITED;
        self.voltage.merge(&mut seen.voltage_uv, poll, keeps_awaited);
        self.current.merge(&mut seen.current_ua, poll, keeps_awaited);
        self.temperature.merge(&mut seen.temperature_mdegc, poll, keeps_awaited);

        if !poll.is_at_rest {
            self.rested_samples = 0;
        }
        let now_uv = seen.voltage_uv.value()?.clamp(0, HIGHEST_UV);
        let before_uv = self.before.uv();
        if is_fresh {
            self.rested_samples = self.rested_samples.saturating_add(poll.is_at_rest.into());
            self.follow_level(now_uv, before_uv);
            self.since_fresh_ms = 0;
        }
        let is_rested = self.rested_samples > u8::from(before_uv.is_some());
        Some(Voltage { now_uv, before_uv, level_uv: self.level_uv, is_fresh, is_rested })
    }

    fn retire(&mut self, voltage_uv: Option<i32>) {
        if let Some(uv) = voltage_uv {
            self.before = Millivolts::from_uv(uv);
        }
    }

    /// The level moves only as far as both samples agree.
    fn follow_level(&mut self, now_uv: i32, before_uv: Option<i32>) {
        let Some(before_uv) = before_uv else { return self.level_uv = now_uv };
        let agreed_uv = self.level_uv.max(now_uv.min(before_uv)).min(now_uv.max(before_uv));
        let steps = LEVEL_TIME_MS / self.since_fresh_ms.clamp(1, LEVEL_TIME_MS);
        self.level_uv += (agreed_uv - self.level_uv) / i32::from(steps.max(1));
    }
}

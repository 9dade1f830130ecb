//! What one poll has found out. Each concern decides from this and from its own state.

use super::clock::Elapsed;
use super::config::Config;
use super::observe::LastStatus;
use crate::charger::control::{Abilities, InForce, Observation, Reading};
use crate::charger::{Phase, Regulation};

/// The time for a change to show in a charger's status and measurements.
pub(super) const SETTLE_MS: u16 = 500;

/// A smaller current out of the cell may be the sensor's offset.
const LEAST_DRAIN_UA: i32 = 10_000;
/// Where a charger does not name its phase, a cell this near to the charge voltage is taken to be in the taper.
const TAPER_MARGIN_UV: i32 = 100_000;
/// Below this a cell is deeply discharged.
pub(super) const DEEP_UV: i32 = 2_800_000;

#[derive(Clone, Copy)]
pub(super) struct Facts<'a> {
    pub config: &'a Config,
    pub abilities: Abilities,
    /// As the last poll left it.
    pub in_force: InForce,
    /// The charger, with the board's readings in place of its own where there are any.
    pub seen: &'a Observation,
    /// The charger's status at the last poll.
    pub last: LastStatus,
    pub voltage: Option<Voltage>,
    pub board_gives_temperature: bool,
    pub elapsed: Elapsed,
    /// No poll has come before this one.
    pub is_first: bool,
    /// The charger has had time to follow the last switch or plug.
    pub is_settled: bool,
}

/// The cell's voltage, with what it takes to tell a glitch from the truth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Voltage {
    pub now_uv: i32,
    /// The sample before it, if there was one.
    pub before_uv: Option<i32>,
    /// The mean of about half a minute, which no single sample can move.
    pub level_uv: i32,
    /// `now_uv` is a sample that no earlier poll has had.
    pub is_fresh: bool,
    /// Both samples were taken with no charge flowing.
    pub is_rested: bool,
}

impl Voltage {
    /// The lower of the last two samples.
    pub fn low_uv(&self) -> i32 {
        self.before_uv.map_or(self.now_uv, |uv| uv.min(self.now_uv))
    }

    /// The higher of the last two samples.
    pub fn high_uv(&self) -> i32 {
        self.before_uv.map_or(self.now_uv, |uv| uv.max(self.now_uv))
    }
}

/// The part of a charge that is under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Precharge,
    Fast,
    Taper,
}

impl Facts<'_> {
    pub fn has_input(&self) -> bool {
        self.seen.status.input_present
    }

    pub fn current_ua(&self) -> Option<i32> {
        self.seen.current_ua.value()
    }

    /// Nothing measures the voltage, and nothing is about to.
    pub fn lacks_voltage(&self) -> bool {
        self.seen.voltage_uv == Reading::Absent
    }

    /// The charge voltage in force, or the configured one until that is known.
    pub fn top_uv(&self) -> i32 {
        match self.in_force.charge_voltage_uv {
            0 => self.config.charge_voltage_uv,
            uv => uv,
        }
    }

    /// `None` while the charger gives nothing.
    pub fn stage(&self) -> Option<Stage> {
        match (self.seen.status.phase, self.voltage) {
            _ if !self.has_input() => None,
            (Phase::NotCharging | Phase::Full, _) => None,
            (Phase::Trickle | Phase::Precharge, _) => Some(Stage::Precharge),
            (Phase::Taper | Phase::TopOff, _) => Some(Stage::Taper),
            (Phase::Charging, Some(voltage)) if voltage.level_uv < DEEP_UV => Some(Stage::Precharge),
            (Phase::Charging, Some(voltage)) if voltage.level_uv > self.top_uv() - TAPER_MARGIN_UV => {
                Some(Stage::Taper)
            }
            (Phase::Fast | Phase::Charging, _) => Some(Stage::Fast),
        }
    }

    /// The source or the die holds the current down. The other loops can be active with the whole current flowing.
    pub fn is_held_down(&self) -> bool {
        let loops = Regulation::INPUT_CURRENT | Regulation::INPUT_VOLTAGE | Regulation::THERMAL;
        self.seen.status.regulation.intersects(loops)
    }

    /// The cell is known to be feeding the load.
    pub fn is_draining(&self) -> bool {
        !self.has_input() || self.seen.draining || self.current_ua().is_some_and(|ua| ua < -LEAST_DRAIN_UA)
    }
}

/// A voltage that is kept between polls, to the millivolt. Zero is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Millivolts(pub u16);

impl Millivolts {
    pub const NONE: Self = Self(0);

    pub fn from_uv(uv: i32) -> Self {
        Self((uv / 1000).clamp(1, u16::MAX.into()) as u16)
    }

    pub fn uv(self) -> Option<i32> {
        (self != Self::NONE).then_some(i32::from(self.0) * 1000)
    }
}

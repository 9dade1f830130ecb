//! The facts of one poll, made up.

use crate::charger::control::{Abilities, InForce, Observation, Reading};
use crate::charger::{Phase, Regulation, Source, Status};
use crate::supervisor::clock::Elapsed;
use crate::supervisor::facts::{Facts, Voltage};
use crate::supervisor::observe::LastStatus;
use crate::supervisor::Config;

pub const WHOLE_UA: i32 = 1_024_000;

#[derive(Clone)]
pub struct Scene {
    pub config: Config,
    pub abilities: Abilities,
    pub in_force: InForce,
    pub seen: Observation,
    pub voltage: Option<Voltage>,
    pub elapsed_ms: u32,
    pub is_first: bool,
    pub last: Status,
    pub is_settled: bool,
}

impl Scene {
    /// A second of fast charge at the whole current, with the cell at 3.8 V.
    pub fn charging() -> Self {
        let status = Status { input_present: true, source: Source::Dcp, phase: Phase::Fast, ..Status::IDLE };
        let in_force =
            InForce { charge_voltage_uv: 4_200_000, charge_current_ua: WHOLE_UA, enabled: true, ..InForce::default() };
        let scene = Self {
            config: Config::new(4_200_000, WHOLE_UA, 2_000_000),
            abilities: Abilities::default(),
            in_force,
            seen: Observation::new(status, true),
            voltage: None,
            elapsed_ms: 1000,
            is_first: false,
            last: status,
            is_settled: true,
        };
        scene.mv(3800).ua(Some(WHOLE_UA))
    }

    /// Plugged in, with the charger off.
    pub fn resting() -> Self {
        Self::charging().phase(Phase::NotCharging).ua(Some(0)).with(|scene| {
            (scene.seen.enabled, scene.in_force.enabled) = (false, false);
            scene.voltage.iter_mut().for_each(|voltage| voltage.is_rested = true);
        })
    }

    pub fn unplugged() -> Self {
        Self::resting().with(|scene| scene.seen.status = Status::IDLE)
    }

    pub fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut scene = self.clone();
        change(&mut scene);
        scene
    }

    /// The cell has been at this voltage for a while.
    pub fn mv(&self, mv: i32) -> Self {
        self.samples(mv, mv, mv)
    }

    pub fn samples(&self, before_mv: i32, now_mv: i32, level_mv: i32) -> Self {
        self.with(|scene| {
            scene.seen.voltage_uv = Reading::Value(now_mv * 1000);
            scene.voltage = Some(Voltage {
                now_uv: now_mv * 1000,
                before_uv: Some(before_mv * 1000),
                level_uv: level_mv * 1000,
                is_fresh: true,
                is_rested: !scene.seen.enabled,
            });
        })
    }

    pub fn voltage(&self, change: impl FnOnce(&mut Voltage)) -> Self {
        self.with(|scene| change(scene.voltage.as_mut().unwrap()))
    }

    pub fn no_voltage(&self, reading: Reading) -> Self {
        self.with(|scene| (scene.seen.voltage_uv, scene.voltage) = (reading, None))
    }

    pub fn ua(&self, ua: Option<i32>) -> Self {
        self.with(|scene| scene.seen.current_ua = ua.map_or(Reading::Absent, Reading::Value))
    }

    pub fn phase(&self, phase: Phase) -> Self {
        self.with(|scene| scene.seen.status.phase = phase)
    }

    pub fn held_down(&self) -> Self {
        self.with(|scene| scene.seen.status.regulation = Regulation::INPUT_CURRENT)
    }

    pub fn after_s(&self, seconds: u32) -> Self {
        self.with(|scene| scene.elapsed_ms = seconds * 1000)
    }

    pub fn first(&self) -> Self {
        self.with(|scene| scene.is_first = true)
    }

    pub fn facts(&self) -> Facts<'_> {
        Facts {
            config: &self.config,
            abilities: self.abilities,
            in_force: self.in_force,
            seen: &self.seen,
            voltage: self.voltage,
            board_gives_temperature: false,
            elapsed: Elapsed::new(0, self.elapsed_ms),
            is_first: self.is_first,
            last: LastStatus::of(&self.last),
            is_settled: self.is_settled,
        }
    }
}

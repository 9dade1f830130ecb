//! The five chips behind `Control`, on their emulators.

mod noise;
mod quirks;
mod standby;

use cellkeeper_core::charger::control::{
    Abilities, Attention, Capable, Control, InForce, Nearest, Observation, Outcome, Survey, Targets,
};
use cellkeeper_core::charger::Property;
use cellkeeper_core::supervisor::Supervisor;
use cellkeeper_core::{Error, Result};
use cellkeeper_sim::{Access, Board, Source};
use cellkeeper_tests::{usual_config, Rig};

/// A chip, and a stand-in for the supervisor that keeps to fixed targets.
struct Bench {
    rig: Rig,
    targets: Targets,
    in_force: InForce,
}

/// Only a supervisor can make targets, so this keeps those that one gives.
struct Spy<'a>(&'a mut dyn Control, Option<Targets>);

impl Capable for Spy<'_> {
    fn abilities(&self) -> Abilities {
        self.0.abilities()
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        self.0.settings_near(property, value)
    }
}

impl Control for Spy<'_> {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        self.0.observe(survey)
    }

    fn apply(&mut self, targets: &Targets, _: &mut InForce) -> Result<Outcome> {
        self.1 = Some(*targets);
        Ok(Outcome::default())
    }

    fn stop(&mut self) -> Result {
        Err(Error::Unsupported)
    }
}

fn usual_targets(chip: &str) -> Targets {
    let (mut rig, config) = (Rig::new(chip), usual_config(chip));
    let mut spy = Spy(&mut rig.charger, None);
    Supervisor::new(&spy, &config).unwrap().poll(&mut spy, 0).unwrap();
    let mut targets = spy.1.unwrap();
    (targets.enable, targets.restart, targets.zones_are_handled) = (true, false, true);
    (targets.charge_voltage_uv, targets.charge_current_ua) = (config.charge_voltage_uv, 600_000);
    targets.input_current_limit_ua = 1_500_000;
    targets
}

impl Bench {
    /// After ten polls, with this source or none, on a bus whose timing is checked.
    fn new(chip: &str, source: Option<Source>) -> Self {
        let mut board = Board::default();
        (board.source, board.bus_clock_hz) = (source, 100_000);
        let mut bench =
            Self { rig: Rig::with_board(chip, board), targets: usual_targets(chip), in_force: InForce::default() };
        bench.targets.attention = if source.is_some() { Attention::Close } else { Attention::Standby };
        bench.run(10, 1000);
        bench
    }

    fn charging(chip: &str) -> Self {
        Self::new(chip, Some(Source::DCP))
    }

    fn poll_after(&mut self, elapsed_ms: u32) -> Result<(Observation, Outcome)> {
        self.rig.sim().advance_ms(elapsed_ms);
        let mut survey = Survey::default();
        (survey.elapsed_ms, survey.wants_current, survey.wants_temperature) = (elapsed_ms, true, true);
        let seen = self.rig.charger.observe(&survey)?;
        Ok((seen, self.rig.charger.apply(&self.targets, &mut self.in_force)?))
    }

    fn run(&mut self, polls: u32, period_ms: u32) {
        (0..polls).for_each(|_| _ = self.poll_after(period_ms).unwrap());
    }

    fn field(&self, name: &str) -> u16 {
        self.rig.sim().peek_field(name).unwrap()
    }

    /// Without the AXP2585's gauge, from 0xB8 on, which counts by itself.
    fn settings(&self) -> Vec<(&'static str, u16)> {
        let sim = self.rig.sim();
        let fields = sim.chip().fields().filter(|field| field.access == Access::Rw && field.address < 0xB8);
        fields.map(|field| (field.name, field.code_in(sim.peek(field.address)))).collect()
    }
}

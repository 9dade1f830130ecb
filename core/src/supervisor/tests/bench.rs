//! A supervisor on a scripted charger, which shows what it is told to show and remembers its targets.

extern crate std;
pub use std::vec::Vec;

use crate::charger::control::*;
use crate::charger::{Faults, Features, Phase, Property, Source, Status};
use crate::supervisor::{Config, EventKind, Reason, State, Supervisor};
use crate::{Error, Result};

pub struct Scripted {
    pub abilities: Abilities,
    /// The lowest, the step and the highest.
    pub ranges: Vec<(Property, [i32; 3])>,
    /// Its phase shows only while it is enabled and has an input.
    pub shows: Observation,
    /// The next observations, in place of the usual one.
    pub script: Vec<Result<Observation>>,
    pub is_silent: bool,
    pub refuses_targets: bool,
    pub outcome: Outcome,
    pub feed_within_ms: u16,
    pub surveys: Vec<Survey>,
    pub targets: Option<Targets>,
}

impl Scripted {
    pub fn new() -> Self {
        use Property::*;
        let status = Status { input_present: true, source: Source::Dcp, phase: Phase::Fast, ..Status::IDLE };
        let mut shows = Observation::new(status, false);
        (shows.voltage_uv, shows.temperature_mdegc) = (Reading::Value(3_800_000), Reading::Value(25_000));
        Self {
            abilities: Abilities { features: Features::SOURCE_DETECTION, ..Abilities::default() },
            ranges: Vec::from([
                (ChargeVoltageUv, [3_500_000, 10_000, 4_500_000]),
                (ChargeCurrentUa, [100_000, 100_000, 3_000_000]),
                (InputCurrentLimitUa, [200_000, 100_000, 3_000_000]),
                (ColdLimitMdegc, [-10_000, 5000, 5000]),
                (HotLimitMdegc, [40_000, 5000, 60_000]),
                (SafetyTimerS, [3600, 3600, 86_400]),
            ]),
            shows,
            script: Vec::new(),
            is_silent: false,
            refuses_targets: false,
            outcome: Outcome::default(),
            feed_within_ms: 0,
            surveys: Vec::new(),
            targets: None,
        }
    }

    pub fn without(mut self, properties: &[Property]) -> Self {
        self.ranges.retain(|(property, _)| !properties.contains(property));
        self
    }

    pub fn with(self, property: Property, range: [i32; 3]) -> Self {
        let mut charger = self.without(&[property]);
        charger.ranges.push((property, range));
        charger
    }

    /// One voltage and one current, and nothing else to set.
    pub fn fixed() -> Self {
        let mut charger = Self { ranges: Vec::new(), ..Self::new() };
        charger.abilities = Abilities { fixed_limits: true, ..Abilities::default() };
        charger
            .with(Property::ChargeVoltageUv, [4_200_000, 1, 4_200_000])
            .with(Property::ChargeCurrentUa, [1_000_000, 1, 1_000_000])
    }

    fn answer(&self) -> Result {
        (!self.is_silent).then_some(()).ok_or(Error::Bus)
    }
}

impl Capable for Scripted {
    fn abilities(&self) -> Abilities {
        self.abilities
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        let &(_, [lowest, step, highest]) = self.ranges.iter().find(|range| range.0 == property)?;
        let below = (value >= lowest).then(|| lowest + (value.min(highest) - lowest) / step * step);
        let above = below.map_or(lowest, |below| if below == value { below } else { below + step });
        Some(Nearest { below, above: Some(above).filter(|&above| above <= highest) })
    }
}

impl Control for Scripted {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        self.surveys.push(*survey);
        if !self.script.is_empty() {
            return self.script.remove(0);
        }
        let mut seen = self.shows;
        if !seen.enabled || !seen.status.input_present {
            seen.status.phase = Phase::NotCharging;
        }
        if !survey.wants_temperature {
            seen.temperature_mdegc = Reading::Absent;
        }
        self.answer().map(|()| seen)
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        (!self.refuses_targets).then_some(()).ok_or(Error::Verify)?;
        let below = |property, value| self.settings_near(property, value).and_then(|near| near.below).unwrap_or(0);
        *in_force = InForce {
            charge_voltage_uv: below(Property::ChargeVoltageUv, targets.charge_voltage_uv),
            charge_current_ua: below(Property::ChargeCurrentUa, targets.charge_current_ua),
            input_current_limit_ua: below(Property::InputCurrentLimitUa, targets.input_current_limit_ua),
            feed_within_ms: self.feed_within_ms,
            enabled: targets.enable || self.abilities.unstoppable,
            ..InForce::default()
        };
        self.targets = Some(*targets);
        let switched = core::mem::replace(&mut self.shows.enabled, in_force.enabled) != in_force.enabled;
        Ok(Outcome { switched, ..self.outcome })
    }

    fn stop(&mut self) -> Result {
        self.answer().map(|()| self.shows.enabled = false)
    }

    fn enter_ship_mode(&mut self) -> Result {
        self.answer()
    }
}

pub fn config() -> Config {
    Config::new(4_200_000, 1_000_000, 2_000_000)
}

pub struct Bench {
    pub supervisor: Supervisor,
    pub charger: Scripted,
    pub now_ms: u32,
    pub next_ms: u32,
    pub events: Vec<EventKind>,
}

impl Bench {
    pub fn new(charger: Scripted, config: &Config) -> Self {
        let supervisor = Supervisor::new(&charger, config).unwrap();
        Self { supervisor, charger, now_ms: 0, next_ms: 0, events: Vec::new() }
    }

    /// In a fast charge that has settled.
    pub fn charging(charger: Scripted) -> Self {
        let mut bench = Self::new(charger, &config());
        bench.run_s(20).events.clear();
        bench
    }

    pub fn usual() -> Self {
        Self::charging(Scripted::new())
    }

    pub fn configure(&mut self, change: impl FnOnce(&mut Config)) -> &mut Self {
        let mut config = *self.supervisor.config();
        change(&mut config);
        self.supervisor.set_config(&self.charger, &config).unwrap();
        self
    }

    pub fn reboot(&mut self) -> &mut Self {
        let state = self.supervisor.save();
        self.supervisor = Supervisor::new(&self.charger, self.supervisor.config()).unwrap();
        self.supervisor.restore(&state).unwrap();
        self
    }

    /// Waits as long as the last poll allowed, and polls.
    pub fn try_poll(&mut self) -> Result<u32> {
        self.now_ms += self.next_ms;
        let result = self.supervisor.poll(&mut self.charger, self.now_ms);
        self.next_ms = result.unwrap_or(self.supervisor.retry_ms());
        self.events.extend(core::iter::from_fn(|| self.supervisor.take_event()).map(|event| event.kind));
        result
    }

    pub fn poll(&mut self) -> &mut Self {
        self.try_poll().unwrap();
        self
    }

    pub fn run_s(&mut self, seconds: u32) -> &mut Self {
        let end_ms = self.now_ms + seconds * 1000;
        while self.now_ms < end_ms {
            assert!(self.poll().next_ms > 0);
        }
        self
    }

    pub fn mv(&mut self, mv: i32) -> &mut Self {
        self.charger.shows.voltage_uv = Reading::Value(mv * 1000);
        self
    }

    pub fn degc(&mut self, degc: i32) -> &mut Self {
        self.charger.shows.temperature_mdegc = Reading::Value(degc * 1000);
        self
    }

    pub fn phase(&mut self, phase: Phase) -> &mut Self {
        self.charger.shows.status.phase = phase;
        self
    }

    pub fn faults(&mut self, faults: Faults) -> &mut Self {
        self.charger.shows.status.faults = faults;
        self
    }

    pub fn source(&mut self, source: Source) -> &mut Self {
        let status = &mut self.charger.shows.status;
        (status.source, status.input_present) = (source, source != Source::None);
        self
    }

    /// Ends the charge at 4.19 V. The next one would be a fast one.
    pub fn fill(&mut self) -> &mut Self {
        self.mv(4190).phase(Phase::Full).run_s(5).phase(Phase::Fast)
    }

    /// Latches a fault that leaves no trace in the charger.
    pub fn give_up(&mut self) -> &mut Self {
        self.faults(Faults::SAFETY_TIMER).poll().faults(Faults::NONE).run_s(3)
    }

    pub fn standing(&self) -> (State, Reason) {
        (self.supervisor.report().state, self.supervisor.report().reason)
    }

    pub fn targets(&self) -> Targets {
        self.charger.targets.unwrap()
    }

    /// The state, its reason, and whether the charger is enabled.
    #[track_caller]
    pub fn expect(&mut self, state: State, reason: Reason, enabled: bool) -> &mut Self {
        assert_eq!((self.standing(), self.charger.shows.enabled), ((state, reason), enabled));
        self
    }

    #[track_caller]
    pub fn expect_events(&mut self, kinds: &[EventKind]) -> &mut Self {
        assert_eq!(core::mem::take(&mut self.events), kinds);
        self
    }
}

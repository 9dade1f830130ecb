//! One poll, from top to bottom: observe, decide, apply, and tell.

use super::announcer::{Announcer, Bulletin, Save};
use super::clock::Clock;
use super::config::Config;
use super::facts::{Facts, Voltage, SETTLE_MS};
use super::fill::Fullness;
use super::gauge_link::{Briefing, GaugeLink, Gauged, Gauging};
use super::level::Outlook;
use super::log::History;
use super::names::{BatteryLevel, Reason, State};
use super::observe::{observe, LastStatus};
use super::policy::Policy;
use super::reach::Reach;
use super::readings::{self, Readings};
use super::saved::Essentials;
use super::sleep;
use super::standing::{standing, Aftermath, Standing};
use crate::charger::control::{Control, InForce, Observation, Reading, Survey};
use crate::charger::{Features, Status};
use crate::{Error, Result};

/// A charger may take this long to start.
const STARTING_MS: u16 = 4 * SETTLE_MS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Poll,
    /// The last poll before a long sleep.
    Sleep,
}

/// How a look at the charger went.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    Clear,
    /// It does not answer, as is usual for it with no input.
    Asleep,
    Failed(Error),
}

/// How things stood before a poll, to tell what it has changed.
struct Before {
    has_cell: bool,
    fault: Reason,
    level_told: BatteryLevel,
    essentials: Essentials,
}

/// All that a supervisor knows, beside its configuration.
#[derive(Debug)]
pub(super) struct Machine {
    pub clock: Clock,
    pub status: LastStatus,
    pub readings: Readings,
    pub policy: Policy,
    pub in_force: InForce,
    pub standing: Standing,
    pub announcer: Announcer,
    pub history: History,
    pub is_shipping: bool,
    gauge_link: GaugeLink,
}

impl Machine {
    pub fn new() -> Self {
        Self {
            clock: Clock::NEW,
            status: LastStatus::IDLE,
            readings: Readings::NEW,
            policy: Policy::NEW,
            in_force: InForce::default(),
            standing: (State::NoInput, Reason::Starting),
            announcer: Announcer::NEW,
            history: History::EMPTY,
            is_shipping: false,
            gauge_link: GaugeLink::NEW,
        }
    }

    /// Gives the time within which to poll again.
    pub fn poll(
        &mut self,
        config: &Config,
        charger: &mut dyn Control,
        gauge: Option<&mut dyn Gauging>,
        now_ms: u32,
        purpose: Purpose,
    ) -> Result<u32> {
        let (before, is_first) = (self.before(), !self.clock.has_started());
        let (in_force, elapsed) = (self.in_force, self.clock.advance(now_ms));

        let mut seen = Observation::new(Status::IDLE, false);
        let sight = self.observe(config, charger, elapsed.ms, &mut seen)?;
        let last = self.follow_plug(&seen.status, is_first);
        let voltage = self.merge_readings(config, &mut seen, elapsed.ms);
        let facts = &Facts {
            config,
            abilities: charger.abilities(),
            in_force,
            seen: &seen,
            last,
            voltage,
            board_gives_temperature: self.readings.temperature.was_ever_given(),
            elapsed,
            is_first,
            is_settled: self.clock.since_switch_ms() >= SETTLE_MS,
        };

        let reach = &Reach { charger, config };
        match sight {
            Sight::Failed(_) if self.standing.0.is_charging() => self.policy.cycle.count_unseen(facts),
            Sight::Failed(_) => {}
            Sight::Clear | Sight::Asleep => self.policy.follow(facts, reach),
        }
        let gauged = gauge.map_or(Gauged::default(), |gauge| self.feed(gauge, facts, reach, &before));

        let result = match sight {
            Sight::Failed(error) => Err(error),
            Sight::Clear | Sight::Asleep => self.act(charger, facts, gauged, sight, purpose),
        };
        if result.is_err() {
            self.note_bus_fault(now_ms);
        }

        let wants_sample = self.tell(facts, gauged, &before, now_ms);
        result.map(|within_ms| if wants_sample { within_ms.min(SETTLE_MS.into()) } else { within_ms })
    }

    fn before(&self) -> Before {
        Before {
            has_cell: self.policy.has_cell,
            fault: if self.clock.has_started() { self.policy.cycle.fault() } else { Reason::None },
            level_told: self.policy.level.told(),
            essentials: Essentials::of(&self.policy),
        }
    }
}

/// Observing.
impl Machine {
    /// What cannot be read is stopped. Its last status then stands in, with the readings still to come.
    #[inline(never)] // Bounds the stack.
    fn observe(
        &mut self,
        config: &Config,
        charger: &mut dyn Control,
        elapsed_ms: u32,
        seen: &mut Observation,
    ) -> Result<Sight> {
        let (readings, timeout_ms) = (&self.readings, config.reading_timeout_ms);
        let survey = Survey {
            elapsed_ms,
            board_voltage_uv: readings.voltage().of_board(elapsed_ms, timeout_ms),
            wants_current: readings.current.of_board(elapsed_ms, timeout_ms).is_none(),
            wants_temperature: config.chip_watches_thermistor() && !readings.temperature.was_ever_given(),
            may_be_asleep: matches!(self.standing, (State::NoInput, Reason::Asleep | Reason::ShipMode)),
            status_only: false,
        };
        let error = match observe(charger, survey, (self.status, self.in_force.enabled), seen) {
            Ok(()) => return Ok(Sight::Clear),
            Err(Error::Argument) => return Err(Error::Argument),
            Err(error) => error,
        };
        let can_sleep = self.is_shipping || charger.abilities().features.contains(Features::SLEEP);
        if survey.may_be_asleep || (!self.stop(charger) && can_sleep && !self.status.has_input()) {
            *seen = Observation::new(Status::IDLE, false);
            return Ok(Sight::Asleep);
        }
        *seen = Observation::new(self.status.in_full(), self.in_force.enabled);
        seen.voltage_uv = Reading::Pending;
        Ok(Sight::Failed(error))
    }

    /// Keeps the status, and gives the one before.
    fn follow_plug(&mut self, status: &Status, is_first: bool) -> LastStatus {
        let last = core::mem::replace(&mut self.status, LastStatus::of(status));
        if status.input_present && !last.has_input() && !is_first {
            self.is_shipping = false;
            self.clock.note_switch();
        }
        last
    }

    fn merge_readings(&mut self, config: &Config, seen: &mut Observation, elapsed_ms: u32) -> Option<Voltage> {
        let is_at_rest = !seen.status.input_present || (!seen.enabled && self.clock.since_switch_ms() >= SETTLE_MS);
        self.readings.merge(seen, &readings::Poll { elapsed_ms, timeout_ms: config.reading_timeout_ms, is_at_rest })
    }

    fn feed(&mut self, gauge: &mut dyn Gauging, facts: &Facts, reach: &Reach, before: &Before) -> Gauged {
        let Policy { has_cell, ref fill, .. } = self.policy;
        let briefing = Briefing {
            has_cell,
            is_new_cell: has_cell && !before.has_cell,
            is_topped: has_cell && fill.fullness() == Fullness::Topped && fill.is_whole(),
            whole_uv: reach.whole_uv(),
            was_unplugged: !facts.last.has_input(),
        };
        gauge.feed(&mut self.gauge_link, facts, &briefing)
    }
}

/// Deciding and applying.
impl Machine {
    #[inline(never)] // Bounds the stack.
    fn act(
        &mut self,
        charger: &mut dyn Control,
        facts: &Facts,
        gauged: Gauged,
        sight: Sight,
        purpose: Purpose,
    ) -> Result<u32> {
        let reach = &Reach { charger, config: facts.config };
        let mut decision = self.policy.decide(facts, reach, gauged);
        let longest_sleep_ms =
            (purpose == Purpose::Sleep).then(|| sleep::prepare(&mut decision, facts, reach, &mut self.policy));

        let mut charger_ms = None;
        if sight == Sight::Clear {
            let targets = decision.targets(facts, self.is_shipping);
            let outcome = charger.apply(&targets, &mut self.in_force).inspect_err(|_| _ = self.stop(charger))?;
            if targets.restart {
                self.policy.cycle.note_restart();
            }
            if outcome.switched {
                self.clock.note_switch();
            }
            // Some chips switch themselves off when they find no cell.
            if outcome.restored && self.policy.has_cell {
                self.announcer.note_restored_settings();
            }
            charger_ms = outcome.poll_within_ms.map(u32::from);
        }

        self.take_standing(facts, decision.obstacles.first(), sight);
        let within_ms =
            longest_sleep_ms.unwrap_or_else(|| self.next_poll_ms(facts).min(charger_ms.unwrap_or(u32::MAX)));
        Ok(within_ms.min(self.feed_within_ms().filter(|_| sight == Sight::Clear).unwrap_or(u32::MAX)))
    }

    /// Tries to switch charging off, and tells whether that worked.
    fn stop(&mut self, charger: &mut dyn Control) -> bool {
        let is_stopped = charger.stop().is_ok();
        if is_stopped {
            self.in_force.enabled = false;
            self.clock.note_switch();
        }
        is_stopped
    }

    #[inline(never)] // Bounds the stack.
    fn take_standing(&mut self, facts: &Facts, obstacle: Reason, sight: Sight) {
        let silence = match sight {
            _ if self.is_shipping && !facts.has_input() => Reason::ShipMode,
            Sight::Asleep => Reason::Asleep,
            _ => Reason::None,
        };
        let is_switching = self.clock.since_switch_ms() < STARTING_MS;
        let aftermath =
            Aftermath { before: self.standing, obstacle, silence, is_enabled: self.in_force.enabled, is_switching };
        self.standing = standing(&self.policy, facts, &aftermath);
    }

    fn next_poll_ms(&self, facts: &Facts) -> u32 {
        let policy = &self.policy;
        let (config, can_sleep) = (facts.config, facts.abilities.features.contains(Features::SLEEP));
        // A chip that sleeps wakes with its own limits, so it is never left alone for long.
        let usual_ms = match (facts.has_input(), can_sleep) {
            (false, true) if config.idles_long() => config.poll_ms.max(Config::DEFAULT.idle_poll_ms),
            (true, _) | (_, true) => config.poll_ms,
            (false, false) => config.idle_poll_ms,
        } as u32;
        let is_changing = self.is_unconfirmed()
            || self.standing.1 == Reason::Starting
            || (policy.supply.is_probing() && self.in_force.enabled)
            || (facts.has_input() && policy.fill.fullness() == Fullness::Terminated);
        let soonest_ms = if is_changing { Some(SETTLE_MS.into()) } else { policy.supply.verdict_within_ms() };
        usual_ms.min(soonest_ms.unwrap_or(u32::MAX))
    }

    pub fn feed_within_ms(&self) -> Option<u32> {
        Some(self.in_force.feed_within_ms.into()).filter(|&ms| ms != 0)
    }

    /// The state rests on one sample, or on a check that is under way.
    fn is_unconfirmed(&self) -> bool {
        let policy = &self.policy;
        let is_open = policy.zones.is_unconfirmed() || policy.over_voltage.is_suspected() || policy.cycle.is_probing();
        is_open && !matches!(self.standing.0, State::NoInput | State::Fault)
    }
}

/// Telling.
impl Machine {
    fn note_bus_fault(&mut self, now_ms: u32) {
        if core::mem::replace(&mut self.standing, (State::Fault, Reason::Bus)).1 != Reason::Bus {
            self.history.record(now_ms, Reason::Bus);
        }
    }

    /// It is true if a new sample is wanted soon, to confirm a lower battery level.
    #[inline(never)] // Bounds the stack.
    fn tell(&mut self, facts: &Facts, gauged: Gauged, before: &Before, now_ms: u32) -> bool {
        let ((state, reason), is_unconfirmed) = (self.standing, self.is_unconfirmed());
        let policy = &mut self.policy;
        let outlook = Outlook {
            display_mpct: gauged.display_mpct,
            has_cell: policy.has_cell,
            is_charging: state.is_charging(),
            is_about_to_charge: reason == Reason::Starting || is_unconfirmed,
        };
        let wants_sample = policy.level.follow(facts, &outlook);

        let fault = policy.cycle.fault();
        if fault != before.fault && fault != Reason::None {
            self.history.record(now_ms, fault);
            self.announcer.await_state();
        }
        if fault != before.fault && !facts.is_first {
            self.announcer.ask_for_save(Save::AtOnce);
        } else if Essentials::of(policy) != before.essentials {
            self.announcer.ask_for_save(Save::WhenAllowed);
        }

        let bulletin = Bulletin {
            state,
            reason,
            is_unconfirmed,
            is_resuming: reason == Reason::Starting && self.clock.since_switch_ms() < STARTING_MS,
            has_input: facts.has_input(),
            is_unplugged: policy.supply.is_gone(),
            has_cell: policy.has_cell,
            levels: (before.level_told, policy.level.told()),
        };
        self.announcer.publish(&bulletin, facts.elapsed.s);
        wants_sample
    }
}

//! The middle of a poll. Each concern follows the facts, and together they decide what the charger should do.

use super::allowance::Restarts;
use super::cycle::Cycle;
use super::decision::{Decision, Obstacles};
use super::facts::{Facts, Stage};
use super::fill::{Fill, Fullness};
use super::gauge_link::Gauged;
use super::level::Level;
use super::limit::Limiter;
use super::names::Reason;
use super::over_voltage::OverVoltage;
use super::presence::shows_cell;
use super::reach::Reach;
use super::supply::{Absence, Supply};
use super::zone::Zones;
use crate::charger::control::{Attention, Reading};
use crate::charger::Faults;

/// A restart that leads to five minutes of fast charge was needed, and earns its allowance back.
const REFUND_PER_FAST_S: u32 = 36;

/// A chip that is told to ignore its thermistor may still report these.
const THERMISTOR_FAULTS: Faults = Faults::THERMISTOR.union(Faults::BATTERY_COLD).union(Faults::BATTERY_HOT);

/// The chip's faults that stop a charge for as long as they last.
const PAUSES: [(Faults, Reason); 6] = [
    (Faults::INPUT_OVER_VOLTAGE.union(Faults::PORT), Reason::Input),
    (Faults::THERMISTOR, Reason::Sensor),
    (Faults::BATTERY_COLD, Reason::Cold),
    (Faults::BATTERY_HOT, Reason::Hot),
    (Faults::DIE_HOT, Reason::DieHot),
    (Faults::BATTERY_OVER_VOLTAGE, Reason::Chip),
];

#[derive(Debug)]
pub(super) struct Policy {
    pub is_disabled: bool,
    pub is_slow: bool,
    pub has_cell: bool,
    pub supply: Supply,
    pub fill: Fill,
    pub cycle: Cycle,
    pub over_voltage: OverVoltage,
    pub zones: Zones,
    pub limiter: Limiter,
    pub level: Level,
    pub restarts: Restarts,
}

impl Policy {
    pub const NEW: Self = Self {
        is_disabled: false,
        is_slow: false,
        has_cell: true,
        supply: Supply::NEW,
        fill: Fill::NEW,
        cycle: Cycle::NEW,
        over_voltage: OverVoltage::NEW,
        zones: Zones::NEW,
        limiter: Limiter::OFF,
        level: Level::NEW,
        restarts: Restarts::WHOLE,
    };

    /// Brings up to date all that needs no gauge.
    #[inline(never)] // Bounds the stack.
    pub fn follow(&mut self, facts: &Facts, reach: &Reach) {
        let refund = if facts.stage() == Some(Stage::Fast) { REFUND_PER_FAST_S } else { 1 };
        self.restarts.earn(facts.elapsed.s * refund);
        self.follow_supply(facts);
        self.follow_presence(facts);
        self.follow_fill(facts);
        if self.over_voltage.follow(facts) && facts.has_input() {
            self.cycle.give_up(Reason::OverVoltage);
        }
        self.cycle.follow(facts, reach.whole_ua());
        self.zones.follow(facts.seen.temperature_mdegc, facts.config);
    }

    fn follow_supply(&mut self, facts: &Facts) {
        match self.supply.follow(facts) {
            Absence::None => return,
            Absence::Unplug => self.cycle.take_a_chance(),
            Absence::Long => self.cycle.start_afresh(),
        }
        self.fill.reopen();
        self.limiter.forget_relaxation();
        self.restarts = Restarts::WHOLE;
    }

    fn follow_presence(&mut self, facts: &Facts) {
        let Some(has_cell) = shows_cell(facts) else { return };
        // A dead cell shows only while it is charged, and must not get new timers each time that it does.
        if has_cell && !self.has_cell && facts.stage() != Some(Stage::Precharge) {
            self.cycle.conclude();
        }
        // A termination from before a change of cell was the empty holder's, and so is one with no cell at rest.
        if has_cell != self.has_cell || (!has_cell && self.fill.fullness() != Fullness::Open) {
            self.fill.reopen();
        }
        self.has_cell = has_cell;
    }

    fn follow_fill(&mut self, facts: &Facts) {
        if facts.has_input() {
            self.fill.follow(facts, &mut self.restarts);
        }
        if self.fill.has_ended() && self.has_cell {
            match facts.abilities.unstoppable {
                true => self.cycle.start_afresh(),
                false => self.cycle.conclude(),
            }
            self.limiter.is_lifted &= !self.fill.is_whole();
        }
    }

    /// With no input or no cell the charger stays armed, so that a plug or a cell at 0 V needs no poll to start it.
    #[inline(never)] // Bounds the stack.
    pub fn decide(&mut self, facts: &Facts, reach: &Reach, gauged: Gauged) -> Decision {
        let input_ua = self.supply.limit_ua(facts);
        let obstacles = Obstacles {
            fault: self.cycle.fault(),
            veto: self.veto(gauged),
            limit: self.follow_limit(facts, gauged.display_mpct),
            temperature: self.temperature_obstacle(facts, reach),
            reach: self.reach_obstacle(facts, reach, input_ua),
            passing: if self.cycle.is_probing() { Reason::Checking } else { chip_obstacle(facts) },
        };
        let voltage_uv = self.voltage_uv(facts);
        self.fill.aim(voltage_uv == facts.config.charge_voltage_uv || voltage_uv >= reach.whole_uv());
        Decision {
            obstacles,
            enable: self.may_charge(facts, reach, obstacles),
            restart: self.cycle.needs_restart(),
            attention: if facts.has_input() { Attention::Close } else { Attention::Standby },
            voltage_uv,
            current_ua: self.current_ua(facts),
            input_ua,
            is_derated: self.zones.is_cool() || self.zones.is_warm(),
        }
    }

    fn may_charge(&self, facts: &Facts, reach: &Reach, mut obstacles: Obstacles) -> bool {
        let is_guarded = || !facts.board_gives_temperature && reach.guards_alone(facts.config.hot_mdegc);
        // The temperature may be another by the time of a plug that no poll sees.
        if obstacles.temperature != Reason::None && !facts.has_input() && is_guarded() {
            obstacles.temperature = Reason::None;
        }
        if self.supply.is_probing() {
            obstacles.fault = Reason::None;
        } else if self.fill.keeps_charger_off(facts) {
            return false;
        }
        match obstacles.first() {
            Reason::None => true,
            // Switching off to wait for a reading would clear the chip's own timer at each boot.
            Reason::Starting => {
                let has_warm_zone = facts.config.hot_mdegc > facts.config.warm_mdegc;
                let is_safe =
                    obstacles.temperature == Reason::None || !facts.has_input() || (!has_warm_zone && is_guarded());
                facts.seen.enabled
                    && (facts.in_force.enabled || facts.is_first)
                    && is_safe
                    && !self.limiter.is_holding()
            }
            _ => false,
        }
    }

    fn veto(&self, gauged: Gauged) -> Reason {
        if self.is_disabled {
            Reason::Disabled
        } else if gauged.refuses_voltage {
            Reason::Profile
        } else if self.over_voltage.is_suspected() {
            Reason::OverVoltage
        } else {
            Reason::None
        }
    }

    fn follow_limit(&mut self, facts: &Facts, display_mpct: Option<i32>) -> Reason {
        let was_holding = self.limiter.is_holding();
        let obstacle = self.limiter.follow(facts, display_mpct, self.fill.has_ended(), &mut self.restarts);
        if obstacle == Reason::Limit && !was_holding {
            self.cycle.conclude();
        }
        obstacle
    }

    fn temperature_obstacle(&self, facts: &Facts, reach: &Reach) -> Reason {
        match (self.zones.obstacle(), facts.seen.temperature_mdegc) {
            (_, Reading::Absent) if facts.board_gives_temperature || !reach.thresholds_suffice() => {
                Reason::NoTemperature
            }
            (Reason::None, Reading::Pending) => Reason::Starting,
            (Reason::None, _) if self.zones.is_warm() && !reach.can_stop_at(facts.config.warm_uv()) => Reason::Warm,
            (obstacle, _) => obstacle,
        }
    }

    fn reach_obstacle(&self, facts: &Facts, reach: &Reach, input_ua: i32) -> Reason {
        if input_ua < facts.config.input_current_limit_ua && !reach.can_draw(input_ua) {
            Reason::Source
        } else if facts.abilities.fixed_limits && self.current_ua(facts) < reach.whole_ua() {
            self.reduction()
        } else {
            Reason::None
        }
    }

    /// Why the supervisor itself asks for less current.
    pub fn reduction(&self) -> Reason {
        if self.zones.is_cool() {
            Reason::Cool
        } else if self.zones.is_warm() {
            Reason::Warm
        } else if self.is_slow {
            Reason::Slow
        } else {
            Reason::None
        }
    }

    fn voltage_uv(&self, facts: &Facts) -> i32 {
        let config = facts.config;
        let zone_uv = if self.zones.is_warm() { config.warm_uv() } else { config.charge_voltage_uv };
        // While holding, a lowered setting could only trip the chip's over-voltage comparator.
        self.limiter.stop_uv().filter(|_| !self.limiter.is_holding()).map_or(zone_uv, |stop_uv| stop_uv.min(zone_uv))
    }

    fn current_ua(&self, facts: &Facts) -> i32 {
        let config = facts.config;
        let may_be_cool =
            facts.has_input() && facts.seen.temperature_mdegc == Reading::Pending && self.zones.is_unknown();
        let reductions = [
            (self.is_slow, config.slow_current_ua),
            (self.zones.is_cool() || may_be_cool, config.cool_current_ua),
            (self.zones.is_warm(), config.warm_current_ua),
        ];
        let applying = reductions.into_iter().filter(|&(applies, _)| applies);
        applying.fold(config.charge_current_ua, |ua, (_, field_ua)| config.reduce(ua, field_ua))
    }
}

fn chip_obstacle(facts: &Facts) -> Reason {
    let ignored = THERMISTOR_FAULTS.when(!facts.config.chip_watches_thermistor());
    let faults = facts.seen.status.faults.without(ignored).when(facts.has_input());
    PAUSES.iter().find(|(causes, _)| faults.intersects(*causes)).map_or(Reason::None, |&(_, reason)| reason)
}

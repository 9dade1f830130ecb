//! What a poll has decided, and the charger's targets that follow from it.

use super::config::{Config, WATCHDOG_CALLER, WATCHDOG_OFF};
use super::facts::Facts;
use super::names::Reason;
use crate::charger::control::{Attention, Reading, SmallCurrent, Targets, Watchdog};

/// What each concern holds against charging.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Obstacles {
    /// The latched fault.
    pub fault: Reason,
    /// What nothing overrules: the user, the profile, or a sample over the voltage.
    pub veto: Reason,
    pub limit: Reason,
    pub temperature: Reason,
    /// The charger cannot be held down as far as the source, a zone or slow mode asks.
    pub reach: Reason,
    /// What the chip stops for by itself, and the supervisor's own check of the cell.
    pub passing: Reason,
}

impl Obstacles {
    /// The weightiest. One that only waits for a reading comes last.
    pub fn first(&self) -> Reason {
        let mut first = Reason::None;
        for &reason in &[self.fault, self.veto, self.limit, self.temperature, self.reach, self.passing] {
            match reason {
                Reason::None => {}
                Reason::Starting => first = reason,
                _ => return reason,
            }
        }
        first
    }
}

/// The limits are ceilings, not yet rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    pub obstacles: Obstacles,
    pub enable: bool,
    /// Switch the charger off and on, which clears its own timeout.
    pub restart: bool,
    pub attention: Attention,
    pub voltage_uv: i32,
    pub current_ua: i32,
    pub input_ua: i32,
    /// The limits are cut for a temperature zone.
    pub is_derated: bool,
}

impl Decision {
    #[inline(never)] // Bounds the stack.
    pub fn targets(&self, facts: &Facts, shipping: bool) -> Targets {
        let config = facts.config;
        let small = |field_ua| match field_ua {
            0 => SmallCurrent::Near(config.charge_current_ua / 10),
            ua => SmallCurrent::AtMost(ua),
        };
        // While nobody watches, the chip's own zones are better than none, unless ours are in force already.
        let is_left_to_the_chip = self.attention == Attention::Away && !self.is_derated;
        Targets {
            enable: self.enable,
            restart: self.restart && self.enable,
            attention: self.attention,
            shipping,
            zones_are_handled: facts.seen.temperature_mdegc != Reading::Absent && !is_left_to_the_chip,
            thermistor_enable: config.chip_watches_thermistor(),
            strap_voltage_uv: config.strap_voltage_uv,
            charge_voltage_uv: self.voltage_uv,
            charge_current_ua: self.current_ua,
            input_current_limit_ua: self.input_ua,
            precharge_current: small(config.precharge_current_ua),
            termination_current: small(config.termination_current_ua),
            recharge_offset_uv: config.recharge_drop_uv(),
            charge_timeout_s: config.charge_timeout_s,
            precharge_timeout_s: config.precharge_timeout_s,
            cold_mdegc: config.cold_mdegc,
            hot_mdegc: if is_left_to_the_chip { unwatched_hot_mdegc(config) } else { config.hot_mdegc },
            watchdog: self.watchdog(config),
        }
    }

    fn watchdog(&self, config: &Config) -> Watchdog {
        match (config.watchdog_ms, self.attention) {
            (WATCHDOG_OFF, _) | (_, Attention::Away) => Watchdog::Off,
            (WATCHDOG_CALLER, _) => Watchdog::Callers,
            // Feeding it would be the only cause of most wake-ups.
            (0, Attention::Standby) if config.idles_long() => Watchdog::Off,
            (0, _) => Watchdog::Unchanged,
            (period_ms, _) => Watchdog::AtMost(period_ms),
        }
    }
}

/// With no polls nothing would lower the voltage in the warm zone, so the chip is to stop where that begins.
pub(super) fn unwatched_hot_mdegc(config: &Config) -> i32 {
    config.hot_mdegc.min(config.warm_mdegc)
}

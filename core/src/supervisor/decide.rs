//! The second half of a poll: what the chip should do, and what the caller is told.

use super::apply::Request;
use super::cycle::Fill;
use super::log::Noted;
use super::sense::{CURRENT, NOT_READY, VOLTAGE};
use super::zone::Zone;
use super::{BatteryLevel, EventKind, Reason, State, Supervisor, SETTLE_MS, UNKNOWN};
use crate::charger::device::Device;
use crate::charger::{Faults, Features, Phase, Property, Regulation, Source};
use crate::Result;

/// What any USB port may be asked for.
const PORT_UA: i32 = 500_000;
/// In such ports: more than any configuration allows.
const UNBOUNDED: u8 = u8::MAX;

/// What each kind of source offers, in such ports.
#[allow(clippy::indexing_slicing)]
const OFFERS: [u8; 12] = {
    let mut ports = [1; 12];
    ports[Source::Proprietary as usize] = 2;
    ports[Source::Cdp as usize] = 3;
    ports[Source::TypeCMedium as usize] = 3;
    ports[Source::HighVoltage as usize] = 3;
    ports[Source::TypeCHigh as usize] = 6;
    ports[Source::Dcp as usize] = UNBOUNDED;
    ports[Source::Dc as usize] = UNBOUNDED;
    ports
};

/// A chip that is told to ignore its thermistor may still report these.
const THERMISTOR_FAULTS: Faults = Faults::THERMISTOR.union(Faults::BATTERY_COLD).union(Faults::BATTERY_HOT);

/// The chip's faults that stop a charge for as long as they last.
const PAUSES: [(u16, Reason); 6] = [
    pause(Faults::INPUT_OVER_VOLTAGE.union(Faults::PORT), Reason::Input),
    pause(Faults::THERMISTOR, Reason::Sensor),
    pause(Faults::BATTERY_COLD, Reason::Cold),
    pause(Faults::BATTERY_HOT, Reason::Hot),
    pause(Faults::DIE_HOT, Reason::DieHot),
    pause(Faults::BATTERY_OVER_VOLTAGE, Reason::Chip),
];

const fn pause(causes: Faults, reason: Reason) -> (u16, Reason) {
    (causes.bits() as u16, reason)
}

impl Supervisor {
    #[inline(never)]
    pub(super) fn act(&mut self, device: &mut Device, display_mpct: i32) -> Result<u32> {
        self.obstacle = Reason::None;
        if device.is_ok() && !self.seen.asleep {
            self.input_ua = self.offered_ua(device.state.chip().features).min(self.config.input_current_limit_ua);
            self.obstacle = self.find_obstacle(display_mpct);
            self.retry_or_stop(device, Self::apply);
        }
        device.state.snapshot.discard();
        if !device.is_ok() {
            self.obstacle = Reason::Bus;
        }
        self.conclude(display_mpct);
        device.take_result().map(|()| self.next_poll_ms(device.state.chip().features))
    }

    #[cfg_attr(thumb1, inline(never))]
    fn conclude(&mut self, display_mpct: i32) {
        let (state, reason) = self.standing(self.obstacle);
        if (state, reason) != (self.state, self.reason) || !self.started {
            if state == State::Fault && !(self.reason == Reason::Bus && self.is_latest_latched(reason)) {
                self.log.record_fault(self.now_ms, reason);
            }
            (self.state, self.reason) = (state, reason);
            self.noted.add(EventKind::StateChanged);
        }
        self.started = true;
        self.follow_level(display_mpct);
        if self.noted != Noted::NOTHING {
            self.log.publish(core::mem::replace(&mut self.noted, Noted::NOTHING), self.state, self.reason);
        }
    }

    /// Whether this latched fault was already there before the bus failed.
    fn is_latest_latched(&self, reason: Reason) -> bool {
        reason == self.cycle.fault && !self.noted.has(EventKind::SaveNeeded)
    }

    #[inline(always)]
    fn offered_ua(&self, features: Features) -> i32 {
        if self.source_ua != 0 {
            return self.source_ua;
        }
        let ports = OFFERS.get(self.status.source() as usize).map_or(1, |&ports| ports);
        i32::from(if features.contains(Features::SOURCE_DETECTION) { ports } else { UNBOUNDED }) * PORT_UA
    }

    /// The first thing that forbids charging.
    #[inline(never)]
    fn find_obstacle(&mut self, display_mpct: i32) -> Reason {
        let (temperature, limit) = (self.follow_temperature(), self.follow_limit(display_mpct));
        let faults = self.status.faults().without(THERMISTOR_FAULTS.when(!self.chip_watches_thermistor()));
        if self.cycle.fault != Reason::None {
            self.cycle.fault
        } else if self.disabled {
            Reason::Disabled
        } else if limit != Reason::None {
            limit
        } else if temperature != Reason::None {
            temperature
        } else if self.input_ua < i32::from(self.reach.least_input_ma) * 1000 {
            Reason::Source
        } else if faults.is_empty() || !self.seen.input {
            Reason::None
        } else {
            PAUSES
                .iter()
                .find(|(cause, _)| faults.bits() as u16 & cause != 0)
                .map_or(Reason::None, |&(_, reason)| reason)
        }
    }

    /// With no input or no cell the charger stays armed, so that a plug or a cell at 0 V needs no poll to start it.
    pub(super) fn request(&mut self) -> Request {
        let config = &self.config;
        let mut voltage_uv = config.charge_voltage_uv.min(self.limiter.ceiling_uv());
        let mut current_ua = config.charge_current_ua;
        if self.slow {
            current_ua = config.reduce(current_ua, config.slow_current_ua);
        }
        if self.zone < Zone::Normal {
            current_ua = config.reduce(current_ua, config.cool_current_ua);
        } else if self.zone > Zone::Normal {
            current_ua = config.reduce(current_ua, config.warm_current_ua);
            voltage_uv = voltage_uv.min(config.warm_uv());
        }
        if !self.cycle.complete
            && voltage_uv >= self.reach.full_uv
            && self.applied.in_force(Property::ChargeVoltageUv) < self.reach.full_uv
        {
            self.cycle.reopen();
        }
        let resting = self.cycle.fill != Fill::Open && self.channels[VOLTAGE].value != UNKNOWN;
        Request { voltage_uv, current_ua, input_ua: self.input_ua, enable: self.obstacle == Reason::None && !resting }
    }

    fn standing(&self, obstacle: Reason) -> (State, Reason) {
        let (seen, cycle) = (&self.seen, &self.cycle);
        let state = match self.status.phase() {
            _ if obstacle == Reason::Bus => return (State::Fault, obstacle),
            _ if !seen.input && self.shipping => return (State::NoInput, Reason::ShipMode),
            _ if seen.asleep => return (State::NoInput, Reason::Asleep),
            _ if !seen.input && self.status.faults().intersects(Faults::INPUT_OVER_VOLTAGE) => {
                return (State::NoInput, Reason::Input)
            }
            _ if !seen.input => return (State::NoInput, Reason::None),
            _ if cycle.fault != Reason::None => return (State::Fault, cycle.fault),
            _ if cycle.absent => return (State::NoBattery, Reason::None),
            _ if obstacle == Reason::Limit => return (State::Holding, obstacle),
            _ if cycle.fill == Fill::Full => {
                return (State::Full, if cycle.complete { Reason::None } else { Reason::Warm })
            }
            _ if obstacle != Reason::None => return (State::Paused, obstacle),
            _ if cycle.fill == Fill::Terminated => State::Taper,
            Phase::Trickle | Phase::Precharge => State::Precharge,
            Phase::Fast => State::Fast,
            Phase::NotCharging
                if u32::from(self.applied.since_switch_ms) < 4 * SETTLE_MS
                    || self.status.source() == Source::Detecting =>
            {
                // A change of limits may have stopped the chip for an instant.
                return if self.state.is_charging() {
                    (self.state, self.reason)
                } else {
                    (State::Paused, Reason::Starting)
                };
            }
            Phase::NotCharging => return (State::Paused, Reason::Chip),
            _ => State::Taper,
        };
        let regulation = self.status.regulation();
        let reason = match self.zone {
            Zone::Cool => Reason::Cool,
            Zone::Warm => Reason::Warm,
            _ if self.slow => Reason::Slow,
            _ if regulation.intersects(Regulation::THERMAL) => Reason::DieHot,
            _ if regulation.intersects(Regulation::INPUT_CURRENT | Regulation::INPUT_VOLTAGE) => Reason::Source,
            _ => Reason::None,
        };
        (state, reason)
    }

    /// The level sinks once two polls in a row agree, which rides out a load pulse. Only charging lifts it.
    #[cfg_attr(thumb1, inline(never))]
    fn follow_level(&mut self, display_mpct: i32) {
        let (config, uv) = (&self.config, self.channels[VOLTAGE].known().unwrap_or(i32::MAX));
        let mpct = if display_mpct == UNKNOWN { i32::MAX } else { display_mpct };
        let gaining = self.state.is_charging() && self.channels[CURRENT].known().is_none_or(|ua| ua > 0);
        let now = if gaining || self.cycle.absent {
            self.level = BatteryLevel::Normal;
            BatteryLevel::Normal
        } else if uv <= config.critical_voltage_uv || mpct <= config.critical_mpct {
            BatteryLevel::Critical
        } else if uv <= config.low_voltage_uv || mpct <= config.low_mpct {
            BatteryLevel::Low
        } else {
            BatteryLevel::Normal
        };
        let before = core::mem::replace(&mut self.last_level, now);
        let agreed = if (before as u8) < now as u8 { before } else { now };
        if agreed as u8 > self.level as u8 && self.reason != Reason::Starting {
            if self.level == BatteryLevel::Normal {
                self.noted.add(EventKind::BatteryLow);
            }
            if agreed == BatteryLevel::Critical {
                self.noted.add(EventKind::BatteryCritical);
            }
            self.level = agreed;
        }
    }

    fn next_poll_ms(&self, features: Features) -> u32 {
        // A chip that sleeps wakes with its own limits, so it is watched as closely as one that charges.
        let is_active = self.seen.input || features.contains(Features::SLEEP);
        let usual_ms = if is_active { self.config.poll_ms } else { self.config.idle_poll_ms } as u32;
        let is_changing = (!self.trust.verified && !self.seen.asleep)
            || self.reason == Reason::Starting
            || self.channels[VOLTAGE].value == NOT_READY
            || self.last_level as u8 > self.level as u8;
        let next_ms = if is_changing { usual_ms.min(SETTLE_MS) } else { usual_ms };
        if self.applied.feed_ms == 0 {
            next_ms
        } else {
            next_ms.min(self.applied.feed_ms.into())
        }
    }
}

//! The calls that firmware makes.

use super::announcer::Save;
use super::config::{Config, ConfigField, Sensor};
use super::limit::{Limit, Limiter};
use super::log::{Event, FaultRecord};
use super::machine::{Machine, Purpose};
use super::names::Reason;
use super::reach::Reach;
use super::readings::Channel;
use super::report::Report;
use super::saved::{self, STATE_SIZE};
use crate::charger::control::{Capable, Control};
use crate::gauge::{Gauge, Tutor};
use crate::{Error, Result};

/// After a poll has failed, poll again within this time. Under a short watchdog, use [`Supervisor::retry_ms`].
pub const RETRY_MS: u32 = 500;

/// The supervisor of one charger. Give every call that same charger.
#[derive(Debug)]
pub struct Supervisor {
    config: Config,
    can_only_watch: bool,
    machine: Machine,
}

/// Setting up.
impl Supervisor {
    /// A supervisor for this charger, or the field that the charger cannot honour. It does not touch the bus.
    pub fn new(charger: &impl Capable, config: &Config) -> core::result::Result<Self, ConfigField> {
        Self::check(charger, config)?;
        Ok(Self { config: *config, can_only_watch: charger.abilities().unstoppable, machine: Machine::new() })
    }

    /// Whether the charger can honour a configuration.
    pub fn check(charger: &impl Capable, config: &Config) -> core::result::Result<(), ConfigField> {
        Reach { charger, config }.check()
    }

    /// The configuration, as it was given.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Changes the configuration, and keeps the charge cycle and its faults. On an error nothing changes.
    pub fn set_config(&mut self, charger: &impl Capable, config: &Config) -> core::result::Result<(), ConfigField> {
        Self::check(charger, config)?;
        let whole_uv = |config| Reach { charger, config }.whole_uv();
        if whole_uv(config) > whole_uv(&self.config) {
            self.machine.policy.fill.reopen();
        }
        // The board's last reading ends with the sensor that is given up.
        if config.sensor != self.config.sensor && config.sensor != Sensor::Board {
            self.machine.readings.temperature = Channel::NEW;
        }
        self.config = *config;
        Ok(())
    }

    /// The charge limit, the modes, the timers, a latched fault, and whether the cell is full.
    pub fn save(&self) -> [u8; STATE_SIZE] {
        saved::save(&self.machine.policy)
    }

    /// Resumes from saved state. On an error nothing changes. Bytes after the first [`STATE_SIZE`] are ignored.
    pub fn restore(&mut self, state: &[u8]) -> Result {
        saved::restore(&mut self.machine.policy, state)
    }

    /// Tells of time that the firmware's clock has missed, as when it was off. The next poll counts it, for the
    /// gauge too.
    pub fn set_time_off_s(&mut self, time_s: u32) {
        self.machine.clock.add_time_off(time_s);
    }
}

/// Polling.
impl Supervisor {
    /// Reads the charger, decides, and corrects its settings. Returns the time within which to poll again.
    ///
    /// `now_ms` may wrap. After an error the supervisor has tried to stop charging: poll again within
    /// [`Self::retry_ms`].
    pub fn poll(&mut self, charger: &mut impl Control, now_ms: u32) -> Result<u32> {
        self.machine.poll(&self.config, charger, None, now_ms, Purpose::Poll)
    }

    /// Like [`Self::poll`]. It also feeds the gauge, and uses it for the charge limit and the battery level.
    pub fn poll_with_gauge(
        &mut self,
        charger: &mut impl Control,
        gauge: &mut Gauge<impl Tutor>,
        now_ms: u32,
    ) -> Result<u32> {
        self.machine.poll(&self.config, charger, Some(gauge), now_ms, Purpose::Poll)
    }

    /// The last poll before a long sleep or a power-off. It stops the charger's measuring and its watchdog, and leaves
    /// it armed wherever it can guard the cell alone. The next poll undoes that.
    ///
    /// Returns how long the firmware may sleep, which may be [`SLEEP_UNBOUNDED`](super::SLEEP_UNBOUNDED).
    pub fn prepare_sleep(&mut self, charger: &mut impl Control, now_ms: u32) -> Result<u32> {
        self.machine.poll(&self.config, charger, None, now_ms, Purpose::Sleep)
    }

    /// Like [`Self::prepare_sleep`], for firmware that polls with a gauge.
    pub fn prepare_sleep_with_gauge(
        &mut self,
        charger: &mut impl Control,
        gauge: &mut Gauge<impl Tutor>,
        now_ms: u32,
    ) -> Result<u32> {
        self.machine.poll(&self.config, charger, Some(gauge), now_ms, Purpose::Sleep)
    }

    /// The time within which to poll again after an error. It leaves room for several tries before a watchdog runs out.
    pub fn retry_ms(&self) -> u32 {
        self.machine.feed_within_ms().map_or(RETRY_MS, |ms| RETRY_MS.min(ms.div_ceil(4)))
    }

    /// Cuts the system off from the cell, as [`Charger::enter_ship_mode`](crate::charger::Charger::enter_ship_mode)
    /// does. Later polls do not undo it.
    pub fn enter_ship_mode(&mut self, charger: &mut impl Control) -> Result {
        charger.enter_ship_mode()?;
        self.machine.is_shipping = true;
        Ok(())
    }
}

/// What the board knows.
impl Supervisor {
    /// The cell's temperature from the board's own sensor. From the first call on it replaces the chip's, and charging
    /// stops if it goes stale or lies outside -45 to 125 °C.
    pub fn set_temperature_mdegc(&mut self, temperature_mdegc: i32) {
        self.machine.readings.temperature.give(temperature_mdegc);
    }

    /// The cell's voltage from the board's own ADC. It replaces the chip's until it goes stale. Each call counts as a
    /// new sample, which can confirm the one before.
    pub fn set_voltage_uv(&mut self, voltage_uv: i32) {
        self.machine.readings.give_voltage(voltage_uv);
    }

    /// The current into the cell from the board's own sensor. It replaces the chip's until it goes stale.
    pub fn set_current_ua(&mut self, current_ua: i32) {
        self.machine.readings.current.give(current_ua);
    }

    /// What the source offers, where the board knows better than the chip. It holds until that source goes, or a call
    /// with 0.
    pub fn set_source_current_ua(&mut self, current_ua: i32) -> Result {
        self.machine.policy.supply.set_offer(current_ua.try_into().map_err(|_| Error::Range)?);
        Ok(())
    }
}

/// What the user wants.
impl Supervisor {
    /// Allows or forbids charging. It is allowed at first.
    pub fn set_charge_enable(&mut self, enable: bool) {
        if core::mem::replace(&mut self.machine.policy.is_disabled, !enable) == enable {
            self.machine.announcer.await_state();
        }
    }

    /// Holds the current to [`Config::slow_current_ua`].
    pub fn set_slow_mode(&mut self, slow: bool) {
        if core::mem::replace(&mut self.machine.policy.is_slow, slow) != slow {
            self.note_lasting_change();
        }
    }

    /// Sets the charge limit. Setting the same one again changes nothing. A charger that cannot be switched off gives
    /// [`Error::Unsupported`].
    ///
    /// One that is set before the first poll waits for the resume level, so that reboots do not top the cell up.
    pub fn set_limit(&mut self, limit: Limit) -> Result {
        let mut limiter = Limiter::new(limit)?;
        if self.can_only_watch && limit != Limit::None {
            return Err(Error::Unsupported);
        }
        if limit != self.limit() {
            if !self.machine.clock.has_started() {
                limiter.hold_until(i32::MAX);
            }
            self.machine.policy.limiter = limiter;
            self.note_lasting_change();
        }
        Ok(())
    }

    /// The charge limit.
    pub fn limit(&self) -> Limit {
        self.machine.policy.limiter.limit()
    }

    /// Lifts the charge limit until the next charge has completed, or takes that back.
    pub fn set_full_charge(&mut self, wanted: bool) {
        if core::mem::replace(&mut self.machine.policy.limiter.is_lifted, wanted) != wanted {
            self.note_lasting_change();
        }
    }

    /// Clears a latched fault, so that charging starts afresh if its cause has gone. The history stays.
    pub fn clear_fault(&mut self) {
        if self.machine.policy.cycle.fault() != Reason::None {
            self.machine.policy.cycle.start_afresh();
            self.note_lasting_change();
        }
    }

    fn note_lasting_change(&mut self) {
        self.machine.announcer.await_state();
        self.machine.announcer.ask_for_save(Save::AtOnce);
    }
}

/// What has happened.
impl Supervisor {
    /// How things stood at the last poll. It does not touch the bus.
    pub fn report(&self) -> Report {
        let Machine { standing: (state, reason), policy, readings, in_force, .. } = &self.machine;
        let status = self.machine.status.in_full();
        let known = |value: i32| (value != 0).then_some(value);
        Report {
            state: *state,
            reason: *reason,
            battery_level: policy.level.level(),
            battery_present: policy.has_cell,
            source: status.source,
            phase: status.phase,
            regulation: status.regulation,
            faults: status.faults,
            voltage_uv: readings.voltage().value(),
            current_ua: readings.current.value(),
            temperature_mdegc: readings.temperature.value(),
            charge_voltage_uv: known(in_force.charge_voltage_uv),
            charge_current_ua: known(in_force.charge_current_ua),
            precharge_current_ua: known(in_force.precharge_current_ua),
            termination_current_ua: known(in_force.termination_current_ua),
            input_current_limit_ua: known(in_force.input_current_limit_ua),
            charge_enable: !policy.is_disabled,
            slow_mode: policy.is_slow,
            full_charge: policy.limiter.is_lifted,
            enough_to_start: policy.level.is_enough_to_start(),
        }
    }

    /// The oldest event that has not been taken.
    pub fn take_event(&mut self) -> Option<Event> {
        self.machine.announcer.take_event()
    }

    /// The last four faults, the newest first.
    pub fn fault_history(&self) -> impl Iterator<Item = FaultRecord> + '_ {
        self.machine.history.iter()
    }
}

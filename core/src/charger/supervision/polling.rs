//! Observing a chip: one snapshot, more if it shows a change, and then the measurements.

use super::keeper::Keeper;
use super::settings::{retry, SETTLE_MS};
use crate::charger::access::device::Device;
use crate::charger::control::{Attention, Observation, Reading, Survey};
use crate::charger::driver::chip::{Chip, Sampling};
use crate::charger::driver::journal::{Journal, LOOKS};
use crate::charger::terms::events::Events;
use crate::charger::terms::property::Property;
use crate::charger::terms::status::{Faults, Status};
use crate::{Error, Result};

/// What a chip keeps between a supervisor's polls.
pub(crate) struct Polling {
    pub keeper: Keeper,
    pub known: Known,
    /// How long a temperature may still be as old as the start of the ADC.
    warming_ms: u16,
    /// When a measurement that is on its way will be there, or 0.
    pub sample_due_ms: u16,
}

/// What both observing and applying bring up to date.
pub(crate) struct Known {
    /// Of the settings in the last snapshot.
    pub settings_digest: u32,
    pub attention: Attention,
    /// The time since the watchdog was fed. It saturates.
    pub unfed_ms: u16,
}

impl Polling {
    pub const NEW: Self = Self {
        keeper: Keeper::NEW,
        known: Known { settings_digest: 0, attention: Attention::Standby, unfed_ms: u16::MAX },
        warming_ms: 0,
        sample_due_ms: 0,
    };
}

/// A chip for the length of one observation.
pub(crate) struct Observer<'a, 'b> {
    pub chip: &'static Chip,
    pub device: &'a mut Device<'b>,
    pub journal: &'a mut Journal,
    pub polling: &'a mut Polling,
}

impl Observer<'_, '_> {
    pub fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        let unfed_ms = &mut self.polling.known.unfed_ms;
        *unfed_ms = unfed_ms.saturating_add(survey.elapsed_ms.try_into().unwrap_or(u16::MAX));
        let (mut seen, mut is_asleep) = (Observation::new(Status::IDLE, false), false);
        retry(|| {
            if is_asleep {
                return Err(Error::Bus);
            }
            self.attempt(survey, &mut seen).inspect_err(|_| {
                is_asleep = survey.may_be_asleep && self.device.snapshot.is_empty();
                if self.polling.warming_ms != 0 {
                    self.polling.warming_ms = SETTLE_MS;
                }
            })
        })?;
        self.journal.record_flags(self.chip, self.device);
        let occurred = core::mem::take(&mut self.journal.for_supervisor);
        seen.input_changed = occurred.events.intersects(Events::INPUT_CHANGED);
        seen.timer_expired = occurred.faults.intersects(Faults::SAFETY_TIMER) && !seen.input_changed;
        Ok(seen)
    }

    fn attempt(&mut self, survey: &Survey, seen: &mut Observation) -> Result {
        self.look()?;
        (seen.status, seen.enabled) = (self.journal.last_status, self.get(Property::ChargeEnable)? != 0);
        seen.draining =
            seen.status.input_present && self.chip.supervision.draining.is_some_and(|bit| self.device.is_set(bit));
        if !survey.status_only {
            self.measure_all(survey, seen)?;
        }
        self.device.take_result()
    }

    /// Takes snapshots until one has the settings and the status of the one before, which in a steady poll is the last
    /// poll's. Flags are cleared first, so the status is never older than an event that has been taken.
    #[inline(never)] // Its frame and that of `measure_all` then share their stack.
    fn look(&mut self) -> Result {
        let mut last = (self.polling.known.settings_digest, self.journal.last_status);
        for look in 0..LOOKS {
            let digest = self.device.take_snapshot(false);
            // An event that came meanwhile holds the interrupt line, and would bring no new edge.
            let has_cleared = self.device.collect_flags();
            let now = (digest, (self.chip.status)(self.device));
            self.device.take_result()?;
            if core::mem::replace(&mut last, now) == now && !(has_cleared && look == 0) {
                break;
            }
        }
        let (digest, status) = last;
        let known = &mut self.polling.known;
        // Only a check stops the measuring that this poll is about to start.
        if core::mem::replace(&mut known.settings_digest, digest) != digest || known.attention == Attention::Away {
            self.polling.keeper.doubt();
        }
        self.journal.record_status(status);
        Ok(())
    }

    #[inline(never)] // See `look`.
    fn measure_all(&mut self, survey: &Survey, seen: &mut Observation) -> Result {
        let is_sparing = !seen.status.input_present && self.polling.known.attention != Attention::Close;
        (self.device.state.is_sparing, self.device.ready_channels) = (is_sparing, None);
        self.polling.sample_due_ms = 0;
        let prepare = self.chip.supervision.each_poll;
        let sampling = prepare.map_or(Sampling::Read, |prepare| prepare(self.device, survey.elapsed_ms));
        self.device.take_result()?;
        self.device.is_disturbed = false;

        if survey.board_voltage_uv.is_none() {
            seen.voltage_uv = self.measure_voltage()?;
        }
        if survey.wants_current {
            seen.current_ua = self.measure(Property::BatteryCurrentUa)?;
        }
        if survey.wants_temperature {
            seen.temperature_mdegc = self.measure(Property::BatteryTemperatureMdegc)?;
        }
        if self.device.ready_channels.is_none() || !is_sparing {
            seen.temperature_mdegc = self.after_warming(seen.temperature_mdegc, survey.elapsed_ms);
            self.polling.sample_due_ms = if seen.voltage_uv == Reading::Pending { SETTLE_MS } else { 0 };
        }
        match sampling {
            Sampling::Read => {}
            Sampling::ReadAndStop => (self.chip.stop_measuring)(self.device),
            Sampling::ComeBack(ms) => self.polling.sample_due_ms = ms,
        }
        Ok(())
    }

    /// Once an ADC has been started or waited for, nothing more is asked of it in this poll. That bounds the poll's
    /// delays, and the result registers may hold samples of any age.
    fn measure(&mut self, property: Property) -> Result<Reading> {
        let Ok(entry) = self.chip.properties.entry(property) else { return Ok(Reading::Absent) };
        if self.device.is_disturbed {
            return Ok(Reading::Pending);
        }
        match entry.get(self.device) {
            Ok(value) if !self.device.is_disturbed => Ok(Reading::Value(value)),
            Err(error @ (Error::Bus | Error::Verify)) => Err(error),
            Err(Error::Sensor) => Ok(Reading::Broken),
            _ => Ok(Reading::Pending),
        }
    }

    fn measure_voltage(&mut self) -> Result<Reading> {
        let reading = self.measure(Property::BatteryVoltageUv)?;
        let is_flat =
            reading == Reading::Pending && self.chip.supervision.flat_is_not_ready && !self.device.is_disturbed;
        Ok(if is_flat { Reading::Value(0) } else { reading })
    }

    fn after_warming(&mut self, temperature: Reading, elapsed_ms: u32) -> Reading {
        let warming_ms = &mut self.polling.warming_ms;
        *warming_ms = match temperature {
            Reading::Absent => 0,
            Reading::Pending => SETTLE_MS,
            _ => u32::from(*warming_ms).saturating_sub(elapsed_ms) as u16,
        };
        if *warming_ms == 0 {
            temperature
        } else {
            Reading::Pending
        }
    }

    fn get(&mut self, property: Property) -> Result<i32> {
        self.chip.properties.entry(property)?.get(self.device)
    }
}

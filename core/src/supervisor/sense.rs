//! The first half of a poll: reading the chip and the board.

use super::{retry, EventKind, Supervisor, SETTLE_MS, UNKNOWN};
use crate::charger::device::{Device, Reader};
use crate::charger::property::Locate;
use crate::charger::{Events, Faults, Features, Phase, Presence, Property, Regulation, Source, Status};
use crate::{Error, Result};

/// The chip has the measurement, and no sample yet.
pub(super) const NOT_READY: i32 = UNKNOWN + 1;
/// The chip finds its thermistor open or shorted.
const BROKEN: i32 = UNKNOWN + 2;

const NEVER_GIVEN: i32 = i32::MAX;
const JUST_GIVEN: i32 = -1;

/// A quantity that the board or the chip measures.
#[derive(Debug)]
pub(super) struct Channel {
    pub value: i32,
    /// Of the board's last reading, counted from the poll after it.
    age_ms: i32,
}

impl Channel {
    pub const NEW: Self = Self { value: UNKNOWN, age_ms: NEVER_GIVEN };

    pub fn give(&mut self, value: i32) {
        (self.value, self.age_ms) = (value.max(BROKEN), JUST_GIVEN);
    }

    pub fn is_known(&self) -> bool {
        self.value > BROKEN
    }

    pub fn known(&self) -> Option<i32> {
        self.is_known().then_some(self.value)
    }

    pub fn was_ever_given(&self) -> bool {
        self.age_ms != NEVER_GIVEN
    }

    #[inline(never)]
    fn age(&mut self, elapsed_ms: u32, timeout_ms: i32) {
        self.age_ms = match self.age_ms {
            JUST_GIVEN => 0,
            NEVER_GIVEN => NEVER_GIVEN,
            age_ms => (age_ms as u32 + elapsed_ms).min(NEVER_GIVEN as u32 - 1) as i32,
        };
        if self.age_ms > timeout_ms {
            self.value = UNKNOWN;
        }
    }

    /// Asks the chip, unless the board's reading is fresh.
    ///
    /// Starting an ADC outdates the snapshot. Nothing more is asked in such a poll, which bounds its delays, and the
    /// result registers may hold samples of any age.
    #[inline(never)]
    fn measure(&mut self, device: &mut Device, property: Property, timeout_ms: i32) -> Result {
        if self.age_ms <= timeout_ms {
            return Ok(());
        }
        let result = property.locate(device.state.chip).and_then(|entry| match device.state.snapshot.is_valid() {
            true => device.get(entry),
            false => Err(Error::NotReady),
        });
        self.value = match result {
            Err(Error::Bus) => return Err(Error::Bus),
            Err(Error::Unsupported) => UNKNOWN,
            Err(Error::Sensor) => BROKEN,
            Ok(value) if device.state.snapshot.is_valid() => value,
            _ => NOT_READY,
        };
        Ok(())
    }
}

#[inline(never)]
pub(super) fn get(device: &mut Device, property: Property) -> Result<i32> {
    device.get(property.locate(device.state.chip)?)
}

/// The chip at the last poll that could read it.
#[derive(Debug)]
#[repr(C)]
pub(super) struct Seen {
    pub input: bool,
    /// The chip's own charge-enable setting.
    pub enabled: bool,
    pub asleep: bool,
    /// The chip's temperature has not been ready, and its first sample may be as old as the ADC's start.
    warming: bool,
    source: u8,
    phase: u8,
    battery: u8,
    regulation: u8,
    faults: u16,
}

impl Seen {
    pub const NOTHING: Self = Self {
        input: false,
        enabled: false,
        asleep: false,
        warming: false,
        source: 0,
        phase: 0,
        battery: 0,
        regulation: 0,
        faults: 0,
    };

    fn keep(&mut self, status: &Status) {
        self.input = status.input_present;
        (self.source, self.phase, self.battery) = (status.source as u8, status.phase as u8, status.battery as u8);
        (self.regulation, self.faults) = (status.regulation.bits() as u8, status.faults.bits() as u16);
    }

    pub fn source(&self) -> Source {
        i32::from(self.source).try_into().unwrap_or(Source::Unknown)
    }

    pub fn phase(&self) -> Phase {
        i32::from(self.phase).try_into().unwrap_or(Phase::Charging)
    }

    pub fn battery(&self) -> Presence {
        i32::from(self.battery).try_into().unwrap_or(Presence::Unknown)
    }

    pub fn regulation(&self) -> Regulation {
        Regulation::from_bits(self.regulation.into())
    }

    pub fn faults(&self) -> Faults {
        Faults::from_bits(self.faults.into())
    }
}

impl Supervisor {
    /// Reads everything, and follows the charge cycle. After an error it has tried to stop charging.
    #[inline(never)]
    pub(super) fn sense(&mut self, device: &mut Device, now_ms: u32) -> Result {
        // A clock that steps back counts as standing still.
        let elapsed_ms = if self.started { (now_ms.wrapping_sub(self.now_ms) as i32).max(0) as u32 } else { 0 };
        self.now_ms = now_ms;
        self.unsampled_ms = self.unsampled_ms.saturating_add(elapsed_ms);
        self.applied.since_switch_ms =
            (u32::from(self.applied.since_switch_ms) + elapsed_ms).min(u16::MAX.into()) as u16;
        self.voltage.age(elapsed_ms, self.config.reading_timeout_ms);
        self.current.age(elapsed_ms, self.config.reading_timeout_ms);
        self.temperature.age(elapsed_ms, self.config.reading_timeout_ms);

        let had_input = self.seen.input;
        let mut result = retry(device, |device| self.read(device).inspect_err(|_| self.restart_warming()));
        self.seen.asleep = false;
        if result.is_err() {
            let may_sleep = self.shipping || device.state.chip.features.contains(Features::SLEEP);
            if self.stop(device).is_err() && may_sleep && !self.seen.input {
                self.seen = Seen { asleep: true, ..Seen::NOTHING };
                result = Ok(());
            }
        }
        if self.seen.input != had_input {
            self.log.note(if had_input { EventKind::Unplugged } else { EventKind::Plugged });
            if had_input {
                self.source_ua = 0;
            } else {
                self.shipping = false;
            }
        }
        result?;

        // Disabling the charge wipes a timer's status on some chips, and then only its flag is left.
        let occurred = device.state.take_events(Reader::Supervisor);
        let same_source = self.started && !occurred.events.intersects(Events::INPUT_CHANGED);
        let faults = self.seen.faults() | occurred.faults.when(same_source);
        self.follow_cycle(elapsed_ms, faults.intersects(Faults::SAFETY_TIMER));
        self.limiter.let_settle(elapsed_ms);
        Ok(())
    }

    #[inline(never)]
    fn read(&mut self, device: &mut Device) -> Result {
        device.take_snapshot()?;
        self.seen.keep(&device.status()?);
        self.seen.enabled = match self.applied.take_stock(device.state) {
            Some(enabled) => enabled,
            None => get(device, Property::ChargeEnable)? != 0,
        };
        let timeout_ms = self.config.reading_timeout_ms;
        self.voltage.measure(device, Property::BatteryVoltageUv, timeout_ms)?;
        // A channel that has only just been switched on took a write, which outdated the snapshot.
        let was_on = device.state.snapshot.is_valid();
        if self.voltage.value == NOT_READY && was_on && device.state.chip.supervision.flat_is_not_ready {
            self.voltage.value = 0;
        }
        self.current.measure(device, Property::BatteryCurrentUa, timeout_ms)?;
        if !self.uses_chip_thermistor() {
            self.seen.warming = false;
        } else {
            self.temperature.measure(device, Property::BatteryTemperatureMdegc, timeout_ms)?;
            if self.temperature.value == NOT_READY {
                self.seen.warming = true;
                self.restart_warming();
            } else if self.seen.warming && u32::from(self.applied.since_switch_ms) < SETTLE_MS {
                self.temperature.value = NOT_READY;
            } else {
                self.seen.warming = false;
            }
        }
        device.collect_flags()
    }

    fn restart_warming(&mut self) {
        if self.seen.warming {
            self.applied.since_switch_ms = 0;
        }
    }
}

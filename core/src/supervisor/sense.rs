//! The first half of a poll: reading the chip and the board.

use super::reach::entry_of;
use super::{EventKind, Supervisor, SETTLE_MS, UNKNOWN};
use crate::charger::device::Device;
use crate::charger::property::Entry;
use crate::charger::status::Outline;
use crate::charger::{Events, Faults, Features, Property};
use crate::Error;

/// The chip has the measurement, and no sample yet.
pub(super) const NOT_READY: i32 = UNKNOWN + 1;
/// The chip finds its thermistor open or shorted.
const BROKEN: i32 = UNKNOWN + 2;

#[inline(always)]
pub(super) fn is_reading(value: i32) -> bool {
    value > BROKEN
}

/// The places of the channels.
pub(super) const VOLTAGE: usize = 0;
pub(super) const CURRENT: usize = 1;
pub(super) const TEMPERATURE: usize = 2;

/// Older than any timeout. A channel starts at this age.
const OLDEST_MS: i32 = 1 << 30;
const JUST_GIVEN: i32 = -1;

/// A quantity that the board or the chip measures.
#[derive(Debug)]
pub(super) struct Channel {
    pub value: i32,
    /// Of the board's last reading, counted from the poll after it.
    age_ms: i32,
}

impl Channel {
    pub const NEW: Self = Self { value: UNKNOWN, age_ms: OLDEST_MS };
    /// Of no use until it is replaced.
    pub const ZERO: Self = Self { value: 0, age_ms: 0 };

    pub fn give(&mut self, value: i32) {
        (self.value, self.age_ms) = (value.max(BROKEN), JUST_GIVEN);
    }

    pub fn is_known(&self) -> bool {
        is_reading(self.value)
    }

    pub fn known(&self) -> Option<i32> {
        self.is_known().then_some(self.value)
    }

    #[inline(always)]
    fn age(&mut self, elapsed_ms: u32, timeout_ms: i32) {
        let older_ms = (self.age_ms as u32).wrapping_add(elapsed_ms).min(OLDEST_MS as u32);
        self.age_ms = if self.age_ms == JUST_GIVEN { 0 } else { older_ms as i32 };
        if self.age_ms > timeout_ms {
            self.value = UNKNOWN;
        }
    }

    /// Asks the chip, unless the board's reading is fresh.
    ///
    /// Starting an ADC outdates the snapshot. Nothing more is asked in such a poll, which bounds its delays, and the
    /// result registers may hold samples of any age.
    #[inline(never)]
    fn measure(&mut self, device: &mut Device, property: Property, timeout_ms: i32) {
        if self.age_ms <= timeout_ms || !device.is_ok() {
            return;
        }
        let mut value = NOT_READY;
        match entry_of(device.state, property) {
            None => value = UNKNOWN,
            Some(entry) if device.state.snapshot.is_valid() => {
                let Some(read) = read_entry(device, entry) else { return };
                if device.state.snapshot.is_valid() || read == BROKEN {
                    value = read;
                }
            }
            Some(_) => {}
        }
        self.value = value;
    }
}

/// Reads a property, which may be [`NOT_READY`] or [`BROKEN`]. Only a bus error ends the step, and this gives nothing once
/// it has ended.
#[inline(never)]
pub(super) fn read_entry(device: &mut Device, entry: Entry) -> Option<i32> {
    device.is_ok().then_some(())?;
    let value = device.get(entry);
    let value = match device.result() {
        Ok(()) => return Some(value),
        Err(Error::Bus) => return None,
        Err(Error::Sensor) => BROKEN,
        Err(_) => NOT_READY,
    };
    _ = device.take_result();
    Some(value)
}

/// Like [`read_entry`]. It also gives nothing for a property that the chip lacks.
#[inline(never)]
pub(super) fn get(device: &mut Device, property: Property) -> Option<i32> {
    read_entry(device, entry_of(device.state, property)?)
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
}

impl Seen {
    pub const NOTHING: Self = Self { input: false, enabled: false, asleep: false, warming: false };
}

impl Supervisor {
    /// Reads everything, and follows the charge cycle. After an error, which the device keeps, it has tried to stop
    /// charging.
    #[inline(never)]
    pub(super) fn sense(&mut self, device: &mut Device, now_ms: u32) {
        // A clock that steps back counts as standing still.
        let elapsed_ms = if self.started { (now_ms.wrapping_sub(self.now_ms) as i32).max(0) as u32 } else { 0 };
        self.now_ms = now_ms;
        self.unsampled_ms = self.unsampled_ms.saturating_add(elapsed_ms);
        self.applied.since_switch_ms =
            (u32::from(self.applied.since_switch_ms) + elapsed_ms).min(u16::MAX.into()) as u16;
        for channel in &mut self.channels {
            channel.age(elapsed_ms, self.config.reading_timeout_ms);
        }

        let had_input = self.seen.input;
        self.seen.asleep = false;
        let may_sleep = |device: &Device| device.state.chip().features.contains(Features::SLEEP);
        if !self.retry_or_stop(device, Self::read) && (self.shipping || may_sleep(device)) && !self.seen.input {
            (self.seen, self.status) = (Seen { asleep: true, ..Seen::NOTHING }, Outline::IDLE);
            _ = device.take_result();
        }
        if self.seen.input != had_input {
            self.noted.add(if had_input { EventKind::Unplugged } else { EventKind::Plugged });
            if had_input {
                self.source_ua = 0;
            } else {
                self.shipping = false;
            }
        }
        if !device.is_ok() {
            return;
        }

        // Disabling the charge wipes a timer's status on some chips, and then only its flag is left.
        let happenings = device.state.take_for_supervisor();
        let same_source = self.started && !happenings.events().intersects(Events::INPUT_CHANGED);
        let faults = self.status.faults() | happenings.faults().when(same_source);
        self.follow_cycle(elapsed_ms, faults.intersects(Faults::SAFETY_TIMER));
        self.limiter.let_settle(elapsed_ms);
    }

    fn read(&mut self, device: &mut Device) {
        device.take_snapshot();
        let status = device.status();
        if device.is_ok() {
            (self.status, self.seen.input) = (status, status.has_input());
            self.read_measurements(device);
            // A snapshot holds every flag, so one that showed none leaves nothing to clear.
            if device.state.link.has_fresh_flags() || !device.state.snapshot.is_valid() {
                device.collect_flags();
            }
        }
        if self.seen.warming && !device.is_ok() {
            self.applied.since_switch_ms = 0;
        }
    }

    #[inline(always)]
    fn read_measurements(&mut self, device: &mut Device) -> Option<()> {
        self.seen.enabled = match self.take_stock(device.state) {
            true => self.applied.is_enabled(),
            false => get(device, Property::ChargeEnable)? != 0,
        };
        let (timeout_ms, uses_chip_thermistor) = (self.config.reading_timeout_ms, self.uses_chip_thermistor());
        let [voltage, current, temperature] = &mut self.channels;
        voltage.measure(device, Property::BatteryVoltageUv, timeout_ms);
        // A channel that has only just been switched on took a write, which outdated the snapshot.
        let was_on = device.state.snapshot.is_valid() && device.is_ok();
        if voltage.value == NOT_READY && was_on && device.state.chip().supervision.flat_is_not_ready {
            voltage.value = 0;
        }
        current.measure(device, Property::BatteryCurrentUa, timeout_ms);
        if uses_chip_thermistor {
            temperature.measure(device, Property::BatteryTemperatureMdegc, timeout_ms);
        }
        device.is_ok().then_some(())?;
        if uses_chip_thermistor && temperature.value == NOT_READY {
            (self.seen.warming, self.applied.since_switch_ms) = (true, 0);
        } else if uses_chip_thermistor && self.seen.warming && u32::from(self.applied.since_switch_ms) < SETTLE_MS {
            temperature.value = NOT_READY;
        } else {
            self.seen.warming = false;
        }
        Some(())
    }
}

//! A chip as a supervisor sees it.

use super::control::{Abilities, Capable, Control, InForce, Nearest, Observation, Outcome, Reading, Survey, Targets};
use super::device::{Device, State};
use super::property::{Locate, Property};
use super::scale::{GAP, NONE_ABOVE};
use super::supervision::keeper::{Keeper, Keeping, Kept};
use super::supervision::settings::{retry, Settings, Stage, SETTLE_MS};
use super::{Charger, Events, Faults};
use crate::{Bus, Error, Result};

/// What a charger keeps between a supervisor's polls.
pub(super) struct Polling {
    keeper: Keeper,
    /// Of the settings in the last snapshot.
    settings_digest: u32,
    /// How long a temperature may still be as old as the start of the ADC.
    warming_ms: u16,
    /// The last observation lacked a measurement that is on its way.
    awaits_sample: bool,
}

impl Polling {
    pub const NEW: Self = Self { keeper: Keeper::NEW, settings_digest: 0, warming_ms: 0, awaits_sample: false };

    fn observe(&mut self, device: &mut Device, survey: &Survey) -> Result<Observation> {
        device.take_snapshot();
        let status = device.status().in_full();
        device.take_result()?;
        let digest = device.state.settings_digest();
        if core::mem::replace(&mut self.settings_digest, digest) != digest || !device.state.snapshot.is_valid() {
            self.keeper.doubt();
        }

        let mut seen = Observation::new(status, device.read_property(Property::ChargeEnable)? != 0);
        if survey.board_voltage_uv.is_none() {
            seen.voltage_uv = measure_voltage(device)?;
        }
        if survey.wants_current {
            seen.current_ua = measure(device, Property::BatteryCurrentUa)?;
        }
        if survey.wants_temperature {
            seen.temperature_mdegc = measure(device, Property::BatteryTemperatureMdegc)?;
        }
        // A snapshot holds every flag, so one that showed none leaves nothing to clear.
        if device.state.link.has_fresh_flags() || !device.state.snapshot.is_valid() {
            device.collect_flags();
        }
        device.take_result()?;

        let happenings = device.state.take_for_supervisor();
        seen.input_changed = happenings.events().intersects(Events::INPUT_CHANGED);
        seen.timer_expired = happenings.faults().intersects(Faults::SAFETY_TIMER) && !seen.input_changed;
        seen.temperature_mdegc = self.after_warming(seen.temperature_mdegc, survey.elapsed_ms);
        self.awaits_sample = seen.voltage_uv == Reading::Pending;
        Ok(seen)
    }

    fn after_warming(&mut self, temperature: Reading, elapsed_ms: u32) -> Reading {
        self.warming_ms = match temperature {
            Reading::Absent => 0,
            Reading::Pending => SETTLE_MS,
            _ => u32::from(self.warming_ms).saturating_sub(elapsed_ms) as u16,
        };
        if self.warming_ms == 0 {
            temperature
        } else {
            Reading::Pending
        }
    }
}

/// Starting an ADC outdates the snapshot. Nothing more is asked in such a poll, which bounds its delays, and the result
/// registers may hold samples of any age.
fn measure(device: &mut Device, property: Property) -> Result<Reading> {
    if property.locate(device.state.chip()).is_err() {
        return Ok(Reading::Absent);
    }
    if !device.state.snapshot.is_valid() {
        return Ok(Reading::Pending);
    }
    match device.read_property(property) {
        Ok(value) if device.state.snapshot.is_valid() => Ok(Reading::Value(value)),
        Err(Error::Bus) => Err(Error::Bus),
        Err(Error::Sensor) => Ok(Reading::Broken),
        _ => Ok(Reading::Pending),
    }
}

fn measure_voltage(device: &mut Device) -> Result<Reading> {
    let reading = measure(device, Property::BatteryVoltageUv)?;
    // A channel that has only just been switched on took a write, which outdated the snapshot.
    let is_flat = device.state.chip().supervision.flat_is_not_ready && device.state.snapshot.is_valid();
    Ok(if reading == Reading::Pending && is_flat { Reading::Value(0) } else { reading })
}

impl Device<'_> {
    fn read_property(&mut self, property: Property) -> Result<i32> {
        let value = self.get(property.locate(self.state.chip())?);
        self.take_result().map(|()| value)
    }
}

impl Capable for State {
    fn abilities(&self) -> Abilities {
        let chip = self.chip();
        Abilities {
            features: chip.features,
            strap_offset_uv: chip.supervision.strap_offset_uv.into(),
            highest_reading_uv: Property::BatteryVoltageUv.locate(chip).ok().map(|entry| entry.scale.last_value(self)),
            ..Abilities::default()
        }
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        let entry = property.locate(self.chip()).ok().filter(|entry| entry.is_writable())?;
        let found = entry.scale.bracket(self, value);
        Some(Nearest {
            below: Some(found.below.value).filter(|&value| value != GAP),
            above: Some(found.above.value).filter(|&value| value != NONE_ABOVE),
        })
    }
}

impl Capable for Device<'_> {
    fn abilities(&self) -> Abilities {
        self.state.abilities()
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        self.state.settings_near(property, value)
    }
}

impl Settings for Device<'_> {
    fn get(&mut self, property: Property) -> Result<i32> {
        self.read_property(property)
    }

    fn set(&mut self, property: Property, value: i32) -> Result<i32> {
        let taken = Device::set(self, property.locate(self.state.chip())?, value);
        self.take_result().map(|()| taken)
    }

    fn feed_watchdog(&mut self) -> Result {
        Device::feed_watchdog(self);
        self.take_result()
    }

    fn keep_quirks(&mut self, stage: Stage, targets: &Targets) -> Result<bool> {
        let (supervision, mut corrected) = (&self.state.chip().supervision, false);
        match (stage, supervision.adjust) {
            (Stage::BeforeLimits, _) if !targets.shipping => {
                for &(field, code) in supervision.pinned {
                    if self.read_field(field) != code.into() {
                        corrected = true;
                        self.write_field(field, code.into());
                    }
                }
            }
            (Stage::AfterLimits, Some(adjust)) => adjust(self),
            _ => {}
        }
        self.take_result().map(|()| corrected)
    }
}

impl<B: Bus> Capable for Charger<B> {
    fn abilities(&self) -> Abilities {
        self.state.abilities()
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        self.state.settings_near(property, value)
    }
}

impl<B: Bus> Charger<B> {
    fn polled(&mut self) -> Result<(&mut Polling, Device<'_>)> {
        if !self.is_initialised() {
            return Err(Error::Argument);
        }
        Ok((&mut self.polling, Device { state: &mut self.state, port: &mut self.bus }))
    }
}

impl<B: Bus> Control for Charger<B> {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        let (polling, mut device) = self.polled()?;
        let mut look = || {
            polling.observe(&mut device, survey).inspect_err(|_| {
                device.state.snapshot.discard();
                if polling.warming_ms != 0 {
                    polling.warming_ms = SETTLE_MS;
                }
            })
        };
        if survey.may_be_asleep {
            look()
        } else {
            retry(look)
        }
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        self.keep(&mut |keeping| keeping.apply(targets, in_force))
    }

    fn stop(&mut self) -> Result {
        self.state.snapshot.discard();
        self.keep(&mut |keeping| keeping.stop().map(|()| Outcome::default())).map(drop)
    }

    fn enter_ship_mode(&mut self) -> Result {
        retry(|| Charger::enter_ship_mode(self))
    }
}

impl<B: Bus> Kept for Charger<B> {
    fn keep(&mut self, work: &mut dyn FnMut(Keeping<'_>) -> Result<Outcome>) -> Result<Outcome> {
        let (polling, mut device) = self.polled()?;
        let result = work(Keeping { keeper: &mut polling.keeper, settings: &mut device });
        device.state.snapshot.discard();
        let mut outcome = result?;
        if polling.awaits_sample {
            outcome.poll_within_ms = Some(SETTLE_MS);
        }
        Ok(outcome)
    }
}

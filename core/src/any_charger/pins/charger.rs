//! Status pins as a charger, and as a supervisor sees them.

use super::inference::{Inference, Sample};
use super::part::{Part, PinSet};
use crate::any_charger::journal::Journal;
use crate::charger::control::{Abilities, Capable, Control, InForce, Nearest, Observation, Outcome, Survey, Targets};
use crate::charger::supervision::settings::retry;
use crate::charger::{BusError, Occurred, Property, Range, Status};
use crate::digest::digest;
use crate::{Error, Result};

/// The pins of a charger that has no bus. An error is a code of your own, as on a [`Bus`](crate::Bus).
pub trait Pins {
    /// The status pins that the board has.
    fn wired(&self) -> PinSet;

    /// Those that are active now.
    fn read(&mut self) -> core::result::Result<PinSet, i32>;

    /// Whether the board can stop the charge.
    fn has_enable(&self) -> bool {
        false
    }

    /// Lets the part charge, or stops it. It is called at each poll, if [`has_enable`](Self::has_enable) says so.
    fn set_enable(&mut self, _enable: bool) -> core::result::Result<(), i32> {
        Err(Error::Unsupported.into())
    }
}

/// The shortest and the longest wait between polls while the pins are unsettled.
const QUICK_POLL_MS: (u16, u16) = (130, 270);
/// How long the charging pin may outlast the enable pin.
const SWITCHING_MS: u32 = 300;

/// A TP4056, MCP73831, BQ24074, CN3065 or one of their kind. Its status is inferred from the pins and from the voltage
/// that the board gives the supervisor, over several polls.
#[derive(Debug)]
pub struct PinCharger<P> {
    pins: P,
    part: Part,
    inference: Inference,
    journal: Journal,
    /// What the enable pin was last set to.
    driven: Option<bool>,
    /// The time since it was last switched.
    driven_for_ms: u32,
    /// How many polls in a row have found the part charging although it was switched off.
    defiant_polls: u8,
    /// It wraps, and is `None` until a supervisor brings a clock.
    polls: Option<u8>,
}

impl<P: Pins> PinCharger<P> {
    /// A part that charges to this voltage, at the current that its resistor sets. It touches no pin. A voltage outside
    /// 3.4 to 4.6 V, or a current below 1 mA, is [`Error::Range`].
    pub fn new(pins: P, charge_voltage_uv: i32, charge_current_ua: i32) -> Result<Self> {
        let part = Part { wired: pins.wired(), voltage_uv: charge_voltage_uv, current_ua: charge_current_ua };
        if !(PinSet::CHARGING | PinSet::DONE | PinSet::INPUT).contains(part.wired) {
            return Err(Error::Argument);
        }
        if !(3_400_000..=4_600_000).contains(&charge_voltage_uv) || charge_current_ua < 1_000 {
            return Err(Error::Range);
        }
        Ok(Self {
            pins,
            part,
            inference: Inference::default(),
            journal: Journal::new(),
            driven: None,
            driven_for_ms: 0,
            defiant_polls: 0,
            polls: None,
        })
    }

    /// The pins.
    pub fn pins_mut(&mut self) -> &mut P {
        &mut self.pins
    }

    /// Gives the pins back.
    pub fn release(self) -> P {
        self.pins
    }

    /// The last call that failed, if any has. Its `register` is 0 for a read, and 1 for the enable pin.
    pub fn bus_error(&self) -> Option<BusError> {
        self.journal.failure()
    }

    /// The fixed voltage or current, or what the enable pin was last set to, which is at first taken to be 1.
    pub fn get(&mut self, property: Property) -> Result<i32> {
        let range = self.range(property)?;
        Ok(if range.writable { self.is_enabled().into() } else { range.max })
    }

    /// Sets the enable pin, which is the only setting.
    pub fn set(&mut self, property: Property, value: i32) -> Result<i32> {
        let value = self.round(property, value)?;
        self.drive(value != 0).map(|()| value)
    }

    /// The values that a property can take, or [`Error::Unsupported`].
    pub fn range(&self, property: Property) -> Result<Range> {
        let fixed = |value| Ok(Range::measurement(value, value));
        match property {
            Property::ChargeEnable if self.pins.has_enable() => Ok(Range::setting(0, 1, 1)),
            Property::ChargeEnable => fixed(1),
            Property::ChargeVoltageUv => fixed(self.part.voltage_uv),
            Property::ChargeCurrentUa => fixed(self.part.current_ua),
            _ => Err(Error::Unsupported),
        }
    }

    /// What [`set`](Self::set) would make of a request.
    pub fn round(&self, property: Property, value: i32) -> Result<i32> {
        match self.range(property)? {
            Range { writable: false, .. } => Err(Error::Unsupported),
            Range { min, max, .. } => Some(value).filter(|value| (min..=max).contains(value)).ok_or(Error::Range),
        }
    }

    /// Reads what the charger is doing. Without a supervisor there is no clock and no voltage, so it takes the pins at
    /// their word.
    pub fn status(&mut self) -> Result<Status> {
        let (pins, enabled) = (self.read()?, self.is_enabled());
        let status = match self.polls {
            None => Inference::at_a_glance(&self.part, pins, enabled),
            Some(_) => self.infer(pins, None),
        };
        self.journal.record(status);
        Ok(status)
    }

    /// Reads the status, and returns the changes that any call has seen in it since the last.
    pub fn take_events(&mut self) -> Result<Occurred> {
        self.status().map(|_| self.journal.take_events())
    }

    /// These parts have no watchdog, so it is [`Error::Unsupported`].
    pub fn feed_watchdog(&mut self) -> Result {
        Err(Error::Unsupported)
    }

    fn is_enabled(&self) -> bool {
        self.driven != Some(false)
    }

    /// Whether dark pins with a source can stand for a full cell, or for none.
    fn is_dark_when_full(&self) -> bool {
        self.part.wired == PinSet::CHARGING | PinSet::INPUT
    }

    fn infer(&mut self, pins: PinSet, poll: Option<&Survey>) -> Status {
        let voltage_uv = poll.map_or(self.inference.last_voltage_uv(), |poll| poll.board_voltage_uv);
        let elapsed_ms = poll.map_or(0, |poll| poll.elapsed_ms);
        self.inference.update(&self.part, &Sample { pins, voltage_uv, enabled: self.is_enabled(), elapsed_ms })
    }

    /// Two reads that agree, or else a third.
    fn read(&mut self) -> Result<PinSet> {
        let first = self.read_once()?;
        if self.read_once()? == first {
            Ok(first)
        } else {
            self.read_once()
        }
    }

    fn read_once(&mut self) -> Result<PinSet> {
        let active = retry(|| self.pins.read().map_err(|code| self.journal.fail(0, code)))?;
        Ok(active & self.part.wired)
    }

    fn drive(&mut self, enable: bool) -> Result {
        retry(|| self.pins.set_enable(enable).map_err(|code| self.journal.fail(Property::ChargeEnable.into(), code)))?;
        if self.is_enabled() != enable {
            self.inference.switched(&self.part);
            (self.driven_for_ms, self.defiant_polls) = (0, 0);
        }
        self.driven = Some(enable);
        Ok(())
    }

    /// With a source, every fourth poll comes early too, so that a blink in step with the polls is found.
    fn poll_within_ms(&self) -> Option<u16> {
        let polls = self.polls.unwrap_or(0);
        let may_blink = self.is_enabled() && self.journal.last().is_some_and(|status| status.input_present);
        let is_early = self.inference.is_unsettled(&self.part) || (may_blink && polls % 4 == 0);
        // The waits are scattered, so that no steady blink can hide between them.
        let (shortest_ms, longest_ms) = QUICK_POLL_MS;
        is_early.then_some(shortest_ms + digest(&[polls, polls]) as u16 % (longest_ms - shortest_ms + 1))
    }
}

impl<P: Pins> Capable for PinCharger<P> {
    fn abilities(&self) -> Abilities {
        let unstoppable = !self.pins.has_enable();
        let blind_when_off = !unstoppable && !self.part.has(PinSet::INPUT);
        Abilities { fixed_limits: true, unstoppable, blind_when_off, ..Abilities::default() }
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        let range = self.range(property).ok().filter(|range| range.writable || property != Property::ChargeEnable)?;
        let nearest = Some(value.max(range.min).min(range.max));
        Some(Nearest { below: nearest.filter(|&near| near <= value), above: nearest.filter(|&near| near >= value) })
    }
}

impl<P: Pins> Control for PinCharger<P> {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        let pins = self.read()?;
        let poll = Some(survey).filter(|survey| !survey.status_only);
        if let Some(poll) = poll {
            self.driven_for_ms = self.driven_for_ms.saturating_add(poll.elapsed_ms);
            self.polls = Some(self.polls.map_or(0, |polls| polls.wrapping_add(1)));
        }
        let status = self.infer(pins, poll);
        self.journal.record(status);

        let is_charging = self.inference.shows_charge(&self.part, pins);
        if !is_charging || self.is_enabled() {
            self.defiant_polls = 0;
        } else if poll.is_some() && self.driven_for_ms >= SWITCHING_MS {
            self.defiant_polls = self.defiant_polls.saturating_add(1);
        }
        // After a reboot the enable pin may be either way. Dark pins are taken for off, unless they may mean no cell.
        let is_running =
            is_charging || pins.contains(PinSet::DONE) || !self.pins.has_enable() || self.is_dark_when_full();
        let mut seen = Observation::new(status, self.driven.unwrap_or(is_running) || self.defiant_polls > 0);
        seen.input_changed = self.journal.take_input_change();
        Ok(seen)
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        (in_force.charge_voltage_uv, in_force.charge_current_ua) = (self.part.voltage_uv, self.part.current_ua);
        let mut outcome = Outcome::default();
        // The pin may have been left off at full, and a reboot is no reason to top up.
        let waits = self.driven.is_none()
            && targets.enable
            && self.is_dark_when_full()
            && self.inference.may_prove_full(&self.part);
        if self.pins.has_enable() && !waits {
            let was_changed = self.driven == Some(!targets.enable) && in_force.enabled == targets.enable;
            outcome.restored = was_changed || self.defiant_polls == 1;
            outcome.switched = self.driven != Some(targets.enable) || targets.restart;
            if targets.restart && targets.enable {
                self.drive(false)?;
            }
            // The pin cannot be read back, so it is set every time.
            self.drive(targets.enable)?;
        }
        if self.defiant_polls > 0 && !self.read()?.contains(PinSet::CHARGING) {
            (self.defiant_polls, outcome.switched) = (0, true);
        }
        in_force.enabled = self.is_enabled() || self.defiant_polls > 0;
        if self.defiant_polls > 1 {
            return Err(Error::Verify);
        }
        outcome.poll_within_ms = self.poll_within_ms();
        Ok(outcome)
    }

    fn stop(&mut self) -> Result {
        if !self.pins.has_enable() {
            return Err(Error::Unsupported);
        }
        self.drive(false)?;
        (self.defiant_polls <= 1).then_some(()).ok_or(Error::Verify)
    }
}

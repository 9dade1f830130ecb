//! A chip's settings as the keeper sees them.

use super::polling::Known;
use super::settings::{Settings, Stage};
use crate::charger::access::device::Device;
use crate::charger::access::state::State;
use crate::charger::control::{Abilities, Attention, Capable, Nearest, Targets};
use crate::charger::driver::chip::{Chip, When};
use crate::charger::driver::journal::LOOKS;
use crate::charger::terms::property::Property;
use crate::{Error, Result};

/// The work of [`Capable::abilities`].
pub(crate) fn abilities(chip: &Chip, state: &State) -> Abilities {
    let voltage = chip.properties.entry(Property::BatteryVoltageUv).ok();
    Abilities {
        features: chip.features,
        strap_offset_uv: chip.supervision.strap_offset_uv.into(),
        highest_reading_uv: voltage.map(|entry| entry.scale.last_value(state)),
        ..Abilities::default()
    }
}

/// The work of [`Capable::settings_near`].
pub(crate) fn settings_near(chip: &Chip, state: &State, property: Property, value: i32) -> Option<Nearest> {
    let entry = chip.properties.entry(property).ok().filter(|entry| entry.is_writable())?;
    let found = entry.scale.bracket(state, value);
    Some(Nearest { below: found.below.map(|setting| setting.value), above: found.above.map(|setting| setting.value) })
}

pub(crate) struct ChipSettings<'a, 'b> {
    pub chip: &'static Chip,
    pub device: &'a mut Device<'b>,
    pub known: &'a mut Known,
}

impl Capable for ChipSettings<'_, '_> {
    fn abilities(&self) -> Abilities {
        abilities(self.chip, self.device.state)
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        settings_near(self.chip, self.device.state, property, value)
    }
}

impl Settings for ChipSettings<'_, '_> {
    /// Takes snapshots until one has the settings of the one before.
    fn refresh(&mut self) -> Result {
        for _ in 0..LOOKS {
            let digest = self.device.take_snapshot(true);
            self.device.take_result()?;
            if core::mem::replace(&mut self.known.settings_digest, digest) == digest {
                break;
            }
        }
        self.device.is_careful = true;
        Ok(())
    }

    fn get(&mut self, property: Property) -> Result<i32> {
        self.chip.properties.entry(property)?.get(self.device)
    }

    fn set(&mut self, property: Property, value: i32) -> Result<i32> {
        self.chip.properties.entry(property)?.set(self.device, value)
    }

    fn feed_watchdog(&mut self) -> Result {
        self.device.has_misfired = false;
        self.chip.feed_watchdog.ok_or(Error::Unsupported)?(self.device);
        // The AXP2585's reset, which enables charging, shares the register.
        self.device.fail_if(self.device.has_misfired, Error::Verify);
        self.device.take_result().map(|()| self.known.unfed_ms = 0)
    }

    fn unfed_ms(&self) -> u16 {
        self.known.unfed_ms
    }

    fn keep_quirks(&mut self, stage: Stage, targets: &Targets) -> Result<bool> {
        self.device.is_disturbed = false;
        match (stage, self.chip.supervision.adjust) {
            (Stage::BeforeLimits, _) if !targets.shipping => self.keep_held(targets),
            (Stage::AfterLimits, Some(adjust)) => adjust(self.device, targets.zones_are_handled),
            _ => {}
        }
        let corrected = self.device.is_disturbed;
        if stage == Stage::AfterLimits {
            self.follow(targets.attention);
        }
        self.device.take_result().map(|()| corrected)
    }
}

impl ChipSettings<'_, '_> {
    fn keep_held(&mut self, targets: &Targets) {
        for &(field, code, when) in self.chip.supervision.held {
            let applies = match when {
                When::Always => true,
                When::Resting => targets.attention != Attention::Close,
                When::ZonesAreHandled => targets.zones_are_handled,
                When::ZonesAreLeft => !targets.zones_are_handled,
            };
            if applies {
                self.device.hold(field, code.into());
            }
        }
    }

    /// Stops measuring, unless the next poll is close or this one has measured sparingly already.
    fn follow(&mut self, attention: Attention) {
        self.known.attention = attention;
        if attention == Attention::Away || (attention == Attention::Standby && !self.device.state.is_sparing) {
            (self.chip.stop_measuring)(self.device);
        }
    }
}

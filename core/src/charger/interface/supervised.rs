//! A chip as a supervisor sees it.

use super::charger::{Charger, Parts};
use crate::charger::access::snapshot::Room;
use crate::charger::control::{
    Abilities, Attention, Capable, Control, InForce, Nearest, Observation, Outcome, Survey, Targets,
};
use crate::charger::supervision::chip_settings::{abilities, settings_near, ChipSettings};
use crate::charger::supervision::keeper::Keeping;
use crate::charger::supervision::polling::Observer;
use crate::charger::supervision::settings::retry;
use crate::charger::terms::property::Property;
use crate::{Bus, Result};

impl<B: Bus> Capable for Charger<B> {
    fn abilities(&self) -> Abilities {
        abilities(self.chip, &self.state)
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        settings_near(self.chip, &self.state, property, value)
    }
}

impl<B: Bus> Control for Charger<B> {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        let (chip, room) = (self.require_init()?, &mut [0; size_of::<Room>()]);
        let Parts { device, journal, polling } = &mut self.parts();
        device.lend(room);
        Observer { chip, device, journal, polling }.observe(survey)
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        let (chip, room) = (self.require_init()?, &mut [0; size_of::<Room>()]);
        let Parts { device, polling, .. } = &mut self.parts();
        device.lend(room);
        let settings = &mut ChipSettings { chip, device, known: &mut polling.known };
        let mut outcome = Keeping { keeper: &mut polling.keeper, settings }.apply(targets, in_force)?;
        if polling.sample_due_ms != 0 && targets.attention != Attention::Away {
            outcome.poll_within_ms = Some(polling.sample_due_ms.min(outcome.poll_within_ms.unwrap_or(u16::MAX)));
        }
        Ok(outcome)
    }

    fn stop(&mut self) -> Result {
        let (chip, Parts { device, polling, .. }) = (self.require_init()?, &mut self.parts());
        let settings = &mut ChipSettings { chip, device, known: &mut polling.known };
        Keeping { keeper: &mut polling.keeper, settings }.stop()
    }

    fn enter_ship_mode(&mut self) -> Result {
        retry(|| Charger::enter_ship_mode(self))
    }
}

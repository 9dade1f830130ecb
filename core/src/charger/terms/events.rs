//! What has happened since the caller last asked.

use super::status::{Faults, Phase, Presence, Status};
use crate::constants::bits;

bits! {
    /// What can happen to a charger. Read the status to learn how things stand now.
    pub struct Events: "EVENT" {
        /// A source was plugged in, pulled out or identified.
        INPUT_CHANGED = 0,
        /// A battery was inserted or removed.
        BATTERY_CHANGED = 1,
        /// The charge phase changed.
        PHASE_CHANGED = 2,
        /// A charge completed.
        CHARGE_DONE = 3,
        /// A regulation loop took hold or let go.
        REGULATION_CHANGED = 4,
        /// The cell entered another of the chip's temperature zones.
        TEMPERATURE_CHANGED = 5,
        /// A fault began.
        FAULT = 6,
        /// A one-shot conversion finished.
        MEASUREMENT_READY = 7,
        /// The button was pressed or released.
        BUTTON = 8,
        /// The chip warned of a low battery.
        BATTERY_LOW = 9,
        /// The chip raised a flag that none of the other events stands for.
        OTHER = 10,
    }
}

/// What has happened since the last [`Charger::take_events`](crate::charger::Charger::take_events).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Occurred {
    /// The events.
    pub events: Events,
    /// The faults that began, whether or not they still hold.
    pub faults: Faults,
}

impl Occurred {
    /// Nothing.
    pub const NONE: Self = Self { events: Events::NONE, faults: Faults::NONE };

    /// What must have happened between two statuses.
    pub fn between(before: &Status, now: &Status) -> Self {
        let (phase_changed, faults) = (now.phase != before.phase, now.faults.without(before.faults));
        let events = Events::INPUT_CHANGED.when(now.source != before.source)
            | Events::BATTERY_CHANGED.when(now.battery != before.battery && before.battery != Presence::Unknown)
            | Events::PHASE_CHANGED.when(phase_changed)
            | Events::CHARGE_DONE.when(phase_changed && now.phase == Phase::Full)
            | Events::REGULATION_CHANGED.when(now.regulation != before.regulation)
            | Events::FAULT.when(!faults.is_empty());
        Self { events, faults }
    }

    /// Adds what else has happened.
    pub fn add(&mut self, more: Self) {
        self.events |= more.events;
        self.faults |= more.faults;
    }
}

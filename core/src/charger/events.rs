//! What has happened since the caller last asked.

use super::{Faults, Phase, Presence, Status};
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

/// What has happened since the last [`Charger::take_events`](super::Charger::take_events).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurred {
    /// The events.
    pub events: Events,
    /// The faults that began, whether or not they still hold.
    pub faults: Faults,
}

impl Occurred {
    pub(crate) const NOTHING: Self = Self { events: Events::NONE, faults: Faults::NONE };

    /// What must have happened between two snapshots. It covers chips that lack a flag, and flags lost with a transfer.
    pub(crate) fn between(before: &Status, now: &Status) -> Self {
        let phase_changed = before.phase != now.phase;
        let events = Events::INPUT_CHANGED.when(before.source != now.source)
            | Events::BATTERY_CHANGED.when(before.battery != now.battery && before.battery != Presence::Unknown)
            | Events::PHASE_CHANGED.when(phase_changed)
            | Events::CHARGE_DONE.when(phase_changed && now.phase == Phase::Full)
            | Events::REGULATION_CHANGED.when(before.regulation != now.regulation);
        Self { events, faults: now.faults.without(before.faults) }
    }

    pub(crate) fn add(&mut self, more: Self) {
        self.events |= more.events | Events::FAULT.when(!more.faults.is_empty());
        self.faults |= more.faults;
    }
}

/// One event or one fault, in a byte: the position of its bit, plus 32 for a fault.
#[derive(Clone, Copy)]
pub(crate) struct Signal(u8);

impl Signal {
    pub fn occurred(self) -> Occurred {
        let bit = 1u32.wrapping_shl(self.0.into());
        if self.0 < 32 {
            Occurred { events: Events::from_bits(bit), faults: Faults::NONE }
        } else {
            Occurred { events: Events::FAULT, faults: Faults::from_bits(bit) }
        }
    }
}

impl Events {
    pub(crate) const fn signal(self) -> Signal {
        Signal(self.bits().trailing_zeros() as u8)
    }
}

impl Faults {
    pub(crate) const fn signal(self) -> Signal {
        Signal(32 + self.bits().trailing_zeros() as u8)
    }
}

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
    pub(crate) fn between(before: Outline, now: Outline) -> Self {
        let ([source, battery, phase, regulation], was) = (now.codes.to_le_bytes(), before.codes.to_le_bytes());
        let [old_source, old_battery, old_phase, old_regulation] = was;
        let phase_changed = phase != old_phase;
        let events = Events::INPUT_CHANGED.when(source != old_source)
            | Events::BATTERY_CHANGED.when(battery != old_battery && old_battery != Presence::Unknown as u8)
            | Events::PHASE_CHANGED.when(phase_changed)
            | Events::CHARGE_DONE.when(phase_changed && phase == Phase::Full as u8)
            | Events::REGULATION_CHANGED.when(regulation != old_regulation);
        Self { events, faults: now.faults.without(before.faults) }
    }

    pub(crate) fn add(&mut self, more: Self) {
        self.events |= more.events | Events::FAULT.when(!more.faults.is_empty());
        self.faults |= more.faults;
    }
}

/// What a status says that can raise an event, in two words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Outline {
    /// The source, the battery, the phase and the regulation loops, from the low byte up.
    codes: u32,
    faults: Faults,
}

impl Outline {
    pub const fn of(status: &Status) -> Self {
        let Status { source, battery, phase, regulation, faults, .. } = *status;
        Self { codes: source as u32 | (battery as u32) << 8 | (phase as u32) << 16 | regulation.bits() << 24, faults }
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

//! What has happened since the caller last asked.

use super::device::{Device, State};
use super::status::Outline;
use super::{Faults, Flags, Phase, Presence, Status};
use crate::constants::bits;
use crate::Error;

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

/// [`Occurred`] in a word: the faults in the low half and the events in the high one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Happenings(u32);

impl Happenings {
    pub const NONE: Self = Self(0);

    pub const fn of(events: Events) -> Self {
        Self(events.bits() << 16)
    }

    /// What must have happened between two statuses. It covers chips that lack a flag, and flags lost with a transfer.
    fn between(before: Outline, now: Outline) -> Self {
        let changed = before.difference(now);
        let phase_changed = changed.phase() != Phase::NotCharging;
        let events = Events::INPUT_CHANGED.when(changed.has_input())
            | Events::BATTERY_CHANGED
                .when(!changed.battery_is(Presence::Unknown) && !before.battery_is(Presence::Unknown))
            | Events::PHASE_CHANGED.when(phase_changed)
            | Events::CHARGE_DONE.when(phase_changed && now.phase() == Phase::Full)
            | Events::REGULATION_CHANGED.when(!changed.regulation().is_empty());
        Self(Self::of(events).0 | (now.faults() & changed.faults()).bits())
    }

    pub fn add(&mut self, more: Self) {
        self.0 |= more.0;
    }

    pub fn faults(self) -> Faults {
        Faults::from_bits(self.0 & 0xFFFF)
    }

    pub fn events(self) -> Events {
        Events::from_bits(self.0 >> 16) | Events::FAULT.when(!self.faults().is_empty())
    }
}

/// One event or one fault, as the position of its bit in [`Happenings`].
#[derive(Clone, Copy)]
pub(crate) struct Signal(u8);

impl Signal {
    pub fn happenings(self) -> Happenings {
        Happenings(1u32.wrapping_shl(self.0.into()))
    }
}

impl Events {
    pub(crate) const fn signal(self) -> Signal {
        Signal(16 + self.bits().trailing_zeros() as u8)
    }
}

impl Faults {
    pub(crate) const fn signal(self) -> Signal {
        Signal(self.bits().trailing_zeros() as u8)
    }
}

impl State {
    #[inline(always)]
    pub fn record(&mut self, happenings: Happenings) {
        self.for_caller.add(happenings);
        self.for_supervisor.add(happenings);
    }

    /// Passes the flags that have been read on to each of their readers.
    #[inline(always)]
    fn pass_on_flags(&mut self) {
        if self.link.has_fresh_flags() {
            let fresh = core::mem::take(&mut self.link.fresh_flags);
            self.flags.add(fresh);
            self.record(self.chip().flags.meaning(&fresh));
        }
    }

    pub(super) fn take_flags(&mut self) -> Flags {
        self.pass_on_flags();
        core::mem::take(&mut self.flags).flags()
    }

    pub(super) fn take_for_caller(&mut self) -> Occurred {
        self.pass_on_flags();
        let happenings = core::mem::take(&mut self.for_caller);
        Occurred { events: happenings.events(), faults: happenings.faults() }
    }

    /// All that has happened since the supervisor last asked.
    #[inline(always)]
    pub fn take_for_supervisor(&mut self) -> Happenings {
        self.pass_on_flags();
        core::mem::take(&mut self.for_supervisor)
    }
}

impl Device<'_> {
    /// Reads the status, and records how it differs from the last one.
    #[inline(always)]
    pub fn status(&mut self) -> Outline {
        self.refresh_status();
        self.state.last_status
    }

    #[inline(never)]
    fn refresh_status(&mut self) {
        let Some(read) = self.state.chip().status else {
            self.fail(Error::Unsupported);
            return;
        };
        let now = read(self);
        let state = &mut *self.state;
        if state.link.result.is_ok() && now != state.last_status {
            let before = core::mem::replace(&mut state.last_status, now);
            state.record(Happenings::between(before, now));
        }
    }
}

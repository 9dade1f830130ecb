//! Which events a poll raises, and the bounds on their rate.
//!
//! An event that is over its rate is not lost but put off: once there is room, it tells how things stand by then.

use super::allowance::Allowance;
use super::log::{Event, Queue};
use super::names::{BatteryLevel, EventKind, Reason, State};

/// How soon the state should be saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Save {
    Needless,
    WhenAllowed,
    AtOnce,
}

/// How things stand at the end of a poll.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bulletin {
    pub state: State,
    pub reason: Reason,
    /// The state rests on one sample, which the next poll may take back.
    pub is_unconfirmed: bool,
    /// The charger has just been switched on, and does not show it yet.
    pub is_resuming: bool,
    pub has_input: bool,
    /// The source has been away for longer than a dropout.
    pub is_unplugged: bool,
    pub has_cell: bool,
    /// The lowest battery level that is due to be told, before this poll and after it.
    pub levels: (BatteryLevel, BatteryLevel),
}

#[derive(Debug)]
pub(super) struct Announcer {
    queue: Queue,
    told_standing: (State, Reason),
    told_input: bool,
    told_cell: bool,
    has_restored_settings: bool,
    /// The next change of state answers a call or a fault, so it is not put off.
    is_awaited: bool,
    save: Save,
    events: Allowance<40, 180>,
    saves: Allowance<12, 600>,
}

impl Announcer {
    pub const NEW: Self = Self {
        queue: Queue::EMPTY,
        told_standing: (State::NoInput, Reason::Starting),
        told_input: false,
        told_cell: true,
        has_restored_settings: false,
        is_awaited: false,
        save: Save::Needless,
        events: Allowance::WHOLE,
        saves: Allowance::WHOLE,
    };

    pub fn take_event(&mut self) -> Option<Event> {
        self.queue.take()
    }

    pub fn note_restored_settings(&mut self) {
        self.has_restored_settings = true;
    }

    pub fn await_state(&mut self) {
        self.is_awaited = true;
    }

    pub fn ask_for_save(&mut self, save: Save) {
        self.save = self.save.max(save);
    }

    /// Queues the events that are due, with causes before their effects.
    pub fn publish(&mut self, bulletin: &Bulletin, elapsed_s: u32) {
        self.events.earn(elapsed_s);
        self.saves.earn(elapsed_s);
        let Bulletin { state, reason, has_input, has_cell, levels: (level_before, level), .. } = *bulletin;
        let Self { queue, events, .. } = self;
        let mut tell = |kind| queue.push(Event { kind, state, reason });

        // Each plug answers an unplug, so one allowance pays for both.
        if has_input && !self.told_input {
            self.told_input = true;
            tell(EventKind::Plugged);
        } else if !has_input && self.told_input && (bulletin.is_unplugged || events.take()) {
            self.told_input = false;
            tell(EventKind::Unplugged);
        }
        if has_cell != self.told_cell && events.take() {
            self.told_cell = has_cell;
            tell(if has_cell { EventKind::BatteryInserted } else { EventKind::BatteryRemoved });
        }
        if self.has_restored_settings && events.take() {
            self.has_restored_settings = false;
            tell(EventKind::SettingsRestored);
        }
        // A pause that was never told needs no end told either.
        let is_blip = bulletin.is_unconfirmed || (bulletin.is_resuming && self.told_standing.0.is_charging());
        if !is_blip {
            let is_awaited = core::mem::take(&mut self.is_awaited);
            if (state, reason) != self.told_standing && (is_awaited || events.take()) {
                self.told_standing = (state, reason);
                tell(EventKind::StateChanged);
            }
        }
        if level_before == BatteryLevel::Normal && level != BatteryLevel::Normal {
            tell(EventKind::BatteryLow);
        }
        if level_before != BatteryLevel::Critical && level == BatteryLevel::Critical {
            tell(EventKind::BatteryCritical);
        }
        if self.save == Save::AtOnce || (self.save == Save::WhenAllowed && self.saves.take()) {
            self.save = Save::Needless;
            tell(EventKind::SaveNeeded);
        }
    }
}

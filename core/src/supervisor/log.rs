//! The event queue and the fault history.

use heapless::Vec;

use super::{EventKind, Reason, State, Supervisor};

const QUEUE_LEN: usize = 8;
const HISTORY_LEN: usize = 4;

/// Something that happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// What it was.
    pub kind: EventKind,
    /// The state at the end of that poll.
    pub state: State,
    /// The reason for that state.
    pub reason: Reason,
}

/// A fault that began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FaultRecord {
    /// The time given to the poll that found it.
    pub time_ms: u32,
    /// What it was.
    pub reason: Reason,
}

/// The kinds of event in the order in which a poll tells them: causes before effects.
const ORDER: [EventKind; 9] = {
    use EventKind::*;
    [
        Unplugged,
        Plugged,
        BatteryRemoved,
        BatteryInserted,
        SettingsRestored,
        StateChanged,
        BatteryLow,
        BatteryCritical,
        SaveNeeded,
    ]
};

/// A bit for each kind of event that waits for the end of the poll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Noted(u16);

impl Noted {
    pub const NOTHING: Self = Self(0);

    #[inline(always)]
    pub fn add(&mut self, kind: EventKind) {
        self.0 |= Self::bit(kind);
    }

    #[inline(always)]
    pub fn has(&self, kind: EventKind) -> bool {
        self.0 & Self::bit(kind) != 0
    }

    /// The most common kinds come last, and get the bits that are cheapest to name.
    #[inline(always)]
    fn bit(kind: EventKind) -> u16 {
        1 << (EventKind::SaveNeeded as u8 - kind as u8)
    }
}

/// An [`Event`] in half a word.
#[derive(Clone, Copy, Debug)]
struct Queued(u16);

impl Queued {
    #[inline(always)]
    fn new(kind: EventKind, state: State, reason: Reason) -> Self {
        Self(kind as u16 | (state as u16) << 4 | (reason as u16) << 8)
    }

    fn event(self) -> Option<Event> {
        let word = i32::from(self.0);
        let (kind, state, reason) = ((word & 15).try_into(), (word >> 4 & 15).try_into(), (word >> 8).try_into());
        Some(Event { kind: kind.ok()?, state: state.ok()?, reason: reason.ok()? })
    }
}

#[derive(Debug)]
#[repr(C)]
pub(super) struct Log {
    /// The place of the next fault in the two rings.
    next_fault: u8,
    ends_in_overflow: bool,
    /// An unused place has no reason.
    fault_reasons: [Reason; HISTORY_LEN],
    /// The oldest comes first. A `Deque` would cost 22 more bytes.
    queue: Vec<Queued, QUEUE_LEN, u8>,
    fault_times_ms: [u32; HISTORY_LEN],
}

impl Log {
    pub const EMPTY: Self = Self {
        next_fault: 0,
        ends_in_overflow: false,
        fault_reasons: [Reason::None; HISTORY_LEN],
        queue: Vec::new(),
        fault_times_ms: [0; HISTORY_LEN],
    };

    /// Queues the noted events.
    #[inline(always)]
    pub fn publish(&mut self, noted: Noted, state: State, reason: Reason) {
        for &kind in &ORDER {
            if noted.has(kind) {
                self.push(Queued::new(kind, state, reason));
            }
        }
    }

    /// The queue's last place is kept for telling of a loss.
    #[inline(never)]
    fn push(&mut self, mut event: Queued) {
        let is_full = self.queue.len() >= QUEUE_LEN - 1;
        if core::mem::replace(&mut self.ends_in_overflow, is_full) && is_full {
            return;
        }
        if is_full {
            event.0 = event.0 >> 4 << 4 | EventKind::Overflow as u16;
        }
        _ = self.queue.push(event);
    }

    #[inline(never)]
    pub fn record_fault(&mut self, now_ms: u32, reason: Reason) {
        let place = usize::from(self.next_fault) % HISTORY_LEN;
        if let (Some(time), Some(cause)) = (self.fault_times_ms.get_mut(place), self.fault_reasons.get_mut(place)) {
            (*time, *cause, self.next_fault) = (now_ms, reason, place as u8 + 1);
        }
    }
}

impl Supervisor {
    /// The oldest event that has not been taken.
    pub fn take_event(&mut self) -> Option<Event> {
        let mut carried = self.log.queue.pop()?;
        self.log.queue.iter_mut().rev().for_each(|event| core::mem::swap(event, &mut carried));
        carried.event()
    }

    /// The last four faults, the newest first.
    pub fn fault_history(&self) -> impl Iterator<Item = FaultRecord> + '_ {
        (0..HISTORY_LEN).rev().map_while(|turn| {
            let place = (usize::from(self.log.next_fault) + turn) % HISTORY_LEN;
            let (&time_ms, &reason) = (self.log.fault_times_ms.get(place)?, self.log.fault_reasons.get(place)?);
            (reason != Reason::None).then_some(FaultRecord { time_ms, reason })
        })
    }
}

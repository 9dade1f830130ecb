//! The event queue and the fault history.

use heapless::Vec;

use super::names::{EventKind, Reason, State};

const QUEUE_LEN: usize = 8;
const HISTORY_LEN: usize = 4;

/// Something that happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct FaultRecord {
    /// The time given to the poll that found it.
    pub time_ms: u32,
    /// What it was.
    pub reason: Reason,
}

/// The oldest comes first.
#[derive(Debug)]
pub(super) struct Queue(Vec<Event, QUEUE_LEN, u8>);

impl Queue {
    pub const EMPTY: Self = Self(Vec::new());

    /// The last place is kept for telling of a loss.
    pub fn push(&mut self, mut event: Event) {
        if self.0.len() >= QUEUE_LEN - 1 {
            if self.0.last().is_some_and(|last| last.kind == EventKind::Overflow) {
                return;
            }
            event.kind = EventKind::Overflow;
        }
        _ = self.0.push(event);
    }

    /// `Vec::remove` could panic, as far as the linker can tell.
    pub fn take(&mut self) -> Option<Event> {
        let mut carried = self.0.pop()?;
        self.0.iter_mut().rev().for_each(|event| core::mem::swap(event, &mut carried));
        Some(carried)
    }
}

/// The newest comes first, and an unused place has no reason.
#[derive(Debug)]
pub(super) struct History {
    times_ms: [u32; HISTORY_LEN],
    reasons: [Reason; HISTORY_LEN],
}

impl History {
    pub const EMPTY: Self = Self { times_ms: [0; HISTORY_LEN], reasons: [Reason::None; HISTORY_LEN] };

    pub fn record(&mut self, time_ms: u32, reason: Reason) {
        let ([t0, t1, t2, _], [r0, r1, r2, _]) = (self.times_ms, self.reasons);
        *self = Self { times_ms: [time_ms, t0, t1, t2], reasons: [reason, r0, r1, r2] };
    }

    pub fn iter(&self) -> impl Iterator<Item = FaultRecord> + '_ {
        let records =
            self.times_ms.iter().zip(&self.reasons).map(|(&time_ms, &reason)| FaultRecord { time_ms, reason });
        records.filter(|record| record.reason != Reason::None)
    }
}

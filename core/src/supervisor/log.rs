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

/// Both lists have the newest first. A `Deque` would cost 22 more bytes.
#[derive(Debug)]
#[repr(C)]
pub(super) struct Log {
    /// A bit for each kind of event that waits for the end of the poll.
    noted: u16,
    queue: Vec<Event, QUEUE_LEN, u8>,
    /// The time is in bytes, which need no padding.
    history: Vec<([u8; 4], Reason), HISTORY_LEN, u8>,
}

impl Log {
    pub const EMPTY: Self = Self { noted: 0, queue: Vec::new(), history: Vec::new() };

    pub fn note(&mut self, kind: EventKind) {
        self.noted |= 1 << kind as u8;
    }

    pub fn is_noted(&self, kind: EventKind) -> bool {
        self.noted & 1 << kind as u8 != 0
    }

    /// Queues the noted events, causes before effects. The queue's last place is kept for telling of a loss.
    pub fn publish(&mut self, state: State, reason: Reason) {
        use EventKind::*;
        const ORDER: [EventKind; 9] = [
            Unplugged,
            Plugged,
            BatteryRemoved,
            BatteryInserted,
            SettingsRestored,
            StateChanged,
            BatteryLow,
            BatteryCritical,
            SaveNeeded,
        ];
        if self.noted == 0 {
            return;
        }
        for &kind in &ORDER {
            let has_room = self.queue.len() < QUEUE_LEN - 1;
            if self.is_noted(kind) && (has_room || self.queue.first().is_some_and(|newest| newest.kind != Overflow)) {
                push_front(&mut self.queue, Event { kind: if has_room { kind } else { Overflow }, state, reason });
            }
        }
        self.noted = 0;
    }

    pub fn record_fault(&mut self, now_ms: u32, reason: Reason) {
        push_front(&mut self.history, (now_ms.to_ne_bytes(), reason));
    }
}

/// A full list loses its oldest item.
fn push_front<T, const N: usize>(list: &mut Vec<T, N, u8>, mut item: T) {
    list.iter_mut().for_each(|slot| core::mem::swap(slot, &mut item));
    _ = list.push(item);
}

impl Supervisor {
    /// The oldest event that has not been taken.
    pub fn take_event(&mut self) -> Option<Event> {
        self.log.queue.pop()
    }

    /// The last four faults, the newest first.
    pub fn fault_history(&self) -> impl Iterator<Item = FaultRecord> + '_ {
        self.log.history.iter().map(|&(time, reason)| FaultRecord { time_ms: u32::from_ne_bytes(time), reason })
    }
}

//! What a charger with no flags remembers: the changes in its status, and the last call that failed.

use crate::charger::{BusError, Events, Occurred, Presence, Status};
use crate::Error;

#[derive(Debug)]
pub(super) struct Journal {
    last: Option<Status>,
    for_caller: Occurred,
    /// Since the supervisor last asked.
    input_changed: bool,
    failure: Option<BusError>,
}

impl Journal {
    pub fn new() -> Self {
        Self { last: None, for_caller: Occurred::default(), input_changed: false, failure: None }
    }

    pub fn last(&self) -> Option<Status> {
        self.last
    }

    pub fn record(&mut self, now: Status) {
        let before = self.last.unwrap_or(Status::IDLE);
        let mut occurred = Occurred::between(&before, &now);
        occurred.events |=
            Events::BATTERY_CHANGED.when(now.battery == Presence::Absent && now.battery != before.battery);
        self.for_caller.add(occurred);
        // A reboot is no replug.
        self.input_changed |= self.last.is_some() && occurred.events.intersects(Events::INPUT_CHANGED);
        self.last = Some(now);
    }

    pub fn take_events(&mut self) -> Occurred {
        core::mem::take(&mut self.for_caller)
    }

    pub fn take_input_change(&mut self) -> bool {
        core::mem::take(&mut self.input_changed)
    }

    /// Notes a failed call, and gives the error that stands for it. `subject` is a property's number, or 0.
    pub fn fail(&mut self, subject: u32, code: i32) -> Error {
        self.failure = Some(BusError { register: subject as u8, code });
        Error::Bus
    }

    pub fn failure(&self) -> Option<BusError> {
        self.failure
    }
}

//! What has happened to a chip, kept apart for the caller and the supervisor so that neither hides it from the other.

use super::chip::Chip;
use crate::charger::access::device::Device;
use crate::charger::bits::flags::{ClearedBy, FlagBytes, Flags};
use crate::charger::terms::events::{Events, Occurred};
use crate::charger::terms::status::Status;
use crate::Result;

/// How often the status is read to find two in a row that agree. One that keeps changing is taken as it last was.
pub(crate) const LOOKS: u32 = 4;

pub(crate) struct Journal {
    pub last_status: Status,
    /// The flags that the caller has yet to take.
    pub flags: FlagBytes,
    pub for_caller: Occurred,
    /// Only what a second read has confirmed, since the supervisor may act on it for good.
    pub for_supervisor: Occurred,
}

impl Journal {
    pub const EMPTY: Self =
        Self { last_status: Status::IDLE, flags: [0; 8], for_caller: Occurred::NONE, for_supervisor: Occurred::NONE };

    /// Reads the status, again if it has changed, and records it.
    pub fn read_status(&mut self, chip: &Chip, device: &mut Device) -> Result<Status> {
        let mut status = self.last_status;
        for _ in 0..LOOKS {
            let now = (chip.status)(device);
            if core::mem::replace(&mut status, now) == now {
                break;
            }
        }
        self.record_flags(chip, device);
        device.take_result()?;
        self.record_status(status);
        Ok(status)
    }

    /// The difference from the last status covers chips that lack a flag, and flags lost with a transfer.
    pub fn record_status(&mut self, status: Status) {
        let occurred = Occurred::between(&self.last_status, &status);
        self.for_caller.add(occurred);
        self.for_supervisor.add(occurred);
        self.last_status = status;
    }

    /// Takes over the flags that have been read, and the events that the driver has raised.
    pub fn record_flags(&mut self, chip: &Chip, device: &mut Device) {
        self.for_caller.events |= core::mem::take(&mut device.raised);
        let fresh = Flags::from_bytes(core::mem::take(&mut device.state.fresh_flags));
        if fresh.is_empty() {
            return;
        }
        self.flags = (Flags::from_bytes(self.flags) | fresh).bytes();
        let occurred = chip.protocol.flags.meaning(fresh);
        self.for_caller.add(occurred);
        if chip.protocol.flags.cleared_by == ClearedBy::WritingOne {
            self.for_supervisor.add(occurred);
        } else if chip.supervision.replug_flags.is_some_and(|replug| fresh.contains(replug)) {
            self.for_supervisor.events |= Events::INPUT_CHANGED;
        }
    }
}

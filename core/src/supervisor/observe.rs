//! The first part of a poll: a look at the charger, and a second one if it shows something new.

use crate::charger::control::{Control, Observation, Survey};
use crate::charger::{Faults, Phase, Presence, Regulation, Source, Status};
use crate::Result;

/// After these the last one is believed, so that a flickering source cannot hold a poll up.
const FURTHER_LOOKS: u32 = 2;

/// A charger's status at the last poll that could read it. The narrow fields keep the supervisor within its C struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LastStatus {
    source: u8,
    phase: u8,
    regulation: u8,
    lacks_battery: bool,
    faults: u16,
}

impl LastStatus {
    pub const IDLE: Self = Self::of(&Status::IDLE);

    pub const fn of(status: &Status) -> Self {
        Self {
            source: status.source as u8,
            phase: status.phase as u8,
            regulation: status.regulation.bits() as u8,
            lacks_battery: matches!(status.battery, Presence::Absent),
            faults: status.faults.bits() as u16,
        }
    }

    pub fn has_input(self) -> bool {
        self.source != Source::None as u8
    }

    pub fn source(self) -> Source {
        Source::try_from(i32::from(self.source)).unwrap_or(Source::Unknown)
    }

    pub fn phase(self) -> Phase {
        Phase::try_from(i32::from(self.phase)).unwrap_or(Phase::Charging)
    }

    pub fn in_full(self) -> Status {
        Status {
            input_present: self.has_input(),
            source: self.source(),
            battery: if self.lacks_battery { Presence::Absent } else { Presence::Unknown },
            phase: self.phase(),
            regulation: Regulation::from_bits(self.regulation.into()),
            faults: Faults::from_bits(self.faults.into()),
            ..Status::IDLE
        }
    }
}

/// Observes until the status and the charge enable are as expected, or are the same twice running. It fills `seen`
/// in place, which spares the stack two copies.
pub(super) fn observe(
    charger: &mut dyn Control,
    mut survey: Survey,
    mut expected: (LastStatus, bool),
    seen: &mut Observation,
) -> Result {
    *seen = charger.observe(&survey)?;
    survey = Survey { status_only: true, board_voltage_uv: survey.board_voltage_uv, ..Survey::default() };
    for _ in 0..FURTHER_LOOKS {
        let shown = (LastStatus::of(&seen.status), seen.enabled);
        if shown == expected {
            break;
        }
        let again = charger.observe(&survey)?;
        // The flags of a look that is outvoted came from the same bad read.
        let agrees = (LastStatus::of(&again.status), again.enabled) == shown;
        seen.input_changed = again.input_changed || (agrees && seen.input_changed);
        seen.timer_expired = again.timer_expired || (agrees && seen.timer_expired);
        (seen.status, seen.enabled, seen.draining) = (again.status, again.enabled, again.draining);
        if agrees {
            expected = shown;
        }
    }
    Ok(())
}

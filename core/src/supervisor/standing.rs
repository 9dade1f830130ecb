//! The state and the reason that a poll comes to.

use super::facts::{Facts, Stage};
use super::fill::Fullness;
use super::names::{Reason, State};
use super::policy::Policy;
use crate::charger::{Faults, Regulation, Source};

pub(super) type Standing = (State, Reason);

/// What the rest of a poll adds to the facts and the policy.
#[derive(Clone, Copy)]
pub(super) struct Aftermath {
    pub before: Standing,
    /// The weightiest thing that forbids charging.
    pub obstacle: Reason,
    /// Why the chip has no input to show, if there is more to say.
    pub silence: Reason,
    /// The charger is enabled now, whatever was asked of it.
    pub is_enabled: bool,
    /// It has been switched or plugged so lately that it may not show it yet.
    pub is_switching: bool,
}

/// The first state that applies.
pub(super) fn standing(policy: &Policy, facts: &Facts, aftermath: &Aftermath) -> Standing {
    let (status, obstacle, fill) = (&facts.seen.status, aftermath.obstacle, &policy.fill);
    // A charger that goes on despite an obstacle is reported as what it does.
    let goes_on = aftermath.is_enabled || (!facts.seen.enabled && !aftermath.is_switching && !facts.is_first);
    match (facts.stage(), fill.fullness()) {
        _ if aftermath.silence != Reason::None => (State::NoInput, aftermath.silence),
        _ if !status.input_present && status.faults.intersects(Faults::INPUT_OVER_VOLTAGE) => {
            (State::NoInput, Reason::Input)
        }
        _ if !status.input_present => (State::NoInput, Reason::None),
        _ if policy.cycle.fault() != Reason::None => (State::Fault, policy.cycle.fault()),
        _ if !policy.has_cell => (State::NoBattery, Reason::None),
        (Some(stage), _) if goes_on && obstacle != Reason::None => (state_of(stage), obstacle),
        _ if obstacle == Reason::Limit => (State::Holding, obstacle),
        (_, Fullness::Topped | Fullness::Full) => {
            (State::Full, if fill.is_whole() { Reason::None } else { Reason::Warm })
        }
        _ if obstacle != Reason::None && !facts.abilities.unstoppable => (State::Paused, obstacle),
        (_, Fullness::Draining) => (State::Paused, Reason::Source),
        (_, Fullness::Resting) => (State::Paused, Reason::Resting),
        (Some(stage), _) => (state_of(stage), what_holds_it_down(policy, status.regulation)),
        (None, Fullness::Terminated) => (State::Taper, what_holds_it_down(policy, status.regulation)),
        (None, _) if aftermath.is_switching || facts.is_first || status.source == Source::Detecting => {
            // A change of limits may have stopped the chip for an instant.
            if aftermath.before.0.is_charging() {
                aftermath.before
            } else {
                (State::Paused, Reason::Starting)
            }
        }
        (None, _) => (State::Paused, Reason::Chip),
    }
}

fn state_of(stage: Stage) -> State {
    match stage {
        Stage::Precharge => State::Precharge,
        Stage::Fast => State::Fast,
        Stage::Taper => State::Taper,
    }
}

fn what_holds_it_down(policy: &Policy, regulation: Regulation) -> Reason {
    match policy.reduction() {
        Reason::None if regulation.intersects(Regulation::THERMAL) => Reason::DieHot,
        Reason::None if regulation.intersects(Regulation::INPUT_CURRENT | Regulation::INPUT_VOLTAGE) => Reason::Source,
        reduction => reduction,
    }
}

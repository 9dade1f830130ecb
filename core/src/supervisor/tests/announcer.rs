//! Events, their rates, the queue and the fault history.

use super::bench::Vec;
use crate::supervisor::allowance::Restarts;
use crate::supervisor::announcer::{Announcer, Bulletin, Save};
use crate::supervisor::log::{Event, History, Queue};
use crate::supervisor::BatteryLevel::*;
use crate::supervisor::EventKind::{self, *};
use crate::supervisor::{Reason, State};

const FAST: Bulletin = Bulletin {
    state: State::Fast,
    reason: Reason::None,
    is_unconfirmed: false,
    is_resuming: false,
    has_input: true,
    is_unplugged: false,
    has_cell: true,
    levels: (Normal, Normal),
};
const HOT: Bulletin = Bulletin { state: State::Paused, reason: Reason::Hot, ..FAST };
const DROPOUT: Bulletin = Bulletin { state: State::NoInput, has_input: false, ..FAST };

fn publish(announcer: &mut Announcer, bulletin: Bulletin, elapsed_s: u32) -> Vec<EventKind> {
    announcer.publish(&bulletin, elapsed_s);
    core::iter::from_fn(|| announcer.take_event()).map(|event| event.kind).collect()
}

/// It has told of a fast charge, and has spent its whole allowance.
fn spent() -> Announcer {
    let mut announcer = Announcer::NEW;
    let told: usize = (0..100).map(|poll| publish(&mut announcer, [HOT, FAST][poll % 2], 0).len()).sum();
    assert_eq!(told, 1 + 40);
    announcer
}

#[test]
fn an_allowance_gives_a_burst_and_then_one_in_each_period() {
    let mut restarts = Restarts::WHOLE;
    restarts.earn(99_999);
    assert_eq!([(); 4].map(|()| restarts.take()), [true, true, true, false]);
    restarts.earn(10_799);
    assert!(!restarts.take());
    assert_eq!([(); 7].map(|()| restarts.take_urgently()), [true, true, true, true, true, false, false]);
    assert_eq!([5, u16::MAX].map(|s| Restarts::owing(s).owed_s()), [5, 30_600]);
}

#[test]
fn causes_come_before_effects_and_each_comes_once() {
    let mut announcer = Announcer::NEW;
    announcer.note_restored_settings();
    announcer.ask_for_save(Save::WhenAllowed);
    let all = Bulletin { has_cell: false, levels: (Normal, Critical), ..FAST };
    let expected = [Plugged, BatteryRemoved, SettingsRestored, StateChanged, BatteryLow, BatteryCritical, SaveNeeded];
    assert_eq!(publish(&mut announcer, all, 0), expected);
    assert_eq!(publish(&mut announcer, Bulletin { levels: (Critical, Critical), ..all }, 0), []);
    assert_eq!(publish(&mut announcer, Bulletin { levels: (Normal, Low), ..all }, 0), [BatteryLow]);
    assert_eq!(publish(&mut announcer, DROPOUT, 0), [Unplugged, BatteryInserted, StateChanged]);
    assert_eq!(publish(&mut announcer, DROPOUT, 0), []);
}

#[test]
fn an_event_over_its_rate_is_put_off_and_not_lost() {
    let mut announcer = spent();
    announcer.note_restored_settings();
    let news = Bulletin { has_cell: false, ..DROPOUT };
    assert_eq!(publish(&mut announcer, news, 179), []);
    let later = [1, 180, 180, 180].map(|s| publish(&mut announcer, news, s));
    assert_eq!(later, [[Unplugged], [BatteryRemoved], [SettingsRestored], [StateChanged]]);
}

#[test]
fn an_unplug_a_plug_and_an_awaited_state_always_pass() {
    let mut announcer = spent();
    assert_eq!(publish(&mut announcer, Bulletin { is_unplugged: true, ..DROPOUT }, 0), [Unplugged]);
    announcer.await_state();
    assert_eq!(publish(&mut announcer, HOT, 0), [Plugged, StateChanged]);
    assert_eq!(publish(&mut announcer, FAST, 0), []);
}

#[test]
fn a_pause_of_one_sample_is_never_told() {
    let mut announcer = Announcer::NEW;
    let resuming = Bulletin { reason: Reason::Starting, is_resuming: true, ..HOT };
    let polls = [FAST, Bulletin { is_unconfirmed: true, ..HOT }, resuming, FAST, HOT, resuming];
    assert_eq!(polls.map(|bulletin| publish(&mut announcer, bulletin, 0).len()), [2, 0, 0, 0, 1, 1]);
}

#[test]
fn saves_have_their_own_rate_which_an_urgent_one_passes() {
    let mut announcer = spent();
    let mut saves = |save, elapsed_s| {
        announcer.ask_for_save(save);
        announcer.ask_for_save(Save::Needless);
        publish(&mut announcer, FAST, elapsed_s).len()
    };
    assert_eq!((0..20).map(|_| saves(Save::WhenAllowed, 0)).sum::<usize>(), 12);
    assert_eq!([599, 1, 600].map(|s| saves(Save::Needless, s)), [0, 1, 0]);
    assert_eq!((0..20).map(|_| saves(Save::AtOnce, 0)).sum::<usize>(), 20);
}

#[test]
fn a_full_queue_tells_of_each_loss_once() {
    let mut queue = Queue::EMPTY;
    let event = |kind| Event { kind, state: State::Fast, reason: Reason::None };
    [Plugged].into_iter().chain([SaveNeeded; 9]).for_each(|kind| queue.push(event(kind)));
    assert_eq!(queue.take(), Some(event(Plugged)));
    queue.push(event(Unplugged));
    queue.take();
    queue.push(event(BatteryLow));
    let kinds: Vec<_> = core::iter::from_fn(|| queue.take()).map(|event| event.kind).collect();
    assert_eq!(kinds, [SaveNeeded, SaveNeeded, SaveNeeded, SaveNeeded, SaveNeeded, Overflow, BatteryLow]);
}

#[test]
fn the_history_keeps_the_newest_four() {
    let mut history = History::EMPTY;
    assert_eq!(history.iter().count(), 0);
    (1..=6).for_each(|time_ms| history.record(time_ms, Reason::Bus));
    assert!(history.iter().map(|fault| fault.time_ms).eq([6, 5, 4, 3]));
}

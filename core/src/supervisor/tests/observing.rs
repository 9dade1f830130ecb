//! The clock, the second look and the readings.

use super::bench::Scripted;
use super::scene::Scene;
use crate::charger::control::{Observation, Reading, Survey};
use crate::charger::{Faults, Phase, Presence, Regulation, Status};
use crate::supervisor::clock::{Clock, Elapsed};
use crate::supervisor::facts::{Millivolts, Stage, Voltage};
use crate::supervisor::observe::{observe, LastStatus};
use crate::supervisor::readings::{Poll, Readings};

#[test]
fn the_clock_counts_time_off_wraps_and_never_runs_back() {
    let mut clock = Clock::NEW;
    clock.add_time_off(90);
    assert!(!clock.has_started());
    assert_eq!((clock.advance(u32::MAX - 400).s, clock.since_switch_ms()), (90, u16::MAX));
    clock.note_switch();
    assert_eq!((clock.advance(599).ms, clock.since_switch_ms(), clock.has_started()), (1000, 1000, true));
    assert_eq!(clock.advance(0).ms, 0);
    clock.add_time_off(7);
    assert_eq!(clock.advance(200).ms, 7200);
    clock.add_time_off(u32::MAX);
    assert_eq!(clock.advance(200).s, 20 * 86_400);
}

#[test]
fn whole_seconds_add_up_over_short_polls() {
    let mut count_s = 0;
    (0..100).for_each(|poll| Elapsed::new(5000 + poll * 70, 70).add_to(&mut count_s));
    assert_eq!(count_s, 7);
    Elapsed::new(0, 70_000_000).add_to(&mut count_s);
    assert_eq!(count_s, u16::MAX);
}

fn look(script: &[Observation], expected: &Observation) -> (Observation, usize) {
    let mut charger = Scripted::new();
    charger.script = script.iter().copied().map(Ok).collect();
    let survey = Survey { elapsed_ms: 5, board_voltage_uv: Some(7), wants_current: true, ..Survey::default() };
    let mut seen = Observation::new(Status::IDLE, false);
    observe(&mut charger, survey, (LastStatus::of(&expected.status), expected.enabled), &mut seen).unwrap();
    let further = Survey { status_only: true, board_voltage_uv: Some(7), ..Survey::default() };
    assert!(charger.surveys[0] == survey && charger.surveys[1..].iter().all(|&survey| survey == further));
    (seen, charger.surveys.len())
}

#[test]
fn a_status_that_is_new_is_believed_when_it_shows_twice() {
    let (old, new) = (Scene::charging().seen, Scene::unplugged().seen);
    let flagged = |seen| Observation { input_changed: true, timer_expired: true, ..seen };
    assert_eq!(look(&[flagged(old)], &old), (flagged(old), 1));
    assert_eq!(look(&[flagged(new), new], &old), (flagged(new), 2));
    assert_eq!(look(&[new, flagged(new)], &old), (flagged(new), 2));
    assert_eq!(look(&[new, new], &old), (new, 2));
}

#[test]
fn a_wrong_read_is_outvoted_with_its_flags() {
    let old = Scene::charging().seen;
    let wrong = Observation { status: Status::IDLE, enabled: false, input_changed: true, timer_expired: true, ..old };
    assert_eq!(look(&[wrong, old], &old), (old, 2));
    let [taper, full] = [Phase::Taper, Phase::Full].map(|phase| Scene::charging().phase(phase).seen);
    assert_eq!(look(&[wrong, taper, full, old], &old), (full, 3));
}

#[test]
fn the_last_status_keeps_what_the_report_needs() {
    let mut status = Scene::charging().held_down().seen.status;
    (status.battery, status.faults) = (Presence::Absent, Faults::CHARGER);
    assert_eq!(LastStatus::of(&status).in_full(), status);
    assert_eq!(LastStatus::IDLE.in_full(), Status::IDLE);
}

#[test]
fn a_phase_with_no_name_is_told_by_the_voltage() {
    let unnamed = Scene::charging().phase(Phase::Charging);
    let stages = [2799, 2800, 4100, 4101].map(|mv| unnamed.mv(mv).facts().stage().unwrap());
    assert_eq!(stages, [Stage::Precharge, Stage::Fast, Stage::Fast, Stage::Taper]);
    assert_eq!(unnamed.no_voltage(Reading::Absent).facts().stage(), Some(Stage::Fast));
    assert_eq!(Scene::unplugged().phase(Phase::Fast).facts().stage(), None);
}

#[test]
fn only_the_source_and_the_die_hold_a_current_down() {
    use Regulation as R;
    let holds = |bits| Scene::charging().with(|scene| scene.seen.status.regulation = bits).facts().is_held_down();
    let loops = [R::INPUT_CURRENT, R::INPUT_VOLTAGE, R::THERMAL, R::SYSTEM_VOLTAGE, R::BATTERY_TEMPERATURE];
    assert_eq!(loops.map(holds), [true, true, true, false, false]);
}

#[test]
fn a_drain_needs_more_than_a_sensors_offset() {
    let drains = |scene: Scene| scene.facts().is_draining();
    assert_eq!([Some(-10_001), Some(-10_000), None].map(|ua| drains(Scene::resting().ua(ua))), [true, false, false]);
    assert!(drains(Scene::unplugged()) && drains(Scene::resting().with(|scene| scene.seen.draining = true)));
    assert_eq!([-5, 3_700_999].map(|uv| Millivolts::from_uv(uv).uv()), [Some(1000), Some(3_700_000)]);
}

fn merge(readings: &mut Readings, reading: Reading, elapsed_ms: u32, is_at_rest: bool) -> Option<Voltage> {
    let mut seen = Scene::charging().no_voltage(reading).seen;
    readings.merge(&mut seen, &Poll { elapsed_ms, timeout_ms: 60_000, is_at_rest })
}

fn sample(readings: &mut Readings, mv: i32, elapsed_ms: u32) -> Voltage {
    merge(readings, Reading::Value(mv * 1000), elapsed_ms, true).unwrap()
}

#[test]
fn the_level_ignores_one_sample_and_follows_two() {
    let readings = &mut { Readings::NEW };
    let levels = [3800, 9000, 3800, 0, 3800, 3832, 3832].map(|mv| sample(readings, mv, 1000).level_uv);
    assert_eq!(levels, [3_800_000, 3_800_000, 3_800_000, 3_800_000, 3_800_000, 3_800_000, 3_801_000]);
    assert_eq!([3700, 3700].map(|mv| sample(readings, mv, 60_000).level_uv), [3_801_000, 3_700_000]);
}

#[test]
fn a_chips_sample_is_new_only_after_a_while() {
    let readings = &mut { Readings::NEW };
    let samples = [(3800, 0), (5000, 100), (5000, 60), (5000, 39), (3810, 1)].map(|(mv, ms)| sample(readings, mv, ms));
    assert_eq!(samples.map(|voltage| voltage.is_fresh), [true, true, false, false, true]);
    assert_eq!(samples.map(|voltage| voltage.low_uv() / 1000), [3800, 3800, 3800, 3800, 3810]);
    assert_eq!(samples.map(|voltage| voltage.high_uv() / 1000), [3800, 5000, 5000, 5000, 5000]);
}

#[test]
fn the_boards_sample_counts_once_and_lasts_until_it_is_stale() {
    let readings = &mut { Readings::NEW };
    readings.give_voltage(3_000_000);
    readings.give_voltage(3_700_000);
    let polls = [5000, 60_000, 1].map(|ms| sample(readings, 4000, ms));
    let seen = polls.map(|voltage| (voltage.now_uv / 1000, voltage.before_uv, voltage.is_fresh));
    assert_eq!(seen, [(3700, None, true), (3700, None, false), (4000, Some(3_700_000), true)]);
    readings.give_voltage(i32::MIN);
    let voltage = sample(readings, 4000, 0);
    assert_eq!((voltage.now_uv, voltage.before_uv, voltage.is_fresh), (0, Some(4_000_000), true));
}

#[test]
fn rest_takes_two_samples_unless_there_has_been_only_one() {
    let readings = &mut { Readings::NEW };
    let rests = [true, false, true, true].map(|rest| merge(readings, Reading::Value(7), 1000, rest).unwrap().is_rested);
    assert_eq!(rests, [true, false, false, true]);
}

#[test]
fn the_report_keeps_a_reading_only_while_the_next_is_about_to_come() {
    let readings = &mut { Readings::NEW };
    let mut reported = |reading| {
        assert_eq!(merge(readings, reading, 100, true).is_some(), reading.value().is_some());
        readings.voltage().value()
    };
    let (value, pending) = (Reading::Value(7), Reading::Pending);
    let kept = [value, pending, pending, pending, pending, value, pending, Reading::Absent].map(&mut reported);
    assert_eq!(kept, [Some(7), Some(7), Some(7), Some(7), None, Some(7), Some(7), None]);

    let mut seen = Scene::charging().with(|scene| scene.seen.current_ua = pending).seen;
    readings.merge(&mut seen, &Poll { elapsed_ms: 100, timeout_ms: 100, is_at_rest: true });
    assert_eq!(readings.current.value(), None);
}

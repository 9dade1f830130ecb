//! Giving a cell up, and its ways back.

use super::scene::{Scene, WHOLE_UA};
use crate::charger::control::Reading;
use crate::charger::{Faults, Phase};
use crate::supervisor::cycle::{Course, Cycle};
use crate::supervisor::facts::Millivolts;
use crate::supervisor::verdict::{Appeal, Verdict};
use crate::supervisor::Reason::{self, *};

/// What the last of these scenes shows of a cell that began at 3.6 V.
fn appeal(reason: Reason, stopped_mv: u16, scenes: &[Scene]) -> Appeal {
    let mut verdict = Verdict::new(reason, Millivolts(stopped_mv), 0);
    scenes.iter().map(|scene| verdict.follow(&scene.facts(), Millivolts(3600))).fold(Appeal::None, |_, last| last)
}

#[test]
fn a_cell_that_timed_out_and_rests_higher_than_it_began_is_healthy() {
    let rested = |reason, mv, s| appeal(reason, 3700, &[Scene::resting().mv(mv).after_s(s)]) == Appeal::Healthy;
    assert!(rested(ChargeTimeout, 3620, 1800) && rested(ChipTimeout, 3620, 99_999));
    assert!(!rested(ChargeTimeout, 3619, 1800) && !rested(ChargeTimeout, 3700, 1799));
    assert!([NotRising, PrechargeTimeout, OverVoltage].iter().all(|&reason| !rested(reason, 3700, 1800)));
    let booted = |s| appeal(ChipTimeout, 3700, &[Scene::resting().mv(3700).after_s(s).first()]);
    assert_eq!([1499, 1500].map(booted), [Appeal::None, Appeal::Healthy]);
    let high = |mv| appeal(ChipTimeout, mv, &[Scene::resting().mv(4140).after_s(1800)]);
    assert_eq!([4149, 4150].map(high), [Appeal::Healthy, Appeal::None]);
    let deep = |mv| appeal(ChipTimeout, mv, &[Scene::resting().mv(3700).after_s(1800)]);
    assert_eq!([2799, 2800].map(deep), [Appeal::None, Appeal::Healthy]);
}

#[test]
fn a_cell_that_reached_the_top_is_healthy_once_it_has_been_used() {
    let used = |stopped_mv, mv| appeal(NotRising, stopped_mv, &[Scene::unplugged().mv(mv)]) == Appeal::Healthy;
    assert!(used(4050, 3950) && used(4190, 4049));
    assert!(!used(4049, 3949) && !used(4050, 3951) && !used(4190, 4050));
    assert_eq!(appeal(OverVoltage, 4190, &[Scene::unplugged().mv(3300)]), Appeal::None);
}

#[test]
fn a_fall_that_a_sensor_cannot_explain_is_a_leak() {
    let (fallen, drain) = (Scene::resting().mv(4000), |s| Scene::unplugged().mv(4190).after_s(s));
    assert_eq!(appeal(ChargeTimeout, 4190, &[drain(9), fallen.after_s(9000)]), Appeal::None);
    assert_eq!(appeal(ChargeTimeout, 4190, &[drain(10), fallen.clone()]), Appeal::Healthy);
    assert_eq!(appeal(ChargeTimeout, 4190, &[fallen.ua(Option::None)]), Appeal::Healthy);
}

#[test]
fn a_cell_that_is_running_flat_is_rescued() {
    let at = |stopped_mv, mv| appeal(NotRising, stopped_mv, &[Scene::unplugged().mv(mv)]);
    assert_eq!([at(3719, 3501), at(3599, 3500), at(3719, 3500)], [Appeal::None, Appeal::None, Appeal::RunningFlat]);
    assert_eq!(at(3720, 3500), Appeal::Healthy);
    let blind = |reading, s| appeal(ChipTimeout, 0, &[Scene::unplugged().no_voltage(reading).after_s(s)]);
    let appeals = [blind(Reading::Absent, 3599), blind(Reading::Pending, 3600), blind(Reading::Absent, 3600)];
    assert_eq!(appeals, [Appeal::None, Appeal::None, Appeal::RunningFlat]);
}

#[test]
fn the_voltage_of_the_stop_is_taken_once_at_rest_and_saved_with_each_step_of_the_rest() {
    let mut verdict = Verdict::new(ChargeTimeout, Millivolts::NONE, 0);
    let scenes = [Scene::charging(), Scene::resting().samples(3750, 3740, 0), Scene::resting().after_s(298)];
    let steps = scenes.map(|scene| {
        verdict.follow(&scene.facts(), Millivolts::NONE);
        (verdict.stopped.0, verdict.checkpoint())
    });
    assert_eq!((steps, verdict.rested_s()), ([(0, 0), (3750, 1), (3750, 2)], 300));
}

fn after(scenes: &[Scene]) -> Cycle {
    let mut cycle = Cycle::NEW;
    scenes.iter().for_each(|scene| cycle.follow(&scene.facts(), WHOLE_UA));
    cycle
}

#[test]
fn a_chips_timeout_counts_by_its_status_or_by_its_flag_where_a_charge_has_stopped() {
    let (fast, stopped) = (Scene::charging(), Scene::charging().phase(Phase::NotCharging));
    let shown = |scene: &Scene| scene.with(|scene| scene.seen.status.faults = Faults::SAFETY_TIMER);
    let flagged = |scene: &Scene| scene.with(|scene| scene.seen.timer_expired = true);
    assert_eq!(after(&[shown(&stopped).first()]).fault(), ChipTimeout);
    assert_eq!(after(&[fast.clone(), flagged(&stopped)]).fault(), ChipTimeout);
    assert_eq!(after(&[flagged(&stopped)]).fault(), None);
    for scene in [stopped.clone(), flagged(&fast), flagged(&stopped).first(), shown(&Scene::unplugged())] {
        assert_eq!(after(&[fast.clone(), scene]).fault(), None);
    }

    let mut excused = after(&[fast.ua(Some(0)).after_s(600), shown(&stopped), shown(&stopped)]);
    assert_eq!((excused.fault(), excused.needs_restart()), (None, true));
    excused.note_restart();
    excused.follow(&shown(&stopped).facts(), WHOLE_UA);
    assert_eq!(excused.fault(), ChipTimeout);
}

#[test]
fn the_start_is_the_level_when_the_charge_began() {
    let (rest, fast) = (Scene::resting(), Scene::charging());
    assert_eq!(after(&[rest.mv(3500)]).start(), Millivolts::NONE);
    assert_eq!(after(&[rest.mv(3500), fast.mv(3600), fast.mv(3700)]).start(), Millivolts(3600));
    assert_eq!(after(&[fast.no_voltage(Reading::Pending), fast.mv(3700)]).start(), Millivolts(3700));
}

#[test]
fn a_cell_has_three_chances_until_it_proves_itself() {
    let mut cycle = Cycle::NEW;
    cycle.take_a_chance();
    assert_eq!((cycle.chances_used(), cycle.needs_restart()), (0, false));
    let faults = [ChargeTimeout, NotRising, ChipTimeout, OverVoltage, NotRising].map(|reason| {
        cycle.give_up(reason);
        cycle.conclude();
        cycle.take_a_chance();
        cycle.fault()
    });
    assert_eq!((faults, cycle.needs_restart()), ([None, None, None, OverVoltage, OverVoltage], true));
    cycle.start_afresh();
    assert_eq!((cycle.fault(), cycle.chances_used()), (None, 0));
}

#[test]
fn a_rescue_takes_a_chance_and_health_gives_them_back() {
    for (start_mv, chances_used) in [(3700, 2), (3400, 0)] {
        let verdict = Verdict::new(NotRising, Millivolts(3700), 0);
        let mut cycle = Cycle::restored(Course::GivenUp(verdict), Millivolts(start_mv), 1);
        cycle.follow(&Scene::unplugged().mv(3450).facts(), WHOLE_UA);
        assert_eq!((cycle.fault(), cycle.chances_used()), (None, chances_used));
    }
}

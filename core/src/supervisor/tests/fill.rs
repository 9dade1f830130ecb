//! Full, and the next charge.

use super::scene::Scene;
use crate::charger::control::Reading;
use crate::charger::Phase;
use crate::supervisor::allowance::Restarts;
use crate::supervisor::facts::Millivolts;
use crate::supervisor::fill::{Fill, Fullness, Fullness::*};

fn walk<const N: usize>(mut fill: Fill, restarts: &mut Restarts, scenes: [Scene; N]) -> [Fullness; N] {
    scenes.map(|scene| {
        fill.follow(&scene.facts(), restarts);
        fill.fullness()
    })
}

fn after(fill: Fill, scene: Scene) -> Fullness {
    walk(fill, &mut { Restarts::WHOLE }, [scene])[0]
}

fn full(rest_mv: u16) -> Fill {
    Fill::restored_full(true, Millivolts(rest_mv))
}

fn terminated() -> Scene {
    Scene::charging().mv(4200).phase(Phase::Full).ua(Some(0))
}

#[test]
fn a_termination_is_full_once_the_cell_shows_at_rest() {
    let off = Scene::resting().phase(Phase::Full).mv(4190);
    let scenes = [off.clone(), terminated().first(), terminated(), off.voltage(|v| v.is_rested = false), off.clone()];
    assert_eq!(walk(Fill::NEW, &mut { Restarts::WHOLE }, scenes), [Open, Open, Terminated, Terminated, Topped]);
    assert_eq!(after(Fill::NEW, terminated().no_voltage(Reading::Pending)), Open);
}

#[test]
fn a_termination_that_the_load_has_caused_is_none() {
    let draining = terminated().with(|scene| scene.seen.draining = true);
    let scenes = [terminated().held_down(), draining, terminated().mv(3749), terminated().mv(3750)];
    assert_eq!(scenes.map(|scene| after(Fill::NEW, scene)), [Open, Open, Open, Terminated]);
}

#[test]
fn a_cell_that_firmware_finds_full_with_its_charger_off_is_not_topped_up() {
    assert_eq!([4159, 4160].map(|mv| after(Fill::NEW, Scene::resting().mv(mv).first())), [Open, Full]);
    assert_eq!(after(Fill::NEW, Scene::charging().mv(4190).first()), Open);
    let unknown_top = Scene::resting().mv(4159).first().with(|scene| scene.in_force.charge_voltage_uv = 0);
    assert_eq!(after(Fill::NEW, unknown_top), Open);
}

#[test]
fn the_recharge_threshold_follows_a_cell_that_rests_low_but_not_for_ever() {
    for (rest_mv, threshold_mv) in [(4190, 4050), (0, 4050), (4020, 3945), (3600, 3750)] {
        let at = |before_mv, now_mv| after(full(rest_mv), Scene::resting().samples(before_mv, now_mv, 3000));
        assert_eq!([at(threshold_mv, 0), at(threshold_mv - 1, threshold_mv - 1)], [Full, Open], "{rest_mv}");
    }
}

#[test]
fn a_cell_with_no_restart_left_rests_unless_it_has_really_fallen() {
    let spent = &mut Restarts::owing(u16::MAX);
    let (low, high) = (Scene::resting().mv(3890), Scene::resting().mv(4100));
    let scenes =
        [low.samples(3890, 3890, 4050), low.clone(), high.samples(4100, 4100, 4049), high.mv(4050), low.mv(3889)];
    assert_eq!(walk(full(4190), spent, scenes), [Full, Resting, Resting, Full, Open]);
    assert_eq!(walk(full(4190), spent, [low.mv(3889)]), [Resting]);
}

#[test]
fn a_cell_that_feeds_the_load_for_two_minutes_is_full_no_more() {
    let (calm, restarts) = (Scene::resting().mv(4150), &mut { Restarts::WHOLE });
    let drain = |s| calm.ua(Some(-200_000)).after_s(s);
    let scenes = [drain(3600), drain(30), drain(30), drain(29), drain(5), calm.after_s(30), calm.after_s(99)];
    assert_eq!(walk(full(4190), restarts, scenes), [Full, Full, Full, Full, Draining, Draining, Draining]);
    let scenes = core::array::from_fn(|poll| if poll < 4 { drain(30) } else { calm.after_s(30) });
    assert_eq!(walk::<8>(full(4190), restarts, scenes)[6..], [Draining, Full]);
}

#[test]
fn a_charger_that_cannot_be_watched_or_stopped_keeps_its_own_full() {
    let kinds: [fn(&mut Scene); 3] = [
        |scene| *scene = scene.no_voltage(Reading::Absent),
        |scene| scene.abilities.blind_when_off = true,
        |scene| scene.abilities.unstoppable = true,
    ];
    for kind in kinds {
        let scenes = [terminated().first(), terminated(), Scene::charging()].map(|scene| scene.with(kind));
        assert_eq!(walk(Fill::NEW, &mut { Restarts::WHOLE }, scenes), [Open, Topped, Open]);
        assert_eq!(after(full(4190), terminated().with(kind)), Full);
        assert!(!full(4190).keeps_charger_off(&Scene::resting().with(kind).facts()));
    }
}

#[test]
fn the_charger_is_off_at_full_unless_it_has_ended_a_charge_while_nobody_watched() {
    let keeps_off = |fill: &Fill, scene: Scene| fill.keeps_charger_off(&scene.facts());
    assert!(keeps_off(&full(4190), Scene::resting()) && keeps_off(&full(4190), Scene::charging()));
    assert!(!keeps_off(&full(4190), terminated()) && !keeps_off(&Fill::NEW, Scene::resting()));
    let mut fill = Fill::NEW;
    fill.follow(&terminated().facts(), &mut { Restarts::WHOLE });
    assert!(keeps_off(&fill, terminated()) && !fill.has_ended());
}

#[test]
fn a_cell_that_rests_low_after_a_termination_is_tried_twice_more() {
    let (restarts, low) = (&mut { Restarts::WHOLE }, Scene::resting().mv(4049));
    let scenes = [terminated(), low.voltage(|v| v.is_rested = false), low.clone(), terminated(), low.clone()];
    assert_eq!(walk(Fill::NEW, restarts, scenes), [Terminated, Terminated, Open, Terminated, Open]);
    assert_eq!(walk(Fill::NEW, restarts, [terminated(), low.clone()]), [Terminated, Topped]);
    let on_pins = low.with(|scene| scene.abilities.fixed_limits = true);
    assert_eq!(walk(Fill::NEW, &mut { Restarts::WHOLE }, [terminated(), on_pins]), [Terminated, Topped]);
    assert_eq!(walk(Fill::NEW, &mut { Restarts::WHOLE }, [terminated(), low.mv(4050)]), [Terminated, Topped]);
}

#[test]
fn a_worn_cell_that_keeps_failing_the_chips_end_check_is_full() {
    let after = |fill, scene: Scene| {
        let [.., third, fourth] = walk(fill, &mut { Restarts::WHOLE }, [(); 4].map(|()| scene.clone()));
        assert_eq!(third, Open);
        fourth
    };
    let check = Scene::charging().phase(Phase::Taper).ua(Some(14_999));
    let sags = [4121, 4120, 3901, 3900].map(|mv| after(Fill::NEW, check.samples(4200, mv, 4160)));
    assert_eq!(sags, [Open, Terminated, Terminated, Open]);
    let check = check.samples(4200, 4060, 4200);
    let unsettled = check.with(|scene| scene.is_settled = false);
    let others = [check.ua(Some(-15_000)), check.held_down(), check.phase(Phase::Fast), check.mv(4060), unsettled];
    assert_eq!(others.map(|scene| after(Fill::NEW, scene)), [Open; 5]);
}

#[test]
fn a_cell_that_was_filled_to_less_goes_on_when_it_may() {
    for (was_whole, is_whole, expected) in
        [(false, false, Full), (true, false, Full), (true, true, Full), (false, true, Open)]
    {
        let mut fill = Fill::restored_full(was_whole, Millivolts(4090));
        fill.aim(is_whole);
        assert_eq!((fill.fullness(), fill.is_whole()), (expected, was_whole || is_whole));
    }
    let mut fill = full(4190);
    fill.reopen();
    assert_eq!((fill.is_whole(), fill.rest()), (true, Millivolts::NONE));
}

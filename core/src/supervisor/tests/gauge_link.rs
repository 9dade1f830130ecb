//! What a gauge is fed. A twin that is given the expected sample directly has to come to the same state.

use super::scene::Scene;
use crate::charger::control::Reading;
use crate::gauge::{self, ChargerState, Gauge, Profile, Sample};
use crate::supervisor::gauge_link::{Briefing, GaugeLink, Gauging};

const USUAL: Briefing =
    Briefing { has_cell: true, is_new_cell: false, is_topped: false, whole_uv: 4_200_000, was_unplugged: true };

/// It has had a sample at rest, through the link.
fn started(sleep_current_ua: i32) -> Gauge<'static> {
    let config = gauge::Config { capacity_uah: 100_000, sleep_current_ua, ..gauge::Config::default() };
    let mut gauge = Gauge::new(&Profile::GENERIC, &config).unwrap();
    gauge.feed(&mut { GaugeLink::NEW }, &Scene::unplugged().after_s(0).facts(), &USUAL);
    gauge
}

#[track_caller]
fn expect(sleep_current_ua: i32, scenes: &[Scene], briefing: Briefing, direct: impl FnOnce(&mut Gauge)) {
    let (mut fed, mut twin, mut link) = (started(sleep_current_ua), started(sleep_current_ua), GaugeLink::NEW);
    scenes.iter().for_each(|scene| _ = fed.feed(&mut link, &scene.facts(), &briefing));
    direct(&mut twin);
    assert_eq!((fed.save(), fed.report()), (twin.save(), twin.report()));
}

fn loaded(ms: u32) -> Scene {
    Scene::unplugged().ua(Some(-50_000)).with(|scene| scene.elapsed_ms = ms)
}

fn sample(ms: u32) -> Sample {
    Sample::new(ms, 3_800_000).with_current_ua(-50_000)
}

#[test]
fn a_late_poll_after_an_unplugged_one_has_slept() {
    #[rustfmt::skip]
    let cases = [
        (10, 20_003, true, false), (10, 20_004, true, true), (10, 20_004, false, false),
        (0, 119_999, true, false), (0, 120_000, true, true),
    ];
    for (sleep_ua, ms, was_unplugged, slept) in cases {
        let briefing = Briefing { was_unplugged, ..USUAL };
        expect(sleep_ua, &[loaded(ms)], briefing, |twin| twin.update(&Sample { slept, ..sample(ms) }).unwrap());
    }
}

#[test]
fn half_a_sample_is_held_back_and_its_time_is_kept() {
    let half = loaded(4000).with(|scene| scene.seen.current_ua = Reading::Pending);
    expect(0, &[half, loaded(5000)], USUAL, |twin| twin.update(&sample(9000)).unwrap());
    expect(0, &[loaded(9000)], Briefing { has_cell: false, ..USUAL }, |_| {});
}

#[test]
fn the_time_before_the_first_poll_is_time_off() {
    expect(1000, &[loaded(3_600_000).first()], USUAL, |twin| {
        twin.set_time_off_s(3600);
        twin.update(&sample(0)).unwrap();
    });
}

#[test]
fn only_a_temperature_that_can_be_true_is_passed_on() {
    for (mdegc, passed) in [(-20_000, Some(-20_000)), (-273_150, None)] {
        let scene = loaded(9000).with(|scene| scene.seen.temperature_mdegc = Reading::Value(mdegc));
        expect(0, &[scene], USUAL, |twin| twin.update(&Sample { temperature_mdegc: passed, ..sample(9000) }).unwrap());
    }
}

#[test]
fn a_topped_cell_is_a_complete_charge() {
    for (is_topped, state) in [(true, ChargerState::Complete), (false, ChargerState::NotCharging)] {
        expect(
            0,
            &[Scene::resting().mv(4190).after_s(9), Scene::resting().mv(4190).after_s(9)],
            Briefing { is_topped, ..USUAL },
            |twin| {
                twin.set_charger_state(state);
                (0..2).for_each(|_| twin.update(&Sample::new(9000, 4_190_000).with_current_ua(0)).unwrap());
            },
        );
    }
}
